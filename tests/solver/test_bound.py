"""The lower bound: never above the optimum, and close to the linear relaxation."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from benchmarks import instances
from teamloom_solver import evaluate, solve
from teamloom_solver.bound import lower_bound
from tests.support.classes import scores
from tests.support.groupings import every_assignment, small_sizes


def relaxation_over_all_teams(table, sizes):
    teams = [list(team) for size in set(sizes) for team in combinations(range(len(table)), size)]
    costs = [len(team) * np.square(table[team].mean(0) - table.mean(0)).sum() for team in teams]
    seated = [[row in team for team in teams] for row in range(len(table))]
    sized = [[len(team) == size for team in teams] for size in set(sizes)]
    counts = [sizes.count(size) for size in set(sizes)]
    return linprog(costs, A_eq=np.array(seated + sized, float), b_eq=[1] * len(table) + counts).fun


@given(small_sizes, st.integers(0, 999), st.sampled_from([1, 3, 8]), st.booleans())
def test_no_grouping_is_below_the_bound(sizes, seed, profiles, is_skewed):
    random = np.random.default_rng(seed)
    shape = (sum(sizes), profiles)
    table = random.lognormal(0, 2, shape) if is_skewed else random.integers(0, 4, shape)
    answered = random.random(len(table)) < random.choice([0.7, 1])
    answered[0] = True
    best = min(
        evaluate(table[answered], np.array(teams)[answered]).ss_between
        for teams in every_assignment(sizes)
    )
    bound = solve(table, sizes, answered=answered, time_limit=0).lower_bound
    assert 0 <= bound <= best + 1e-9 * (1 + best)


@pytest.mark.full_search
@pytest.mark.parametrize("sizes", [[4] * 4, [5] * 3, [5, 4, 4], [2, 2, 3, 6]])
@pytest.mark.parametrize("is_skewed", [False, True])
def test_the_bound_reaches_the_linear_relaxation(sizes, is_skewed):
    table = np.random.default_rng(1).lognormal(0, 1.5 if is_skewed else 0.3, (sum(sizes), 8))
    expected = relaxation_over_all_teams(table, sizes)
    assert lower_bound(table, np.array(sizes)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.full_search
@pytest.mark.parametrize("sizes", [[4] * 4, [5, 4, 4]])
def test_equal_answers_do_not_weaken_the_bound(sizes):
    table = np.random.default_rng(1).lognormal(size=(5, 8))[[0] * 7 + [1, 2, 3] * 2 + [4] * 3]
    table = table[: sum(sizes)]
    expected = relaxation_over_all_teams(table, sizes)
    assert lower_bound(table, np.array(sizes)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.full_search
def test_a_large_class_with_few_different_answers_gets_a_close_bound():
    # Halves keep the floor for whole numbers out of it.
    table = np.repeat([[0.0, 0], [1, 0], [0, 1]], [140, 5, 5], axis=0)
    best = evaluate(table, np.arange(150) % 30).ss_between
    assert lower_bound(table + 0.5, np.full(30, 5)) == pytest.approx(best, rel=0.02)


@pytest.mark.full_search
def test_the_bound_is_near_the_relaxation_in_a_large_class():
    # The relaxation is 197.7 when all 10.7 million teams are priced.
    assert 0.95 * 197.7 < lower_bound(instances.load("n128.csv"), np.full(32, 4)) < 197.75


def test_the_search_stops_once_the_bound_proves_it_done():
    done, table = [], instances.load("n20_a.csv")
    result = solve(table, [4] * 5, avoid_dominance=False, time_limit=3600, progress=done.append)
    assert evaluate(table, result.teams).ss_between == pytest.approx(70.1)
    assert done[-1] < 0.01


def test_the_bound_is_the_same_after_the_caller_has_used_highs():
    def after_their_own_program():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 2)
        theirs.minimize(theirs.addVariable())
        return lower_bound(scores(12), np.full(3, 4))

    with ThreadPoolExecutor(1) as thread:  # HiGHS remembers a number of threads for each of ours
        found = thread.submit(after_their_own_program).result()
    assert found == lower_bound(scores(12), np.full(3, 4))


def test_a_result_can_be_stored_before_its_bound_is_read():
    result = solve(scores(8), [4, 4])
    assert pickle.loads(pickle.dumps(result)).lower_bound == result.lower_bound > 0
