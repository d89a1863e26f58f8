"""Rules as an integer program, for those that are too tight for a walk to meet.

It only asks for teams within an allowance of breaches for each clause, and HiGHS is stopped
before it branches. By then it has tried its feasibility jump, which may overfill a team or seat
a student twice on its way, and so gets through where swaps do not.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import count, groupby
from typing import Any, NamedTuple

import numpy as np

from teamloom_solver.arrays import Int32s, Ints
from teamloom_solver.clauses import Clauses
from teamloom_solver.problem import NO_TEAM, Problem
from teamloom_solver.work import PROGRAM_PER_TERM, PROGRAM_PER_TERM_AND_ITERATION

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_max_nodes": 1,
    "presolve_rule_off": 1 << 15,  # probing, which takes longer than the jump and does not help it
}
# HiGHS asks whether to stop at fixed points of its work, twice before the feasibility jump.
# Counting those, rather than seconds, gives the same teams on any machine.
_CHECKS_TO_PASS = 2
_POLL_SECONDS = 0.02
# The jump is a matter of luck, so it is tried with several seeds.
_MOST_TRIES = 8

_Terms = dict[int, int]
"""A sum of variables: the factor of each, by its number."""


class _Span(NamedTuple):
    """Counts of a category with which a team misses by no more than some amount."""

    low: int
    high: int
    misses: int


def terms_of(problem: Problem, clauses: Clauses, heeded: Iterable[int]) -> int:
    """About how many terms the program for some clauses has, without building it."""
    categories = np.flatnonzero(np.isin(clauses.of_category, list(heeded)))
    memberships = int(np.isin(problem.count_rules.categories, categories).sum())
    return 2 * len(problem.sizes) * (len(problem.points) + memberships)


class Program:
    """A variable for each student's being in each team, and what the rules require of them."""

    def __init__(
        self, problem: Problem, clauses: Clauses, allowances: Mapping[int, int], most_moves: int
    ) -> None:
        """Clauses without an allowance are ignored."""
        self._problem, self._clauses = problem, clauses
        students, teams = len(problem.points), len(problem.sizes)
        self._seats = np.arange(students * teams).reshape(students, teams)
        self._upper_bounds = [1] * self._seats.size
        self._constraints: list[tuple[float, _Terms, float]] = []
        for choices in self._seats:
            self._require(1, _sum_of(choices), 1)
        for seated, size in zip(self._seats.T, problem.sizes, strict=True):
            self._require(size, _sum_of(seated), size)
        has_home = problem.home != NO_TEAM
        self._at_home = self._seats[has_home, problem.home[has_home]]
        self._require(len(self._at_home) - most_moves, _sum_of(self._at_home), np.inf)
        for seat in self._at_home[problem.fixed[has_home]]:
            self._require(1, {seat: 1}, 1)
        for clause, allowance in allowances.items():
            self._require_clause(clause, allowance)

    def solve(
        self, random: np.random.Generator, work: float, may_go_on: Callable[[], bool]
    ) -> Ints | None:
        """Return teams, or None if none were found. No try begins once the work is done.

        ``may_go_on`` is asked often, and may raise.
        """
        for _ in range(_MOST_TRIES):
            highs = self._loaded(seed=int(random.integers(2**31)))
            if not _run(highs, may_go_on):
                break
            solution = highs.getSolution()
            if solution.value_valid:
                teams: Ints = np.array(solution.col_value)[self._seats].argmax(axis=1)
                return teams
            iterations = max(highs.getInfo().simplex_iteration_count, 0)
            per_term = PROGRAM_PER_TERM + PROGRAM_PER_TERM_AND_ITERATION * iterations
            work -= highs.getNumNz() * per_term
            if work <= 0 or highs.getModelStatus().name == "kInfeasible":
                break
        return None

    def _require_clause(self, clause: int, allowance: int) -> None:
        rules, tolerance = self._problem.count_rules, self._clauses.tolerance[clause]
        members = {
            category: np.flatnonzero((rules.categories == category).any(axis=1))
            for category in np.flatnonzero(self._clauses.of_category == clause)
        }
        breaches = [self._variable(allowance) for _ in self._problem.sizes]
        self._require(0, dict.fromkeys(breaches, 1), allowance)
        for team, size in enumerate(self._problem.sizes):
            sure_misses, more_misses = 0, {breaches[team]: -1}
            for category, rows in members.items():
                misses = rules.misses[rules.size_class[team], category, : min(size, len(rows)) + 1]
                best, *others = _spans(misses, most=max(tolerance + allowance, misses.min()))
                chosen = self._require_a_span(_sum_of(self._seats[rows, team]), best, others)
                sure_misses += best.misses
                more_misses |= {one: span.misses - best.misses for one, span in chosen.items()}
            self._require(-np.inf, more_misses, tolerance - sure_misses)

    def _require_a_span(self, held: _Terms, best: _Span, others: list[_Span]) -> dict[int, _Span]:
        """Keep a count in the best span or another. Return the variable that chooses each other."""
        chosen = {self._variable(1): span for span in others}
        if len(chosen) > 1:
            self._require(0, dict.fromkeys(chosen, 1), 1)
        lows = {one: best.low - span.low for one, span in chosen.items()}
        highs = {one: best.high - span.high for one, span in chosen.items()}
        if lows == highs:
            self._require(best.low, held | lows, best.high)
        else:
            self._require(best.low, held | lows, np.inf)
            self._require(-np.inf, held | highs, best.high)
        return chosen

    def _variable(self, upper_bound: int) -> int:
        self._upper_bounds.append(upper_bound)
        return len(self._upper_bounds) - 1

    def _require(self, low: float, terms: _Terms, high: float) -> None:
        self._constraints.append((low, terms, high))

    def _loaded(self, seed: int) -> Any:
        import highspy  # slow to load, and few classes need it

        highs = highspy.Highs()
        for name, value in (_OPTIONS | {"random_seed": seed}).items():
            highs.setOptionValue(name, value)
        size = len(self._upper_bounds)
        highs.addVars(size, np.zeros(size), self._upper_bounds)
        highs.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
        for low, terms, high in self._constraints:
            highs.addRow(low, high, len(terms), list(terms), list(terms.values()))
        if self._problem.move_cost:
            homes = len(self._at_home)
            highs.changeColsCost(homes, self._at_home, np.full(homes, -1.0))
        return highs


def _run(highs: Any, may_go_on: Callable[[], bool]) -> bool:
    """Run HiGHS until it would branch, and return whether we waited for that."""
    checks = count()
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(next(checks) >= _CHECKS_TO_PASS))
    # It can go a second between checks, so it gets a thread that we can leave to finish alone.
    thread = ThreadPoolExecutor(1)
    running = thread.submit(highs.run)
    thread.shutdown(wait=False)
    while wait([running], _POLL_SECONDS).not_done:
        if not may_go_on():
            return False
    running.result()
    return True


def _sum_of(variables: Ints) -> _Terms:
    return dict.fromkeys(variables.tolist(), 1)


def _spans(misses: Int32s, most: int) -> Iterator[_Span]:
    """For each amount up to the most, the longest runs of counts that miss by no more."""
    for amount in np.unique(misses[misses <= most]).tolist():
        for _, run in groupby(range(len(misses)), (misses <= amount).tolist().__getitem__):
            counts = list(run)
            if misses[counts].max() == amount:
                yield _Span(counts[0], counts[-1], amount)
