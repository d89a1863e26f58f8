"""The incremental costs must equal costs recomputed from nothing."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from teamloom_solver import Rule, annealing, evaluate, swaps, tabu
from teamloom_solver import block as blocks
from teamloom_solver.problem import define, first_assignment

WEIGHTS = np.array([70.0, 5.0, 3.0, 0.25, 11.0, 1.5])


def random_problem(seed, objective):
    random = np.random.default_rng(seed)
    sizes = random.integers(1, 6, random.integers(2, 7))
    count = sizes.sum()
    profiles = random.choice([1, 3, 8, 11])

    def some():
        return np.flatnonzero(random.random(count) < 0.4).tolist()

    start = random.permutation(np.repeat(np.arange(len(sizes)), sizes))
    has_preferences = seed % 3 == 0
    wishes = [(i, j, random.random()) for i, j in random.integers(0, count, (count, 2)) if i != j]
    problem = define(
        random.integers(0, 6, (count, profiles)),
        sizes,
        objective=objective,
        avoid_dominance=True,
        answered=random.random(count) < 0.8,
        rules=[
            Rule([some(), some()], even=True),
            Rule([some()], at_least=3, or_none=True, hard=True),
            Rule([some(), some(), some()], at_most=0, tolerance=1),
        ],
        start=np.where(random.random(count) < 0.7, start, -1),
        max_moves=2,
        move_cost=0.1,
        cover_profiles=seed % 2,
        wishes=wishes if has_preferences else (),
        seat_costs=random.random((count, len(sizes))) if has_preferences else None,
    )
    return problem, first_assignment(problem, random), random


def loaded(problem, teams):
    subproblem = next(blocks.cut(problem, teams, [np.arange(len(problem.sizes))], WEIGHTS, 1))
    blocks.load(subproblem.block)
    return subproblem


def weighted(problem, teams):
    totals = blocks.totals(loaded(problem, teams).block)
    excess_moves = max(totals.away - problem.max_moves, 0)
    breaches = [totals.hard, totals.soft, totals.uncovered, totals.unvaried]
    counts = [*breaches, excess_moves, totals.pair_ends / 2]
    return totals.objective + problem.move_cost * totals.away + WEIGHTS @ counts


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("objective", ["variance", "distance"])
@given(seed=st.integers(0, 10**6))
def test_the_price_of_every_swap_is_the_change_in_total_cost(objective, seed):
    problem, teams, random = random_problem(seed, objective)
    subproblem = loaded(problem, teams)
    block, i = subproblem.block, random.integers(len(teams))
    swaps.scan(block, i, now=0, with_twins=True)
    for j in np.flatnonzero(block.seating.team_of[: len(teams)] != block.seating.team_of[i]):
        pair = subproblem.students[[i, j]]
        swapped = teams.copy()
        swapped[pair] = teams[pair[::-1]]
        change, penalty = swaps.full_change(block, i, j, np.inf)
        assert change == pytest.approx(weighted(problem, swapped) - weighted(problem, teams))
        assert block.changes[j] == pytest.approx(change - penalty, abs=1e-4)


@pytest.mark.parametrize("objective", ["variance", "distance"])
@given(seed=st.integers(0, 10**6))
def test_tables_stay_right_through_thousands_of_swaps(objective, seed):
    problem, teams, _ = random_problem(seed, objective)
    subproblem = loaded(problem, teams)
    annealing.anneal(subproblem.block, 50.0, 0.5, 10**6)
    tabu.walk(subproblem.block, tabu.new_memory(subproblem.block), 2.0, 2 * 10**6)
    subproblem.paste(subproblem.block.seating.team_of, teams)
    fresh = blocks.totals(loaded(problem, teams).block)
    assert blocks.totals(subproblem.block) == pytest.approx(fresh, abs=1e-8)


@given(seed=st.integers(0, 10**6))
def test_totals_agree_with_the_public_measures(seed):
    problem, teams, _ = random_problem(seed, "variance")
    if problem.answered.any() and not problem.preferences.matters:
        totals = blocks.totals(loaded(problem, teams).block)
        measures = evaluate(problem.points[problem.answered], teams[problem.answered])
        assert (totals.objective, totals.pair_ends / 2) == pytest.approx(
            (measures.ss_between, measures.dominance_pairs)
        )
