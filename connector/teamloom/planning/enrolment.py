"""Joining tonight's students to what is remembered of them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.intake import identity
from teamloom.intake.model import Cohort, Notice, Person, Student, about
from teamloom.intake.team_rules import Kind, TeamRule
from teamloom.planning import names
from teamloom.planning.edits import Published
from teamloom.planning.memory import Memory
from teamloom.planning.model import Member
from teamloom.wording import listed

_FEWEST_TO_ALARM = 5


@dataclass(frozen=True)
class Enrolment:
    """Who is to be placed, who has a record but is gone, and the hard rules in force."""

    members: list[Member]
    gone: list[Member]
    rules: list[TeamRule]
    left_out: frozenset[Person]
    notices: list[Notice]


def enrol(
    cohort: Cohort, published: Published, rules: Sequence[TeamRule], course: Course
) -> Enrolment:
    """Give each student their record and present team, and make pins in Teams into rules."""
    memory = published.memory
    people = [student.person for student in cohort.students]
    record_of = identity.pair_up(
        people, [record.person for record in memory.records], course.domains
    )
    left_out = {p: rule for rule in rules if rule.kind == Kind.LEAVE_OUT for p in rule.people}
    spelling = names.spellings(memory.sections, memory.renamed)
    in_force = [
        replace(
            rule,
            people=remaining,
            team=rule.team and spelling.setdefault(names.key(rule.team), names.in_full(rule.team)),
        )
        for rule in rules
        if (remaining := tuple(person for person in rule.people if person not in left_out))
    ]

    members: list[Member] = []
    gone: list[Member] = []
    for number, student in enumerate(cohort.students):
        member = _member(student, published, record_of.get(number))
        (gone if student.person in left_out else members).append(member)
        if member.pinned and member.team and student.person not in left_out:
            where = member.row.where if member.row else "Teams"
            in_force.append(TeamRule(Kind.PIN, (student.person,), where, member.team))
    matched = set(record_of.values())
    for index, record in enumerate(memory.records):
        if index not in matched:
            section = memory.sections.get(record.team or "")
            absent = _member(Student(record.person, section=section), published, index)
            gone.append(replace(absent, enrolled=False))

    notices = [
        about(
            person,
            "Left out",
            "Is in no team, by a rule.",
            "Delete the rule to undo it.",
            rule.where,
        )
        for person, rule in left_out.items()
    ]
    return Enrolment(members, gone, in_force, frozenset(left_out), notices)


def with_current_sections(memory: Memory, enrolment: Enrolment) -> Memory:
    """When most of a section is in a new one that has no teams, its teams go with their members.

    That is a section renamed, or sections added for the first time, not students moving.
    """
    placed = [member for member in enrolment.members if member.team in memory.sections]
    with_teams = {memory.sections[member.team] for member in placed if member.team}
    by_section: dict[str | None, list[bool]] = defaultdict(list)
    votes: dict[str, Counter[str | None]] = defaultdict(Counter)
    for member in placed:
        section, team = member.student.section, member.team or ""
        by_section[memory.sections[team]].append(section not in with_teams)
        votes[team][section] += 1
    current = {member.student.section for member in enrolment.members}
    gone = {
        old
        for old, moved in by_section.items()
        if old not in current or 2 * sum(moved) > len(moved)
    }
    adopted = {
        t: own.most_common(1)[0][0] for t, own in votes.items() if memory.sections[t] in gone
    }
    return replace(memory, sections={**memory.sections, **adopted})


def refuse_mass_loss(enrolment: Enrolment, published: Published, course: Course) -> None:
    """A filter, a wrong export or a slip can empty a sheet. That must not wipe the teams."""
    before = sum(record.listed and record.enrolled for record in published.memory.records)
    vanished = [
        m
        for m in enrolment.gone
        if m.record and m.record.listed and m.record.enrolled and not m.enrolled
    ]
    silenced = [
        m for m in enrolment.members if m.record and m.record.answered and not m.student.scores
    ]
    for lost, what in (
        (vanished, "are no longer in the class"),
        (silenced, "have lost their answers"),
    ):
        if len(lost) >= _FEWEST_TO_ALARM and len(lost) > before / 4:
            raise InputError(
                f"{len(lost)} of the {before} students of {course.name} {what} "
                f"({listed((member.person.label for member in lost), most=3)}), so the teams stay "
                "as they were. Check the responses and the roster. If this is right, run the same "
                "config or file once with: teamloom run … --confirm-removals"
            )


def _member(student: Student, published: Published, index: int | None) -> Member:
    if index is None:
        return Member(student)
    record = published.memory.records[index]
    team = record.team if record.listed else None
    return Member(student, record, published.rows.get(index), team, record.pinned and bool(team))
