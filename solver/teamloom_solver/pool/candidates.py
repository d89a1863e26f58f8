"""Finding the cheapest teams to add to some drafts, from their leaders' pools or by enumerating."""

import math
from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Flags, Floats, Int16s, Ints
from teamloom_solver.compiled import entry
from teamloom_solver.pool import enumeration, shortlist
from teamloom_solver.pool.drafts import NO_LEADER, UNSEATED, Drafts, Market, Vacancy, offer
from teamloom_solver.pool.enumeration import Scratch
from teamloom_solver.pool.shortlist import Candidates, Shortlist
from teamloom_solver.work import PER_ADMISSION, PER_LIST_READ, PER_SEARCH, PER_TEAM_READ

# An enumeration that is cut short misses the best teams, so it may take this many times the usual.
_MOST_OVERRUN = 20


class Pool(NamedTuple):
    """Leader ``i`` has the teams from ``first[i + 1]`` to ``first[i + 2]``, cheapest first."""

    first: Ints
    costs: Floats
    members: Int16s


class Found(NamedTuple):
    """The outcome of a search for candidates."""

    candidates: Candidates
    work: int
    is_complete: bool
    """For a single draft: False if it was cut short, so that cheaper ones may be missing."""


def cheapest(
    market: Market,
    vacancy: Vacancy,
    drafts: Drafts,
    leaders: Ints,
    *,
    most: int,
    work_limit: int,
    ceiling: float = math.inf,
    pool: Pool | None = None,
) -> Found:
    """Find the cheapest candidates. Each holds its draft's leader, if the draft has one.

    Drafts are left out once the work limit is reached.
    """
    count, seats = len(market.points), vacancy.seats
    if pool is None:
        pool = Pool(np.zeros(count + 2, np.int64), np.zeros(0), np.zeros((0, seats), np.int16))
    unseated = int(np.count_nonzero(drafts.team_of[0] == UNSEATED))
    scratch = enumeration.new_scratch(unseated, seats)
    best = shortlist.empty(most, seats, ceiling)
    usual = enumeration.usual_work(unseated, seats - int(leaders[0] != NO_LEADER))
    usual += most * PER_ADMISSION
    limits = max(work_limit, 1), max(work_limit, _MOST_OVERRUN * usual)
    work = _search(market, vacancy, drafts, leaders, pool, best, scratch, *limits)
    return Found(shortlist.in_order(best), work + PER_SEARCH, is_complete=work < limits[1])


def teams_of(
    market: Market,
    vacancy: Vacancy,
    leader: int,
    *,
    most: int,
    work_limit: int,
    ceiling: float = math.inf,
    spare: Int16s | None = None,
    among: Flags | bool = True,
) -> Found:
    """The teams of least reduced cost in which a student comes first, or all with NO_LEADER.

    Their members are ``among`` those marked. Later teams play no part in cost or quotas.
    """
    count, marks = len(market.points), vacancy.quotas.marks
    left = marks.sum(axis=0, dtype=np.int16)
    draft = Drafts(
        team_of=np.where((np.arange(count) >= leader) & among, UNSEATED, 0).astype(np.int16)[None],
        costs=np.zeros(1),
        rest=np.zeros((1, len(vacancy.held))),
        left=left[None],
        spare=(left if spare is None else spare)[None],
    )
    alone = vacancy._replace(
        rest_share=0.0,
        quotas=vacancy.quotas._replace(later_misses=np.zeros_like(vacancy.quotas.later_misses)),
    )
    leaders = np.array([leader])
    return cheapest(
        market, alone, draft, leaders, most=most, work_limit=work_limit, ceiling=ceiling
    )


@entry
def _search(
    market: Market,
    vacancy: Vacancy,
    drafts: Drafts,
    leaders: Ints,
    pool: Pool,
    best: Shortlist,
    scratch: Scratch,
    work_limit: int,
    draft_limit: int,
) -> int:
    """Fill the shortlist, and return the work done. Reading and enumerating each have the limit."""
    reading = enumerating = 0
    for draft in range(len(leaders)):
        leader = leaders[draft]
        first, end = pool.first[leader + 1], pool.first[leader + 2]
        if first == end and enumerating < work_limit:
            enumerating += enumeration.offer_all(
                market, vacancy, drafts, draft, leader, best, scratch, draft_limit
            )
        elif reading < work_limit:
            team_of = drafts.team_of[draft]
            reading += PER_LIST_READ
            for team in range(first, end):
                if drafts.costs[draft] + pool.costs[team] >= best.costs[0]:
                    break
                reading += PER_TEAM_READ
                is_free = True
                for seat in range(vacancy.seats):
                    is_free &= team_of[np.uint64(pool.members[team, seat])] == UNSEATED
                if is_free:
                    for seat in range(vacancy.seats):
                        scratch.members[seat] = pool.members[team, seat]
                    reading += offer(market, vacancy, drafts, draft, scratch.members, best)
    return reading + enumerating
