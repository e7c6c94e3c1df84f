"""A change of any real number fails here, until MODEL_REVISION rises and the cases are pinned again."""

import pytest

from silofit.engine import MODEL_REVISION
from tests.pinned.cases import ENGINES, LEVELS_G, read_pins, solve

# Round-off of 1e-6 in the input moves no figure by more than 2e-4, so this leaves room for any processor.
TOLERANCE = 1e-3
AT_REST_AGREEMENT = 0.005
NEGLIGIBLE_KPA = 0.05  # The surface carries 3.5 kPa at rest, a tenth of the foot.
# At 0.4 g the pinned step of OpenSees costs it 6 % at one station, which half that step removes.
AGREEMENT = {0.1: 0.05, 0.4: 0.10, 1.0: 0.05}
# The blows of the loose surface are converged in neither engine. See docs/verification.md.
UNCONVERGED = (1.0, "peak_kpa 1")


def test_the_pins_are_those_of_this_revision():
    assert read_pins()["model_revision"] == MODEL_REVISION, "run: python -m tests.pinned.cases"


@pytest.mark.parametrize("pga_g", LEVELS_G)
def test_each_engine_gives_its_pinned_numbers_and_they_agree(pga_g):
    reference, fast = solved = [solve(engine, pga_g) for engine in ENGINES]
    for engine, figures in zip(ENGINES, solved, strict=True):
        assert figures == pytest.approx(read_pins()["cases"][f"{engine} {pga_g:g} g"], rel=TOLERANCE)
    for name, value in reference.items():
        tolerance = AT_REST_AGREEMENT if name.startswith(("static", "frequency")) else AGREEMENT[pga_g]
        least_kpa = NEGLIGIBLE_KPA * name.startswith("static")
        if (pga_g, name) != UNCONVERGED:
            assert fast[name] == pytest.approx(value, rel=tolerance, abs=least_kpa), name
