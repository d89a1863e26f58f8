"""All of a run's tabs together, and whether they need writing at all."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from teamloom import __version__, state
from teamloom.config.course import Course
from teamloom.intake.model import Cohort, Notice
from teamloom.intake.teams_tab import TeamsTab
from teamloom.ownership import Ownership
from teamloom.planning.model import Phase, Plan, Team
from teamloom.report import lists, teams, theme
from teamloom.report.analysis import analyse
from teamloom.report.balance import balance_tab
from teamloom.report.team_rules import team_rules_tab
from teamloom.report.team_sheets import team_sheets
from teamloom.spreadsheets.tabs import Carried, Edition, Placement, Tab
from teamloom.wording import counted


class Report:
    """Tonight's plan, ready to be laid out in the spreadsheet that it was read from."""

    def __init__(
        self, plan: Plan, cohort: Cohort, course: Course, ownership: Ownership, old_teams: TeamsTab
    ) -> None:
        self._plan, self._cohort, self._course = plan, cohort, course
        self._ownership, self._old_teams = ownership, old_teams
        self._own_tabs = {_role(team): team for team in plan.teams if course.tabs.per_team}
        wanted = course.tabs.names() | {role: team.name for role, team in self._own_tabs.items()}
        self._names = ownership.names_for(wanted | {state.ROLE: state.TAB_NAME})
        self.events = (*ownership.events, *plan.events)
        self.notices = (*plan.notices, *cohort.notices, *self._taken_names(course.tabs.names()))

    @property
    def is_published(self) -> bool:
        """Whether the spreadsheet already says all of this."""
        stored = self._ownership.state
        return (
            stored is not None
            and stored.memory == self._plan.memory
            and stored.digest == self._digest()
            and self._ownership.present() == self._names
            and teams.is_current(self._plan, self._old_teams)
        )

    def edition(self, now: datetime) -> Edition:
        """Lay out every tab."""
        plan, own = self._plan, self._ownership
        when = f"{now.astimezone(self._course.schedule.zone):%Y-%m-%d %H:%M}"
        title = self._course.name + (" (draft)" if plan.phase == Phase.DRAFT else "")
        student_list, team_list = ((self._names[state.ROLE], n) for n in state.LIST_COLUMNS)
        cleared = list(own.overwritten())
        tabs = [
            teams.teams_tab(plan, self._old_teams, team_list),
            team_sheets("team_sheets", plan.teams, plan.profiles, f"Teams: {title}"),
            balance_tab(plan, analyse(plan), f"Balance: {title}", list(self._about(when))),
            lists.profiles_tab(plan),
            lists.attention_tab((*self.notices, *self.events, *cleared)),
            lists.changes_tab(plan, own.tab("changes"), when, cleared),
            *([] if own.tab("team_rules") else [team_rules_tab(student_list, team_list)]),
            *(
                team_sheets(role, [team], plan.profiles, title)
                for role, team in self._own_tabs.items()
            ),
        ]
        tabs.append(self._state_tab(tabs, now))
        present = own.present()
        return Edition(
            [Placement(tab, self._names[tab.role], present.get(tab.role)) for tab in tabs],
            retired=[name for role, name in present.items() if role not in self._names],
            palette=theme.PALETTE,
        )

    def _state_tab(self, tabs: list[Tab], now: datetime) -> Tab:
        plan = self._plan
        written = {role: state.Written(name) for role, name in self._names.items()}
        for tab in tabs:
            is_shared = tab.moves is not None or tab.role == "team_rules"
            extent = () if is_shared else (len(tab.rows), tab.column_count)
            corner = tab.rows[0][0].value
            if isinstance(corner, Carried) and (old := self._ownership.tab(tab.role)):
                corner = str(old.cell(corner.from_row, 0))
            written[tab.role] = state.Written(self._names[tab.role], str(corner), *extent)
        stored = state.State(
            memory=plan.memory,
            tabs=written,
            columns=tuple(teams.layout(plan, self._old_teams)),
            digest=self._digest(),
        )
        people = [student.person for student in self._cohort.students]
        uses = Counter(person.label for person in people)
        choices = [p.label if uses[p.label] == 1 else p.email or p.id or p.label for p in people]
        return state.to_tab(stored, now, sorted(choices), [team.name for team in plan.teams])

    def _about(self, when: str) -> Iterator[str]:
        cohort = self._cohort
        newest = (
            f", the newest from {cohort.newest_response:%Y-%m-%d %H:%M}"
            if cohort.newest_response
            else ""
        )
        yield (
            f"Written on {when} by Teamloom {__version__}, from "
            f"{counted(cohort.response_count, 'response')}{newest}."
        )
        yield from cohort.sources
        yield "Method: the tabu search of Dias & Borges (2017), doi:10.1080/03043797.2017.1296411."

    def _taken_names(self, wanted: dict[str, str]) -> Iterator[Notice]:
        for role, name in wanted.items():
            if self._names[role].casefold() != name.casefold() and role != "team_rules":
                what = f'A tab of yours is named "{name}", so ours is "{self._names[role]}".'
                yield Notice("Tab name", "", what, f"To choose another name, set tabs.{role}.")

    def _digest(self) -> str:
        plan, cohort = self._plan, self._cohort
        shown = (
            (__version__, self._course.name, plan.phase.value, plan.profiles),
            [
                (m.person, m.student.scores, m.student.section, m.team, m.is_fixed)
                for m in plan.members
            ],
            [(check.title, sorted(check.broken_in)) for check in plan.checks],
            (self.notices, cohort.sources, cohort.response_count, cohort.newest_response),
        )
        return hashlib.sha256(ascii(shown).encode()).hexdigest()


def _role(team: Team) -> str:
    return f"team_{hashlib.sha256(ascii(team.name).encode()).hexdigest()[:10]}"
