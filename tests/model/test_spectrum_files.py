"""A spectrum is read as its heading says, and where that leaves a doubt the reader asks."""

import json
import random

import numpy as np
import openpyxl
import pytest

from silofit.errors import InputError
from silofit.model.spectrum_files.spectrum_file import SpectrumFile
from silofit.model.spectrum_table import shape_doubts

T = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 3, 4])
SA = 0.08 * np.minimum(1 + 10 * T, 2.5 * np.minimum(1, 0.4 / (T + 1e-30) * np.minimum(1, 2 / (T + 1e-30))))
G = 9.80665
SV = SA * G * T / (2 * np.pi)
REDUCED = np.where(T < 0.15, 0.08 - T * (0.08 - 0.2 / 3.9) / 0.15, np.maximum(SA / 3.9, 0.016))


def table(heading, *columns, delimiter=","):
    lines = (delimiter.join(f"{cell:.8g}" for cell in row) for row in zip(*columns or (T, SA), strict=True))
    return "\n".join([heading, *lines]).lstrip("\n") + "\n"


def usgs(**data):
    return json.dumps(
        {"request": {"status": "success"}, "response": {"data": data, "metadata": {}}}, indent=1
    )


def listed(factor=1):
    return {"periods": T.tolist(), "ordinates": (factor * SA).tolist()}


def paired(factor=1):
    return np.column_stack([T, factor * SA]).tolist()


CLEAN = table("T (s),Sa (g)")
HERTZ = table("f [Hz] PSA[g]", 1 / T[:0:-1], SA[:0:-1], delimiter=" ")
ASCE_7_22 = usgs(
    sds=0.2,
    multiPeriodDesignSpectrum=listed(),
    multiPeriodMCErSpectrum=listed(1.5),
    twoPeriodDesignSpectrum=listed(0.9),
    verticalDesignSpectrum={"periods": [], "ordinates": []},
    underlyingData={"riskTargetedSpectrum": listed(1.6)},
)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **answers):
        (tmp_path / "site.bin").write_bytes(text.encode(encoding))
        return SpectrumFile(tmp_path / "site.bin", **answers).read()

    return read


def assert_clean(found, factor=1):
    np.testing.assert_allclose(found.rows, np.column_stack([T, factor * SA]), rtol=1e-6)


@pytest.mark.parametrize(
    ("heading", "per_g", "encoding"),
    [
        *(("T (s),Sa (m/s²)", G, each) for each in ("utf-8", "utf-8-sig", "cp1252", "utf-16")),
        ("T (s),Sa (m/sÂ²)", G, "utf-8"),
        ("period_s,sa_ms2", G, "ascii"),
        ("period_s,sa_mps2", G, "ascii"),
        ("T,Se [m·s⁻²]", G, "utf-8"),
        ("Periodo (seg),Sa (cm/seg2)", 100 * G, "ascii"),
        ("周期（s）,加速度（gal）", 100 * G, "gbk"),
        ("Period,Sa\nsec,in/sec^2", G / 0.0254, "ascii"),
        ("Units: ft/s/s\nT,Sa", G / 0.3048, "ascii"),
        ("T,Sa (% g)", 100, "ascii"),
        ("ag = 0.78 m/s2\nT,Sa/g", 1, "ascii"),
    ],
)
def test_the_unit_is_that_of_the_heading(read, heading, per_g, encoding):
    found = read(table(heading, T, SA * per_g), encoding)
    assert_clean(found)
    assert (found.source, found.doubts) == ("site.bin", ())


SOUND = {
    "no heading": table(""),
    "decimal commas": table("T [s];Se [g]", delimiter=";").replace(".", ","),
    "periods second": table("Sa (g),T (s)", SA, T),
    "periods second, with no heading": table("", SA, T),
    "periods falling": table("T,Sa", T[::-1], SA[::-1]),
    "milliseconds": table("T (ms),Sa (g)", 1000 * T, SA),
    "row numbers": table(",T,Sa", np.arange(T.size), T, SA),
    "a row of the PGA": CLEAN.replace("\n0,", "\nPGA,"),
    "the PGA in the second column": table("Sa,T", SA, T).replace(",0\n", ",PGA\n"),
    "the PGA beside remarks": CLEAN.replace("\n0,", "\nPGA,").replace("\n", ",remark\n"),
    "the PGA last": table("T,Sa", T[1:], SA[1:]) + "PGA,0.08\nPGV,12\n",
    "the PGA as a title": "PGA,0.07\n" + table(""),
    "names of intensity measures": "IMT,g\nPGA,0.08\n" + "".join(f"SA({t}),{a}\n" for t, a in paired()[1:]),
    "corners twice": CLEAN.replace("0.15,0.2\n", "0.15,0.2\n0.15,0.199\n"),
    "named corners": table("T,Sa").replace("\n", "\n,").replace(",0.15", "TB,0.15").replace("T,", "point,T,"),
    "a unit in each row": table("T,Sa", T, G * SA).replace("\n", ",m/s2\n").replace("Sa,m/s2", "Sa,unit"),
    "frequencies": HERTZ + "PGA 0.08\n",
    "circular frequencies": table("omega (rad/s),Sa (g)", 2 * np.pi / T[1:], SA[1:]) + "ZPA,0.08\n",
    "dampings": table("Damping ratio\nT,2%,5%,10%", T, 1.2 * SA, SA, 0.8 * SA),
    "dampings as ratios": table("T,ξ=0.02,ξ=0.05", T, 1.2 * SA, SA),
    "three quantities": table("T (s),Sd (m),PSV (m/sec),PSA (m/s2)", T, SV * T / 6.28, SV, G * SA),
    "two directions": table("T,Vertical (g),Horizontal (g)", T, 0.9 * SA, SA),
    "elastic and reduced": table("T,Sd (q=3.9),Se", T, REDUCED, SA),
    "q of one": table("Design spectrum, q = 1.0, damping 5 %\nT,Sa"),
    "a site's figures": table(
        "Vertical silo, M 6.5, R = 10 km, TR = 475\nshear wave velocity Vs30 = 760 m/s"
    ),
    "a title of two words": table("Frequency content"),
    "a figure with its unit": table("Vs30 (m/s): 760"),
    "a probability": table("Unreduced, 2% in 50 years, 5% damped\nT,Sa (2% in 50 years)"),
    "ASCE 7-22": ASCE_7_22,
    "ASCE 7-16": usgs(twoPeriodDesignSpectrum=paired(), twoPeriodMCErSpectrum=paired(1.5)),
    "ASCE 7-16, older": usgs(smSpectrum=paired(1.5), sdSpectrum=paired()),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_file_gives_the_same_rows_and_no_doubt(read, name):
    found = read(SOUND[name])
    assert_clean(found)
    assert [*found.doubts, *shape_doubts(found.rows)] == []


@pytest.mark.parametrize(
    ("text", "message", "answers"),
    [
        (table("T,Sa (N/kg)", T, G * SA), "N/kg.*--spectrum-units.*site.units", {"units": "m/s²"}),
        (table("T,Sa (m/s)", T, G * SA), "no known unit", {"units": "m/s2"}),
        (table("Период;Sa, м/с2", T, G * SA, delimiter=";"), "no known unit", {"units": "m/s2"}),
        (table("T,Sa (%)", T, 100 * SA), "no known unit", {"units": "%g"}),
        (table("T,Sa", T, 100 * G * SA), "not in g.*--spectrum-units", {"units": "gal"}),
        (
            table("T,MCE Sa (g),Design Sa (g)", T, 1.5 * SA, SA),
            r"1: MCE Sa \(g\), 2: Design",
            {"column": "design"},
        ),
        (table("T,Sa (2%),Sa (5%)", T, 1.2 * SA, SA), "--spectrum-column.*site.column", {"column": "5%"}),
        (table("", T, 1.5 * SA, SA), "contains 2 spectra", {"column": 2}),
        (table("T,a,T,b", 2 * T, SA, T, SA) + "9,0.001,,\n", "1: a, 2: b", {"column": "b"}),
        (HERTZ.partition("\n")[2] + "PGA 0.08\n", "--spectrum-axis.*site.axis", {"axis": "frequency"}),
        (
            usgs().replace(
                "{}",
                json.dumps(
                    [
                        {"hazardLevel": name, "horizontalSpectrum": paired(n)}
                        for n, name in ((2, "BSE-2N"), (1, "BSE-1N"))
                    ]
                ),
                1,
            ),
            "1: BSE-2N",
            {"column": "bse-1n"},
        ),
    ],
)
def test_question_and_answer(read, text, message, answers):
    if "axis" in answers:
        text = "0.01 1.6e-5\n" + text
    with pytest.raises(InputError, match=f"site.bin: .*{message}"):
        read(text)
    np.testing.assert_allclose(read(text, **answers).rows[: T.size], paired(), rtol=1e-6)


@pytest.mark.parametrize(
    ("text", "answers", "message"),
    [
        (table("Period (s),PSV (m/s)", T[1:], SV[1:]), {}, "is a velocity"),
        (table("Pseudo-velocity spectrum", T, SV), {"units": "g"}, "is a velocity"),
        (table("T,Sd (cm)", T, SV * T), {}, "is a displacement"),
        (table("", T + 0.01, SV + 0.001), {}, "not velocities or displacements"),
        (table("Spettro di progetto SLV, fattore q = 3.9\nT [s],Sd [g]", T, REDUCED), {}, "reduced.*q = 3.9"),
        (table("q;3,9\nT [s];Se [g]", T, REDUCED, delimiter=";"), {}, "reduced"),
        (table("q = 1.5\nT,Sd (g)", T, SA / 1.5), {}, "reduced.*q = 1.5"),
        (table("T,Sa/R", T, SA / 3), {}, "reduced"),
        (table("Espectro inelástico\nT,Sa", T, SA / 3), {}, "reduced"),
        (table("Damping: 2 %\nT,Sa"), {}, "for 2 % damping"),
        (table("阻尼比0.035\nT,Sa"), {}, "for 3.5 % damping"),
        (table("Vertical elastic response spectrum\nT,Sa"), {}, "is vertical"),
        (table("Fourier amplitudes"), {}, "Fourier"),
        (table("time,acc", T, SA - 0.1), {}, "If this is a record"),
        (CLEAN + "0.15,0.3\n", {}, "period 0.15 s has both 0.2 and 0.3 g"),
        (CLEAN.replace("0.5,0.16", "0.5,"), {}, "line 9: a cell contains no number"),
        (CLEAN + CLEAN, {}, "line 17.*one table"),
        (CLEAN.replace("0,0.08", "0,0.08*"), {}, "line 2.*first row belongs"),
        (CLEAN.replace("0,0.08", "PGA,n/a\n0.01,0.088"), {}, "line 2.*first row belongs"),
        (CLEAN.replace("0,0.08", "rigid,0.08\n0.01,0.088"), {}, "line 2.*first row belongs"),
        (table("", *zip(T, SA, strict=True)), {}, "along a line"),
        (CLEAN, {"units": "gal"}, "in g, not cm/s2"),
        (CLEAN, {"axis": "frequency"}, "is a period, not a frequency"),
        (CLEAN, {"axis": "up"}, "period or frequency"),
        (CLEAN, {"column": 2}, "no single column 2"),
        (CLEAN, {"sheet": 2}, "Drop --spectrum-sheet"),
        (table("T,a (m/s2),b", T, G * SA, SA), {"column": "b"}, "'b' has no unit"),
        ("only words", {}, "Save the spectrum"),
        ('{"T": [0, 4]}', {}, "is JSON.*Save the spectrum"),
        (ASCE_7_22[:-50], {}, "cut short"),
        (usgs(sds=1.2, sd1=None, twoPeriodDesignSpectrum=None, sdSpectrum=[[None]]), {}, "11.4.8"),
        (usgs(sdSpectrum={"periods": [0, 4], "ordinates": [1]}), {}, "for each period"),
        ('{"response": "Invalid site class"}', {}, "USGS answered 'Invalid site class'"),
    ],
)
def test_what_is_not_the_elastic_spectrum_is_refused(read, text, answers, message):
    with pytest.raises(InputError, match=f"site.bin: .*{message}"):
        read(text, **answers)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (table("T,Sa", T, G * SA), "no unit, so it is read in g, with a PGA of 0.785 g"),
        (table("T,Sd (g)"), "Check that q is 1"),
        (table("Elastic spectrum; q = 3 is applied later\nT,Sa"), "mentions 'q = 3'"),
        (table("ASCE 7, R = 3\nT,Sa (g)", T, SA / 3), "mentions 'R = 3'"),
        (table("T,Sa 2%"), "Check its damping"),
        (table("", T, REDUCED), "peaks at only 1 times"),
        (table("", T, np.maximum(SA / 1.5, 0.016)), "stays at 0.016 g"),
        (HERTZ + "33.3 0.104\n", "its 0.104 g at 0.03 s is taken as the PGA"),
    ],
)
def test_what_is_only_unlikely_gives_a_doubt(read, text, doubt):
    found = read(text)
    (only,) = [*found.doubts, *shape_doubts(found.rows)]
    assert doubt in only


def test_the_spectrum_that_was_chosen_is_named(read):
    assert read(ASCE_7_22).source == "site.bin (multiPeriodDesignSpectrum)"
    assert_clean(read(ASCE_7_22, column="multiPeriodMCErSpectrum"), 1.5)
    assert read(SOUND["dampings"]).source == "site.bin (5%)"


def test_a_workbook_is_read_by_its_sheet(tmp_path):
    workbook = openpyxl.Workbook()
    for name, factor in (("rare", 2), ("design", 1)):
        sheet = workbook.create_sheet(name)
        for row in [["Site A"], [None, "T (s)", "Sa (m/s²)"], *([None, *row] for row in paired(factor * G))]:
            sheet.append(row)
    workbook.save(path := tmp_path / "site.xlsx")
    with pytest.raises(InputError, match=r"several sheets.*site\.sheet"):
        SpectrumFile(path).read()
    assert_clean(SpectrumFile(path, sheet="design").read())


def test_a_damaged_file_gives_rows_or_a_message_and_never_a_traceback(read):
    generator = random.Random(3)
    scraps = ["", "\n", ",", ";", '"', "-", ".", "nan", "null", "0", "1e999", "波", "\t", " ", "[", "PGA"]
    refused, texts = 0, list(SOUND.values()) * 25
    for text in texts:
        at = generator.randrange(len(text))
        try:
            read(text[:at] + generator.choice(scraps) + text[at + generator.choice([0, 1, 9, 9999]) :])
        except InputError:
            refused += 1
    assert 0.3 < refused / len(texts) < 0.95
