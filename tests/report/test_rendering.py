import multiprocessing
import os
import pickle
import subprocess
import sys
from functools import partial

import pytest

from silofit.report import rendering, style
from silofit.report.assembly import report_sections
from silofit.report.findings import Findings
from silofit.report.page import Picture
from silofit.report.rendering import render_pictures
from silofit.results.finished_study import FinishedStudy
from tests.report.made_up_run import make_run

STUCK = """
import os, time
from silofit.report.page import Picture
from silofit.report.rendering import render_pictures
def stuck():
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(100)
if __name__ == "__main__":
    render_pictures([Picture(name, stuck, "") for name in "ab"], "", cores=2)
"""


def line(slope, dies_in_worker=False):
    if dies_in_worker and multiprocessing.parent_process():
        os._exit(9)
    figure, (axes,) = style.panels(height_in=1)
    axes.plot([0, slope])
    return figure


def lines(**options):
    return [Picture(f"line-{slope}", partial(line, slope, **options), "") for slope in (1, 2, 3)]


@pytest.fixture(scope="module")
def alone():
    return render_pictures(lines(), "a caveat")


def test_workers_draw_every_picture_just_as_one_process_does(alone, monkeypatch):
    drawn_here, render = [], rendering._render
    monkeypatch.setattr(rendering, "_render", lambda *given: drawn_here.append(given) or render(*given))
    assert render_pictures(lines(), "a caveat", cores=2) == alone
    assert len(set(alone.values())) == 3
    assert drawn_here == []


def test_a_killed_worker_loses_no_picture(alone):
    assert render_pictures(lines(dies_in_worker=True), "a caveat", cores=2) == alone


def test_without_semaphores_one_process_draws(alone, monkeypatch):
    def refuse(*arguments):
        raise OSError("Function not implemented")

    monkeypatch.setattr(rendering, "ProcessPoolExecutor", refuse)
    assert render_pictures(lines(), "a caveat", cores=2) == alone


def test_a_fault_in_a_figure_reaches_the_caller():
    with pytest.raises(ValueError, match="invalid literal"):
        render_pictures([*lines(), Picture("bad", partial(int, "x"), "")], "", cores=2)


def test_a_reports_pictures_reach_a_worker_that_is_not_forked(tmp_path, monkeypatch):
    sections = report_sections(Findings(FinishedStudy(make_run(tmp_path, "paper"))))
    pictures = [block for section in sections for block in section.blocks if isinstance(block, Picture)]
    assert len(pickle.loads(pickle.dumps(pictures))) == len(pictures) > 20
    monkeypatch.setattr(rendering, "_START_METHOD", "spawn")
    assert dict(rendering._render_in_workers(pictures[:1], "", 1)) == render_pictures(pictures[:1], "")


def test_workers_end_with_a_parent_that_is_killed(tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK)
    with subprocess.Popen([sys.executable, tmp_path / "stuck.py"], stdout=subprocess.PIPE) as parent:
        workers = [int(parent.stdout.readline()) for _ in range(2)]
        parent.kill()
        # The pipe closes only when the last of them has ended.
        assert parent.communicate(timeout=30)[0] == b""
    assert len(set(workers) - {parent.pid}) == 2
