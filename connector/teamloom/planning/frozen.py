"""After the freeze, nothing moves unless the admin moves it. We only say what to do."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.teams import Assignment
from teamloom.planning import keep_teams
from teamloom.planning.edits import EditedTeams
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.sections import Section


def keep_leavers(enrolment: Enrolment, edited: EditedTeams) -> Enrolment:
    """Those who left stay in their teams until the admin deletes their row."""
    staying: list[Assignment] = []
    gone: list[Assignment] = []
    for member in enrolment.gone:
        is_removed = edited.was_cleared(member.key) or member.key in enrolment.left_out
        (staying if member.team and not is_removed else gone).append(member)
    return replace(enrolment, members=[*enrolment.members, *staying], gone=gone)


def by_team_section(enrolment: Enrolment, history: History) -> dict[str | None, list[Assignment]]:
    """Group members by the section of their team, which may no longer be their own."""
    sections, pins = dict(history.sections), enrolment.written_pins
    groups = defaultdict(list)
    for member in enrolment.members:
        own, pin = member.student.section, pins.get(member.key)
        if pin and pin.team == member.team:
            member = replace(member, pin=member.pin or pin)
        section = sections.setdefault(member.team, own) if member.team else own
        if not member.enrolled:  # a leaver has only their team's, and a restore can change that
            member = replace(member, student=replace(member.student, section=section))
        groups[section].append(member)
    return groups


def to_do(sections: Sequence[Section], enrolment: Enrolment) -> Iterator[Finding]:
    """All that a run would mend, were the teams not frozen."""
    for section in sections:
        yield from _students_out_of_place(section)
        yield from _teams_outside_limits(section)
    team_of = {member.key: member.team for section in sections for member in section.members}
    for rule in (rule for rule in enrolment.written_rules if rule.team):
        for student in rule.students:
            if team_of[student.key] != rule.team:
                yield Finding.of(Code.FROZEN_PIN, rule.place, student.identity, team=rule.team)


def _students_out_of_place(section: Section) -> Iterator[Finding]:
    for member, suggested in zip(section.members, keep_teams.suggest(section), strict=True):
        who, own = member.identity, member.student.section
        if member.team is None:
            yield Finding.of(Code.FROZEN_NEWCOMER, None, who, team=suggested)
        elif not member.enrolled:
            yield Finding.of(Code.FROZEN_LEAVER, None, who, team=member.team)
        elif own != section.name:
            yield Finding.of(Code.FROZEN_SECTION, None, who, team=member.team, section=own)


def _teams_outside_limits(whole: Section) -> Iterator[Finding]:
    section = replace(whole, members=[member for member in whole.members if member.team])
    sizes = Counter(member.team for member in section.members)
    number_of = {team: number for number, team in enumerate(sizes)}
    for rule in section.broken([number_of[member.team] for member in section.members]):
        yield Finding.of(Code.FROZEN_RULE, rule=str(rule))
    limits = section.sizing.limits
    for team, size in sizes.items():
        if not limits.smallest <= size <= limits.largest:
            yield Finding.of(Code.FROZEN_SIZE, team=team, size=size, limits=limits)
