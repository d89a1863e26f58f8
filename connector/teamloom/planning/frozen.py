"""After the freeze, nothing moves unless the admin moves it. We only say what to do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from teamloom.intake.model import Notice, about
from teamloom.intake.team_rules import Kind
from teamloom.planning import settling
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.memory import Memory
from teamloom.planning.model import Member
from teamloom.planning.sections import Section


def keep_leavers(enrolment: Enrolment, *, has_teams_tab: bool) -> Enrolment:
    """Those who left stay in their teams until the admin deletes their row."""
    staying: list[Member] = []
    gone: list[Member] = []
    for member in enrolment.gone:
        deleted = has_teams_tab and not (member.row and member.row.team)
        stays = member.team and not deleted and member.person not in enrolment.left_out
        (staying if stays else gone).append(member)
    return replace(enrolment, members=[*enrolment.members, *staying], gone=gone)


def by_team_section(enrolment: Enrolment, memory: Memory) -> dict[str | None, list[Member]]:
    """Group members by the section of their team, which may no longer be their own."""
    sections = dict(memory.sections)
    groups = defaultdict(list)
    for member in enrolment.members:
        own = member.student.section
        groups[sections.setdefault(member.team, own) if member.team else own].append(member)
    return groups


def to_do(sections: Sequence[Section], enrolment: Enrolment) -> Iterator[Notice]:
    """List newcomers with a suggested team, leavers, and pins and sections that do not hold."""
    team_of = {member.person: member.team for section in sections for member in section.members}
    for section in sections:
        for member, suggested in zip(section.members, settling.suggest(section), strict=True):
            if member.team is None:
                what = "Joined after the freeze and has no team."
                advice = "Type a team in their row of Teams."
                yield about(
                    member.person,
                    "To do",
                    what,
                    f"{advice} Suggested: {suggested}." if suggested else advice,
                )
            elif not member.enrolled:
                what = f"Has left the class, but is still in {member.team}."
                yield about(member.person, "To do", what, "Delete their row in Teams.")
            elif member.student.section != section.name:
                what = f"Is in section {member.student.section}, but {member.team} is in another."
                yield about(member.person, "To do", what, "Change their team in Teams.")
    for rule in enrolment.rules:
        for person in rule.people if rule.kind == Kind.PIN else ():
            if team_of[person] != rule.team:
                what = f"Is pinned to {rule.team} by a rule, but teams are frozen."
                yield about(person, "To do", what, "Change their team in Teams.", rule.where)
