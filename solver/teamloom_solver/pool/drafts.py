"""Drafts, which are unfinished groupings, and what it costs to add a team to one.

Adding a team raises a draft's cost by the team's own cost, less its members' prices. The
students left over cost at least as much as they would in one team together, and candidates
are compared with that included.
"""

from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Floats, Int16s, Ints, Singles
from teamloom_solver.compiled import inlined
from teamloom_solver.pool import quotas, shortlist
from teamloom_solver.pool.quotas import Quotas
from teamloom_solver.pool.shortlist import Shortlist
from teamloom_solver.work import PER_ADMISSION, PER_TEAM_PRICED, QUOTAS_PER_CATEGORY

UNSEATED = NO_LEADER = -1


class Market(NamedTuple):
    """The students to be seated, with their prices."""

    points: Floats
    prices: Floats
    products: Singles
    """Twice the dot product of every two points."""


class Vacancy(NamedTuple):
    """The team to be filled."""

    seats: int
    held: Floats
    """The sum of the points of those who are in it already."""
    share: float
    """One over the number of its members who answered."""
    rest_share: float
    """The same for the students left over, or zero to leave them out of the cost."""
    quotas: Quotas


class Drafts(NamedTuple):
    """Unfinished groupings, a row each, best first."""

    team_of: Int16s
    costs: Floats
    rest: Floats
    """The sum of the points of everyone outside the finished teams."""
    left: Int16s
    """By category: how many members are unseated."""
    spare: Int16s
    """By category: how many more misses are allowed."""


def market_of(points: Floats, prices: Floats) -> Market:
    """Put students on the market, longest point first."""
    # Not a matrix product, whose rounding can depend on the number of threads.
    return Market(points, prices, 2 * np.einsum("ip,jp->ij", points, points).astype(np.float32))


@inlined
def offer(
    market: Market, vacancy: Vacancy, drafts: Drafts, draft: int, members: Ints, best: Shortlist
) -> int:
    """Shortlist a team if it is cheap enough and meets the quotas. Return the work done."""
    cost = drafts.costs[draft]
    for seat in range(len(members)):
        cost -= market.prices[np.uint64(members[seat])]
    for profile in range(len(vacancy.held)):
        total = vacancy.held[profile]
        for seat in range(len(members)):
            total += market.points[np.uint64(members[seat]), profile]
        rest = drafts.rest[draft, profile] - total
        cost += vacancy.share * total * total + vacancy.rest_share * rest * rest
    if cost >= best.costs[0]:
        return PER_TEAM_PRICED
    work: int = PER_TEAM_PRICED + QUOTAS_PER_CATEGORY * drafts.left.shape[1]
    if not quotas.are_met(vacancy.quotas, members, drafts.left[draft], drafts.spare[draft]):
        return work
    shortlist.admit(best, cost, draft, members)
    return work + PER_ADMISSION
