"""What students would like: a cost for each seat, and wishes to be with one another.

Both add up team by team, so one function costs a team for both. A student's dearest granted
wish counts in full and the others for less, which spreads what can be granted over the class.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from teamloom_solver.arrays import Floats, Int32s, Ints, Singles, as_table, as_whole_numbers
from teamloom_solver.compiled import called, inlined, optional, padded
from teamloom_solver.seating import Seating, team_number

FURTHER_WISH_SHARE = 0.25
_NOBODY = -1


class Catalogue(NamedTuple):
    """The preferences of a whole class."""

    seat_costs: Floats
    """By student and team, or without columns if there are none."""
    wishers: Ints
    wished: Ints
    worths: Floats

    @property
    def matters(self) -> bool:
        """Whether anyone has a preference."""
        return bool(self.seat_costs.size or len(self.worths))

    @property
    def largest_change(self) -> float:
        """At least as much as one student's move can change, barred seats apart."""
        by_student = np.bincount([*self.wishers, *self.wished, 0], [*self.worths, *self.worths, 0])
        return float(by_student.max() + self.seat_costs[self.seat_costs < np.inf].max(initial=0))


class Table(NamedTuple):
    """A block's share. Student ``i`` has the wishes from ``first[i]`` to ``first[i + 1]``."""

    seat_costs: Floats
    first: Ints
    wished: Ints
    worths: Floats
    """A student's dearest first."""
    first_tie: Ints
    ties: Ints
    """Likewise for each student: those whom they wish for, or who wish for them."""
    unmet: float
    """The cost if no wish were granted."""
    costs: Floats
    """By team, less its share of ``unmet``."""
    leaving: Floats
    """By student: what their team would cost more without them."""
    is_near: Int32s
    """Scratch, by student."""


def catalogue(
    seat_costs: ArrayLike | None, wishes: Sequence[tuple[int, int, float]], sizes: Ints
) -> Catalogue:
    """Check the caller's preferences, raising ValueError for the first fault."""
    count = int(sizes.sum())
    seats = np.zeros((count, 0)) if seat_costs is None else np.array(seat_costs, np.float64)
    if seat_costs is not None and (seats.shape != (count, len(sizes)) or not (seats >= 0).all()):
        raise ValueError("seat_costs must hold zero or more for each student (row) and team")
    table = as_table(wishes, "wishes") if len(wishes) else np.zeros((0, 3))
    if table.shape[1] != 3:
        raise ValueError("each of wishes must be two row numbers and a worth")
    wishers, wished = (as_whole_numbers(column, "a wish's rows") for column in table.T[:2])
    rows_exist = ((table[:, :2] >= 0) & (table[:, :2] < count)).all()
    if not rows_exist or (wishers == wished).any() or (table[:, 2] <= 0).any():
        raise ValueError(f"a wish needs two rows from 0 to {count - 1}, and a worth above zero")
    return Catalogue(seats, wishers, wished, table[:, 2].copy())


def build(whole: Catalogue, students: Ints, teams: Ints) -> Table | None:
    """Allocate the table. A wish for someone outside the block cannot be granted in it.

    A class without preferences has none, so its kernels are compiled without this cost.
    """
    if not whole.matters:
        return None
    count = len(students)
    number = np.full(len(whole.seat_costs), _NOBODY)
    number[students] = np.arange(count)
    wishers, wished = number[whole.wishers], number[whole.wished]
    own = np.flatnonzero(wishers != _NOBODY)
    own = own[np.lexsort((-whole.worths[own], wishers[own]))]
    is_dearest = np.diff(wishers[own], prepend=_NOBODY) > 0
    unmet = (whole.worths[own] * np.where(is_dearest, 1, FURTHER_WISH_SHARE)).sum()
    own = own[wished[own] != _NOBODY]
    ends = np.concatenate((wishers[own], wished[own]))
    by_end = np.argsort(ends, kind="stable")
    has_seats = whole.seat_costs.size > 0
    return Table(
        seat_costs=whole.seat_costs[np.ix_(students, teams)] if has_seats else np.zeros((count, 0)),
        first=np.searchsorted(wishers[own], np.arange(count + 1)),
        wished=wished[own],
        worths=whole.worths[own],
        first_tie=np.searchsorted(ends[by_end], np.arange(count + 1)),
        ties=np.concatenate((wished[own], wishers[own]))[by_end],
        unmet=float(unmet),
        costs=np.zeros(len(teams)),
        leaving=np.zeros(count),
        is_near=np.zeros(padded(count), np.int32),
    )


@optional
def load(table: Table, seating: Seating) -> None:
    """Fill in the table from the seating."""
    for team in range(len(table.costs)):
        _refresh(table, seating, team)


@optional
def scan(table: Table, seating: Seating, i: int, out: Singles) -> int:
    """Add the change for swapping ``i`` with each student. Return how many were priced in full.

    Unless one of two students has a tie to the other's team, each only leaves and takes a seat.
    """
    team_of, members, first, _ = seating
    a, in_full = team_number(seating, i), 0
    for member in members[first[a] : first[a + 1]]:
        for other in table.ties[table.first_tie[member] : table.first_tie[member + 1]]:
            table.is_near[other] = 1
    for other in table.ties[table.first_tie[i] : table.first_tie[i + 1]]:
        for member in members[first[team_of[other]] : first[team_of[other] + 1]]:
            table.is_near[member] = 1
    for j in range(len(members)):
        if table.is_near[j] and team_of[j] != a:
            out[j] += change(table, seating, i, j)
            in_full += 1
        else:
            seats = _seat(table, i, team_number(seating, j)) + _seat(table, j, a)
            out[j] += table.leaving[i] + table.leaving[j] + seats
        table.is_near[j] = 0
    return in_full


@optional
def change(table: Table, seating: Seating, i: int, j: int) -> float:
    """What swapping ``i`` and ``j`` would add."""
    a, b = team_number(seating, i), team_number(seating, j)
    after = _cost(table, seating, a, i, j) + _cost(table, seating, b, j, i)
    return float(after - table.costs[a] - table.costs[b])


@optional
def apply(table: Table, seating: Seating, i: int, j: int) -> None:
    """Catch up with a swap."""
    for student in (i, j):
        _refresh(table, seating, team_number(seating, student))


def total(table: Table | None) -> float:
    """The cost as it stands."""
    return 0.0 if table is None else table.unmet + float(table.costs.sum())


@called
def _refresh(table: Table, seating: Seating, team: int) -> None:
    nobody: Any = np.int64(_NOBODY)  # a literal would have the helper compiled again
    table.costs[team] = _cost(table, seating, team, nobody, nobody)
    for member in seating.members[seating.first[team] : seating.first[team + 1]]:
        table.leaving[member] = _cost(table, seating, team, member, nobody) - table.costs[team]


@called
def _cost(table: Table, seating: Seating, team: int, out: int, into: int) -> float:
    """The team's seats less its granted wishes, with student ``out`` replaced by ``into``."""
    cost = 0.0
    for member in seating.members[seating.first[team] : seating.first[team + 1]]:
        student = into if member == out else member
        if student == _NOBODY:
            continue
        cost += _seat(table, student, team)
        share = 1.0
        for wish in range(table.first[student], table.first[student + 1]):
            other = table.wished[wish]
            if other == into or (seating.team_of[other] == team and other != out):
                cost -= share * table.worths[wish]
                share = FURTHER_WISH_SHARE
    return cost


@inlined
def _seat(table: Table, student: int, team: int) -> float:
    return float(table.seat_costs[student, team]) if table.seat_costs.shape[1] else 0.0
