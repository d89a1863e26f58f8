"""All of a run's tabs together, and whether they need writing at all."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from teamloom import __version__
from teamloom.config.tabs import Tabs
from teamloom.model.codes import Code
from teamloom.model.cohort import Cohort
from teamloom.model.findings import Finding
from teamloom.model.phases import Phase
from teamloom.model.plan import Plan
from teamloom.model.teams import Team
from teamloom.model.troubles import Troubles, as_findings
from teamloom.report import round_cells, suggested_swaps, team_columns, theme
from teamloom.report.analysis import Analysis
from teamloom.report.attention import attention_tab
from teamloom.report.balance.tab import balance_tab
from teamloom.report.changes import changes_tab
from teamloom.report.handout.contacts import contact_findings
from teamloom.report.handout.content import Handouts, HandoutSettings, handouts
from teamloom.report.profiles import profiles_tab
from teamloom.report.settings import SettingsSheet
from teamloom.report.shortages import shortages
from teamloom.report.team_info import TeamInfoList
from teamloom.report.team_rules import team_rules_tab
from teamloom.report.team_sheets import team_sheets
from teamloom.report.teams import TeamsList
from teamloom.spreadsheets.tabs import Placement, Tab, TabUpdate
from teamloom.storage import round_note, state_tab, tab_kinds
from teamloom.storage.ownership import Ownership
from teamloom.storage.state import State, Written
from teamloom.storage.state_tab import Choices, ListOf
from teamloom.storage.tab_kinds import TabKind
from teamloom.support.wording import counted

_SHARED = (TabKind.TEAMS, TabKind.CHANGES, TabKind.TEAM_RULES, TabKind.TEAM_INFO, TabKind.SETTINGS)
"""The admin may write in these."""
_MAY_BE_RENAMED = (TabKind.TEAM_RULES, TabKind.TEAM_INFO)
_LOGGED = (
    *(Code.CORRECTED, Code.PIN_UNCLEAR, Code.TABS_RECOVERED, Code.RULES_LOST),
    *(Code.SETTING_CHANGED, Code.SETTING_CLEARED, Code.SETTING_MISPLACED),
    *(Code.REQUEST_DONE, Code.PUSH_DECLINED, Code.ROUND_BEGAN, Code.ROUND_RESTORED),
    *(Code.PROJECT_SET, Code.PROJECT_LET_GO),
    *suggested_swaps.REFUSALS,
)
"""These go in Changes too, since the next write takes them out of Attention."""


class RoundChange(NamedTuple):
    """What a write that changes the round does besides."""

    archive: Placement
    edits: Mapping[str, round_cells.Edits]
    """By the kind of tab."""


@dataclass(frozen=True)
class Report:
    """Tonight's plan, ready to be laid out in the spreadsheet that it was read from."""

    plan: Plan
    analysis: Analysis | None
    covers_profiles: bool
    cohort: Cohort
    teams_list: TeamsList
    info_list: TeamInfoList
    settings: SettingsSheet
    settings_findings: Sequence[Finding]
    choices: Choices
    troubles: Troubles
    ownership: Ownership
    course_name: str
    tabs: Tabs
    handout_settings: HandoutSettings
    round_change: RoundChange | None = None

    @cached_property
    def handouts(self) -> Handouts:
        """What students are told, here and in their copy."""
        plan = self.plan
        return handouts(self._shown_teams, plan.profiles, plan.labels, self.handout_settings)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """All that Attention is to list, but for what the write itself will clear."""
        own = (*self.ownership.findings(), *self.plan.findings, *self.cohort.findings)
        swaps_name = self._names.get(TabKind.SUGGESTED_SWAPS, "")
        swaps = suggested_swaps.pointer(self.plan.suggestions or (), swaps_name)
        of_settings = (*self.settings_findings, *self.settings.misplaced())
        scarce = shortages(self.analysis) if self.analysis and self.covers_profiles else ()
        info_headers, info_name = self.info_list.info.tab.headers, self._names[TabKind.TEAM_INFO]
        misplaced = team_columns.pointer(self.teams_list, info_headers.values(), info_name)
        on_contacts = contact_findings(self._shown_teams)
        taken = self._taken_names()
        return (*of_settings, *own, *scarce, *swaps, *misplaced, *on_contacts, *taken)

    @cached_property
    def cleared(self) -> tuple[Finding, ...]:
        """The admin's entries that a write will clear."""
        return tuple(self.ownership.overwritten())

    @property
    def is_published(self) -> bool:
        """Whether the spreadsheet already says all of this."""
        stored = self.ownership.state
        return (
            stored is not None
            and not self.ownership.is_recovered
            and stored.history == self.plan.history
            and stored.digest == self._digest
            and (stored.entries, stored.troubles) == (self.settings.entries, self.troubles)
            and self.settings.is_current
            and self.ownership.present() == self._names
            and self.teams_list.is_current
            and self.info_list.is_current
            and not any(one.code in suggested_swaps.REFUSALS for one in self.findings)
        )

    def update(self, now: datetime) -> TabUpdate:
        """Lay out every tab. ``now`` is in the course's time zone."""
        tabs = list(self._tabs(f"{now:%Y-%m-%d %H:%M}"))
        tabs.append(self._state_tab(tabs, now))
        present = self.ownership.present()
        archives = []
        if change := self.round_change:
            tabs = [round_cells.with_edits(tab, change.edits.get(tab.kind, {})) for tab in tabs]
            archives.append(change.archive)
        return TabUpdate(
            [*archives, *(Placement(t, self._names[t.kind], present.get(t.kind)) for t in tabs)],
            retired=[name for kind, name in present.items() if kind not in self._names],
            palette=theme.PALETTE,
        )

    def _tabs(self, when: str) -> Iterator[Tab]:
        plan, hidden = self.plan, self._names[TabKind.STATE]
        title = self.course_name + (" (draft)" if plan.phase == Phase.DRAFT else "")
        yield self.teams_list.tab(hidden)
        yield team_sheets(TabKind.TEAM_SHEETS, self.handouts)
        about, projects = list(self._about(when)), self.cohort.projects
        yield balance_tab(plan, self.analysis, f"Balance: {title}", about, projects)
        yield profiles_tab(plan)
        yield attention_tab([*as_findings(self.troubles), *self._for_the_admin, *self.cleared])
        if self._has_swaps_tab:
            yield suggested_swaps.suggested_swaps_tab(plan.suggestions, plan.labels, title)
        logged = [*self.cleared, *(one for one in self._for_the_admin if one.code in _LOGGED)]
        yield changes_tab(plan, self.ownership.tab(TabKind.CHANGES), when, logged)
        yield self.info_list.tab()
        if not self.ownership.tab(TabKind.TEAM_RULES):
            yield team_rules_tab(hidden, plan.history.written_rules or ())
        if not self.settings.is_current:
            yield self.settings.tab(hidden)
        for page in self.handouts.pages if self.tabs.per_team else ():
            yield team_sheets(tab_kinds.of_team(page.team), replace(self.handouts, pages=[page]))

    @cached_property
    def _shown_teams(self) -> list[Team]:
        return [team.without_leavers() for team in self.plan.teams]

    @property
    def _has_swaps_tab(self) -> bool:
        """Once made, it stays: the admin's formulas or notes may depend on it."""
        is_there = self.ownership.tab(TabKind.SUGGESTED_SWAPS) is not None
        return is_there or self.plan.suggestions is not None

    @cached_property
    def _for_the_admin(self) -> list[Finding]:
        """In the spreadsheet, a remedy is a cell of Settings rather than a key or a flag."""
        return [finding.worded_for(self.settings.cells) for finding in self.findings]

    @cached_property
    def _teams_with_tabs(self) -> dict[str, Team]:
        teams = self.plan.teams if self.tabs.per_team else ()
        return {tab_kinds.of_team(team.name): team for team in teams}

    @cached_property
    def _names(self) -> dict[str, str]:
        own = {kind: team.name for kind, team in self._teams_with_tabs.items()}
        wanted = {**self.ownership.wanted, **own}
        if not self._has_swaps_tab:
            del wanted[TabKind.SUGGESTED_SWAPS]
        return self.ownership.names_for(wanted)

    def _state_tab(self, tabs: Sequence[Tab], now: datetime) -> Tab:
        written = {kind: Written(name) for kind, name in self._names.items()}
        written |= {t.kind: as_written(t, self._names[t.kind], self.ownership) for t in tabs}
        columns, entries = self.teams_list.lasting_columns, self.settings.entries
        state = State(self.plan.history, written, columns, self._digest, entries, self.troubles)
        return state_tab.to_tab(state, now, self.choices)

    def _about(self, when: str) -> Iterator[str]:
        if (present := self.plan.history.round).number > 1:
            yield round_note.note(present)
        newest = self.cohort.newest_response
        yield (
            f"Written on {when} by Teamloom {__version__}, from "
            f"{counted(self.cohort.response_count, 'response')}"
            + (f", the newest from {newest:%Y-%m-%d %H:%M}." if newest else ".")
        )
        yield from (source.worded_for(self.settings.cells) for source in self.cohort.sources)

    def _taken_names(self) -> Iterator[Finding]:
        for kind, wanted in self.tabs.names().items():
            name = self._names[kind]
            if name.casefold() != wanted.casefold() and kind not in _MAY_BE_RENAMED:
                yield Finding.of(Code.TAB_NAME_TAKEN, wanted=wanted, name=name, kind=kind)

    @cached_property
    def _digest(self) -> str:
        plan, cohort = self.plan, self.cohort
        shown = (
            (__version__, self.course_name, plan.phase.value, plan.profiles),
            plan.labels.spellings,
            [
                (m.identity, m.student.scores, m.student.section, m.team, m.pin is not None)
                for m in plan.members
            ],
            self.handout_settings,
            [(project.name, project.teams) for project in cohort.projects],
            [member.student.ranking for member in plan.members if cohort.projects],
            [member.key for member in plan.members if not member.enrolled],
            [(check.title, sorted(check.broken_in)) for check in plan.checks],
            *([plan.wishes, plan.history.wish_cost] if plan.wishes else ()),
            [str(finding) for finding in self._for_the_admin if not finding.code.value.once],
            (list(map(str, cohort.sources)), cohort.response_count, cohort.newest_response),
            (self.choices[ListOf.TABS], self.choices[ListOf.COLUMNS]),
        )
        return hashlib.sha256(ascii(shown).encode()).hexdigest()


def as_written(tab: Tab, name: str, ownership: Ownership) -> Written:
    """What the state is to remember of a tab that is about to be published."""
    old = ownership.tab(tab.kind)
    is_patched = old is not None and tab.patch is not None and tab.patch.is_required
    corner = old.cell(0, 0) if old and is_patched else tab.rows[0][0].value
    extent = () if tab.kind in _SHARED else (len(tab.rows), tab.column_count)
    return Written(name, str(corner), *extent)
