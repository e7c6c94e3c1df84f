"""All that the rules of a population need from the package."""

import json
import shlex
import sys
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from silofit.errors import SilofitError
from silofit.results.population.population_folder import PopulationFolder
from silofit.study.population.population_file import load_population
from silofit.workflow.lock import locked
from silofit.workflow.population import staging
from silofit.workflow.slurm_plugin import mend_plugin
from silofit.workflow.snakemake_process import configured_study, exit_with, follow_silofit

SILO_JOB = f"exec {shlex.quote(sys.executable)} -P -m silofit.workflow.population.silo_job $PPID"


class PopulationContext:
    """From `silofit run`, or from `--config study=population out=DIR set=[...]`."""

    def __init__(self, config: Mapping[str, Any], workflow: Any) -> None:
        self._workflow, self._held_until_exit = workflow, ExitStack()
        self._staging: tuple[staging.PlannedPopulation, dict[str, Any]] | None = None
        self.workdir = Path()
        try:
            if not config.get("staged"):
                out = config.get("out") or Path("results", load_population(*configured_study(config))[0].name)
                self.workdir = Path(str(out))
            if workflow.is_main_process and not config.get("staged"):
                planned = staging.plan_population(*configured_study(config))
                folder = staging.population_folder(planned, self.workdir)
                batches = staging.batches_of(planned, folder)
                self._staging = planned, batches
                outline: Any = staging.outline_of(planned, folder, batches)
            else:
                outline = json.loads(PopulationFolder(self.workdir).outline.read_bytes())
        except SilofitError as error:
            exit_with(error)
        if workflow.is_main_process and config.get("staged"):
            follow_silofit()
        self._outline = outline
        self.token: str = outline["token"]
        self.batches: dict[str, int] = outline["minutes"]

    def begin(self) -> None:
        folder = PopulationFolder()
        if self._staging:
            planned, batches = self._staging
            try:
                self._held_until_exit.enter_context(locked(PopulationFolder(Path.cwd())))
            except SilofitError as error:
                exit_with(error)
            for notice in (*planned.repairs(folder), *planned.plan.notices):
                print(f"warning: {notice}", file=sys.stderr)
            staging.stage_population(planned, folder, batches, self._outline)
        staging.begin_population(folder, self._outline["discarded"])
        if not self._workflow.local_exec:
            mend_plugin(folder)

    def minutes(self, wildcards: Any, attempt: int) -> int:
        return self.batches[wildcards.batch] * attempt
