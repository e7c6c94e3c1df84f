"""How cases are divided among jobs."""

import random
from itertools import groupby

import pytest

from silofit.engine.support import at_rest
from silofit.workflow.batching import JOB_START_S, MAX_CASES, Sizing, divide
from silofit.workflow.launch import forces
from silofit.workflow.planner import plan_study


@pytest.fixture(scope="module")
def swept():
    return list(
        plan_study("paper", ["engine=explicit", "sweep.inputs.slenderness=[1,2,3]"]).plan.jobs.values()
    )


def costing(cases, seconds, shared_seconds=0.0):
    return [
        case.model_copy(update={"seconds": own, "shared_seconds": shared_seconds})
        for case, own in zip(cases, seconds, strict=False)
    ]


@pytest.mark.parametrize("seed", range(20))
def test_every_case_is_in_one_batch_beside_its_like_and_the_batches_are_even(swept, seed):
    chance = random.Random(seed)
    chosen = chance.sample(swept, chance.randint(1, 200))
    cases = costing(chosen, [chance.uniform(1, 3) for _ in chosen], shared_seconds=0.5)
    cores = chance.choice([1, 2, 3, 8])
    shares = divide(cases, Sizing(cores))

    assert sorted(case.key for share in shares for case in share.cases) == sorted(case.key for case in cases)
    assert len(shares) == min(cores, len(cases))
    assert max(share.seconds for share in shares) - min(share.seconds for share in shares) < 6
    for share in shares:
        for likeness in (lambda case: case.mesh, lambda case: at_rest(case.analysis)):
            runs = [like for like, _ in groupby(share.cases, likeness)]
            assert len(runs) == len(set(runs))


def test_cheap_cases_even_out_the_dear_ones(swept):
    shares = divide(costing(swept, [20] * 4 + [10] * 6), Sizing(2))
    assert [share.seconds - JOB_START_S for share in shares] == [70, 70]


def test_shared_work_counts_once_in_a_batch(swept):
    alike = [case for case in swept if at_rest(case.analysis) == at_rest(swept[0].analysis)]
    (share,) = divide(costing(alike, [3] * 10, shared_seconds=2), Sizing(1))
    assert share.seconds == JOB_START_S + 3 + 9


def test_a_cluster_gets_a_job_for_a_long_case_and_one_for_many_short_ones(swept):
    assert len(divide(costing(swept, [600] * 50), Sizing(None))) == 50
    assert len(divide(costing(swept, [1] * 60), Sizing(None))) == 4
    assert len(divide(costing(swept, [20] * 180), Sizing(None))) == 30
    assert len(divide(costing(swept, [1] * 200), Sizing(None, batch_seconds=20))) == 10


def test_a_batch_does_not_grow_with_the_plan(swept):
    cases = [swept[0].model_copy(update={"key": str(key), "seconds": 0.01}) for key in range(3000)]
    cases[0] = cases[0].model_copy(update={"seconds": 500.0})
    assert max(len(share.cases) for share in divide(cases, Sizing(2))) <= MAX_CASES


@pytest.mark.parametrize(
    ("words", "rules"),
    [
        ("-F", "mesh case"),
        ("-R fit case", "case"),
        ("--forcerun=mesh", "mesh"),
        ("-R report --until case", ""),
    ],
)
def test_only_forcing_the_analyses_repeats_them(words, rules):
    assert [rule for rule in ("mesh", "case") if forces(rule, words.split())] == rules.split()
