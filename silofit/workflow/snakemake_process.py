"""What the Snakemake process does for any kind of study: read its config, follow `silofit run`, exit."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

from silofit.errors import SilofitError
from silofit.workflow.launch import PARENT_VARIABLE, is_delegated
from silofit.workflow.processes import follow_parent, restore_temporary_folder


def configured_study(config: Mapping[str, Any]) -> tuple[str, list[str]]:
    overrides = config.get("set", [])
    return str(config.get("study", "paper")), [overrides] if isinstance(overrides, str) else overrides


def follow_silofit() -> None:
    def wind_down() -> None:
        """In a process apart, since it ends this one. That inherits the folder's lock."""
        arguments = [str(os.getpid()), str(is_delegated(sys.argv))]
        command = [sys.executable, "-P", "-m", "silofit.workflow.wind_down", *arguments]
        subprocess.Popen(command, close_fds=False, start_new_session=True)

    restore_temporary_folder()
    if parent_pid := os.environ.pop(PARENT_VARIABLE, None):
        signal.signal(signal.SIGINT, signal.default_int_handler)  # It may have been inherited as ignored.
        follow_parent(int(parent_pid), wind_down)


def exit_with(error: SilofitError) -> None:
    """Snakemake would bury the message in a traceback."""
    print(f"error: {error}", file=sys.stderr, flush=True)
    os._exit(error.exit_code)
