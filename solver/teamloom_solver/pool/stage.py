"""The pool stage: reopen one part of the class after another, and keep what is better."""

from collections.abc import Callable, Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Floats, Ints, sum_by_team
from teamloom_solver.budget import Budget
from teamloom_solver.elite import Elite
from teamloom_solver.pool import enumeration, prices, relaxation
from teamloom_solver.pool import part as parts
from teamloom_solver.pool.beam import Beam
from teamloom_solver.pool.part import Part
from teamloom_solver.problem import NO_TEAM, Problem

# Larger teams have too many candidates. In a larger class, swaps have as much choice as a part.
LARGEST_TEAM, LARGEST_CLASS = 7, 10_000
# With more profiles few branches can be cut, and swaps use the time better.
MOST_PROFILES = 12
# With fewer teams that have two seats to fill, swaps find the best by themselves.
FEWEST_TEAMS = 3

# A part is as large as lets each team be enumerated this many times, within these bounds.
ENUMERATIONS_PER_TEAM, SMALLEST_PART, LARGEST_PART = 3, 30, 300
# With less than the first, swaps use a budget better. A beam is at its widest by the second.
LEAST_WORK_PER_TEAM, MOST_WORK_PER_TEAM = 4_000_000, 300_000_000
# A class that is too large for one part has each team reopened about this many times.
SWEEPS = 3
# One that fits gets quick beams, and one wide one if they pay, with these shares of the stage.
# After the first, a quick beam reopens at least the last share of the teams.
QUICK_SHARE, WIDE_SHARE, SMALLEST_LATER_PART = 0.08, 0.55, 0.4
# The relaxation may take this share of the stage or of a sweep. It stops this near its optimum.
RELAXATION_SHARE, NEAR_ENOUGH = 0.35, 0.5
# The stage gives way to swaps if this many beams at its start bring nothing.
PATIENCE = 3


class _Plan(NamedTuple):
    """How many teams a beam reopens, and its share of the stage."""

    teams: int
    share: float


def suits(sizes: Ints, profiles: int) -> bool:
    """Whether a class with these team sizes and this many profiles has its teams from a pool."""
    is_small_enough = sizes.max() <= LARGEST_TEAM and sizes.sum() <= LARGEST_CLASS
    return bool(is_small_enough and profiles <= MOST_PROFILES)


def serves(problem: Problem) -> bool:
    """Whether the stage can help. It knows only the variance objective and count rules."""
    may_move = int(np.count_nonzero((problem.home != NO_TEAM) & ~problem.fixed))
    counts_moves = may_move > (0 if problem.move_cost else problem.max_moves)
    taken = np.bincount(problem.home[problem.fixed], minlength=len(problem.sizes))
    has_choice = int(np.count_nonzero(problem.sizes - taken > 1)) >= FEWEST_TEAMS
    has_other_costs = problem.by_distance or counts_moves or problem.preferences.matters
    return suits(problem.sizes, problem.points.shape[1]) and has_choice and not has_other_costs


def is_affordable(problem: Problem, budget: Budget) -> bool:
    """Whether there is time enough for the stage to pay."""
    return budget.work >= len(problem.sizes) * LEAST_WORK_PER_TEAM


class Stage:
    """Improves on the best assignment of a search. ``record`` offers it another."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        elite: Elite,
        random: np.random.Generator,
        record: Callable[[Ints], None],
    ) -> None:
        self._problem, self._budget, self._elite = problem, budget, elite
        self._random, self._record = random, record
        self._rank_at_first = elite.rank
        self._held = parts.held_students(problem)
        self._seats = np.bincount(elite.best[~self._held], minlength=len(problem.sizes))
        stays_shut = parts.beyond_tolerance(problem, elite.best)
        self._teams = np.flatnonzero((self._seats > 0) & ~stays_shut)
        self._has_filled = False
        """Whether any beam has got through to its last team."""
        self._relaxed = np.zeros(len(self._held))
        """Each student's price in the last relaxation that they were in."""

    def run(self, deadline: float) -> bool:
        """Work until a share of the budget is used. Return whether that brought anything."""
        budget, total = self._budget, len(self._teams)
        work, whole = budget.work_until(deadline), deadline - budget.used
        if total < FEWEST_TEAMS:
            return False
        fitting = self._teams_in_a_part(work)
        plans = self._sweeps(fitting) if fitting < total else self._quick_and_wide()
        for number, (count, share) in enumerate(plans):
            share = min(share * whole, count * MOST_WORK_PER_TEAM / budget.work)
            is_fruitless = number >= PATIENCE and not self._has_gained
            if is_fruitless or self._elite.is_at_floor or deadline - budget.used < share / 2:
                break
            teams, needs_prices = self._worst(count), fitting < total or number == 0
            if needs_prices and number > 0 and not self._has_filled:
                # Some rules stop every beam early, which is far quicker to see than to price.
                self._fill(self._reopen(teams), min(budget.used + share, deadline))
                if not self._has_filled:
                    continue
            part = self._reopen(teams)
            if needs_prices:
                self._relax(part, budget.used + RELAXATION_SHARE * whole * count / total)
            if self._elite.is_at_floor:
                break
            self._fill(part, min(budget.used + share, deadline))
        return self._has_gained

    @property
    def _has_gained(self) -> bool:
        return self._elite.rank < self._rank_at_first

    def _teams_in_a_part(self, work: int) -> int:
        """As many as the work allows."""
        seats = self._seats[self._teams]
        allowed = work / (len(seats) * SWEEPS * ENUMERATIONS_PER_TEAM)
        affordable = [
            students
            for students in range(SMALLEST_PART, LARGEST_PART + 1)
            if enumeration.usual_work(students, int(seats.max()) - 1) <= allowed
        ]
        return int(max(affordable, default=SMALLEST_PART) / seats.mean())

    def _sweeps(self, fitting: int) -> Iterator[_Plan]:
        """The beams for a class that is too large for one part."""
        return repeat(_Plan(fitting, fitting / (len(self._teams) * SWEEPS)))

    def _quick_and_wide(self) -> Iterator[_Plan]:
        """The beams for a class that fits in one part."""
        total = len(self._teams)

        def quick() -> _Plan:
            count = round(total * self._random.uniform(SMALLEST_LATER_PART, 1))
            return _Plan(max(count, FEWEST_TEAMS), QUICK_SHARE)

        yield _Plan(total, QUICK_SHARE)
        while not self._has_gained:
            yield quick()
        yield _Plan(total, WIDE_SHARE)
        while True:
            yield quick()

    def _worst(self, count: int) -> Ints:
        """Draw teams, favouring those that cost more than their members' prices."""
        problem, assignment, total = self._problem, self._elite.best, len(self._problem.sizes)
        sums = sum_by_team(problem.points, assignment, total)
        costs: Floats = np.square(sums).sum(axis=1) / problem.sizes
        excess = np.maximum(costs - np.bincount(assignment, self._relaxed, total), 0)[self._teams]
        urges = (excess + excess.mean() / 10) * self._random.exponential(size=len(excess))
        return np.sort(self._teams[np.argsort(-urges, kind="stable")[:count]])

    def _reopen(self, teams: Ints) -> Part:
        return parts.reopen(self._problem, self._elite.best, teams, self._held)

    def _relax(self, part: Part, deadline: float) -> None:
        """Price a part's students. If it is the whole class, that also bounds the search."""
        is_whole_class = len(part.students) == len(self._held)
        for step in relaxation.rounds(part.points, part.seats, self._budget.work_until(deadline)):
            self._budget.spend(step.work)
            self._relaxed[part.students] = step.prices
            if is_whole_class:
                self._elite.raise_floor(step.bound + relaxation.margin(len(part.teams)))
            elif step.bound >= NEAR_ENOUGH * step.prices.sum():
                break

    def _fill(self, part: Part, deadline: float) -> None:
        guide = prices.blended(part, self._relaxed[part.students], self._random)
        beam = Beam(part, guide, self._elite.price_of_next_pair(0), self._random)
        teams = beam.run(self._budget, deadline)
        if teams is not None:
            self._has_filled = True
            assignment = self._elite.best.copy()
            assignment[part.students] = teams
            self._record(assignment)
