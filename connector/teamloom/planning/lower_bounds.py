"""Lower bounds on the imbalance. They are slow to find, so the history keeps them."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from teamloom.model.teams import Team
from teamloom.planning.team_scores import TeamScores
from teamloom_solver.arrays import Floats, Ints
from teamloom_solver.bound import lower_bound

LowerBounds = Mapping[str, float]
"""The least SS_B of some students in teams of some sizes, by a digest of both."""


def updated(known: LowerBounds, teams: Sequence[Team]) -> LowerBounds:
    """Those that these teams need, found afresh only where scores or sizes have changed."""
    found = {}
    for scores, sizes in _groups(TeamScores(teams)):
        digest = _digest(scores, sizes)
        found[digest] = known[digest] if digest in known else lower_bound(scores, sizes)
    return found


def least_ss_between(scored: TeamScores, known: LowerBounds) -> float:
    """No grouping with these sections and numbers of answers per team has a smaller SS_B."""
    within = sum(known[_digest(scores, sizes)] for scores, sizes in _groups(scored))
    if _mixes_sections(scored):
        return within
    return within + float(scored.sizes @ np.square(scored.section_gaps).sum(axis=1))


def _groups(scored: TeamScores) -> Iterator[tuple[Floats, Ints]]:
    """The scores and sizes of each section, or of the class if a team mixes sections."""
    whole_class = [np.arange(len(scored.teams))]
    for teams in whole_class if _mixes_sections(scored) else scored.sections.values():
        scores = scored.scores[np.isin(scored.team_of, teams)]
        # Sorted, since who is in which team makes no difference.
        yield scores[np.lexsort(scores.T)], np.sort(scored.sizes[teams])


def _mixes_sections(scored: TeamScores) -> bool:
    return any(
        member.student.scores and member.student.section != team.section
        for team in scored.teams
        for member in team.members
    )


def _digest(scores: Floats, sizes: Ints) -> str:
    numbers = np.concatenate((sizes, scores.ravel())).astype("<f8")
    return hashlib.sha256(numbers.tobytes()).hexdigest()[:16]
