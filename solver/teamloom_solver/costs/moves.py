"""Students away from their starting team: a price for each, and a far higher one over the cap."""

from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Int32s, Ints, Singles
from teamloom_solver.compiled import inlined, padded
from teamloom_solver.seating import Seating


class Table(NamedTuple):
    """Each student's starting team, negative for those who may go anywhere."""

    home: Int32s
    away: Ints
    """One number: how many students are away from home."""
    allowance: int
    price: float
    matters: bool


def build(home: Ints, allowance: int, price: float) -> Table:
    """Allocate the table."""
    padded_home = np.full(padded(len(home)), -1, np.int32)
    padded_home[: len(home)] = home
    matters = bool(price or allowance < (home >= 0).sum())
    return Table(padded_home, np.zeros(1, np.int64), allowance, price, matters)


@inlined
def load(table: Table, seating: Seating) -> None:
    """Fill in the table from the seating."""
    for i in seating.members:
        table.away[0] += table.home[i] >= 0 and table.home[i] != seating.team_of[i]


@inlined
def scan(table: Table, seating: Seating, i: int, weight: float, out: Singles) -> None:
    """Add the change for swapping ``i`` with each student."""
    for j in range(len(out)):
        out[j] += change(table, seating, i, j, weight)


@inlined
def change(table: Table, seating: Seating, i: int, j: int, weight: float) -> float:
    """What swapping ``i`` and ``j`` would add, with a weight for each move over the cap."""
    more = leaving_home(table.home, seating.team_of, i, j)
    excess = table.away[0] - table.allowance
    return float(table.price * more + weight * (max(excess + more, 0) - max(excess, 0)))


@inlined
def apply(table: Table, seating: Seating, i: int, j: int) -> None:
    """Catch up with a swap."""
    table.away[0] -= leaving_home(table.home, seating.team_of, i, j)


def total(table: Table) -> int:
    """How many students are away from home."""
    return int(table.away[0])


@inlined
def leaving_home(home: Int32s | Ints, team_of: Int32s | Ints, i: int, j: int) -> int:
    """How many more students would be away from home after a swap."""
    a, b, home_i, home_j = team_of[i], team_of[j], home[i], home[j]
    return int(home_i == a) - int(home_i == b) + int(home_j == b) - int(home_j == a)
