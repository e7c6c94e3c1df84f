import errno
import importlib
import os
import re
import struct
import subprocess
import sys

import numba
import pytest
from numba.core.caching import CacheImpl

from silofit.engine.explicit import time_loop
from silofit.engine.explicit.simd.compiling import cached, constants_in_reach, source_digest
from silofit.engine.explicit.time_loop import advance
from tests.engine.explicit.problems import CRACKING, column, half_tube, solve

SECOND_JOB = """
from silofit.engine.explicit.time_loop import advance
from tests.engine.explicit.problems import column, solve
solve(column(1))
print(len(advance.stats.cache_hits), len(advance.stats.cache_misses))
"""


def test_every_problem_runs_the_same_compiled_code_and_a_later_job_reuses_it(request):
    solve(column(1))
    solve(half_tube(8, 3, section=CRACKING))
    assert len(advance.signatures) == 1
    job = subprocess.run(
        [sys.executable, "-c", SECOND_JOB],
        cwd=request.config.rootpath,
        capture_output=True,
        text=True,
        check=True,
    )
    assert job.stdout.split() == ["1", "0"]


def test_an_edit_to_any_file_of_the_engine_renames_the_cache(tmp_path):
    callee = tmp_path / "wall" / "callee.py"
    callee.parent.mkdir()
    callee.write_text("a = 1")
    before = source_digest(tmp_path)
    assert source_digest(tmp_path) == before
    callee.write_text("a = 2")
    assert source_digest(tmp_path) != before


@pytest.mark.parametrize(
    ("importing", "use", "defining"),
    [
        ("from made_up.law import RATIO", "RATIO", "RATIO = {}"),
        ("from made_up import law", "law.RATIO[1]", "RATIO = (0.0, {})"),
        ("from made_up.law import ratio; RATIO = ratio()", "RATIO", "def ratio(): return {}"),
        (
            "from made_up.law import RATIO",
            "RATIO[600]",
            "import numpy; RATIO = numpy.eye(1, 1200, 600)[0] * {}",
        ),
    ],
)
def test_a_constant_from_outside_the_kernels_folder_is_never_served_stale(
    tmp_path, monkeypatch, importing, use, defining
):
    kernels, compiling = (
        tmp_path / "made_up" / "kernels",
        "from silofit.engine.explicit.simd.compiling import",
    )
    kernels.mkdir(parents=True)
    (kernels / "part.py").write_text(f"{compiling} inlined\n{importing}\n@inlined\ndef part(): return {use}")
    (kernels / "entry.py").write_text(
        f"{compiling} cached\nfrom made_up.kernels.part import part\n@cached\ndef entry(): return part()"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def job(ratio):
        (kernels.parent / "law.py").write_text(defining.format(ratio))
        importlib.invalidate_caches()
        entry = importlib.import_module("made_up.kernels.entry").entry
        answer = entry(), len(entry.stats.cache_hits)
        for name in [name for name in sys.modules if name.startswith("made_up")]:
            del sys.modules[name]
        return answer

    assert [job(0.2), job(0.2), job(0.3)] == [(0.2, 0), (0.2, 1), (0.3, 0)]


def test_the_engines_cache_is_named_after_the_constants_that_it_shares_with_opensees():
    constants = constants_in_reach(time_loop)
    assert constants["silofit.engine.explicit.kernels.layers.CRACKING_POISSON_RATIO"] == "0.2"
    assert constants["silofit.engine.explicit.kernels.shells.HOOP_MOMENT"] == "3"


def test_with_nowhere_to_cache_it_warns_and_still_runs(monkeypatch):
    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    with pytest.warns(UserWarning, match="NUMBA_CACHE_DIR"):
        double = cached(lambda value: 2 * value)
    assert double(2) == 4


@pytest.fixture
def new_job(tmp_path, monkeypatch):
    """Each call gives the entry that a new process would have, on one cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def start():
        def scaled(value):
            return 1234.5 * value

        return cached(scaled)

    return start


def _altered_constant(content):
    """The file still loads, and would give a wrong number."""
    assert struct.pack("d", 1234.5) in content
    return content.replace(struct.pack("d", 1234.5), struct.pack("d", 1000.0))


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda content: b""),
        ("nbi", lambda content: content[:-20]),
        ("nbc", lambda content: content[: len(content) // 2]),
        ("nbc", lambda content: bytes(len(content))),
        ("nbc", _altered_constant),
    ],
)
def test_a_damaged_cache_is_compiled_again_and_then_serves(new_job, tmp_path, suffix, damage):
    new_job()(2.0)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    healing = new_job()
    assert (healing(2.0), len(healing.stats.cache_hits)) == (2469.0, 0)
    later = new_job()
    assert (later(2.0), len(later.stats.cache_hits)) == (2469.0, 1)


def test_a_cache_that_cannot_be_cleared_is_named_and_left_unused(new_job, tmp_path):
    new_job()(2.0)
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    with pytest.warns(UserWarning, match=f"{re.escape(str(index.parent))}.*NUMBA_CACHE_DIR"):
        assert new_job()(2.0) == 2469.0


def test_a_full_disk_under_the_cache_stops_no_case(new_job, monkeypatch):
    def full(*paths):
        raise OSError(errno.ENOSPC, "No space left on device")

    entry = new_job()
    monkeypatch.setattr(os, "replace", full)
    with pytest.warns(UserWarning, match="No space left.*NUMBA_CACHE_DIR"):
        assert entry(2.0) == 2469.0
