"""Where everything lies in a run folder. The rules use it with a root of `.`."""

from dataclasses import dataclass
from pathlib import Path

from silofit.files.checksums import Checksums


@dataclass(frozen=True)
class RunFolder:
    root: Path = Path()

    @property
    def plan(self) -> Path:
        """The plan that the tables, the fit and the report belong to."""
        return self.root / "plan.json"

    @property
    def checksums(self) -> Checksums:
        return Checksums(self.root)

    @property
    def state(self) -> Path:
        """Bookkeeping, which can be deleted between runs at no cost in analyses."""
        return self.root / ".state"

    @property
    def next_plan(self) -> Path:
        """Hands a plan to Snakemake, and replaces `plan` only once Snakemake starts on it."""
        return self.state / "next-plan.json"

    @property
    def outline(self) -> Path:
        """The jobs and stamps of the run that made `plan` the folder's own."""
        return self.state / "outline.json"

    @property
    def next_outline(self) -> Path:
        return self.state / "next-outline.json"

    @property
    def batches(self) -> Path:
        return self.state / "batches"

    @property
    def batch_logs(self) -> list[Path]:
        return list(self.root.glob(f"logs/batch-*-*-{'[0-9a-f]' * 8}.log"))

    @property
    def slurm_jobs(self) -> Path:
        """The arguments by which `scancel` finds the run's jobs."""
        return self.state / "slurm-jobs.json"

    @property
    def cache(self) -> Path:
        """Stands in for the user's, which may be read-only or out of a node's reach."""
        return self.state / "cache"

    @property
    def subfolders(self) -> list[Path]:
        """Those that a run writes into."""
        named = (self.root / name for name in ("meshes", "records", "paraview", "variants"))
        return [self.state, self.cases, self.figures, self.exports, self.patterns, *named]

    @property
    def statuses(self) -> Path:
        return self.state / "status"

    @property
    def stamps(self) -> Path:
        return self.state / "done"

    @property
    def cases(self) -> Path:
        return self.root / "cases"

    @property
    def pressures(self) -> Path:
        return self.root / "pressures.csv"

    @property
    def case_table(self) -> Path:
        return self.root / "cases.csv"

    @property
    def rings(self) -> Path:
        return self.root / "rings.csv"

    @property
    def actions(self) -> Path:
        return self.root / "actions.csv"

    @property
    def columns(self) -> Path:
        return self.root / "columns.csv"

    @property
    def levels(self) -> Path:
        return self.root / "levels.csv"

    @property
    def limit_states(self) -> Path:
        return self.root / "limit_states.csv"

    @property
    def ida(self) -> Path:
        return self.root / "ida.csv"

    @property
    def ida_fractiles(self) -> Path:
        return self.root / "ida_fractiles.csv"

    @property
    def fragility(self) -> Path:
        return self.root / "fragility.csv"

    @property
    def cross_check(self) -> Path:
        return self.root / "cross_check.csv"

    @property
    def no_fit(self) -> Path:
        """Says that the fit's stage found the silo to collapse too early, and so wrote nothing."""
        return self.stamps / "no-fit"

    @property
    def coefficients(self) -> Path:
        return self.root / "coefficients.json"

    @property
    def design(self) -> Path:
        return self.root / "design.json"

    @property
    def validation(self) -> Path:
        return self.root / "validation.csv"

    @property
    def sensitivity(self) -> Path:
        return self.root / "sensitivity.csv"

    @property
    def ranking(self) -> Path:
        return self.root / "ranking.csv"

    @property
    def factors(self) -> Path:
        return self.root / "factors.csv"

    @property
    def figures(self) -> Path:
        return self.root / "figures"

    @property
    def patterns(self) -> Path:
        return self.root / "patterns"

    @property
    def exports(self) -> Path:
        return self.root / "exports"

    @property
    def report(self) -> Path:
        return self.root / "report.html"

    @property
    def products(self) -> list[Path]:
        """All that is derived from the cases in seconds, and so is made again when the plan changes."""
        others = (self.figures, self.root / "variants", self.sensitivity, self.ranking, self.factors)
        tables = (self.pressures, self.case_table, self.rings, self.actions, self.columns, self.levels)
        damage = (self.limit_states, self.ida, self.ida_fractiles, self.fragility)
        delivered = (
            self.design,
            self.coefficients,
            self.validation,
            self.exports,
            self.patterns,
            self.report,
        )
        return [*tables, *damage, self.cross_check, *delivered, *others]

    def variant(self, name: str) -> "RunFolder":
        return RunFolder(self.root / "variants" / name)

    def record(self, key: str) -> Path:
        return self.root / "records" / f"{key}.json"

    def mesh(self, key: str) -> Path:
        return self.root / "meshes" / f"{key}.msh"

    def case(self, key: str) -> Path:
        return self.cases / f"{key}.json"

    def paraview(self, key: str) -> Path:
        return self.root / "paraview" / key

    def log(self, job: str) -> Path:
        return self.root / "logs" / f"{job}.log"

    def status(self, job: str) -> Path:
        return self.statuses / f"{job}.json"

    def batch(self, stage: str, name: str) -> Path:
        return self.batches / f"{stage}-{name}.json"

    def batch_job(self, stage: str, name: str) -> str:
        """What a batch's own log and status are called."""
        return f"batch-{stage}-{name}"

    def stamp(self, stage: str, name: str) -> Path:
        """Says that a job wrote all its files. `name` is its batch's, or the outline's token."""
        return self.stamps / f"{stage}-{name}"
