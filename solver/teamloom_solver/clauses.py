"""Rules cut into clauses, and the breaches of each that counting proves unavoidable.

A clause is the least part of a rule that a team can break: one category, or the whole rule if
it has a tolerance.
"""

from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Flags, Int32s, Ints
from teamloom_solver.block import COVERAGE, HARD, SOFT, VARIETY
from teamloom_solver.costs.count_rules import Catalogue
from teamloom_solver.problem import Problem
from teamloom_solver.standing import Breaches


class Clauses(NamedTuple):
    """The clauses of a class, numbered in the order of their categories."""

    of_category: Ints
    tolerance: Ints
    tier: Ints
    least: Ints
    """No assignment has fewer breaches of the clause, over all its teams.

    Below the hard tier, that counts only those which keep together whom hard rules bind.
    """


def least_breaches(problem: Problem) -> Breaches:
    """A lower bound on each tier. Rules are bounded one by one, so most clashes go unseen."""
    clauses = clauses_of(problem)
    hard, soft, uncovered = (
        int(clauses.least[clauses.tier == tier].sum()) for tier in (HARD, SOFT, COVERAGE)
    )
    return Breaches(hard=hard, excess_moves=0, soft=soft, uncovered=uncovered)


def clauses_of(problem: Problem) -> Clauses:
    """Cut up the rules, and bound each clause."""
    rules = problem.count_rules
    opens_rule = np.diff(rules.rule_of, prepend=-1) > 0
    opens_clause = opens_rule | (rules.tolerance[rules.rule_of] == 0)
    of_category, rule = np.cumsum(opens_clause) - 1, rules.rule_of[opens_clause]
    tolerance, tier = rules.tolerance[rule], rules.tier[rule]
    counting = _Counting(problem)
    everyone_alone, parties = np.arange(len(problem.points)), counting.parties()
    least = np.zeros(len(rule), np.int64)
    for clause in np.flatnonzero(tier != VARIETY):
        categories = np.flatnonzero(of_category == clause)
        if tolerance[clause]:
            party = everyone_alone if tier[clause] == HARD else parties
            least[clause] = counting.least_over_tolerance(categories, tolerance[clause], party)
        else:
            least[clause] = counting.least_misses(categories[0])
    return Clauses(of_category, tolerance, tier, least)


def keeps_together(rules: Catalogue) -> Flags:
    """Say for each category whether its students miss its bounds unless they share a team."""
    totals = np.bincount(rules.categories.ravel(), minlength=len(rules.rule_of))[:-1]
    counts = np.arange(rules.misses.shape[2])
    would_split = (counts > 0) & (counts < totals[:, None])
    is_allowed = (rules.misses == 0).any(axis=0)
    may_unite = ((counts == totals[:, None]) & is_allowed).any(axis=1)
    return np.asarray((totals > 1) & may_unite & ~(would_split & is_allowed).any(axis=1))


class _Counting:
    """Arguments from how many students a category has, and where the fixed ones sit."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._rules = problem, problem.count_rules
        categories = self._rules.categories
        by_category = np.argsort(categories, axis=None, kind="stable") // categories.shape[1]
        self._rows = np.split(by_category, np.cumsum(np.bincount(categories.ravel())))
        taken = np.bincount(problem.home[problem.fixed], minlength=len(problem.sizes))
        self._free_seats = problem.sizes - taken
        self._known: dict[tuple[bytes, bytes, int], int] = {}

    def parties(self) -> Ints:
        """A row for each student, which they share with those whom a hard rule binds to them."""
        rules, party = self._rules, np.arange(len(self._problem.points))
        is_strict = ((rules.tier == HARD) & (rules.tolerance == 0))[rules.rule_of]
        for category in np.flatnonzero(keeps_together(rules) & is_strict):
            rows = self._rows[category]
            party[np.isin(party, party[rows])] = rows[0]
        return party

    def least_misses(self, category: int) -> int:
        """Bound a category by seating its free students, one at a time, where they cost least."""
        homes, free = self._homes_and_free(category)
        # A large class can have thousands of categories, but most are alike.
        key = (self._rules.misses[:, category].tobytes(), homes.tobytes(), free)
        if key not in self._known:
            misses = self._misses_by_arrivals(category)
            has_seat = np.arange(misses.shape[1] - 1) < self._free_seats[:, None]
            cheapest = np.sort(np.diff(misses)[has_seat])[:free]
            together = misses[:, 0].sum() + cheapest.sum()
            self._known[key] = int(max(together, misses.min(axis=1).sum()))
        return self._known[key]

    def least_over_tolerance(self, categories: Ints, tolerance: int, party: Ints) -> int:
        """Bound a rule by what each team, or each party's team, is sure to miss."""
        sizes = self._problem.sizes
        by_team, by_party = np.zeros(len(sizes), np.int64), np.zeros(sizes.sum(), np.int64)
        for category in categories:
            by_team += self._misses_by_arrivals(category).min(axis=1)
            rows = self._rows[category]
            if len(rows):
                by_party[party[rows]] += self._rules.misses[:, category, 1 : len(rows) + 1].min()
        # At best, the students who miss most fill teams together.
        worst_of_each_team = np.sort(by_party[party])[:: -sizes.max()]
        bounds = (np.maximum(sure - tolerance, 0).sum() for sure in (by_team, worst_of_each_team))
        return int(max(bounds))

    def _misses_by_arrivals(self, category: int) -> Int32s:
        """By team and by how many free students join it, or as many as it has seats for."""
        homes, free = self._homes_and_free(category)
        seats = self._free_seats[:, None]
        arrivals = np.minimum(np.arange(min(free, seats.max()) + 1), seats)
        counts = np.bincount(homes, minlength=len(seats))[:, None] + arrivals
        misses: Int32s = self._rules.misses[self._rules.size_class[:, None], category, counts]
        return misses

    def _homes_and_free(self, category: int) -> tuple[Ints, int]:
        """The teams of a category's fixed students, and how many others it has."""
        rows = self._rows[category]
        homes = self._problem.home[rows[self._problem.fixed[rows]]]
        return homes, len(rows) - len(homes)
