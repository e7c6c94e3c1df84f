"""What follows from a population's cases: its tables, the general formula, and the codes' shortfalls."""

from functools import partial

from silofit.design.code_shortfalls import shortfall_table
from silofit.report.figures.shortfall_map import shortfall_figure
from silofit.report.style import save_figure
from silofit.results.population.formula_files import write_formula
from silofit.results.population.formula_fit import (
    PopulationTable,
    read_population,
    too_few_to_fit,
)
from silofit.results.population.population_folder import PopulationFolder
from silofit.results.population.population_plan import PopulationPlan
from silofit.results.population.population_tables import write_csv, write_tables


def write_products(folder: PopulationFolder) -> None:
    plan = PopulationPlan.model_validate_json(folder.plan.read_bytes())
    write_tables(folder, plan)
    table = read_population(folder.root)
    if not too_few_to_fit(table):
        write_formula(folder, table, plan.notices)
        write_shortfalls(folder, table, plan)


def write_shortfalls(folder: PopulationFolder, table: PopulationTable, plan: PopulationPlan) -> None:
    shortfalls = shortfall_table(table, {silo.number: silo.model for silo in plan.silos})
    write_csv(shortfalls, folder.shortfalls)
    records = "synthetic" if plan.study.records is None else "recorded"
    footnote = (
        f"{(~table.cases['collapsed']).sum():,} cases without collapse, under {records} motions. "
        "No load factors. Some code clauses are unchecked. The published factors are used in their ranges."
    )
    save_figure(partial(shortfall_figure, shortfalls, footnote), folder.shortfall_figure)
