"""Where everything lies in the run folder of a population."""

from dataclasses import dataclass
from pathlib import Path

from silofit.results.run_folder import RunFolder


@dataclass(frozen=True)
class PopulationFolder(RunFolder):
    @property
    def plan(self) -> Path:
        return self.root / "population.json"

    @property
    def silo_table(self) -> Path:
        return self.root / "silos.csv"

    @property
    def spectra(self) -> Path:
        return self.root / "spectra.csv"

    @property
    def formula(self) -> Path:
        return self.root / "formula.json"

    @property
    def errors(self) -> Path:
        return self.root / "errors.csv"

    @property
    def trends(self) -> Path:
        return self.root / "trends.csv"

    @property
    def shortfalls(self) -> Path:
        return self.root / "shortfalls.csv"

    @property
    def shortfall_figure(self) -> Path:
        return self.root / "shortfalls.png"

    @property
    def products(self) -> list[Path]:
        tables = (self.silo_table, self.case_table, self.spectra, self.cross_check)
        return [*tables, self.formula, self.errors, self.trends, self.shortfalls, self.shortfall_figure]

    def samples(self, name: str) -> Path:
        return self.root / "records" / f"{name}.json"

    def silo_batch(self, name: str) -> Path:
        return self.batches / f"{name}.json"
