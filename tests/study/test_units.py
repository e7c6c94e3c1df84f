"""A value may carry its own unit. The right values come from the definitions of the foot and the pound."""

import json
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silofit import load_model, read_record
from silofit.errors import InputError
from silofit.files.schema_errors import key_paths, validated
from silofit.files.unit_conversion import converted, has_unit, unit_of
from silofit.files.yaml_document import Document
from silofit.model.settings import Settings, ranged_numbers
from silofit.study.load import load_study
from silofit.study.population.study import load_population
from silofit.study.study import Study
from silofit.workflow.planner import plan_study

G, FOOT, INCH, POUND_KN = 9.80665, 0.3048, 0.0254, 4.4482216152605e-3


@pytest.mark.parametrize(
    ("texts", "unit", "value"),
    [
        ("220 mm|220mm|22 cm|220 MM|220 毫米|220㎜|2.2e2 mm|0.22 metres", "m", 0.22),
        ("49 ft|49'|49 Feet|588 in", "m", 49 * FOOT),
        ("49 ft 6 in|49'-6\"|49′ 6″|49 1/2 ft|49½ ft", "m", 49.5 * FOOT),
        ('3/8 in|⅜"|375 mil', "m", 0.375 * INCH),
        ("1-1/2 in|1½ in", "m", 1.5 * INCH),
        ("50 pcf|50 lb/ft3|50 lbf/ft^3|50 LB/FT³|0.05 kcf|0.05 kip/ft**3", "kN/m3", 50 * POUND_KN / FOOT**3),
        ("780 kg/m3|0.78 t/m³|0.78 g/cm3|0.78 Mg/m3|78 kg/hl|780 kg m-3|780 kg·m⁻³", "kN/m3", 0.78 * G),
        ("8 kN/m3|8 KN/M3|8000 N/m³", "kN/m3", 8),
        ("7.84532 kN/m3", "kg/m3", 800),
        ("4000 psi|4 ksi|4 kip/in2|576 ksf", "MPa", 4 * POUND_KN / INCH**2),
        ("30 N/mm2|30 mpa|30 Mpa|30000 kPa|0.03 GPa|3e7 Pa|300 bar", "MPa", 30),
        ("300 kg/cm2|300 kgf/cm2|3000 t/m2", "MPa", 3 * G),
        ("20 psf", "kPa", 20 * POUND_KN / FOOT**2),
        ("100 kips|100 kip", "kN", 1e5 * POUND_KN),
        ("1 kip-ft|1 kip·ft|12 kip in", "kNm", 1e3 * POUND_KN * FOOT),
        ("1.47 m/s2|1.47 m/s²|147 gal|147 Gal|147 cm/s/s", "g", 1.47 / G),
        ("0.15 g|0.15g|0.15 G|15 %g", "g", 0.15),
        ("-30°|−30 deg|-30º|-30 degrees|-0.5235987755982988 rad", "deg", -30),
        ("20 ms|0.02 sec", "s", 0.02),
        ("5 %|5%|50 ‰", "", 0.05),
    ],
)
def test_a_unit_is_read_as_engineers_write_it(texts, unit, value):
    for text in texts.split("|"):
        assert has_unit(text), text
        assert converted(text, unit) == pytest.approx(value, rel=1e-11), text


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("model.geometry.height_m=35 kPa", "height_m: 35 kPa: kPa cannot be converted to m"),
        ("model.geometry.height_m=35 m2", "m2 cannot be converted to m"),
        ("model.geometry.height_m=35 fet", "the unit fet is not known"),
        ("model.geometry.height_m=35 m**9**9**9", "is not known"),
        ("model.geometry.height_m=35 m 20 cm", "is not known"),
        ("model.geometry.height_m=35 degC", "is not known"),
        ("model.geometry.height_m=35×10³ mm", "expected a number"),
        ("model.geometry.height_m=10³ mm", "expected a number"),
        ("model.geometry.height_m=35/40 m", "only feet and inches take a fraction"),
        ("model.geometry.height_m=350 m", "height_m: 350 is outside the expected range"),
        ("model.geometry.height_m=1e999 mm", "expected a finite number"),
        ("model.geometry.height_m=35,5 m", "Write a decimal point, and no thousands separator"),
        ("model.geometry.height_m=35 000 mm", "Write a decimal point, and no thousands separator"),
        ("model.concrete.compressive_strength_mpa=4,000 psi", "no thousands separator"),
        ("model.concrete.elastic_modulus_gpa=30 MPa", "30 MPa is 0.03 GPa. 0.03 is outside"),
        ("model.fill.unit_weight_kn_m3=0.8 ton/m3", "a ton has several sizes"),
        ("model.fill.unit_weight_kn_m3=50 psf", "psf cannot be converted to kN/m3"),
        ("model.fill.phi_deg=28 %", "% cannot be converted to deg"),
        ("model.fill.mu=22 deg", "takes a pure number or a percentage, not deg"),
        ("model.geometry.inner_diameter_ft=49", "as in inner_diameter_m: 10 ft"),
        ("response.low_pass_hz=157 rad/s", "cannot be converted to Hz"),
        ("pga_g=15 %", "% cannot be converted to g"),
        ("pga_g=[0.98, 1.47 m/s2]", "1.47 m/s2 has a unit, but 0.98 has none"),
        ("pga_g=1,47 m/s2", "Write decimals with a point, as in 1.47"),
        ("sweep.inputs.fill.cohesion_kpa=[1 m]", "sweep.inputs.fill.cohesion_kpa, item 1: 1 m: m cannot"),
    ],
)
def test_a_wrong_unit_is_refused_with_its_key(override, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_study("quick", [override])


@pytest.mark.parametrize(
    ("key", "with_unit", "plain"),
    [
        ("pga_g", "[0.1 g, 392.266 gal]", "[0.1, 0.4]"),
        ("phi_deg", "25, 30, 35 deg", "[25, 30, 35]"),
        ("arias_window", "[5 %, 95 %]", "[0.05, 0.95]"),
        ("check_cases", "[{pga_g: 22 %g, phi_deg: 33°}]", "[{pga_g: 0.22, phi_deg: 33}]"),
        ("records", "[{file: el-centro, dt_s: 20 ms}]", "[{file: el-centro, dt_s: 0.02}]"),
        (
            "records",
            "[{synthetic: {count: 1, duration_s: 0.5 min}}]",
            "[synthetic: {count: 1, duration_s: 30}]",
        ),
        ("model.geometry.total_fill_height_m", "80 ft", "24.384"),
        ("model.fill", "{solid: wheat, lateral_ratio: 50 %}", "{solid: wheat, lateral_ratio: 0.5}"),
        (
            "model.site",
            "{spectrum: table, rows: [[0, 196.133 gal], [4000 ms, 0.1 g]]}",
            "{spectrum: table, rows: [[0, 0.2], [4, 0.1]]}",
        ),
        ("sweep.inputs.geometry.wall_thickness_m", "[200 mm, 10 in]", "[0.2, 0.254]"),
        ("sweep.inputs.geometry.wall_thickness_m", "200 mm, 10 in", "[0.2, 0.254]"),
        ("sweep.inputs.geometry.wall_thickness_m", "200 mm", "0.2"),
        ("sweep.inputs.fill.cohesion_kpa.range", "[0, 500 Pa]", "[0, 0.5]"),
        (
            "sweep.inputs.size_m",
            "{values: [1 ft, 2 ft], sets: {fill.elastic_modulus_mpa: [1e4 kPa, 0.02 GPa]}}",
            "{values: [0.3048, 0.6096], sets: {fill.elastic_modulus_mpa: [10, 20]}}",
        ),
    ],
)
def test_lists_ranges_and_sweeps_take_units(key, with_unit, plain):
    assert load_study("quick", [f"{key}={with_unit}"]).study == load_study("quick", [f"{key}={plain}"]).study


def test_a_population_a_dict_and_an_argument_take_units_and_text_stays_text():
    assert load_population("population", ["duration_s=6000 ms"])[0].duration_s == 6
    assert read_record("el-centro", dt_s="20 ms").dt_s == 0.02
    values = load_model("paper-silo").model_dump() | {"name": "12 m", "damping_ratio": "2 %"}
    model = load_model(values)
    assert (model.name, model.damping_ratio, values["damping_ratio"]) == ("12 m", 0.02, "2 %")


def test_a_unit_gives_the_cases_and_variants_of_the_plain_number():
    def keys(thickness, diameter, swept):
        overrides = [
            f"model.geometry.wall_thickness_m={thickness}",
            f"model.geometry.inner_diameter_m={diameter}",
            f"sweep.inputs.fill.elastic_modulus_mpa={swept}",
        ]
        return [(case.key, case.variant, case.mesh) for case in plan_study("quick", overrides).plan.cases]

    assert keys("230 mm", "49 ft", "17100 kPa") == keys(0.23, 14.9352, 17.1) != keys(0.231, 14.9352, 17.1)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.integers(1, 10**9), st.sampled_from([("mm", "m", -3), ("kPa", "GPa", -6), ("GPa", "kPa", 6)]))
def test_a_decimal_prefix_changes_no_digit(digits, units):
    given_unit, unit, power = units
    assert converted(f"{digits}e-4 {given_unit}", unit) == float(f"{digits}e{power - 4}")


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"/*^-·. 02%'°²gme", "in", "dB", "degC", "nan", "inf", "pi", "as", "千"])))
def test_any_text_after_a_number_converts_or_is_refused_cleanly(pieces):
    text = f"1 {''.join(pieces)}"
    try:
        assert not has_unit(text) or isinstance(converted(text, "m"), float)
    except InputError as error:
        assert str(error).endswith(".")


def test_every_key_has_the_unit_that_its_range_is_in():
    names = {"degrees": "deg", "kN/m³": "kN/m3", "kg/m³": "kg/m3"}
    numbers = list(ranged_numbers(load_study("design").study))
    assert len(numbers) > 40
    for keys, _, quantity in numbers:
        key = next(part for part in reversed(keys) if isinstance(part, str))
        assert unit_of(key) == ("" if quantity.unit[:3] == "of " else names.get(quantity.unit, quantity.unit))
    for unit in filter(None, map(unit_of, key_paths(Study))):
        assert converted(f"1 {unit}·m/m" if "/" not in unit and unit != "g" else f"1 {unit}", unit) == 1


def test_a_new_key_has_units_from_its_name_alone():
    class Ground(Settings):
        wave_speed_m_s: float
        subgrade_mn_m3: float
        areas_m2: tuple[float, ...]

    values = {"wave_speed_m_s": "1000 ft/s", "subgrade_mn_m3": "2 kN/cm3", "areas_m2": ["25 cm2"]}
    assert tuple(dict(validated(Ground, Document("ground", values))).values()) == (304.8, 2000, (0.0025,))


def test_pint_loads_only_for_a_unit_that_needs_converting():
    script = """
import json, sys
from silofit.cli.main import with_plain_numbers
from silofit.study.load import load_study
loaded = []
for thickness in ("0.22", "0.22 m", "220 mm"):
    with_plain_numbers(["static", "--diameter", "12"])
    load_study("design", [f"model.geometry.wall_thickness_m={thickness}"])
    loaded.append("pint" in sys.modules)
print(json.dumps(loaded))"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert json.loads(done.stdout) == [False, False, True]
