"""A walk that gets through tight rules by weighting them (the breakout method; Morris 1993).

Each step picks a team that breaks a clause and makes its best swap, even an uphill one. If
that gains nothing, the clause weighs more in that team from then on, until mending it is worth
breaking others. So the walk passes through broken rules where annealing is walled in.
"""

from typing import NamedTuple

import numpy as np

from teamloom_solver import work
from teamloom_solver.arrays import Floats, Ints, sum_by_team
from teamloom_solver.block import FOREVER
from teamloom_solver.clauses import Clauses
from teamloom_solver.compiled import entry, inlined, uniform
from teamloom_solver.costs import count_rules, moves
from teamloom_solver.problem import NO_TEAM, Problem

# The walk's aims, in order: the tiers HARD, SOFT and COVERAGE, and then balance. VARIETY has
# the number of BALANCE, and plays no part.
BALANCE = 3
NOBODY = -1
# A student who has moved rests for fewer than this many steps.
REST = 3
# A step tries at most this many members of a large team.
MOST_MEMBERS = 12
# From one leg to the next, weights keep this much of what they have gained.
MEMORY = 0.6
# Small enough to break only ties.
NOISE = 0.01


class Ground(NamedTuple):
    """What never changes during a walk."""

    least: Ints
    points: Floats
    sizes: Ints
    home: Ints
    move_cost: float


class Position(NamedTuple):
    """Where a walk is, and what it has learnt."""

    teams: Ints
    table: count_rules.Table
    """Its rules are the clauses."""
    weights: Floats
    """By team and clause."""
    breaches: Ints
    """By clause."""
    sums: Floats
    """Of each team's points."""
    costs: Floats
    """By aim. That of balance is relative to the start."""
    spare_moves: Ints
    """One number: how many more students may leave home."""
    rests_until: Ints
    """The step of the leg at which a student may move again; FOREVER if fixed."""
    random: Ints


class Leg(NamedTuple):
    """What a stretch of the walk is to do, and what it found. Arrays are by aim."""

    by_tier: Floats
    on_balance: float
    """The emphasis on each tier, of which VARIETY has none, and on balance."""
    goals: Floats
    """A tier gets attention while it has more breaches than this."""
    steps_within: Ints
    """The steps before which every earlier aim was within its goal."""
    best_costs: Floats
    best_teams: Ints
    """By student."""


def ground_of(problem: Problem, clauses: Clauses) -> Ground:
    """Gather what the kernel reads."""
    return Ground(
        least=clauses.least,
        points=problem.points,
        sizes=problem.sizes,
        home=problem.home,
        move_cost=problem.move_cost,
    )


def start_at(teams: Ints, problem: Problem, clauses: Clauses, seed: int) -> Position:
    """Count everything for an assignment."""
    rules = problem.count_rules._replace(
        rule_of=clauses.of_category.astype(np.int32), tolerance=clauses.tolerance, tier=clauses.tier
    )
    table, team_count = count_rules.of_class(rules, teams), len(problem.sizes)
    breaches = np.maximum(table.missed, 0).sum(axis=0)
    away = np.count_nonzero((problem.home != NO_TEAM) & (problem.home != teams))
    return Position(
        teams=teams.copy(),
        table=table,
        weights=np.ones(table.missed.shape),
        breaches=breaches,
        sums=sum_by_team(problem.points, teams, team_count),
        costs=np.array([*count_rules.total(table)[:BALANCE], 0.0]),
        spare_moves=np.array([max(problem.max_moves - away, 0)], np.int64),
        rests_until=problem.fixed.astype(np.int64) * FOREVER,
        random=np.array([seed], np.int64),
    )


def next_leg(at: Position, emphasis: Floats, goals: Floats) -> Leg:
    """Wake the students who rest, let the weights fade, and return an empty leg."""
    at.rests_until[at.rests_until != FOREVER] = 0
    at.weights[:] = 1 + MEMORY * (at.weights - 1)
    aims = len(at.costs)
    return Leg(
        by_tier=np.append(emphasis[:BALANCE], 0.0),
        on_balance=float(emphasis[BALANCE]),
        goals=goals,
        steps_within=np.zeros(aims, np.int64),
        best_costs=np.full(aims, np.inf),
        best_teams=at.teams.copy(),
    )


@entry
def walk(ground: Ground, at: Position, leg: Leg, steps: int) -> int:
    """Take some steps, keep the best assignment in the leg, and return the work done."""
    spent, count = 0, len(at.teams)
    work_per_swap = work.of_breakout_price(ground.points, at.table.catalogue.categories)
    for step in range(steps):
        team, clause = _focus(ground, at, leg)
        spent += work.PER_BREAKOUT_STEP + len(at.breaches) + count
        best, best_i, best_j, best_leaving, best_balance = np.inf, NOBODY, NOBODY, 0, 0.0
        first, tried = int(uniform(at.random) * count), 0
        for turn in range(count):
            i = (first + turn) % count
            if at.teams[i] != team or at.rests_until[i] > step or tried == MOST_MEMBERS:
                continue
            tried += 1
            spent += work.BREAKOUT_PER_PARTNER * count
            for j in range(count):
                if at.teams[j] == team or at.rests_until[j] > step:
                    continue
                leaving = moves.leaving_home(ground.home, at.teams, i, j)
                if leaving > at.spare_moves[0]:
                    continue
                spent += work_per_swap
                balance = _balance_change(ground, at, i, j) + ground.move_cost * leaving
                change = count_rules.change(at.table, at.teams, i, j, leg.by_tier, at.weights)
                change += leg.on_balance * balance + NOISE * uniform(at.random)
                if change < best:
                    best, best_i, best_j, best_leaving, best_balance = (
                        change,
                        i,
                        j,
                        leaving,
                        balance,
                    )
        if best >= 0 and clause != NOBODY:
            at.weights[team, clause] += 1
        if best_i != NOBODY:
            _swap(ground, at, best_i, best_j)
            at.costs[BALANCE] += best_balance
            at.spare_moves[0] -= best_leaving
            at.rests_until[best_i] = step + 1 + int(REST * uniform(at.random))
            at.rests_until[best_j] = step + 1 + int(REST * uniform(at.random))
            _keep_if_best(at, leg)
    return spent


@inlined
def _focus(ground: Ground, at: Position, leg: Leg) -> tuple[int, int]:
    """Draw a clause from the tiers that are over their goals, and a team that breaks it.

    If there is no such tier, draw any team. The leg counts which goals held.
    """
    for tier in range(BALANCE):
        if at.costs[tier] > leg.goals[tier]:
            break
        leg.steps_within[tier + 1] += 1
    clause, seen = NOBODY, 0
    for one in range(len(at.breaches)):
        tier, avoidable = at.table.catalogue.tier[one], at.breaches[one] - ground.least[one]
        if tier < BALANCE and avoidable > 0 and at.costs[tier] > leg.goals[tier]:
            seen += avoidable
            if uniform(at.random) * seen <= avoidable:
                clause = one
    team, seen = 0, 0
    for one in range(len(at.table.missed)):
        if clause == NOBODY or at.table.missed[one, clause] > 0:
            seen += 1
            if uniform(at.random) * seen <= 1:
                team = one
    return team, clause


@inlined
def _balance_change(ground: Ground, at: Position, i: int, j: int) -> float:
    """What a swap would add to SS_B, which stands in for either objective."""
    a, b = at.teams[i], at.teams[j]
    more_a = more_b = 0.0
    for profile in range(ground.points.shape[1]):
        gain = ground.points[j, profile] - ground.points[i, profile]
        more_a += gain * (gain + 2 * at.sums[a, profile])
        more_b += gain * (gain - 2 * at.sums[b, profile])
    change: float = more_a / ground.sizes[a] + more_b / ground.sizes[b]
    return change


@inlined
def _swap(ground: Ground, at: Position, i: int, j: int) -> None:
    """Swap two students, and bring the sums and breaches up to date."""
    a, b = at.teams[i], at.teams[j]
    at.teams[i], at.teams[j] = b, a
    _add_breaches(at, a, b, -1)
    for student, team, sign in ((i, a, -1), (j, b, -1), (i, b, 1), (j, a, 1)):
        for profile in range(ground.points.shape[1]):
            at.sums[team, profile] += sign * ground.points[student, profile]
        count_rules.count(at.table, team, student, sign)
    _add_breaches(at, a, b, 1)


@inlined
def _add_breaches(at: Position, a: int, b: int, sign: int) -> None:
    """Add two teams' breaches to the totals, or with a sign of -1 take them off."""
    for team in (a, b):
        for clause in range(len(at.breaches)):
            at.breaches[clause] += sign * max(at.table.missed[team, clause], 0)
        for tier in range(BALANCE):
            at.costs[tier] += sign * at.table.breaches[team, tier]


@inlined
def _keep_if_best(at: Position, leg: Leg) -> None:
    aim = 0
    while aim < BALANCE and at.costs[aim] == leg.best_costs[aim]:
        aim += 1
    if at.costs[aim] < leg.best_costs[aim]:
        for aim in range(len(at.costs)):
            leg.best_costs[aim] = at.costs[aim]
        for student in range(len(at.teams)):
            leg.best_teams[student] = at.teams[student]
