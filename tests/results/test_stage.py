import csv
import json
import math

import pytest

from silofit.errors import InputError
from silofit.files.checksums import CHECKSUMS
from silofit.results.run_folder import RunFolder
from silofit.study import sweep as sweep_module
from silofit.workflow.stages import run_sensitivity
from tests.report.made_up_run import make_run

NO_FIT = ("pga_g=[0.1,0.4]", "phi_deg=[]", "mu=[]", "check_cases=[]")


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def ranking(folder, pga_g, station):
    return [row for row in rows(folder / "ranking.csv") if (row["pga_g"], row["station"]) == (pga_g, station)]


@pytest.mark.parametrize(("combine", "records"), [("mean", 1.0), ("envelope", 1.1)])
def test_the_ranking_recovers_the_function_behind_the_cases(tmp_path, combine, records):
    sweep = "sweep={inputs: {damping_ratio: [0.02], fill.mu: [0.3, 0.5], fill.unit_weight_kn_m3: [6, 10]}}"
    folder = make_run(tmp_path, "paper", *NO_FIT, "mu=[0.35]", sweep, f"fit.combine={combine}", mesh=False)
    ranked = ranking(folder, "0.4", "0.5")
    assert [(row["rank"], row["input"], row["trend"]) for row in ranked] == [
        ("1", "fill.unit_weight_kn_m3", "rises"),
        ("2", "fill.mu", "falls"),
        ("3", "damping_ratio", "none"),
    ]
    base_kpa = records * 40 * 1.6
    assert [float(row["effect_kpa"]) for row in ranked] == pytest.approx([0.5 * base_kpa, 0.2 * base_kpa, 0])
    # The study's own case at μ = 0.35 belongs to the fit, and must not enter a variant's peak.
    assert float(ranking(folder, "0.1", "0.5")[0]["base_peak_kpa"]) == pytest.approx(records * 40)
    assert not (folder / "factors.csv").exists()


def test_the_table_has_a_row_for_each_variant_case_and_station(tmp_path):
    sweep = "sweep={inputs: {mu: {values: [1, 2], sets: {fill.mu: [0.3, 0.5]}}, slenderness: [3]}}"
    table = rows(make_run(tmp_path, "paper", *NO_FIT, sweep, mesh=False) / "sensitivity.csv")
    assert len({(row["variant"], row["record"], row["pga_g"], row["station"]) for row in table}) == len(table)
    assert len(table) == 4 * 3 * 2 * 6
    assert {(row["input.mu"], row["input.slenderness"], row["mu"]) for row in table} == {
        ("", "1.875", "0.4"),
        ("1.0", "1.875", "0.3"),
        ("2.0", "1.875", "0.5"),
        ("", "3.0", "0.4"),
    }
    assert {row["synthetic_record"] for row in table if row["record"] == "shw2-stand-in"} == {"true"}
    assert {row["synthetic_record"] for row in table if row["record"] == "el-centro"} == {"false"}


def test_repeated_points_of_a_morris_design_run_once_and_still_rank(tmp_path):
    sweep = "sweep={method: morris, levels: 2, samples: 5, inputs: {fill.mu: {range: [0.3, 0.5]}}}"
    folder = make_run(tmp_path, "quick", *NO_FIT, sweep, mesh=False)
    assert len(list((folder / "variants").iterdir())) == 3
    assert float(ranking(folder, "0.1", "0")[0]["effect_kpa"]) == pytest.approx(0.2 * 50)


def test_each_geometry_gets_its_own_factors(tmp_path):
    table = rows(
        make_run(tmp_path, "slenderness", "sweep.inputs.slenderness=[1,3]", mesh=False) / "factors.csv"
    )
    at_foot = {
        (row["factor"], float(row["input.slenderness"])): row for row in table if row["station"] == "0"
    }
    for slenderness in (1, 1.875, 3):
        c_h = 50 * math.sqrt(slenderness / 1.875) / (math.pi**2 * 6 * 8 * 0.1 / 4)
        found = [float(at_foot[name, slenderness]["value"]) for name in ("c_h", "c_g", "c_phi", "c_mu")]
        assert found == pytest.approx([c_h, 2.8, 0.93, 1.1], rel=1e-4)
    assert [float(at_foot[name, 3]["published"]) for name in ("c_h", "c_g")] == pytest.approx([5.89, 2.29])


@pytest.mark.parametrize("method", ["latin-hypercube", "morris"])
def test_the_design_that_ran_is_analysed_though_the_seed_now_draws_another(tmp_path, monkeypatch, method):
    inputs = "{fill.mu: {range: [0.3, 0.5]}, fill.unit_weight_kn_m3: {range: [6, 10]}}"
    sweep = f"sweep={{method: {method}, samples: 4, inputs: {inputs}}}"
    folder = RunFolder(make_run(tmp_path, "quick", *NO_FIT, sweep, mesh=False))
    ranked, plan = folder.ranking.read_bytes(), folder.plan.read_text(encoding="utf-8")

    (tmp_path / CHECKSUMS).unlink()  # The first release kept none.

    def analysed(stored):
        folder.plan.write_text(json.dumps(stored), encoding="utf-8")
        folder.ranking.unlink()
        run_sensitivity(folder)
        return folder.ranking.read_bytes()

    as_first_released = {key: value for key, value in json.loads(plan).items() if key != "design"}
    assert analysed(as_first_released) == ranked
    draw = sweep_module._salib_sample
    monkeypatch.setattr(
        sweep_module, "_salib_sample", lambda given: draw(given.model_copy(update={"seed": 1}))
    )
    assert analysed(json.loads(plan)) == ranked
    with pytest.raises(InputError, match="another version of SALib"):
        analysed(as_first_released)
