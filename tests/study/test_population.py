import numpy as np
import pytest

import silofit
from silofit.errors import InputError
from silofit.formula.general import scope
from silofit.formula.general.model_reading import inputs_of
from silofit.motion.record import Record
from silofit.study.population import draws
from silofit.study.population.sampling import draw_silo
from silofit.study.population.study import is_population, load_population

RECORDS = [
    Record(f"RSN{quake}{one}_QUAKE{quake}_STA090", 0.01, np.ones(2)) for quake in range(9) for one in range(2)
]


def drawn(*overrides):
    return draws.draw_population(load_population("population", overrides)[0], RECORDS)


def test_silos_span_the_stated_ranges_and_carry_their_loads():
    models = [draw_silo(5, number) for number in range(300)]
    table = {name: np.array([inputs_of(model)[name] for model in models]) for name in inputs_of(models[0])}
    for values, (low, high) in (
        (table["diameter_m"], scope.DIAMETER_M),
        (table["wall_fill_height_m"] / table["diameter_m"], scope.SLENDERNESS),
        (table["unit_weight_kn_m3"], scope.UNIT_WEIGHT_KN_M3),
        (table["phi_deg"], scope.PHI_DEG),
        (table["mu"], scope.MU),
        (table["fill_modulus_mpa"], scope.FILL_MODULUS_MPA),
    ):
        assert 0.999 * low <= values.min() < 1.06 * low and 0.94 * high < values.max() <= 1.001 * high
    assert 0.4 < np.mean(table["hopper_height_m"] > 0) < 0.7
    # Janssen's pressure on a wall of endless height, or a liquid's if that is less, times the radius.
    radius_m, weight = table["diameter_m"] / 2, table["unit_weight_kn_m3"]
    pressure_kpa = weight * np.minimum(radius_m / (2 * table["mu"]), 0.6 * table["wall_fill_height_m"])
    assert (
        pressure_kpa * radius_m < 1e3 * table["steel_mpa"] * table["hoop_bars"] * table["wall_thickness_m"]
    ).all()


def test_a_larger_population_keeps_the_first_silos_and_another_seed_does_not():
    assert drawn("silos=14")[:7] == drawn("silos=7")
    assert drawn("silos=7", "seed=2")[0].model != drawn("silos=7")[0].model


def test_no_earthquake_shakes_silos_of_two_groups():
    met = {(name.split("_")[1], silo.group) for silo in drawn("silos=70") for name, _ in silo.cases}
    assert len(met) == len(dict(met)) == 9


@pytest.mark.parametrize(
    ("name", "earthquake"),
    [("RSN169_IMPVALL.H_H-DLT262", "IMPVALL.H"), ("NGA_no_829_RIO270", "NGA_no_829"), ("kobe", "kobe")],
)
def test_a_record_names_its_earthquake(name, earthquake):
    assert draws.earthquake_of(Record(name, 0.01, np.ones(2))) == earthquake


def test_too_few_earthquakes_are_refused():
    with pytest.raises(InputError, match="has 3 earthquakes"):
        draws.deal_earthquakes(1, RECORDS[:6])


def test_a_file_with_silos_is_a_population(tmp_path):
    (tmp_path / "own.yaml").write_text("silos: 300\nrecords: suite\n")
    study, base_dir, _ = load_population(str(tmp_path / "own.yaml"))
    assert (study.name, study.silos, base_dir) == ("own", 300, tmp_path)
    assert [is_population(one) for one in ("population", str(tmp_path / "own.yaml"), "quick", "absent")] == [
        *(True, True, False, False)
    ]


def test_run_study_says_how_to_run_a_population():
    with pytest.raises(InputError, match=r"is a population.*silofit run"):
        silofit.run_study("population")


@pytest.mark.parametrize("override", ["silos=3", "seed=true", "arias_window=[0.9,0.1]", "model=x", "silos"])
def test_a_bad_key_is_named(override):
    with pytest.raises(InputError, match=override.partition("=")[0]):
        load_population("population", [override])
