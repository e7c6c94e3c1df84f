"""`silofit run population`, and any study file with the key `silos`."""

import sys
from pathlib import Path
from typing import Any

from silofit.cli.output import print_json, warn
from silofit.cli.progress_bars import count_display
from silofit.cli.stopping import deferred_stop
from silofit.errors import InputError, SilofitError
from silofit.formula.general.fitted_formula import read_formula
from silofit.workflow.launch import Launch, run_snakemake
from silofit.workflow.lock import locked
from silofit.workflow.population import staging
from silofit.workflow.slurm_plugin import slurm_complaints

_TOO_FEW = (
    "There is no formula, because a fit needs five standing silos on the ground and five on a skirt in each "
    "of the seven groups. About 200 silos give that."
)


def run_population(
    study: str, overrides: list[str], launch: Launch, out: Path | None, *, dry_run: bool, as_json: bool
) -> None:
    if launch.batch_seconds:
        raise InputError("--batch-seconds: a population's jobs take a fixed number of silos. Leave it out.")
    planned = staging.plan_population(study, overrides)
    plan, folder = planned.plan, staging.population_folder(planned, out)
    silos, twins = planned.waiting(folder)
    summary: dict[str, Any] = {
        "study": plan.study.name,
        "out": str(folder.root),
        "silos": len(plan.silos),
        "cases": sum(len(silo.cases) for silo in plan.silos),
        "silos_to_run": len(silos),
        "cross_checks_to_run": len(twins),
        "repairs": planned.repairs(folder),
        "notices": plan.notices,
    }
    print(
        f"Study {plan.study.name}: {len(plan.silos):,} silos and {summary['cases']:,} cases on "
        f"{len(plan.records)} records. {len(silos):,} silos are still to run, and {len(twins)} in OpenSees.",
        file=sys.stderr if as_json else sys.stdout,
        flush=True,
    )
    for notice in (*summary["repairs"], *plan.notices):
        warn(notice)

    def count_left() -> int:
        return sum(not folder.case(silo.key).exists() for silo in (*silos, *twins))

    if not dry_run:
        with locked(folder) as lock, deferred_stop() as check_stop:
            batches = staging.batches_of(planned, folder)
            staging.stage_population(planned, folder, batches, staging.outline_of(planned, folder, batches))
            folder.log("snakemake").parent.mkdir(exist_ok=True)
            folder.log("snakemake").write_bytes(b"")
            with count_display(count_left, len(plan.silos) + len(plan.twins), "silos") as show:

                def on_tick() -> None:
                    check_stop()
                    show()

                exit_code = run_snakemake(launch, folder, lock, on_tick)
            if exit_code:
                left, log = count_left(), folder.log("snakemake").read_text("utf-8", errors="replace")
                raise SilofitError(
                    f"the run stopped with {left:,} silos left. The cause is in {folder.log('snakemake')} or "
                    "a log beside it. Finished silos are kept, and the same command resumes."
                    + "".join(f"\n{line}" for line in slurm_complaints(log))
                )
        summary["files"] = sorted(path.name for path in (folder.plan, *folder.products) if path.exists())
        has_formula = folder.formula.exists()
        summary["notices"] = (
            read_formula(folder.formula).notices if has_formula else [*plan.notices, _TOO_FEW]
        )
        if not as_json:
            print(*summary["notices"][len(plan.notices) :], sep="\n")
            print(f"Results in {folder.root}: {', '.join(summary['files'])}")
    if as_json:
        print_json(summary)
