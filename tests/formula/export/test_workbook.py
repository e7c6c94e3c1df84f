import subprocess

import openpyxl
import pytest

from silofit.formula.export import write_exports
from tests.formula.export.scenarios import SCENARIOS, assert_agrees
from tests.formula.generated import AWKWARD_TEXT


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def results(path):
    """The status, and the pressure at each station, or None where the cell shows an error."""
    book = openpyxl.load_workbook(path, data_only=True)
    rows = list(book["Pressure"].iter_rows(max_col=6, values_only=True))
    start = next(index for index, row in enumerate(rows) if row[0] == "Station (h_m)") + 1
    misfit = [row[0] for row in rows if " form is up to " in str(row[0])]
    return " ".join([named(book, "status").value, *misfit]), {
        row[0]: None if row[5] == "#N/A" else row[5] for row in rows[start:]
    }


def test_libreoffice_recalculates_the_apis_numbers(sets, tmp_path, program):
    office = program("soffice", "libreoffice")
    exported = {name: write_exports(sets[name], tmp_path / name, formats=["xlsx"])[0] for name in sets}
    edited = [tmp_path / f"{index}.xlsx" for index in range(len(SCENARIOS))]
    for path, (name, inputs) in zip(edited, SCENARIOS, strict=True):
        # Saving through openpyxl drops every stored result, so what comes back was calculated.
        book = openpyxl.load_workbook(exported[name])
        for key, value in inputs.items():
            named(book, f"in_{key}").value = ("no", "yes")[value] if isinstance(value, bool) else value
        book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out", *edited]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    for path, (name, inputs) in zip(edited, SCENARIOS, strict=True):
        status, pressures = results(tmp_path / "out" / path.name)
        assert len(pressures) == 21 + sets[name].has_hopper + (name == "fitted")
        for station, pressure_kpa in pressures.items():
            assert_agrees(sets[name], inputs, station, pressure_kpa, status)


@pytest.mark.parametrize(("name", "choices"), [("fitted", {"form": "refined", "margin": True}), ("flat", {})])
def test_a_viewer_that_does_not_recalculate_shows_the_right_numbers(sets, tmp_path, name, choices):
    (path,) = write_exports(sets[name], tmp_path, formats=["xlsx"], **choices)
    status, pressures = results(path)
    inputs = {"radius_m": 6, "unit_weight_kn_m3": 8, "pga_g": 0.1, "phi_deg": 28, "mu": 0.4, **choices}
    for station, pressure_kpa in pressures.items():
        assert_agrees(sets[name], inputs, station, pressure_kpa, status)


def test_it_has_a_chart_and_its_provenance_as_text(sets, tmp_path):
    book = openpyxl.load_workbook(write_exports(sets["fitted"], tmp_path, formats=["xlsx"])[0])
    assert len(book["Pressure"]._charts[0].series) == 3
    for sheet in ("Pressure", "About"):
        assert [cell.data_type for cell in book[sheet]["A"] if cell.value == AWKWARD_TEXT] == ["s"]
    assert any(cell.value.startswith("Fitted ranges") for cell in book["About"]["A"])
