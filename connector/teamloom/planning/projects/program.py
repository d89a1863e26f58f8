"""An integer program whose aim is to be fair to students' rankings.

In order, it gives the fewest students a project that they did not rank, makes the worst rank as
good as it can be, and makes the sum of the ranks least.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from teamloom.planning.highs import new_highs, run_highs
from teamloom.planning.projects.ranks import UNRANKED
from teamloom_solver.arrays import Floats, Ints

_OPTIONS = {
    "mip_rel_gap": 0.002,
    # HiGHS can spend minutes on these, without a check that would let us stop it.
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 50,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
}
# Work is counted in the solver's checks for an interruption, for the same result on any machine.
_MOST_CHECKS = 100

Terms = Mapping[int, int]
"""A sum, as the factor of each variable."""


class _Fairest(NamedTuple):
    """A solution that protects the worst off, whatever its sum of ranks."""

    values: Floats
    worst_rank: int
    unranked: int


class Program:
    """Variables are known by their numbers, and take whole values from 0."""

    def __init__(self) -> None:
        self._most: list[int] = []
        self._is_branched: list[bool] = []
        self._worst: list[int] = []
        self._rank_sum: list[int] = []
        self._unranked: list[int] = []
        self._rows: list[tuple[Terms, float, float]] = []
        self.was_cut_short = False
        """Whether the work ran out while better ranks were still possible."""

    def variable(self, most: int = 1, ranks: Iterable[int] = (), *, is_flow: bool = False) -> int:
        """Add a variable, each unit of which gives some students these ``ranks``.

        A flow comes out whole once the other variables are, so the solver need not branch on it.
        """
        given = list(ranks)
        ranked = [rank for rank in given if rank != UNRANKED]
        self._most.append(most)
        self._is_branched.append(not is_flow)
        self._worst.append(max(ranked, default=0))
        self._rank_sum.append(sum(ranked))
        self._unranked.append(len(given) - len(ranked))
        return len(self._most) - 1

    def require(self, terms: Terms, least: float = -np.inf, most: float = np.inf) -> None:
        """Keep a sum within limits."""
        self._rows.append((terms, least, most))

    def solve(self) -> Ints | None:
        """The value of each variable, or None if the requirements cannot all hold."""
        if (fairest := self._fairest()) is None:
            return None
        found, worst, fewest_unranked = fairest
        cost = np.array(self._rank_sum, float) + (worst + 1) * np.array(self._unranked)
        if (best := self._least(cost, worst, fewest_unranked, start=found)) is not None:
            found = best
        whole = self._least(cost, worst, fewest_unranked, settled=found, insists=True)
        return None if whole is None else whole.round().astype(np.int64)

    def _fairest(self) -> _Fairest | None:
        """Meet the first two aims. ``too_good`` is a worst rank for which nothing was found."""
        unranked = np.array(self._unranked, float)
        no_cost, last = np.zeros_like(unranked), max(*self._worst, 1)
        # Good ranks are tried first, since they leave few variables and usually suffice.
        too_good, found = 0, None
        for worst in _doubling(last):
            if (found := self._least(no_cost, worst, 0)) is not None:
                break
            too_good = worst
        if found is None:  # so someone must have a project that they did not rank
            too_good, found = 0, self._least(unranked, last, np.inf, insists=True)
        if found is None:
            return None
        fewest_unranked = round(found @ unranked)
        while worst - too_good > 1:
            middle = (worst + too_good) // 2
            if (better := self._least(no_cost, middle, fewest_unranked)) is None:
                too_good = middle
            else:
                worst, found = middle, better
        return _Fairest(found, worst, fewest_unranked)

    def _least(
        self,
        cost: Floats,
        worst: int,
        most_unranked: float,
        *,
        start: Floats | None = None,
        settled: Floats | None = None,
        insists: bool = False,
    ) -> Floats | None:
        """Minimise a cost. Given a ``settled`` solution, only make its flows whole.

        The work is limited. With ``insists``, it goes on until it has a solution, if there is any.
        """
        import highspy  # slow to load, and most courses have no projects

        unranked, is_whole = np.array(self._unranked), np.array(self._is_branched)
        is_allowed = (np.array(self._worst) <= worst) & (unranked <= most_unranked)
        lower, upper = np.zeros(len(cost)), np.where(is_allowed, self._most, 0.0)
        if settled is not None:
            lower[is_whole] = upper[is_whole] = settled[is_whole].round()
            is_whole[:] = True
        highs = new_highs(_OPTIONS)
        everything = np.arange(len(cost), dtype=np.int32)
        highs.addVars(len(cost), lower, upper)
        highs.changeColsCost(len(cost), everything, cost)
        highs.changeColsIntegrality(len(cost), everything, is_whole.astype(np.uint8))
        on_unranked = {int(n): int(unranked[n]) for n in np.flatnonzero(unranked)}
        _add_rows(highs, [*self._rows, (on_unranked, 0, most_unranked)])
        if start is not None:
            highs.setSolution(len(cost), everything, start)
        _run(highs, insists=insists)
        is_found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        if highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt:
            # Without a cost, any solution answers the question.
            self.was_cut_short |= bool(cost.any()) or not is_found
        return np.array(highs.getSolution().col_value) if is_found else None


def _run(highs: Any, *, insists: bool) -> None:
    checks = count()

    def stop_if_due(event: Any) -> None:
        may_stop = not insists or np.isfinite(event.data_out.mip_primal_bound)
        event.interrupt(bool(next(checks) >= _MOST_CHECKS and may_stop))

    highs.cbMipInterrupt.subscribe(stop_if_due)
    run_highs(highs)


def _doubling(last: int) -> Iterator[int]:
    """1, 2, 4 and so on, ending with ``last``."""
    yield from (2**power for power in range((last - 1).bit_length()))
    yield last


def _add_rows(highs: Any, rows: Sequence[tuple[Terms, float, float]]) -> None:
    sums, least, most = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, sums)], dtype=np.int32)
    variables = np.array([variable for terms in sums for variable in terms], np.int32)
    factors = np.array([factor for terms in sums for factor in terms.values()], float)
    limits = np.array(least, float), np.array(most, float)
    highs.addRows(len(rows), *limits, len(variables), starts[:-1], variables, factors)
