"""Balance team by team: the means as a heat map, and what each team lacks."""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby

import numpy as np

from teamloom.model.plan import Plan
from teamloom.model.teams import Team
from teamloom.report import theme
from teamloom.report.analysis import Analysis
from teamloom.report.page import Page
from teamloom.report.points import Points
from teamloom.spreadsheets.tabs import Area, Cell, HeatScale
from teamloom.support.wording import listed

# In characters. With the eight profiles, all of these together print at 9 points or more on A4.
_NAME_WIDTH, _COUNT_WIDTH, _NOTES_WIDTH = 14, 10, 26
_NARROWEST_PROFILE, _WIDEST_PROFILE = 10, 16
# These print on the page of the heading, so that a small table is not split.
_TEAMS_KEPT_TOGETHER = 12
_LEGEND = (
    "The mean score on each profile. White is the class mean, blue above and orange below. The "
    "paler the table, the more alike the teams."
)


class TeamTable:
    """It has only the columns that have something to say."""

    def __init__(self, plan: Plan, analysis: Analysis | None) -> None:
        self._plan, self._analysis = plan, analysis
        self._number_of = {t.name: n for n, t in enumerate(analysis.teams if analysis else ())}
        self._profiles = analysis.profile_labels if analysis else []
        self._points = Points(analysis) if analysis else None
        self._notes = {team.name: " ".join(self._notes_on(team)) for team in plan.teams}
        self._has_notes = any(self._notes.values())
        all_answered = all(m.student.scores for team in plan.teams for m in team.members)
        self._counts = ("Students",) if all_answered else ("Students", "Answered")

    @property
    def widths(self) -> list[float]:
        """A profile's name may wrap between its words."""
        longest = (max(map(len, profile.split()), default=0) for profile in self._profiles)
        return [
            _NAME_WIDTH,
            *[_COUNT_WIDTH] * len(self._counts),
            *(min(max(letters + 1, _NARROWEST_PROFILE), _WIDEST_PROFILE) for letters in longest),
            *[_NOTES_WIDTH] * self._has_notes,
        ]

    def add(self, page: Page) -> tuple[int, list[HeatScale]]:
        """Add the table. Returns the row of its header, and its heat map."""
        page.gap()
        page.start_block()
        page.line("Team by team", theme.HEADING)
        if self._analysis:
            page.line(_LEGEND, theme.NOTE)
        top = len(page.rows)
        centred = (Cell(title, theme.HEADER_CENTRED) for title in (*self._counts, *self._profiles))
        page.add(*theme.header("Team"), *centred, *theme.header("Notes") * self._has_notes)
        page.add(*self._row("Whole class", self._plan.teams))
        sections = [list(some) for _, some in groupby(self._plan.teams, lambda one: one.section)]
        first_teams = {team.name for team in self._plan.teams[:_TEAMS_KEPT_TOGETHER]}
        for teams in sections:
            for team in teams:
                if team.name not in first_teams:
                    page.start_block()
                if team is teams[0] and len(sections) > 1:
                    name = f"Section {team.section}" if team.section else "No section"
                    page.add(*self._row(name, teams))
                page.add(*self._row(team.name, [team], is_team=True))
        return top, list(self._heat(top + 1, len(page.rows) - 1))

    def _row(self, name: str, teams: Sequence[Team], *, is_team: bool = False) -> list[Cell]:
        members = [member for team in teams for member in team.members]
        scores = [member.student.scores for member in members if member.student.scores]
        counts = (len(members), len(scores))[: len(self._counts)]
        means = [Cell(None, theme.DECIMAL)] * len(self._profiles)
        if scores and self._points:
            means = list(map(self._points.mean_cell, np.mean(scores, axis=0)))
        notes = Cell(self._notes[name] if is_team else None, theme.QUIET)
        return [
            Cell(name, theme.LABEL if is_team else theme.GROUP_LABEL),
            *(Cell(count, theme.WHOLE) for count in counts),
            *means,
            *[notes] * self._has_notes,
        ]

    def _notes_on(self, team: Team) -> Iterator[str]:
        analysis, number = self._analysis, self._number_of.get(team.name)
        if analysis is None or number is None:
            yield "No answers yet."
        else:
            if lacking := list(compress(self._profiles, ~analysis.covered[number])):
                yield f"Nobody strong in {listed(lacking, most=len(lacking), last='or')}."
            if team.name in analysis.dominators:
                yield f"Dominated by {dominators_of(team.name, analysis)}."
        yield from (f"Not met: {c.title}." for c in self._plan.checks if team.name in c.broken_in)

    def _heat(self, top: int, bottom: int) -> Iterator[HeatScale]:
        """Full colour is a standard deviation of the students away, so even teams look pale."""
        columns = self._analysis.scores.T if self._analysis else ()
        for column, scores in enumerate(columns, 1 + len(self._counts)):
            middle, spread = float(scores.mean()), float(scores.std()) or 1.0
            stops = (
                (round(middle - spread, 6), theme.HEAT_LOW),
                (round(middle, 6), theme.WHITE),
                (round(middle + spread, 6), theme.HEAT_HIGH),
            )
            yield HeatScale(Area(top, column, bottom, column), stops)


def dominators_of(team: str, analysis: Analysis) -> str:
    """The teams that dominate one, as a list."""
    some, total = analysis.dominators[team]
    return listed([*some, f"{total - len(some):,} more"] if total > len(some) else some)
