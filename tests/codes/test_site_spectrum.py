import json

import numpy as np
import pytest
import yaml

from silofit.codes.site_spectrum import eurocode_spectrum, site_spectrum
from silofit.errors import InputError
from silofit.model.model_file import load_model, read_model
from silofit.model.silo import Model
from silofit.model.spectrum_files.spectrum_file import SpectrumFile
from silofit.study.load import load_study

PAPER = load_model("paper-silo").model_dump()
TABLE = "T (s),Sa (g)\n0,0.3\n0.1,0.75\n0.5,0.75\n5,0.075\n"


def site_of(**keys):
    return load_model(PAPER | {"site": keys}).site


def spectrum_of(**keys):
    return site_spectrum(site_of(**keys))


def test_a_site_of_the_first_release_dumps_as_it_did_and_has_no_design_level():
    site = site_of(characteristic_period_s=0.45)
    assert site.model_dump_json() == '{"characteristic_period_s":0.45}'
    assert site_spectrum(site).design_pga_g is None
    assert site_spectrum(site).acceleration_g([0, 0.05, 1, 3], 0.4) == pytest.approx(
        [0.405, 0.6525, 0.438666, 0.197931], abs=1e-6
    )


def test_a_rare_earthquake_has_a_longer_plateau_at_the_codes_height():
    rare = spectrum_of(characteristic_period_s=0.45, intensity=8, earthquake="Rare")
    assert rare.design_pga_g == 0.4
    assert rare.acceleration_g([0.5, 1], rare.design_pga_g) == pytest.approx([0.9, 0.9 * 0.5**0.9])
    assert spectrum_of(intensity=7.5).design_pga_g == 0.15
    assert spectrum_of(intensity=7, earthquake="frequent").design_pga_g * 2.25 == pytest.approx(
        0.08, abs=2e-3
    )


def test_the_eurocodes_design_pga_is_ag_times_the_soil_factor():
    spectrum = spectrum_of(spectrum="EN 1998-1", type=1, ground="c", ag_g=0.2)
    assert spectrum.design_pga_g == 0.23
    assert spectrum.acceleration_g([0, 0.1, 0.2, 0.6, 1.2, 2, 4], 0.23) == pytest.approx(
        [0.23, 0.4025, 0.575, 0.575, 0.2875, 0.1725, 0.043125]
    )
    second = spectrum_of(spectrum="ec8", type=2, ground="D", ag_g=0.1)
    assert second.acceleration_g([0.3, 2.4], second.design_pga_g) == pytest.approx([0.45, 0.028125])
    with pytest.raises(InputError, match="0 to 4 s"):
        spectrum.acceleration_g(4.1, 0.23)


def test_asce_7_gives_back_its_two_parameters():
    spectrum = spectrum_of(spectrum="ASCE 7", sds_g=1.0, sd1_g=0.6, tl_s=4)
    assert spectrum.acceleration_g([0, 0.06, 0.12, 0.6, 1, 4, 6], spectrum.design_pga_g) == pytest.approx(
        [0.4, 0.7, 1, 1, 0.6, 0.15, 0.6 * 4 / 36]
    )
    assert spectrum_of(spectrum="asce7", sds_g=1.0, sd1_g=0.6).longest_period_s == 4


@pytest.mark.parametrize(("corner_s", "ground"), [(0.25, "A"), (0.45, "B"), (0.55, "C"), (0.9, "D")])
def test_the_eurocode_is_never_given_the_chinese_spectrum(corner_s, ground):
    spectrum = eurocode_spectrum(site_of(characteristic_period_s=corner_s, design_pga_g=0.2))
    assert f"EN 1998-1 spectrum of type 1 on ground {ground}" in spectrum.description
    assert (spectrum.peak_over_pga, spectrum.design_pga_g) == pytest.approx((2.5, 0.2))


def test_a_table_is_found_beside_its_model_and_outlives_its_file(tmp_path):
    (tmp_path / "site.csv").write_text(TABLE)
    (tmp_path / "m.yaml").write_text(
        yaml.safe_dump(PAPER | {"site": {"spectrum": "table", "file": "site.csv"}})
    )
    model = load_model(tmp_path / "m.yaml")
    (tmp_path / "site.csv").unlink()
    assert Model.model_validate(json.loads(model.model_dump_json())) == model == load_model(model)
    spectrum = site_spectrum(model.site)
    assert (spectrum.design_pga_g, spectrum.description) == (0.3, "the spectrum of site.csv")
    assert spectrum.acceleration_g(np.array([0.05, 0.3, 2]), 0.3) == pytest.approx([0.525, 0.75, 0.1875])
    with pytest.raises(InputError, match=r"m.yaml, line \d+: site.file: .*site.csv: No such file"):
        load_model(tmp_path / "m.yaml")


def test_a_study_answers_what_its_table_leaves_open_and_hears_its_doubts(tmp_path):
    (tmp_path / "site.txt").write_text("100 4.5 3\n10 9 7.5\n2 9 7.5\n0.2 0.9 0.75\n")

    def study(**keys):
        site = {"spectrum": "table", "file": "site.txt", **keys}
        content = {"model": PAPER | {"site": site}, "records": "el-centro", "pga_g": 0.1}
        (tmp_path / "s.yaml").write_text(yaml.safe_dump(content))
        return load_study(tmp_path / "s.yaml")

    with pytest.raises(InputError, match=r"site\.file: .*contains 2 spectra.*site\.column"):
        study()
    loaded = study(column=2, axis="frequency", units="m/s2")
    dumped = loaded.study.model.site.model_dump()
    assert list(dumped) == ["spectrum", "rows", "source"]
    np.testing.assert_allclose(
        dumped["rows"] * np.array([1, 9.80665]), [[0.01, 3], [0.1, 7.5], [0.5, 7.5], [5, 0.75]]
    )
    assert any("site.file has no row at period 0" in doubt for doubt in loaded.doubts)


def test_rows_with_the_shape_of_a_reduced_spectrum_are_doubted():
    site = {"spectrum": "table", "rows": [[0, 0.2], [0.15, 0.13], [0.5, 0.13], [4, 0.04]]}
    assert any("divided by q" in doubt for doubt in read_model(PAPER | {"site": site})[1])


def test_a_table_named_by_a_flag_is_found_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "site.csv").write_text(TABLE)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/s.yaml").write_text(
        yaml.safe_dump({"model": PAPER, "records": "el-centro", "pga_g": 0.1})
    )
    monkeypatch.chdir(tmp_path)
    study = load_study("in/s.yaml", ["model.site={spectrum: table, file: site.csv, design_pga_g: 0.2}"]).study
    assert site_spectrum(study.model.site).design_pga_g == 0.2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ground": "C"}, "site.ground: it belongs to spectrum: en1998-1"),
        ({"spectrum": "ec8", "characteristic_period_s": 0.4}, "belongs to spectrum: gb50011"),
        ({"spectrum": "ec8", "type": 1}, "site.ground: missing"),
        ({"spectrum": "ec8", "type": 3, "ground": "A"}, "site.type: expected 1"),
        ({"spectrum": "ec8", "type": 1, "ground": "S1"}, "one of A, B, C, D, E"),
        ({"spectrum": "ec8", "type": 1, "ground": "A", "ag_g": 2.4}, "site.ag_g: 2.4 is outside"),
        ({"spectrum": "nzs", "ground": "A"}, "one of gb50011, en1998-1, asce7, table"),
        ({"intensity": 8, "design_pga_g": 0.2}, "Keep it or design_pga_g"),
        ({"intensity": 10}, "7.5 for 7 at 0.15 g"),
        ({"spectrum": "asce7", "sds_g": 0.1, "sd1_g": 1}, "end of the plateau"),
        ({"spectrum": "table"}, "site.file: missing"),
        ({"spectrum": "table", "rows": [[0, 2.4], [4, 0.5]]}, "is the design PGA, and 2.4 is outside"),
        ({"spectrum": "table", "rows": [[0, 0.2], [4, 0.1]], "units": "gal"}, "site.units: it describes"),
        ({"spectrum": "table", "rows": []}, "periods"),
        ({"spectrum": "table", "rows": [[0, 200], [4, 50]]}, "not in g"),
        ({"spectrum": "table", "rows": [[0, 0.2], [4, 0.1]], "file": "a.csv"}, "Keep one"),
    ],
)
def test_a_bad_site_is_refused_with_its_key(keys, message):
    with pytest.raises(InputError, match=message):
        site_of(**keys)


def test_a_table_may_give_the_period_second_and_a_bad_cell_is_found(tmp_path):
    path = tmp_path / "site.csv"
    path.write_text("Sa (g),T (s)\n0.3,0\n0.75,0.5\n0.075,5\n")
    assert SpectrumFile(path).read().rows == ((0, 0.3), (0.5, 0.75), (5, 0.075))
    for cell, message in (("#N/A", "line 3: a cell contains no number"), ("0.75*", "line 3")):
        path.write_text(TABLE.replace("0.75", cell, 1))
        with pytest.raises(InputError, match=message):
            SpectrumFile(path).read()
