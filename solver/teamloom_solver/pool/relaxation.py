"""The linear relaxation of covering students by teams, solved by column generation.

Teams may be used in fractions. The program starts without any, and each round adds those that
the dual prices show to be worth adding. Every round also proves a bound: a grouping costs its
students' prices plus its teams' reduced costs, and the least of those have just been found.

Twins, who have equal points, share a row of the program and a price. Otherwise each round would
only find the same teams again with other twins in them.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

import highspy
import numpy as np
from numpy.typing import NDArray

from teamloom_solver.arrays import Floats, Ints
from teamloom_solver.pool import candidates, enumeration
from teamloom_solver.pool.drafts import Vacancy, market_of
from teamloom_solver.pool.quotas import no_quotas
from teamloom_solver.work import PER_SEARCH, RELAXATION_PER_ITERATION_AND_ROW

Number = TypeVar("Number", bound=np.number)

_TEAMS_PER_LEADER = 10
# A reduced cost nearer to zero is within the tolerance of HiGHS.
_TOLERANCE = 1e-6
# Leaving a student out costs this many times more, whenever the optimum still does so.
_PENALTY_RISE = 10
_PRIMAL_SIMPLEX = 4


class Round(NamedTuple):
    """Where the relaxation stands after a round."""

    prices: Floats
    """What each student adds to the cost of the relaxation."""
    bound: float
    """The best proved so far."""
    work: int
    """Of this round alone."""


def margin(teams: int) -> float:
    """How far the bound may stay below an optimal grouping, since it allows for rounding."""
    return 2 * _TOLERANCE * teams


def work_of_a_round(students: int, size: int) -> int:
    """About the work of pricing every team once."""
    return sum(enumeration.usual_work(others, size - 1) + PER_SEARCH for others in range(students))


def rounds(points: Floats, sizes: Ints, work_limit: int) -> Iterator[Round]:
    """Yield each round until the optimum is reached or the work runs out.

    The points are centred and scaled as in ``Problem``, longest first. If the sizes add up
    to more than the students, any seats may stay empty.
    """
    count, empty_seats = len(points), int(sizes.sum()) - len(points)
    possible = range(max(int(sizes.min()) - empty_seats, 1), min(int(sizes.max()), count) + 1)
    twins = _twins_of(points, most_offered=possible[-1])
    program, offered = _Program(twins, sizes), twins.offered
    market, bound = market_of(twins.points[offered], np.zeros(len(offered))), 0.0
    _, leaders = np.unique(offered, return_index=True)
    ceiling = np.inf
    while work_limit > 0:
        work = 0
        least = np.zeros(len(leaders))
        teams = []
        for size in possible:
            nobody = np.zeros(points.shape[1])
            vacancy = Vacancy(size, nobody, 1 / size, 0.0, no_quotas(len(offered)))
            discount = program.price_of_size(size)
            found = [np.zeros((0, size), np.int64)]
            for group, leader in enumerate(leaders[leaders <= len(offered) - size].tolist()):
                best, spent, is_complete = candidates.teams_of(
                    market,
                    vacancy,
                    leader,
                    most=_TEAMS_PER_LEADER,
                    work_limit=work_limit - work,
                    ceiling=ceiling + discount,
                )
                work += spent
                if not is_complete or work > work_limit:
                    yield Round(program.shares, bound, work)
                    return
                least[group] = (best.costs - discount).min(initial=least[group])
                found.append(offered[best.members])
            teams.append(_distinct(np.concatenate(found))[0])
        # Each team has a leader of its own, and those not found are above the ceiling.
        shortfall = np.sort(np.minimum(least[twins.group_of], -_TOLERANCE))[: len(sizes)].sum()
        bound = max(bound, program.value + shortfall)
        is_optimal = not any(map(len, teams)) and not program.raise_penalty()
        if not is_optimal:
            work += program.solve_with(teams)
        market, ceiling = market._replace(prices=program.prices[offered]), -_TOLERANCE
        work_limit -= work
        yield Round(program.shares, bound, work)
        if is_optimal or program.value <= bound + _TOLERANCE:
            return


class _Twins(NamedTuple):
    """Groups of students with equal points. Most often each is one student."""

    group_of: Ints
    points: Floats
    """By group, as is the next."""
    counts: Ints
    offered: Ints
    """The groups in order, each as many times as it could be in one team."""


def _twins_of(points: Floats, most_offered: int) -> _Twins:
    distinct, group_of = _distinct(points)
    counts = np.bincount(group_of)
    offered = np.repeat(np.arange(len(counts)), np.minimum(counts, most_offered))
    return _Twins(group_of, distinct, counts, offered)


def _distinct(rows: NDArray[Number]) -> tuple[NDArray[Number], Ints]:
    """The distinct rows in the order in which they come, and each row's number among them."""
    _, firsts, place = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    in_order = np.sort(firsts)
    return rows[in_order], np.searchsorted(in_order, firsts[place.ravel()])


class _Program:
    """A row for each group of twins, and one for each size: how many teams may be that large."""

    def __init__(self, twins: _Twins, sizes: Ints) -> None:
        self._points = points = twins.points
        self._group_of = twins.group_of
        count = len(points)
        self._sizes = np.unique(sizes)
        self._most_teams = (sizes[:, None] >= self._sizes).sum(axis=0)
        self._duals = np.zeros(count + len(self._sizes))
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        lower = np.concatenate((twins.counts, np.full(len(self._sizes), -np.inf)))
        upper = np.concatenate((twins.counts, self._most_teams))
        highs.addRows(len(lower), lower, upper, 0, [], [], [])
        # Any student may be left out at a penalty, so that there is always a solution.
        self._penalties = 1 + np.square(points).sum(axis=1)
        self._add(self._penalties, np.arange(count)[:, None])

    @property
    def prices(self) -> Floats:
        """The price of a student in each group."""
        return self._duals[: len(self._points)]

    @property
    def value(self) -> float:
        """The cost of the best fractions of the teams added so far."""
        return float(
            self.prices[self._group_of].sum() + (self._size_duals * self._most_teams).sum()
        )

    @property
    def shares(self) -> Floats:
        """Each student's price, all shifted alike so that they add up to the value."""
        prices: Floats = self.prices[self._group_of]
        return prices + (self.value - float(prices.sum())) / len(prices)

    def price_of_size(self, size: int) -> float:
        """What a team gets for its size, beside its members' prices. It is never positive."""
        return float(self._size_duals[self._rows_of_size(size)].sum())

    def solve_with(self, teams_by_size: list[Ints]) -> int:
        """Add teams and solve again. Return the work done."""
        for teams in teams_by_size:
            size = teams.shape[1]
            size_rows = np.tile(len(self._points) + self._rows_of_size(size), (len(teams), 1))
            costs = np.square(self._points[teams].sum(axis=1)).sum(axis=1) / size
            self._add(costs, np.hstack((teams, size_rows)))
        if self._highs.run() == highspy.HighsStatus.kError:
            # HiGHS keeps its first number of threads, and the caller may have used it before.
            self._highs.setOptionValue("threads", 0)
            self._highs.run()
        self._duals = np.array(self._highs.getSolution().row_dual)
        iterations = int(self._highs.getInfo().simplex_iteration_count)
        return iterations * len(self._duals) * RELAXATION_PER_ITERATION_AND_ROW

    def raise_penalty(self) -> bool:
        """Make it dearer to leave students out, and say whether any was."""
        count = len(self._points)
        if max(self._highs.getSolution().col_value[:count]) < _TOLERANCE:
            return False
        self._penalties *= _PENALTY_RISE
        self._highs.changeColsCost(count, np.arange(count), self._penalties)
        return True

    @property
    def _size_duals(self) -> Floats:
        return np.minimum(self._duals[len(self._points) :], 0)

    def _rows_of_size(self, size: int) -> Ints:
        """A team counts under the least size that holds it, and under all smaller ones."""
        return np.arange(np.searchsorted(self._sizes, size) + 1)

    def _add(self, costs: Floats, rows: Ints) -> None:
        """Add a column for each cost. Its rows are in order, and one may come several times."""
        count, is_first = len(costs), np.diff(rows, axis=1, prepend=-1) > 0
        lengths = is_first.sum(axis=1)
        times = np.diff(np.flatnonzero(is_first), append=rows.size)
        bounds = np.zeros(count), np.full(count, np.inf)
        starts = np.cumsum(lengths) - lengths
        self._highs.addCols(count, costs, *bounds, len(times), starts, rows[is_first], times)
