"""The result in plain words, and in points that a lecturer can check against the team means."""

import math
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from teamloom.report import evenness
from teamloom.report.analysis import Analysis
from teamloom.report.evenness import Grade
from teamloom.report.points import Points
from teamloom.support.wording import counted, listed

_OPENINGS = {
    Grade.IDENTICAL: "The teams are evenly matched: all have the same average on every profile.",
    Grade.VERY_EVEN: "The teams are very evenly matched.",
    Grade.EVEN: "The teams are evenly matched.",
    Grade.SECTIONS_DIFFER: "The teams are alike within each section, but the sections differ.",
    Grade.FEW_FAR_OFF: "Most teams are alike, but {far_off} far from the class's mean.",
    Grade.UNEVEN: "The teams are more alike than random ones, but they still differ.",
    Grade.LIKE_RANDOM: "The teams are no more alike than if students had been drawn at random.",
}
_GOOD_GRADES = (Grade.IDENTICAL, Grade.VERY_EVEN, Grade.EVEN)
# Below this share of the typical gap, a bound may say more about itself than about the teams.
_INFORMATIVE = 0.7
# The sections' own gap is mentioned from this share of the typical gap.
_NOTABLE = 0.5


class Verdict(NamedTuple):
    """A few sentences for someone who has never heard of DBI."""

    headline: str
    details: tuple[str, ...] = ()
    is_good: bool = False


def in_brief(analysis: Analysis | None) -> str:
    """The verdict in a few words, for a list of courses."""
    if analysis is None or len(analysis.teams) == 1:
        return "Too few answers to judge"
    parts = [evenness.grade(analysis).value]
    if evenness.has_decayed(analysis):
        parts.append("less even than before")
    if dominated := analysis.measures.dominated_teams:
        parts.append(f"{counted(dominated, 'team')} dominated")
    return ", ".join(parts)


def verdict(analysis: Analysis | None) -> Verdict:
    """The verdict in full."""
    if analysis is None:
        return Verdict("Nobody in a team has answered yet, so there is no balance to judge.")
    if len(analysis.teams) == 1:
        alone = "Only one team has answers, so there is nothing to compare it with."
        return Verdict(alone, is_good=True)
    grade, points = evenness.grade(analysis), Points(analysis)
    far_off = list(compress(analysis.teams, evenness.far_off(analysis, analysis.gaps)))
    names = listed((team.name for team in far_off), most=3)
    headline = _OPENINGS[grade].format(far_off=f"{names} {'is' if len(far_off) == 1 else 'are'}")
    details = (
        *(() if grade == Grade.IDENTICAL else _gaps(analysis, points)),
        *_decay(analysis, points),
        _completeness(analysis),
        _dominance(analysis),
    )
    has_flaw = analysis.measures.dominated_teams or evenness.has_decayed(analysis)
    return Verdict(headline, details, grade in _GOOD_GRADES and not has_flaw)


def _gaps(analysis: Analysis, points: Points) -> Iterator[str]:
    yield (
        f"A typical team's mean on a profile is {points.gap(analysis.typical_gap)} points from "
        f"the class's, against {points.gap(analysis.random.typical_gap)} for random teams."
    )
    forced = analysis.typical(analysis.section_gaps)
    if forced >= _NOTABLE * analysis.typical_gap:
        within = analysis.typical(analysis.gaps - analysis.section_gaps)
        yield (
            f"The sections' own means are {points.gap(forced)} from the class's, and a typical "
            f"team is {points.gap(within)} from its section's."
        )
    yield from _proven_best(analysis, points)
    profile = int(np.abs(analysis.gaps).max(axis=0).argmax())
    means = analysis.means[:, profile]
    lowest, highest = (
        f"{points.mean(means[team])} ({analysis.teams[team].name})"
        for team in (means.argmin(), means.argmax())
    )
    yield (
        f"The widest gap is on {analysis.profile_labels[profile]}, where team means run "
        f"from {lowest} to {highest}."
    )


def _proven_best(analysis: Analysis, points: Points) -> Iterator[str]:
    least = analysis.as_gap(analysis.lower_bound)
    shape = "sizes and sections" if len(analysis.sections) > 1 else "sizes"
    proven = f"It is proven that no teams with these {shape}"
    if math.isclose(least, analysis.typical_gap, rel_tol=1e-6):
        yield f"{proven} have a smaller typical gap, even ignoring all rules."
    elif least >= _INFORMATIVE * analysis.typical_gap:
        yield (
            f"{proven} have a typical gap below {points.least_gap(least)}, even ignoring all rules."
        )


def _decay(analysis: Analysis, points: Points) -> Iterator[str]:
    before = analysis.baseline
    if before is None or not evenness.has_decayed(analysis):
        return
    since = before.late_on or "the announcement"
    has_more_answers = len(analysis.scores) > before.answered
    basis = f", with {counted(before.answered, 'answer')}" if has_more_answers else ""
    yield (
        f"Balance has decayed since {since}, when the typical gap was "
        f"{points.gap(before.gap)}{basis}."
    )


def _completeness(analysis: Analysis) -> str:
    complete, count = analysis.measures.complete_teams, len(analysis.teams)
    teams = "teams with answers" if analysis.has_silent_teams else "teams"
    if complete < count:
        share = f"{complete:,} of the {count:,} {teams} {'is' if complete == 1 else 'are'}"
    else:
        share = f"Both {teams} are" if count == 2 else f"All {count:,} {teams} are"
    return f"{share} complete, with someone strong in every profile."


def _dominance(analysis: Analysis) -> str:
    dominated = analysis.measures.dominated_teams
    subject = counted(dominated, "team is", "teams are") if dominated else "No team is"
    return f"{subject} dominated, that is, less varied than another team on every profile."
