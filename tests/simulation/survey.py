"""Count how many random silos of all kinds end in a result, under real records of up to 0.5 g.

python -m tests.simulation.survey RECORDS TABLE.csv [SILOS [SEED [soil]]]

RECORDS holds the folders `far-field`, of single records, and `three-component`, of PEER's files. Each silo
adds a row to the table, so the command resumes. It then prints the counts and each failure. After mending
a failure, score on a new seed. With `soil`, each silo stands on a raft; give those a table of their own.
"""

import csv
import sys
from collections import Counter
from pathlib import Path

import silofit
from silofit.model.model_file import load_model
from silofit.motion.library import find_suite
from silofit.motion.suites.record_suite import read_suite
from silofit.study.population.sampling import Dice, draw_silo
from tests.simulation.silos import slender_silo, varied_silo

KINDS = ("varied", "slender", "varied", "population", "varied")
COUNTED = ("kind", "material", "support", "components", "mesh", "outcome")
RANGED = ("slenderness", "fill_modulus_mpa", "pga_g", "tension")
COLUMNS = ("seed", "silo", "record", *COUNTED, *RANGED, "cause")
WINDOW_S = 4


def read_motions(folder):
    """The single records, and those with three components."""
    suites = (
        read_suite(find_suite(name, base_dir=Path(folder)), group=group)
        for name, group in (("far-field", False), ("three-component", True))
    )
    return [[one.records for one in suite.motions()] for suite in suites]


def draw_model(kind, seed, number):
    if kind == "population":
        return draw_silo(seed, number)
    if kind == "slender":
        return slender_silo(1000 * seed + number)
    try:
        dice, values = Dice(seed, "fill", number), varied_silo(1000 * seed + number).model_dump()
    except silofit.InputError:  # Too thick to be a shell, so no silo. The next has the same kind of parts.
        return draw_model(kind, seed, number + 16_000_000)
    values["fill"] |= {
        "elastic_modulus_mpa": dice.in_proportion(5, 120),
        "cohesion_kpa": (0.0, 1.0, 1.0, 3.0)[dice.below(4)],
    }
    return load_model(values)


def on_random_soil(model, dice):
    radius_m = dice.between(1.1, 1.5) * model.geometry.radius_m + 0.5
    soil = {"shear_wave_speed_m_s": dice.in_proportion(150, 1000), "friction": dice.between(0.35, 0.7)}
    raft = {"radius_m": radius_m, "thickness_m": radius_m / dice.between(4, 12), "soil": soil}
    return load_model(model.model_dump() | {"foundation": raft | {"uplift": dice.chance(0.85)}})


def draw_case(seed, number, motions, on_soil=False):
    """The kind of silo, and the arguments of `silofit.simulate`."""
    dice, kind = Dice(seed, "survey", number), KINDS[number % len(KINDS)]
    has_three = dice.chance(0.25)
    records = motions[has_three]
    model = draw_model(kind, seed, number)
    return kind, {
        "model": on_random_soil(model, Dice(seed, "soil", number)) if on_soil else model,
        "record": records[dice.below(len(records))],
        "pga_g": 0.5 if dice.chance(0.5) else dice.between(0.2, 0.5),
        "mesh": "medium" if dice.chance(1 / 3) else "coarse",
        "component_ratios": (1, 0.85, 0.65) if has_three and dice.chance(0.5) else None,
        "engine": "explicit",
        "duration_s": WINDOW_S,
    }


def solve(seed, number, motions, on_soil=False):
    kind, case = draw_case(seed, number, motions, on_soil)
    model, geometry = case["model"], case["model"].geometry
    row = {
        "seed": seed,
        "silo": number,
        "record": case["record"]["x"].name,
        "kind": kind,
        "material": "steel" if model.steel else "concrete",
        "support": "columns" if geometry.columns else "skirt" if geometry.skirt else "ground",
        "components": len(case["record"]),
        "mesh": case["mesh"],
        "slenderness": round(geometry.wall_fill_height_m / geometry.inner_diameter_m, 2),
        "fill_modulus_mpa": round(model.fill.elastic_modulus_mpa, 1),
        "pga_g": case["pga_g"],
    }
    try:
        solved = silofit.simulate(**case, warn=False)
    except silofit.SilofitError as error:
        return row | {"outcome": "failed", "cause": str(error)}
    health = solved.health.set_index("name")["value"]
    return row | {"outcome": solved.outcome, "tension": round(health["share of the fill in tension"], 4)}


def survey(records, table, silos=200, seed=7, on_soil=False):
    """That seed's rows of the table, once it has one for each silo."""
    motions = read_motions(records)
    with Path(table).open("a+", encoding="utf-8", newline="", buffering=1) as file:

        def rows():
            file.seek(0)
            return [row for row in csv.DictReader(file) if int(row["seed"]) == seed]

        writer = csv.DictWriter(file, COLUMNS)
        if not file.tell():
            writer.writeheader()
        for number in range(len(rows()), silos):
            writer.writerow(solve(seed, number, motions, on_soil))
        return rows()[:silos]


if __name__ == "__main__":
    found = survey(*sys.argv[1:3], *map(int, sys.argv[3:5]), on_soil=sys.argv[5:] == ["soil"])
    for column in COUNTED:
        print(f"{column}:", dict(Counter(row[column] for row in found)))
    for column in RANGED:
        if values := [float(row[column]) for row in found if row[column]]:
            print(f"{column}: {min(values):g} to {max(values):g}")
    for row in found:
        if row["cause"]:
            print(f"silo {row['silo']}: {row['cause']}")
