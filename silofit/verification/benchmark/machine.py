"""What the figures were measured on."""

import platform
from contextlib import suppress
from pathlib import Path

from silofit.workflow.provenance import installed_versions


def describe_machine() -> dict[str, str]:
    versions = installed_versions()
    return {
        "processor": _processor(),
        **{name: versions[name] for name in ("python", "numba", "openseespy")},
    }


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
