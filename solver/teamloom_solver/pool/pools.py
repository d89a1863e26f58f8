"""The pools: for each leader, a list of their cheapest teams that many drafts can share.

Reading a list is far quicker than enumerating, until so few students are unseated that
hardly any team in it is still free.
"""

from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Int16s, Ints
from teamloom_solver.pool import candidates, enumeration
from teamloom_solver.pool.candidates import Pool
from teamloom_solver.pool.drafts import UNSEATED, Drafts, Market, Vacancy
from teamloom_solver.pool.shortlist import Candidates
from teamloom_solver.work import PER_ADMISSION, PER_LIST_READ, PER_SEARCH, PER_TEAM_READ

# A list is long enough to hold this many teams that are free in a typical draft,
# which reads about this share of it.
FREE_TEAMS, SHARE_READ = 60, 0.2
LONGEST_LIST = 30_000
# Listing a team takes this many admissions to the shortlist.
_ADMISSIONS_PER_TEAM = 5


class _Kind(NamedTuple):
    """Vacancies that agree in these have the same cheapest teams."""

    seats: int
    share: float
    held: bytes
    misses: bytes


class Pools:
    """Lists teams when enough drafts ask for them, and keeps the lists for later vacancies."""

    def __init__(self, market: Market, spare: Int16s) -> None:
        self._market, self._spare = market, spare
        self._lists: dict[_Kind, dict[int, Candidates]] = {}

    def for_drafts(
        self, vacancy: Vacancy, drafts: Drafts, leaders: Ints, work_limit: int
    ) -> tuple[Pool, int]:
        """The lists that are worth reading for these leaders, and the work of making new ones."""
        kind = _Kind(
            vacancy.seats, vacancy.share, vacancy.held.tobytes(), vacancy.quotas.misses.tobytes()
        )
        lists = self._lists.setdefault(kind, {})
        count, work, used = len(self._market.points), 0, {}
        unseated = int(np.count_nonzero(drafts.team_of[0] == UNSEATED))
        in_play = (drafts.team_of == UNSEATED).any(axis=0)
        distinct, askers = np.unique(leaders, return_counts=True)
        for place in np.argsort(-askers, kind="stable"):
            leader = int(distinct[place])
            seats, later = vacancy.seats - (leader >= 0), int(in_play[leader + 1 :].sum())
            length = FREE_TEAMS * (later / max(unseated - (leader >= 0), 1)) ** seats
            saving = enumeration.usual_work(unseated, seats) - _work_to_read(length)
            if saving <= 0 or length > LONGEST_LIST:
                continue
            price = enumeration.usual_work(later, seats) + _work_to_list(length)
            if leader not in lists and price < min(askers[place] * saving, work_limit - work):
                found = candidates.teams_of(
                    self._market,
                    vacancy,
                    leader,
                    most=int(length),
                    work_limit=4 * int(price),
                    spare=self._spare,
                    among=in_play,
                )
                lists[leader], work = found.candidates, work + found.work
            if leader in lists:
                used[leader] = lists[leader]
        return _joined(used, count, vacancy.seats), work


def work_per_draft(students: int, unseated: int, seats: int) -> int:
    """About the work of finding a draft's candidates, in the quicker of the two ways."""
    # Leaders are taken from the front, and the others from anywhere after them.
    free_share = (unseated / students) ** ((seats - 1) / seats)
    reading = _work_to_read(FREE_TEAMS / free_share ** (seats - 1))
    return int(min(reading, enumeration.usual_work(unseated, seats - 1)))


def _work_to_read(length: float) -> float:
    return PER_LIST_READ + PER_TEAM_READ * SHARE_READ * length


def _work_to_list(length: float) -> float:
    return PER_SEARCH + PER_ADMISSION * _ADMISSIONS_PER_TEAM * length


def _joined(lists: dict[int, Candidates], students: int, seats: int) -> Pool:
    lengths = np.zeros(students + 2, np.int64)
    costs, members = [np.zeros(0)], [np.zeros((0, seats), np.int16)]
    for leader, teams in sorted(lists.items()):
        lengths[leader + 2] = len(teams.costs)
        costs.append(teams.costs)
        members.append(teams.members)
    return Pool(np.cumsum(lengths), np.concatenate(costs), np.concatenate(members))
