"""The package works when it is installed as a user would install it."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from silofit import shipped
from tests.workflow.installing import call, cloned, wheel_of
from tests.workflow.runs import CHEAP

pytestmark = pytest.mark.slow


def _python(version):
    if version == "this":
        return sys.executable
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for candidate in (shutil.which(f"python{version}"), *pyenv.glob(f"versions/{version}.*/bin/python")):
        if candidate and subprocess.run([candidate, "-V"], capture_output=True).returncode == 0:
            return candidate
    return pytest.skip(f"Python {version} is not installed")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the last commit, in a clone into which a user has dropped a record and results."""
    clone = cloned(tmp_path_factory.mktemp("build"))
    for name in (
        "ground_motions/SHW2.txt",
        "results/quick/coefficients.json",
        "results/reference/coefficients.json",
    ):
        (clone / name).parent.mkdir(parents=True, exist_ok=True)
        (clone / name).touch()
    return wheel_of(clone)


def test_the_wheel_carries_what_ships_and_nothing_of_the_users(wheel):
    names = {name.removeprefix("silofit/_shipped/") for name in zipfile.ZipFile(wheel).namelist()}
    tracked = call(
        "git",
        "ls-files",
        "Snakefile",
        "workflows",
        "profiles",
        "models",
        "ground_motions/[!.]*",
        ":(glob)results/reference/*.csv",
        ":(glob)results/reference/*.json",
        "results/population-reference/formula.json",
        cwd=shipped.ROOT,
    )
    carried = {name for name in names if not name.startswith("silofit")}
    assert carried == set(tracked.splitlines())


@pytest.mark.parametrize("version", ["this", "3.12"])
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_init_then_run(source, version, tmp_path, request):
    home = tmp_path / "我的 粮仓 study"
    call(_python(version), "-m", "venv", home / "环境 env")
    programs = home / "环境 env" / "bin"
    install = (programs / "python", "-m", "pip", "install", "--no-compile")
    if source == "wheel":
        call(*install, "--constraint", shipped.ROOT / "constraints.txt", request.getfixturevalue("wheel"))
    else:
        call(*install, f"git+{shipped.ROOT.as_uri()}")

    call(programs / "silofit", "init", "筒仓 一", "--study", "quick", cwd=home)
    call(programs / "silofit", "run", "筒仓 一/study.yaml", *CHEAP, cwd=home)
    results = home / "results" / "筒仓 一"
    assert len((results / "pressures.csv").read_text().splitlines()) == 1 + 6
    assert "The wall is elastic, so it neither cracks" in (results / "report.html").read_text(
        encoding="utf-8"
    )
    shutil.rmtree(home / "环境 env")
