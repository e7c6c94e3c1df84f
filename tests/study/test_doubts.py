"""What cannot be meant is refused, what is unlikely is warned of, and a sound file is left in peace."""

import re
from pathlib import Path

import numpy as np
import pytest

from silofit import ResultNotice, load_model, read_record, shipped
from silofit.errors import InputError
from silofit.files.locating import shipped_names
from silofit.model.model_file import read_model
from silofit.study.load import load_study
from silofit.study.population.sampling import draw_silo
from silofit.study.population.study import load_population
from silofit.study.study import Study
from silofit.workflow.planner import plan_study

MODEL = (shipped.MODELS / "paper-silo.yaml").read_text(encoding="utf-8")
STUDY = "model: paper-silo\nrecords: [el-centro]\npga_g: [0.1, 0.4]\n"
FAULTS = shipped.ROOT.parent / "shared" / "faults"
EC8 = "model.site={spectrum: en1998-1, type: 1, ground: B, ag_g: %s}"


@pytest.fixture
def load(tmp_path):
    def load_text(text, *overrides):
        (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
        return load_study(tmp_path / "s.yaml", overrides)

    return load_text


def courses(*thicknesses_mm):
    items = (f"{{height_m: {20 / len(thicknesses_mm)}, thickness_m: {mm / 1000}}}" for mm in thicknesses_mm)
    return f"model.geometry.courses=[{', '.join(items)}]"


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("phi_deg: 27,5", "Write 27.5 for one number, or 27, 5 with a space for two"),
        ("phi_deg: [25, 27,5, 30]", "Write 27.5"),
        ("phi_deg: 27,1", "If 27,1 is one number, write 27.1"),
        ("phi_deg: 27,5°", "Write 27.5"),
        ("mu: [0,2]", "Write 0.2"),
        ("component_ratios: [1, 0,3]", "Write 0.3"),
        ("mu: [0,1]", "Write 0.1"),
        ("mu: [0,35]", "If 0,35 is one number, write 0.35"),
        ("sweep: {inputs: {fill.mu: [0,2]}}", "Write 0.2"),
        ("sweep: {inputs: {model.fill.phi_deg: {values: [27,5]}}}", "Write 27.5"),
        ("sweep: {inputs: {a: {values: [1, 2], sets: {fill.phi_deg: [27,5]}}}}", "Write 27.5"),
        ("sweep: {inputs: {geometry.height_m: [35,05]}}", "Write 35.05"),
        ("sweep: {inputs: {fill.mu: {range: [0,3, 0,5]}}}", "If 0,3 is one number, write 0.3"),
        ("sweep: {inputs: {fill.mu: [true, 0.5]}}", "expected a number, not true or false"),
        ("sweep: {inputs: {fill.mu: [0.5]}, seed: true}", "expected a number, not true or false"),
    ],
)
def test_a_decimal_comma_or_a_flag_for_a_number_is_refused_in_a_file_and_in_a_flag(load, line, cure):
    with pytest.raises(InputError, match=f"s.yaml, line 4: .*{re.escape(cure)}"):
        load(STUDY + line)
    with pytest.raises(InputError, match=f"--set .*{re.escape(cure)}"):
        load(STUDY, line.replace(": ", "=", 1))


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("phi_deg: 25,30,35", (25, 30, 35)),
        ("phi_deg: [25,30]", (25, 30)),
        ("phi_deg: [35,30,25]  # or 27,5", (35, 30, 25)),
        ("phi_deg: [25,  # not 27,5\n  30]", (25, 30)),
        ("mu: [0.3,0.5]", (0.3, 0.5)),
        ("arias_window: [0,1]", (0, 1)),
        ("component_ratios: [1,0,0]", (1, 0, 0)),
        ("direction_deg: 22.5", 22.5),
        ("duration_s: null", None),
    ],
)
def test_a_sound_line_of_an_earlier_release_loads_without_a_word(load, line, values):
    loaded = load(STUDY + line)
    assert (getattr(loaded.study, line.partition(":")[0]), loaded.doubts) == (values, ())


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["phi_deg=27, 5"], "phi_deg.2 of 5 is outside the usual range, 15 to 50 degrees."),
        (["phi_deg=25,27,5,30"], "phi_deg.3 of 5 is outside"),
        (["phi_deg=27,25"], "phi_deg has 27,25, which is read as two numbers"),
        (["sweep.inputs.fill.cohesion_kpa=[1,5]"], "has 1,5, which is read as two numbers"),
        (["check_cases=[{pga_g: 0.3, mu: 1.5}]"], "check_cases.1.mu of 1.5 is outside"),
        (["pga_g=[1.47, 1.96]"], "If it is in m/s², write 0.1499."),
        (["direction_deg=1.571"], "direction_deg of 1.571 looks like radians"),
        (["arias_window=[0.05, 0.095]"], "keeps only 4% of each record's"),
        (["duration_s="], "duration_s is blank"),
        ([EC8 % 0.78], "site.ag_g of 0.78 is outside the usual range, 0.02 to 0.6 g. If it is in m/s²"),
        ([EC8 % "1.47 g"], "site.ag_g of 1.47 is outside the usual range, 0.02 to 0.6 g."),
        (["model.site.design_pga_g=1.47"], "If it is in m/s², write 0.1499."),
        (["model.site={spectrum: asce7, sds_g: 2.9, sd1_g: 1.2}"], "sds_g of 2.9 is outside"),
        (["model.concrete.elastic_modulus_gpa=12"], "Such concrete has about 27 GPa"),
        (["model.concrete.elastic_modulus_gpa=3 GPa"], "Such concrete has about 27 GPa"),
        (["model.concrete.elastic_modulus_gpa=210"], "Such concrete has about 27 GPa"),
        (["model.concrete.tensile_strength_mpa=0.201"], "Such concrete has about 2.2 MPa"),
        (["model.concrete.unit_weight_kn_m3=78.5"], "usual range, 16 to 28 kN/m³"),
        (["model.reinforcement.elastic_modulus_gpa=30"], "usual range, 180 to 220 GPa"),
        (["model.reinforcement.ultimate_strength_mpa=850"], "over twice the yield strength"),
        (["model.reinforcement.wall.hoop_ratio=0.06"], "hoop_ratio of 0.06 is outside"),
        (["model.damping_ratio=0.2"], "damping_ratio of 0.2 is outside"),
        (["model.fill.mu=0.8"], "above the fill's own friction, tan 28° = 0.53"),
        (["model.fill.repose_deg=48"], "far from phi_deg of 28"),
        (["model.geometry.inner_diameter_m=2.5"], "height_m of 35 is 14 times the diameter"),
        (["model=steel-silo", courses(4, 6, 8, 10)], "geometry.courses may be upside down"),
        (["model=steel-silo", courses(12, 3, 8, 6)], "courses.2.thickness_m of 0.003 is much less"),
        (["model=steel-silo", courses(12, 0.8)], "courses.2.thickness_m of 0.0008 is very thin"),
    ],
)
def test_what_is_unlikely_loads_with_one_warning(load, overrides, words):
    (doubt,) = load(STUDY, *overrides).doubts
    assert words in doubt


@pytest.mark.parametrize(
    "overrides",
    [
        ["pga_g=[0.1, 1, 1.5, 2]"],
        ["sweep.inputs.direction_deg=[0,90]"],
        ["sweep.inputs.fill.cohesion_kpa.range=[1,5]"],
        ["model=steel-silo", courses(12, 8, 4, 6)],
        [EC8 % "1.47 m/s2"],
    ],
)
def test_what_only_resembles_a_slip_is_not_warned_of(load, overrides):
    assert load(STUDY, *overrides).doubts == ()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "characteristic_period_s: 0.45",
            "{spectrum: en1998-1, type: 1, ground: B, ag_g: 1.47}",
            "line 61: site.ag_g: 1.47 is outside the usual range, 0.02 to 0.6 g. If it is in m/s², "
            "write 0.1499.",
        ),
        ("gpa: 30.0", "gpa: 3", "line 27: concrete.elastic_modulus_gpa: 3 does not suit a compressive"),
    ],
)
def test_what_cannot_be_meant_is_refused_in_a_file(tmp_path, old, new, message):
    (tmp_path / "m.yaml").write_text(MODEL.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(message)):
        load_model(tmp_path / "m.yaml")


def test_a_stored_study_and_a_programs_model_still_open_with_such_a_value():
    stored = load_study("quick").study.model_dump(mode="json")
    stored["model"]["concrete"]["elastic_modulus_gpa"] = 3
    for source in (Study.model_validate(stored).model, stored["model"]):
        model, (doubt,) = read_model(source)
        assert model.concrete.elastic_modulus_gpa == 3
        assert "does not suit" in doubt


def test_a_blank_key_is_named_in_every_kind_of_file(tmp_path, load):
    blank = MODEL.replace("roof_thickness_m: 0.15", "roof_thickness_m:")
    (tmp_path / "m.yaml").write_text(blank, encoding="utf-8")
    with pytest.warns(ResultNotice, match="geometry.roof_thickness_m is blank"):
        assert load_model(tmp_path / "m.yaml").geometry.roof_thickness_m is None
    inline = "model:\n" + "".join(f"  {line}\n" for line in blank.splitlines())
    for model in ("model: m.yaml\n", inline):
        text = STUDY.replace("model: paper-silo\n", model) + "solver:\n"
        assert [doubt.split()[3] for doubt in load(text).doubts] == ["geometry.roof_thickness_m", "solver"]
        assert load(text, "solver.rest_s=1", "model.geometry.roof_thickness_m=null").doubts == ()
    (tmp_path / "p.yaml").write_text("silos: 7\nrecords:\n", encoding="utf-8")
    assert "records is blank" in load_population(str(tmp_path / "p.yaml"), [])[2][0]


def test_the_plan_carries_the_warnings_of_the_model_the_study_and_the_sweep():
    overrides = ["model.damping_ratio=0.2", "mu=", "sweep.inputs.concrete.elastic_modulus_gpa=[3, 4, 30]"]
    notices = [one for one in plan_study("quick", overrides).plan.notices if one.startswith("Check the")]
    assert [notice.partition(":")[0].split()[-1] for notice in notices] == ["model", "study", "sweep"]
    assert "concrete.elastic_modulus_gpa of 3 does not suit" in notices[2]


def test_no_included_stored_or_drawn_silo_is_doubted():
    stored = Path(__file__).parents[1] / "promises" / "release-1"
    for study in (*shipped_names(shipped.STUDIES), stored / "study.yaml", stored / "sweep.yaml"):
        assert load_study(study).doubts == ()
    for model in (*shipped_names(shipped.MODELS), *(draw_silo(1, number) for number in range(100))):
        assert read_model(model)[1] == []
    assert load_population("population", [])[2] == []


@pytest.mark.skipif(not FAULTS.is_dir(), reason="the collected faults are absent")
def test_silos_that_fail_in_analysis_are_still_sound_files():
    for path in FAULTS.glob("f7aeec0/models/*.yaml"):
        assert read_model(path)[0].fill.phi_deg
    assert load_study(FAULTS / "unsettled-silo.yaml").study.pga_g
    assert load_study(FAULTS / "f7aeec0" / "misfit-study.yaml").doubts == ()


def test_a_time_step_is_judged_by_the_motion_that_it_makes(tmp_path):
    path = tmp_path / "column.txt"
    np.savetxt(path, read_record("el-centro").acceleration_g)
    assert read_record(path, dt_s=0.02).notice is None
    with pytest.raises(InputError, match=r"at a time step of 0.2 s it lasts 312 s.*Correct --dt"):
        read_record(path, dt_s=0.2)
    for dt_s in (0.002, 0.08):
        assert "Check --dt (in a study, dt_s)" in read_record(path, dt_s=dt_s).notice
    path.write_text(f"DT=0.2\n{path.read_text()}")
    assert read_record(path).dt_s == 0.2
