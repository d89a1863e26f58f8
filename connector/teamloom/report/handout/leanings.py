"""What each team leans towards, and what it may lack.

Both lists are kept short. Otherwise their lengths would tell how many of the team answered.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from teamloom.model.teams import Team
from teamloom.planning.team_scores import TeamScores
from teamloom.report import strengths
from teamloom.report.handout.lots import lot
from teamloom_solver.arrays import Flags, Floats

_MOST_TOWARDS, _MOST_LACKING = 3, 2


class Leanings(NamedTuple):
    """Profiles, the most marked first."""

    towards: Sequence[str]
    """Members' highest profiles, and then the team's highest. Nobody need be strong in them."""
    lacking: Sequence[str]
    """Nobody in the team is known to be strong in these."""


def leanings(teams: Sequence[Team], profiles: Sequence[str]) -> Iterator[Leanings]:
    """Those of each team. Where nobody answered they go by lot, since a blank would say so."""
    scores = TeamScores(teams)
    numbers = {team.name: number for number, team in enumerate(scores.teams)}
    for team in teams:
        if (number := numbers.get(team.name)) is not None:
            yield _of_team(team, profiles, scores.gaps[number], scores.covered[number])
        else:
            first_key = min((member.key for member in team.members), default=0)
            gaps = np.array([lot(first_key, profile) for profile in profiles])
            yield _of_team(team, profiles, gaps, np.zeros(len(profiles), np.bool_))


def _of_team(team: Team, profiles: Sequence[str], gaps: Floats, covered: Flags) -> Leanings:
    """Neither list takes more than half of the profiles."""
    half = max(len(profiles) // 2, 1)
    lowest_first = np.argsort(gaps, kind="stable")
    lacking = [profiles[n] for n in lowest_first if not covered[n]][: min(_MOST_LACKING, half)]
    ranked = [*strengths.commonest(team, profiles), *(profiles[n] for n in reversed(lowest_first))]
    towards = [profile for profile in dict.fromkeys(ranked) if profile not in lacking]
    return Leanings(towards[: min(_MOST_TOWARDS, half)], lacking)
