import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from teamloom_solver import Rule, evaluate, solve
from teamloom_solver.block import SOFT
from teamloom_solver.breakout import start_at
from teamloom_solver.clauses import clauses_of, least_breaches
from teamloom_solver.problem import define
from teamloom_solver.program import Program
from teamloom_solver.rules import miss_table
from tests.support import planted
from tests.support.classes import scores


def problem_of(rules, sizes, **options):
    table = scores(sum(sizes))
    return define(table, sizes, objective="variance", avoid_dominance=True, rules=rules, **options)


def least(rules, sizes, **options):
    return least_breaches(problem_of(rules, sizes, **options))


@pytest.mark.full_search
@pytest.mark.parametrize("cover_profiles", [False, True])
@pytest.mark.parametrize("case", [planted.every_rule(60, 6, 0), planted.friends(64, 4, 1)])
def test_rules_with_hardly_any_slack_are_met(case, cover_profiles):
    table = scores(sum(case.sizes))
    teams = solve(table, case.sizes, rules=case.rules, cover_profiles=cover_profiles).teams
    assert case.unmet(teams) == 0


@pytest.mark.full_search
def test_tight_rules_leave_room_for_balance():
    """Annealing and tabu search alone meet these rules, but stop at an SS_B of 2,037."""
    case, table = planted.every_rule(60, 4, 0), scores(60, seed=1)
    teams = solve(table, case.sizes, rules=case.rules).teams
    assert case.unmet(teams) == 0
    assert evaluate(table, teams).ss_between < 1700


@pytest.mark.full_search
def test_the_program_meets_rules_that_the_walks_do_not():
    case = planted.every_rule(96, 6, 4, free_share=0.25)
    assert case.unmet(solve(scores(96, seed=4), case.sizes, rules=case.rules).teams) == 0


def test_tight_rules_move_no_fixed_student_and_nobody_over_the_cap():
    case = planted.every_rule(30, 5, 0)
    rules = [rule for rule in case.rules if not rule.hard]
    start, fixed = np.arange(30) // 5, np.arange(30) % 4 == 0
    teams = solve(scores(30), case.sizes, rules=rules, start=start, fixed=fixed, max_moves=8).teams
    assert (teams[fixed] == start[fixed]).all()
    assert 0 < (teams != start).sum() <= 8


def test_soft_rules_that_cannot_be_met_break_no_tight_hard_one():
    case = planted.friends(40, 5, 0)
    hard = [rule for rule in case.rules if rule.hard]
    teams = solve(scores(40), case.sizes, rules=[*hard, Rule(case.together, at_most=1)]).teams
    assert not any(rule.broken_in(teams) for rule in hard)


@pytest.mark.parametrize(
    ("rule", "breaches"),
    [
        (Rule([[0]], at_least=1), 2),
        (Rule([range(5)], at_most=1), 2),
        (Rule([[0], range(1, 9)], at_least=2, or_none=True), 1),
        (Rule([[0, 1], [0, 2], [0]], at_most=0, tolerance=1), 2),
        (Rule([range(4)], even=True), 0),
    ],
)
def test_counting_finds_the_unavoidable_breaches(rule, breaches):
    assert least([rule], [3, 3, 3]) == (0, 0, breaches, 0)


@pytest.mark.parametrize(("is_hard", "breaches"), [(True, 1), (False, 0)])
def test_counting_sees_that_those_who_must_be_together_share_no_free_slot(is_hard, breaches):
    together = Rule([[0, 1], [1, 2]], at_least=2, or_none=True, hard=is_hard)
    one_free_slot = Rule([[0], [2]], at_most=0, tolerance=1)
    assert least([together, one_free_slot], [3, 3, 3]) == (0, 0, breaches, 0)


def test_counting_sees_fixed_students_and_scarce_strengths():
    strong = np.ones((9, 8), bool)
    strong[1:, 0] = False
    rules, start = [Rule([[0, 1]], at_most=1, hard=True)], np.arange(9) // 3
    options = {"start": start, "fixed": start == 0, "cover_profiles": True, "strong": strong}
    assert least(rules, [3, 3, 3], **options) == (1, 0, 0, 2)


@given(st.integers(0, 10**6))
def test_the_bound_and_the_program_agree_with_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    sizes, start = np.array([1, 2, 3]), np.array([0, 1, 1, 2, 2, 2])
    fixed = random.random(6) < 0.25
    at_least, more, or_none, even, tolerance = random.integers([3, 3, 2, 2, 3]).tolist()
    categories = [np.flatnonzero(random.random(6) < 0.4) for _ in range(3)]
    rule = Rule(categories, at_least, at_least + more, bool(or_none), bool(even), tolerance)
    tables = [miss_table(rule, len(rows), sizes, sizes) for rows in categories]

    def breaches(teams):
        counts = (np.bincount(teams[rows], minlength=3) for rows in categories)
        misses = sum(table[range(3), count] for table, count in zip(tables, counts, strict=True))
        return np.maximum(misses - tolerance, 0).sum()

    every = np.array(list(set(itertools.permutations(start))))
    every = every[(every == start)[:, fixed].all(axis=1)]
    assert least([rule], sizes, start=start, fixed=fixed).soft <= min(map(breaches, every))

    cap = int(random.integers(7))
    problem = problem_of([rule], sizes, start=start, fixed=fixed)
    clauses = clauses_of(problem)
    heeded = np.flatnonzero(clauses.tier == SOFT)
    allowed = clauses.least[heeded] + random.integers(2, size=len(heeded))

    def is_allowed(teams):
        by_clause = start_at(teams, problem, clauses, seed=0).breaches[heeded]
        return (teams != start).sum() <= cap and (by_clause <= allowed).all()

    answers = [teams.tolist() for teams in every if is_allowed(teams)]
    program = Program(problem, clauses, dict(zip(heeded, allowed, strict=True)), cap)
    found = program.solve(random, np.inf, lambda: True)
    assert not answers if found is None else found.tolist() in answers
