"""Beam search: fill the teams of a part one after another, keeping the best drafts so far.

Each team is built round a leader, the unseated student who is farthest from the mean. They are
the hardest to balance, so they choose while there is most choice.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from teamloom_solver.arrays import Flags, Int16s, Ints
from teamloom_solver.budget import Budget
from teamloom_solver.pool import candidates, pairs, pools, quotas
from teamloom_solver.pool.drafts import NO_LEADER, UNSEATED, Drafts, Vacancy, market_of
from teamloom_solver.pool.part import Part
from teamloom_solver.pool.prices import Prices
from teamloom_solver.pool.shortlist import Candidates
from teamloom_solver.work import (
    PER_CANDIDATE,
    PER_CANDIDATE_AND_BOX,
    PER_CANDIDATE_AND_STUDENT,
    PER_TEAM_FILLED,
)

Number = TypeVar("Number", bound=np.number)

# The widest beam, which bounds memory, and how fast a beam may widen.
MOST_DRAFTS, MOST_GROWTH = 50_000, 100
# Some candidates turn out to be repeats or to form pairs, so this many are found per draft.
CANDIDATES_PER_DRAFT = 1.5
# Most of the imbalance arises in the last teams, so they get this many times the first's work.
EFFORT_RISE = 25
# However much the earlier teams overrun, a team gets this share of what was planned for it.
LEAST_SHARE = 0.5
# A looming pair costs this share of a typical team.
LOOMING_PRICE = 0.4


class Beam:
    """One search for better teams in a part."""

    def __init__(
        self, part: Part, prices: Prices, pair_price: float, random: np.random.Generator
    ) -> None:
        self._part, self._pair_price = part, pair_price
        self._looming_price = LOOMING_PRICE * prices.typical_team
        self._market = market_of(part.points, prices.by_student)
        self._pools = pools.Pools(self._market, part.spare)
        self._keys = random.integers(2**62, size=len(part.students))[part.twin_group]
        self._order = _order_of_teams(part)
        self._drafts = Drafts(
            team_of=np.full((1, len(part.students)), UNSEATED, np.int16),
            costs=np.zeros(1),
            rest=np.zeros((1, part.points.shape[1])),
            left=part.marks.sum(axis=0, dtype=np.int16)[None],
            spare=part.spare[None],
        )
        # More about each draft: a hash of who is seated, and the pairs that loom, with their cost.
        self._fingerprints = np.zeros(1, np.int64)
        self._inside, self._looming = pairs.inside_other_teams(part), np.zeros(1)

    def run(self, budget: Budget, deadline: float) -> Ints | None:
        """Return each student's team, or None at a dead end or the end of the budget.

        The beam is as wide as lets it end at the deadline, which is a share of the budget.
        """
        efforts = np.linspace(1, np.sqrt(EFFORT_RISE), len(self._order)) ** 2
        efforts[-1] = 1  # the last team is whoever is left
        planned = budget.work_until(deadline) * efforts / efforts.sum()
        for turn, vacancy in enumerate(_vacancies(self._part, self._order)):
            if budget.used >= 1:
                return None
            fair = budget.work_until(deadline) * efforts[turn] / efforts[turn:].sum()
            budget.spend(self._fill(turn, vacancy, int(max(fair, LEAST_SHARE * planned[turn]))))
            if not len(self._drafts.costs):
                return None
        teams: Ints = self._part.teams[self._order[self._drafts.team_of[0]]]
        return teams

    def _fill(self, turn: int, vacancy: Vacancy, allowance: int) -> int:
        """Add a team to the drafts, and keep as many as the work allows. Return the work done."""
        students, unseated = len(self._keys), int(self._part.seats[self._order[turn:]].sum())
        per_candidate = PER_CANDIDATE
        if self._pair_price:
            per_candidate += PER_CANDIDATE_AND_STUDENT * students
            per_candidate += PER_CANDIDATE_AND_BOX * self._inside.shape[1]
        per_draft = pools.work_per_draft(students, unseated, vacancy.seats)
        affordable = int(allowance / (per_draft + CANDIDATES_PER_DRAFT * per_candidate))
        width = max(min(affordable, MOST_DRAFTS, MOST_GROWTH * len(self._drafts.costs)), 1)

        leaders = self._leaders(turn, vacancy)
        pool, listing = self._pools.for_drafts(vacancy, self._drafts, leaders, allowance // 2)
        found = candidates.cheapest(
            self._market,
            vacancy,
            self._drafts,
            leaders,
            most=int(CANDIDATES_PER_DRAFT * width) + 1,
            work_limit=2 * allowance // 3,
            pool=pool,
        )
        self._advance(turn, vacancy, found.candidates, width)
        return PER_TEAM_FILLED + listing + found.work + per_candidate * len(found.candidates.costs)

    def _leaders(self, turn: int, vacancy: Vacancy) -> Ints:
        drafts = self._drafts
        if _is_led_already(self._part)[self._order[turn]]:
            return np.full(len(drafts.costs), NO_LEADER)
        may_join = quotas.may_join(vacancy.quotas, drafts.left[0], drafts.spare[0])
        may_lead = (drafts.team_of == UNSEATED) & may_join
        return np.where(may_lead.any(axis=1), may_lead.argmax(axis=1), NO_LEADER)

    def _advance(self, turn: int, vacancy: Vacancy, found: Candidates, width: int) -> None:
        """Replace the drafts by the best candidates that leave different students unseated."""
        part, old = self._part, self._drafts
        team_of = old.team_of[found.drafts]
        np.put_along_axis(team_of, found.members, turn, axis=1)
        costs = found.costs
        if self._pair_price:
            costs = costs + self._cost_of_pairs(turn, team_of, found)
        fingerprints = self._fingerprints[found.drafts] + _total(self._keys, found.members)
        best_first = np.argsort(costs, kind="stable")
        _, firsts = np.unique(fingerprints[best_first], return_index=True)
        kept = best_first[np.sort(firsts)[:width]]

        parents, members = found.drafts[kept], found.members[kept]
        rest = old.rest[parents] - vacancy.held - _total(part.points, members)
        counts = _total(part.marks, members)
        misses = vacancy.quotas.misses[np.arange(counts.shape[1]), counts]
        self._drafts = Drafts(
            team_of=team_of[kept],
            costs=costs[kept] - vacancy.rest_share * np.square(rest).sum(axis=1),
            rest=rest,
            left=old.left[parents] - counts,
            spare=np.maximum(old.spare[parents] - misses, 0),
        )
        self._fingerprints = fingerprints[kept]
        if self._pair_price:
            self._inside, self._looming = self._inside[kept], self._looming[kept]

    def _cost_of_pairs(self, turn: int, team_of: Int16s, found: Candidates) -> NDArray[np.float64]:
        """What dominance adds to each candidate. Leaves its tables with a row per candidate."""
        filled, later = self._order[: turn + 1], self._order[turn + 1 :]
        formed, self._inside = pairs.after_adding(
            self._part, filled, team_of, found.members, self._inside[found.drafts]
        )
        before = self._looming[found.drafts]
        risks = pairs.looming(self._inside, self._part.seats[later])
        self._looming = np.minimum(self._looming_price * risks, self._pair_price)
        return self._pair_price * formed + self._looming - before


def _total(by_student: NDArray[Number], members: Int16s) -> NDArray[Number]:
    """Add up a value over the members of each team."""
    totals: NDArray[Number] = by_student.take(members.T, axis=0).sum(axis=0, dtype=by_student.dtype)
    return totals


def _is_led_already(part: Part) -> Flags:
    """Say for each team whether it holds a student with scores, who then is its leader."""
    return part.answered > part.seats


def _order_of_teams(part: Part) -> Ints:
    """Teams that have a leader go first, and the others as their present leaders would choose.

    Swaps have already found which sizes suit the students who are far from the mean.
    """
    return np.lexsort((part.first_student, ~_is_led_already(part)))


def _vacancies(part: Part, order: Ints) -> list[Vacancy]:
    """What each team asks for, given those that come after it."""
    later_misses = np.full((len(part.spare), len(part.students) + 1), quotas.IMPOSSIBLE, np.int16)
    later_misses[:, 0] = later_misses[part.tolerance > 0] = 0
    later_answered = 0
    vacancies = []
    for team in order[::-1]:
        seats, answered = int(part.seats[team]), int(part.answered[team])
        misses = part.misses[team, :, : seats + 1].copy()
        vacancies.append(
            Vacancy(
                seats=seats,
                held=part.held_points[team],
                share=1 / answered,
                rest_share=1 / later_answered if later_answered else 0.0,
                quotas=quotas.Quotas(
                    part.marks, misses, later_misses, part.rule_of, part.tolerance
                ),
            )
        )
        later_misses = quotas.with_one_more_team(later_misses, misses, part.tolerance)
        later_answered += answered
    return vacancies[::-1]
