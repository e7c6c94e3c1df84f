import re

import pytest

from silofit.errors import InputError
from silofit.formula.fit import fit_pressures
from tests.formula.generated import FEWEST_CASES, SILO, rough_kpa, write_pressures


@pytest.fixture
def refit(tmp_path):
    """Fits a sound two-record table after one substitution in its text."""
    table = write_pressures(tmp_path / "p.csv", rough_kpa, FEWEST_CASES, records="ab")
    text = table.read_text()

    def run(pattern, replacement, **options):
        table.write_text(re.sub(pattern, replacement, text, flags=re.MULTILINE))
        return fit_pressures(table, **SILO, **options)

    return run


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r",(role|fit)$", ""),
        (r",fit$", ",FIT"),
        (r",hopper,", ",Hopper,"),
        (r"^a,(0.6)?", lambda match: "a\u00a01,0.6" if match[1] else "a 1,"),
        (r"^(a,0.1,28),0.3,", r"\1,0.30000000000000004,"),
        (r"^(b,.*,0.4),1,", r"\1,1.0,"),
        (r"[,.]", lambda match: ";" if match[0] == "," else ","),
    ],
)
def test_spelling_does_not_change_the_fit(refit, pattern, replacement):
    assert refit(pattern, replacement).forms == refit("^$", "").forms


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        ("peak_kpa", "peak_kp", "Did you mean peak_kpa"),
        ("peak_kpa", "raw_peak_kpa", "no column peak_kpa"),
        ("role", "roles", "Did you mean role"),
        (",28,", ",0.4887,", "line 2, phi_deg: .*2 to 80 degrees.*radians"),
        ("^a,0.4,", "a,400,", "line 8, pga_g: .*gal"),
        (",28,0.4,", ",28,21.8,", "mu: .*tangent"),
        (",fit$", "e3,fit", "peak_kpa: .*Pa"),
        (",fit$", "e-3,fit", "Are the pressures in kPa"),
        (",hopper,", ",hopper,-", "Compression is positive"),
        (",hopper,", ",12.5,", "line 2, station: expected hopper"),
        ("^a,", ",", "line 2, record"),
        (",fit$", ",chek", "line 2, role: expected fit or check"),
        (",fit$", ",check", "every row is a check case"),
        ("^b,", "a,", "line 62: repeats the record, case and station of line 2"),
        (r"^.,0\.8,.*", "", r"C_g .*\nAdd, for every record: \(0.8 g, φ = 28°, μ = 0.4\)\.$"),
        (r"^.,0\.1,28,0\.4,.*", "", r"\nAdd, for every record: \(0.1 g, φ = 28°, μ = 0.4\)\.$"),
        (r"^.*,0\.75,.*", "", r"Add, for every case, h_m = 0\.75\.$"),
        (r"^a(,0\.1,28,0\.4,hopper)", r"A\1", "line 2, record: 'A' has only rows that 'a' lacks"),
        (r"^b(,0\.6,)", r"Kobe\1", r"line \d+ and 5 more lines, record: 'Kobe' has only rows that 'b' lacks"),
        (r"^b,0\.6,.*", "", r"6 rows are missing.\nAdd 'b' at \(0.6 g, φ = 28°, μ = 0.4\)\.$"),
        (r"^b,0\.6,28,0\.4,1,.*", "", r"1 row is missing.\nAdd 'b' at .*, station 1\.$"),
    ],
)
def test_a_faulty_table_is_refused_with_the_cure(refit, pattern, replacement, message):
    with pytest.raises(InputError, match=f"p.csv.*{message}"):
        refit(pattern, replacement, form="paper")
