import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from teamloom_solver import Rule, evaluate, rounds, solve
from tests.support.classes import scores


@pytest.mark.parametrize(
    ("rule", "broken"),
    [
        (Rule([[0, 1]], at_least=2, or_none=True), []),
        (Rule([[0, 3]], at_least=2, or_none=True), [0, 1]),
        (Rule([[0, 1, 3]], at_most=1), [0]),
        (Rule([[0, 1, 2, 3]], even=True), [0, 2]),
        (Rule([[0], [1, 3], [6]], at_most=0, tolerance=1), [0]),
    ],
)
def test_a_rule_knows_which_teams_break_it(rule, broken):
    assert rule.broken_in([0, 0, 0, 1, 1, 1, 2, 2, 2]) == broken


def test_teams_of_very_different_sizes_get_shares_in_proportion():
    assert Rule([[0, 2, 3, 4, 5]], even=True).broken_in([0] * 2 + [1] * 8) == []


@given(st.integers(0, 10**6))
def test_rules_that_can_be_met_are_met(seed):
    """The rules are read off a hidden grouping, and leave almost no slack."""
    random = np.random.default_rng(seed)
    hidden = random.permutation(30).reshape(6, 5)
    rules = [Rule([team[:3].tolist()], at_least=3, or_none=True, hard=True) for team in hidden]
    rules += [Rule([team[3:].tolist()], at_least=2, or_none=True, hard=True) for team in hidden[:4]]
    rules += [Rule([hidden[:, 3].tolist()], at_most=1, hard=True)]
    rules += [Rule([hidden[:, 4].tolist()], even=True)]
    teams = solve(scores(30, seed), [5] * 6, rules=rules, seed=seed).teams
    assert [rule.broken_in(teams) for rule in rules] == [[]] * len(rules)


def test_a_hard_rule_beats_any_number_of_soft_ones():
    rules = [Rule([[0, 1]], at_most=1, hard=True), *[Rule([[0, 1]], at_least=2, or_none=True)] * 5]
    teams = solve(scores(12), [4] * 3, rules=rules).teams
    assert teams[0] != teams[1]


@pytest.mark.parametrize("smallest_block", [1000, 20])
@pytest.mark.parametrize("cap", [0, 2, 7])
def test_fixed_students_stay_and_the_others_move_within_the_cap(monkeypatch, cap, smallest_block):
    monkeypatch.setattr(rounds, "SMALLEST_BLOCK", smallest_block)
    table, start, fixed = scores(60), np.arange(60) // 5, np.arange(60) % 3 == 0
    teams = solve(table, [5] * 12, start=start, fixed=fixed, max_moves=cap).teams
    assert (teams[fixed] == start[fixed]).all()
    assert cap - 1 <= (teams != start).sum() <= cap
    assert evaluate(table, teams).ss_between <= evaluate(table, start).ss_between


def test_a_hard_rule_takes_the_fewest_moves_over_the_cap():
    start, rule = np.arange(40) // 5, Rule([[0, 39]], at_least=2, or_none=True, hard=True)
    teams = solve(scores(40), [5] * 8, rules=[rule], start=start, max_moves=0).teams
    assert teams[0] == teams[39]
    assert (teams != start).sum() == 2


def test_nobody_moves_for_less_than_the_price_of_a_move():
    start = np.arange(20) // 5
    teams = solve(scores(20), [5] * 4, avoid_dominance=False, start=start, move_cost=100).teams
    assert (teams == start).all()


def test_the_scores_of_students_who_did_not_answer_are_ignored():
    table, answered = scores(20), np.arange(20) % 5 > 0
    other = np.where(answered[:, None], table, 999)
    first, second = (solve(one, [5] * 4, answered=answered).teams for one in (table, other))
    assert (first == second).all()


def test_an_extra_column_is_balanced_too():
    grades = np.arange(40.0)
    teams = solve(scores(40), [5] * 8, extra=10 * grades[:, None]).teams
    assert np.ptp(np.bincount(teams, grades) / 5) <= 1


def test_teams_avoid_being_dominated_by_a_rival():
    table, rival = np.array([[0.0], [10], [4], [6]]), np.array([[1.0], [9]])
    teams = solve(table, [2, 2], rivals=[rival]).teams
    assert evaluate(np.vstack((table, rival)), [*teams, 2, 2]).dominance_pairs == 0
