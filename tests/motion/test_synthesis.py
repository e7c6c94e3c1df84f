from pathlib import Path

import numpy as np
import pytest

from silofit.codes.gb50011 import design_spectrum_g
from silofit.errors import InputError
from silofit.model.spectrum_files.spectrum_file import SpectrumFile
from silofit.motion import measures
from silofit.motion.library import resolve_record
from silofit.motion.processing import scale_to_pga
from silofit.motion.spectra import response_spectrum_g
from silofit.motion.stand_ins import SEEDS, make_stand_in, stand_in_target
from silofit.motion.synthesis import synthesise
from silofit.motion.targets import gb50011_target, site_target

PERIODS_S = np.geomspace(0.1, 4, 77)


def shipped(name):
    return resolve_record(name, base_dir=Path())


def mean_error(record, target_g):
    return np.mean(np.abs(response_spectrum_g(record, PERIODS_S) / target_g - 1))


@pytest.mark.parametrize("name", SEEDS)
def test_the_seed_gives_the_shipped_samples(name):
    np.testing.assert_allclose(make_stand_in(name).acceleration_g, shipped(name).acceleration_g, atol=1e-6)


@pytest.mark.parametrize("name", SEEDS)
def test_stand_ins_match_their_targets_and_end_at_rest(name):
    record, target = shipped(name), stand_in_target(name)
    assert mean_error(scale_to_pga(record, target.pga_g), target.spectrum_g(PERIODS_S)) < 0.1
    assert abs(measures.velocity_m_s(record)[-1]) < 1e-5
    assert abs(measures.displacement_m(record)[-1]) < 1e-4


def test_shw2_stand_in_matches_the_code_when_scaled_by_its_own_pga():
    record = scale_to_pga(shipped("shw2-stand-in"), 0.4)
    assert record.duration_s == pytest.approx(36)
    assert mean_error(record, design_spectrum_g(PERIODS_S, 0.4, 0.9)) < 0.1


def test_nga_stand_in_resembles_the_real_record(shared_records):
    real = resolve_record("nga-178", base_dir=shared_records, records_dir="study")
    record = scale_to_pga(shipped("nga-178-stand-in"), real.pga_g)
    assert mean_error(record, response_spectrum_g(real, PERIODS_S)) < 0.1
    assert measures.arias_window_s(record) == pytest.approx(measures.arias_window_s(real), rel=0.1)


def test_each_seed_gives_another_record_for_the_same_site():
    first, second = (synthesise(gb50011_target(0.2, 0.35, 15), seed=seed, dt_s=0.02) for seed in (1, 2))
    assert abs(np.corrcoef(first.acceleration_g, second.acceleration_g)[0, 1]) < 0.3
    for record in (first, second):
        assert record.synthetic
        assert record.pga_g == pytest.approx(0.2)
        assert mean_error(record, design_spectrum_g(PERIODS_S, 0.2, 0.35)) < 0.1


def test_a_table_is_exact_on_a_power_law_and_converts_its_unit(tmp_path):
    (tmp_path / "site.csv").write_text("T (s);Sa (m/s2)\n0;2\n0,2;5\n0,5;5\n5;0,5\n")
    spectrum_m_s2 = (
        site_target(None, None, SpectrumFile(tmp_path / "site.csv"), 20).spectrum_g(
            np.array([0, 0.1, 0.3, 2])
        )
        * 9.80665
    )
    assert spectrum_m_s2 == pytest.approx([2, 3.5, 5, 1.25])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0.1 0.5\n4 0.1", "start at 0"),
        ("0 0.2\n2 0.1", "reach 4 s"),
        ("0 200\n4 50", "name the unit"),
        ("0 0.2\n1 0.2\n1 0.3\n4 0.1", "each once"),
        ("0 0.2\n4", "line 2"),
        ("0 1.0\n0.03 0.01\n1 0.01\n4 3.0", "differs from"),
    ],
)
def test_bad_and_unreachable_tables(tmp_path, rows, message):
    (tmp_path / "site.txt").write_text(rows)
    with pytest.raises(InputError, match=message):
        synthesise(site_target(None, None, SpectrumFile(tmp_path / "site.txt"), 10), seed=1, dt_s=0.02)
