"""Giving every student a team, one section after another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from teamloom.language.languages import Language
from teamloom.model import names
from teamloom.model.changes import Reason
from teamloom.model.history import History, Hold
from teamloom.model.teams import Assignment, Team
from teamloom.planning import conflicts
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.form_teams import form_teams
from teamloom.planning.keep_teams import keep_teams
from teamloom.planning.projects import forming, upkeep
from teamloom.planning.projects.team_projects import TeamProjects
from teamloom.planning.sections import Section

_RUNS_TO_DIFFER_FROM = 4


class Freedom(Enum):
    """How much a run may change."""

    KEEP = auto()
    AFRESH = auto()
    OTHER_TEAMS = auto()
    """Afresh, and unlike the recent teams even if the input is the same."""


class Placed(NamedTuple):
    """Sections with tonight's teams, and how many moves were made by choice."""

    sections: list[Section]
    optional_moves: int = 0
    ranks_were_cut_short: bool = False
    """Whether the search for the best ranks stopped at its limit."""

    @property
    def members(self) -> list[Assignment]:
        """Those of every section."""
        return [member for section in self.sections for member in section.members]

    @property
    def teams(self) -> tuple[Team, ...]:
        """Those of every section."""
        return tuple(team for section in self.sections for team in section.teams())


def by_own_section(
    enrolment: Enrolment, history: History, freedom: Freedom
) -> dict[str | None, list[Assignment]]:
    """Apply the pins of Team rules, and take students out of other sections' teams."""
    pins = enrolment.written_pins
    groups = defaultdict(list)
    for member in enrolment.members:
        section = member.student.section
        if pin := pins.get(member.key):
            by_hand = member.pin if member.team == pin.team else None
            member = replace(member.moved_to(pin.team, Reason.PINNED), pin=by_hand or pin)
        elif not member.pin and history.sections.get(member.team or "", section) != section:
            member = member.moved_to(None, _why_out_of_section(member, history, freedom))
        groups[section].append(member)
    return groups


def assign(
    sections: Sequence[Section],
    enrolment: Enrolment,
    history: History,
    freedom: Freedom,
    max_moves: int,
    language: Language,
) -> Placed:
    """Form each section's teams, or keep them. Raises InputError if hard rules cannot hold."""
    afresh = freedom != Freedom.KEEP
    owners, rules = _owners(sections, history, afresh), enrolment.rules
    conflicts.refuse_contradictions(rules, owners, {s.name: s.sizing.largest for s in sections})
    taken = [*owners, *history.renamed, *(rule.team for rule in rules)]
    fresh_names = names.unused(taken, history.sections, language)
    unsettled = _with_turnover(sections, enrolment, history)
    moves_left, projects = max_moves, sections[0].projects
    known = {one.name: {t for t, name in owners.items() if name == one.name} for one in sections}
    to_form = {
        one.name: one
        for one in sections
        if afresh or known[one.name].isdisjoint(member.team for member in one.members)
    }
    to_keep = [section for section in sections if section.name not in to_form]
    drafts, was_cut_short = forming.drafts(list(to_form.values()), to_keep, projects, owners)

    placed = list(sections)
    # Drafts count on the places that are free now, so they take theirs before any new team can.
    for number, section in sorted(enumerate(sections), key=lambda one: one[1].name not in drafts):
        others = placed[:number] + ([] if afresh else placed[number + 1 :])
        section = replace(_with_rivals(section, others), projects=projects)
        old_names = known[section.name]
        unlike = _recent_teams(section, history) if freedom == Freedom.OTHER_TEAMS else ()
        if draft := drafts.get(section.name):
            members, projects = forming.balanced(section, draft, old_names, fresh_names, unlike)
        elif section.name in to_form:
            members = form_teams(section, old_names, fresh_names, unlike)
        else:
            allowed = moves_left if section.name in unsettled else 0
            members, projects, optional_moves = keep_teams(section, history, fresh_names, allowed)
            moves_left -= optional_moves
        placed[number] = replace(section, members=members)
    return Placed(with_projects(placed, projects), max_moves - moves_left, was_cut_short)


def with_projects(sections: Sequence[Section], projects: TeamProjects) -> list[Section]:
    """The sections, all knowing the projects of their teams as they now stand."""
    members = (member for section in sections for member in section.members)
    projects = upkeep.brought_up_to_date(projects, members)
    return [replace(section, projects=projects) for section in sections]


def _why_out_of_section(member: Assignment, history: History, freedom: Freedom) -> Reason:
    if history.students[member.key].section != member.student.section:
        return Reason.CHANGED_SECTION
    return Reason.TEAM_IN_OTHER_SECTION if freedom == Freedom.KEEP else Reason.REGROUPED


def _recent_teams(section: Section, history: History) -> list[list[str | None]]:
    pasts = [history.students[member.key] for member in section.members]
    runs = range(min(len(history.runs), _RUNS_TO_DIFFER_FROM))
    return [[past.team_in_run(back) for past in pasts] for back in runs]


def _with_rivals(section: Section, others: Sequence[Section]) -> Section:
    return replace(section, rivals=[team for other in others for team in other.team_scores()])


def _owners(sections: Sequence[Section], history: History, afresh: bool) -> dict[str, str | None]:
    """Each team name's section. A regrouping frees the names of sections that are gone."""
    current = {section.name for section in sections}
    return {team: name for team, name in history.sections.items() if name in current or not afresh}


def _with_turnover(
    sections: Sequence[Section], enrolment: Enrolment, history: History
) -> set[str | None]:
    """The sections with optional moves. Late answers alone unlock none, nor do restored teams."""
    if history.hold == Hold.RESTORED:
        return set()
    arrivals = [member for section in sections for member in section.members if member.team is None]
    left = [history.students[member.key].present_team for member in (*enrolment.gone, *arrivals)]
    return {m.student.section for m in arrivals} | {history.sections.get(t) for t in left if t}
