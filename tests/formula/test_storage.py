import json

import pytest

from silofit import shipped
from silofit.errors import InputError
from silofit.formula import load_coefficients
from silofit.formula.storage import PUBLISHED, save_coefficients


def test_a_saved_set_loads_unchanged_from_its_file_or_folder(sets, tmp_path):
    for coefficients in sets.values():
        save_coefficients(coefficients, tmp_path / "coefficients.json")
        assert (
            load_coefficients(tmp_path / "coefficients.json") == load_coefficients(tmp_path) == coefficients
        )


def test_reference_is_the_shipped_fit(sets, tmp_path, monkeypatch):
    monkeypatch.setattr(shipped, "REFERENCE_COEFFICIENTS", tmp_path / "shipped.json")
    with pytest.raises(InputError, match="missing from this installation"):
        load_coefficients("reference")
    save_coefficients(sets["flat"], tmp_path / "shipped.json")
    assert load_coefficients("reference") == sets["flat"]


def wall(document, factor):
    return document["forms"]["paper"][factor]["wall"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(format_version=5), "format_version 5 is newer"),
        (lambda d: d.pop("format_version"), "not a set of coefficients"),
        (lambda d: d["silo"].update(radius_m="wide"), r"silo\.radius_m"),
        (lambda d: d["ranges"].update(mu=[0.5, 0.3]), "least value first"),
        (lambda d: d.update(default_form="refined"), "default_form"),
        (lambda d: d["stations"].remove("hopper"), "whether there is a hopper"),
        (lambda d: wall(d, "c_g").pop(), "C_g is undefined at pga_g = 0.55"),
        (lambda d: wall(d, "c_g")[0].update(terms=[float("nan")]), "finite"),
        # Positive at both ends of its piece, and negative only round the vertex.
        (lambda d: wall(d, "c_h")[2].update(terms=[4.9, -20, 20]), "C_h falls to -0.1 at h_m = 0.5"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage, message):
    document = json.loads(PUBLISHED.read_text(encoding="utf-8"))
    damage(document)
    (tmp_path / "c.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"c.json: .*{message}"):
        load_coefficients(tmp_path / "c.json")


def test_other_files_and_names_are_refused(tmp_path):
    (tmp_path / "c.json").write_text("record,pga_g\n")
    with pytest.raises(InputError, match="not JSON"):
        load_coefficients(tmp_path / "c.json")
    with pytest.raises(InputError, match="Did you mean published"):
        load_coefficients("publised")
