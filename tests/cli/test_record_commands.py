import json
import re
from pathlib import Path

import numpy as np
import pytest
import yaml

from silofit.model.model_file import load_model
from tests.motion.agency_files import ASA, GAL, peer, peer_download, zipped

DOCS = Path(__file__).resolve().parents[2] / "docs" / "ground-motions.md"


def test_the_example_in_the_docs(silofit):
    command, shown = re.search(
        r"```console\n\$ silofit (.*?)\n(.*?)```", DOCS.read_text("utf-8"), re.S
    ).groups()
    assert silofit(command).out == shown


def test_json_and_plot(silofit):
    result = json.loads(silofit("record el-centro --json --plot el.png").out)
    assert (result["npts"], result["dt_s"], result["pga_g"]) == (1560, 0.02, 0.31882)
    assert Path("el.png").read_bytes().startswith(b"\x89PNG")


def test_a_repaired_copy_needs_no_flags_and_gains_no_unit(silofit):
    Path("raw.txt").write_text("0\n120\nNaN\n-80\n10\n-40\n")
    assert "--fill-gaps" in silofit("record raw.txt --dt 0.02", 2).err
    assert "interpolated linearly" in silofit("record raw.txt --dt 0.02 --fill-gaps --out clean.AT2").err
    printed = silofit("record clean.AT2 --json")
    result = json.loads(printed.out)
    assert (result["npts"], result["dt_s"], result["peak"], result["pga_g"]) == (6, 0.02, 120, None)
    assert "--units" in printed.err


def test_the_input_is_never_overwritten(silofit):
    Path("raw.txt").write_text("0\n1\n-1\n")
    assert "overwrite" in silofit("record raw.txt --dt 0.02 --out ./raw.txt", 2).err
    assert Path("raw.txt").read_text() == "0\n1\n-1\n"


def test_a_suite_against_the_site(silofit, tmp_path):
    el_centro = json.loads(silofit("record el-centro --periods 0.3 --json --out suite/a.AT2").out)
    Path("suite/b.AT2").write_text(peer(GAL))
    Path("suite/c.AT2").write_text(peer(GAL, "UP"))
    other = json.loads(silofit("record suite/b.AT2 --periods 0.3 --json").out)
    printed = silofit("record suite --tg 0.4 --pga 0.2 --periods 0.3,8 --json --plot s.png")
    result = json.loads(printed.out)
    assert [each["name"] for each in result["records"]] == ["a", "b"]
    assert result["left_out"] == {"vertical": ["c"]} and "1 vertical" in printed.err
    mean_g = 0.2 * np.mean([each["spectrum"][0]["sa_over_pga"] for each in (el_centro, other)])
    plateau, beyond = result["spectra"]["periods"]
    assert (plateau["mean_g"], plateau["site_g"]) == pytest.approx((mean_g, 0.45))
    assert plateau["mean_over_site"] == pytest.approx(mean_g / 0.45) and beyond["site_g"] is None
    assert Path("s.png").read_bytes().startswith(b"\x89PNG")

    listed = json.loads(silofit("record suite/a.AT2 suite/b.AT2 suite/c.AT2 --periods 0.3,8 --json").out)
    assert (listed["records"], listed["left_out"]) == (result["records"], result["left_out"])

    Path("site.csv").write_text("0,0.3\n0.1,0.75\n0.5,0.75\n4,0.1\n")
    assert re.search(
        r"PGA of 0\.3 g(.|\n)*\n0\.2 .* 0\.750 ", silofit("record suite --spectrum site.csv").out
    )


def test_copies_of_a_suite_keep_their_components(silofit):
    Path("peer.zip").write_bytes(zipped(peer_download() | {"unam.101": ASA}))
    first, again = (
        json.loads(silofit(line).out)["records"]
        for line in ("record peer.zip --group --out clean --json", "record clean --group --json")
    )
    for one, other in zip(first, again, strict=True):
        assert other["components"]["z"]["pga_g"] == pytest.approx(one["components"]["z"]["pga_g"])
    assert "empty folder" in silofit("record peer.zip --out clean", 2).err
    silofit("record clean/unam_V.AT2 --out alone.AT2")
    assert "vertical" in silofit("record alone.AT2").err


def test_a_synthetic_file_stays_labelled(silofit):
    made = json.loads(
        silofit("synthesise --tg 0.4 --pga 0.2 --duration 12 --out a.AT2 --plot a.svg --json").out
    )
    assert made["mean_error"] < 0.1
    printed = silofit("record a.AT2 --periods 0.3 --json")
    result = json.loads(printed.out)
    assert result["synthetic"] and "synthetic" in printed.err
    assert result["pga_g"] == pytest.approx(0.2)
    assert result["spectrum"][0]["sa_g"] == pytest.approx(0.45, rel=0.15)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("record absent.AT2", "no such file"),
        ("record el-centro --plot el.txt", "--plot"),
        ("record el-centro --damping 5", "0.05"),
        ("record el-centro --units gal", "in g, not"),
        ("record el-centro --tg 0.4 --damping 0.02", "5 % damping"),
        ("record el-centro --pga 0.4", "--tg"),
        ("record *.AT2", "pattern"),
        ("synthesise --out a", "--tg"),
        ("synthesise --out a --tg 0.4 --pga 220", "--pga"),
        ("synthesise --out a --tg 0.4 --duration 1e9", "--duration"),
        ("synthesise --out a --tg 40", "T_g"),
    ],
)
def test_bad_input(silofit, line, message):
    assert message in silofit(line, 2).err
    assert not list(Path().iterdir())


def test_a_models_site_serves_record_and_synthesise(silofit):
    site = {"spectrum": "en1998-1", "type": 1, "ground": "C", "ag_g": 0.2}
    Path("m.yaml").write_text(
        yaml.safe_dump(load_model("paper-silo").model_dump(mode="json") | {"site": site})
    )
    made = json.loads(silofit("synthesise --site m.yaml --duration 10 --dt 0.02 --out a.AT2 --json").out)
    assert made["pga_g"] == pytest.approx(0.23) and "type 1 on ground C" in made["origin"]
    shown = silofit("record a.AT2 --site m.yaml --periods 0.5,5").out
    assert re.search(r"PGA of 0\.23 g, against the EN 1998-1(.|\n)*\n0\.5 .* 0\.575 ", shown)
    assert "Give one target" in silofit("record a.AT2 --site m.yaml --tg 0.4", exit_code=2).err


@pytest.mark.parametrize(
    "command", ["estimate paper-silo", "record el-centro", "synthesise --duration 10 --dt 0.02 --out a.AT2"]
)
def test_every_command_takes_the_answers_to_a_spectrum_and_shows_its_doubts(silofit, command):
    Path("a.txt").write_text("x,rare,Sd\n1000,300,98.0665\n10,700,245\n2,700,245\n0.25,90,30\n")
    assert "--spectrum-column" in silofit(f"{command} --spectrum a.txt", 2).err
    answers = "--spectrum-column sd --spectrum-axis frequency --spectrum-units gal"
    printed = silofit(f"{command} --spectrum a.txt {answers}")
    assert "the spectrum of a.txt (Sd)" in printed.out and "0.1 g" in printed.out
    assert "Check that q is 1" in printed.err
    assert "Give --spectrum too" in silofit(f"{command} {answers}", 2).err
