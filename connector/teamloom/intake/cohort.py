"""Putting the class together from its responses and, if there is one, its roster."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.intake import cells, identity, scoring, traits
from teamloom.intake.answers import find_answers
from teamloom.intake.headers import Sheet
from teamloom.intake.model import Cohort, Notice, Person, Student, about
from teamloom.intake.people import Entry
from teamloom.intake.questionnaire import Questionnaire
from teamloom.intake.responses import Response, Responses
from teamloom.intake.roster import Roster, clash_notice, match, read_roster
from teamloom.spreadsheets.tables import Table

_PLACED_ANYWAY = "The student is placed without scores."


@dataclass(frozen=True)
class _Member:
    person: Person
    enrolment: Entry | None
    response: Response | None


def read_cohort(
    tables: Sequence[Table],
    course: Course,
    key: Questionnaire | None = None,
    roster_tables: Sequence[Table] = (),
    former: Sequence[Person] = (),
) -> Cohort:
    """Read the class.

    ``tables`` are the admin's own tabs, less the roster. ``former`` is everyone who has had a team.
    """
    answers = find_answers(tables, course, key)
    responses = Responses(answers, course)
    roster = read_roster(roster_tables, course) if roster_tables else None
    members, notices = (
        _enrolled(roster, responses, course, former) if roster else _respondents(responses, course)
    )
    if not members:
        raise InputError(
            f"{answers.sheet.table.where()} has no responses that count yet. Run again when "
            "students have answered, or add a roster to place them without answers."
        )

    answered = [member.response for member in members if member.response]
    rows, scored = [one.entry.row for one in answered], [one.scored for one in answered]
    results = iter(scoring.on_common_total(answers, rows, scored, rescale=course.rescale))
    from_response, from_roster = traits.locate(
        course, answers.sheet, roster.sheet if roster else None
    )
    # A section that only some students typed in must not split a roster's class.
    sections_from_roster = roster is not None and not course.columns.section
    students = []
    for member in members:
        person, enrolment, response = member.person, member.enrolment, member.response
        result = next(results) if response else scoring.Scored(None)
        if fault := result.notice:
            what = fault.what if result.scores else f"{fault.what} {_PLACED_ANYWAY}"
            notices.append(about(person, fault.topic, what, fault.advice, fault.where))
        found = from_response.of(response.entry.row) if response else {}
        found |= from_roster.of(enrolment.row) if from_roster and enrolment else {}
        section = enrolment.section if enrolment else None
        if response and not sections_from_roster:
            section = section or response.entry.section
        students.append(Student(person, result.scores, section, found))

    sources = [
        _source("Responses", answers.sheet, [*responses.people.describe(), answers.describe()])
    ]
    if roster:
        sources.append(_source("Roster", roster.sheet, roster.people.describe()))
    return Cohort(
        students=tuple(sorted(_with_one_spelling_per_section(students), key=_canonical_order)),
        profiles=answers.profiles,
        notices=(*notices, *responses.notices),
        sources=tuple(sources),
        response_count=len(responses.rows),
        newest_response=responses.newest,
    )


def _respondents(responses: Responses, course: Course) -> tuple[list[_Member], list[Notice]]:
    """Without a roster, the class is everyone who answered."""
    table = responses.answers.sheet.table
    rows = sorted(responses.rows, key=Response.order)
    groups, clashing = identity.group([one.entry.person for one in rows], course.domains)
    notices = [clash_notice(rows[index].entry, table) for index in sorted(clashing)]
    people = [identity.combined(rows[n].entry.person for n in reversed(own)) for own in groups]
    uses = Counter(cells.canonical(person.name) for person in people if person.name)
    members = []
    tagged = identity.tagged(people, [rows[own[0]].entry.row for own in groups])
    for person, own in zip(tagged, groups, strict=True):
        response = responses.latest(person, [rows[index] for index in own])
        members.append(_Member(person, None, response))
        if person.name and not person.is_identified and uses[cells.canonical(person.name)] > 1:
            what = "Another row has the same name, and this has no ID or email. They count as two."
            advice = "If they are one student, delete the older row."
            notices.append(
                about(person, "Same name", what, advice, table.where(response.entry.row))
            )
    return members, notices


def _enrolled(
    roster: Roster, responses: Responses, course: Course, former: Sequence[Person]
) -> tuple[list[_Member], list[Notice]]:
    matches = match(roster, responses, course, former)
    notices = list(matches.notices)
    entries = roster.entries
    people = identity.tagged([entry.person for entry in entries], [entry.row for entry in entries])
    members = []
    for person, entry, own in zip(people, entries, matches.responses, strict=True):
        response = responses.latest(person, own) if own else None
        if response:
            person = replace(identity.combined([person, response.entry.person]), tag=person.tag)
        else:
            what, where = f"Has not answered. {_PLACED_ANYWAY}", roster.sheet.table.where(entry.row)
            advice = "Send a reminder."
            if (row := matches.suspects.get(entry.person)) is not None:
                advice = f"First see whether the unmatched response in row {row + 1} is theirs."
            notices.append(about(person, "No answers", what, advice, where))
        members.append(_Member(person, entry, response))
    return members, [*notices, *roster.notices]


def _with_one_spelling_per_section(students: list[Student]) -> list[Student]:
    written = sorted({student.section for student in students if student.section}, reverse=True)
    spelling = {cells.canonical(section): section for section in written}
    return [
        replace(student, section=spelling[cells.canonical(student.section)])
        if student.section
        else student
        for student in students
    ]


def _canonical_order(student: Student) -> tuple[object, ...]:
    person = student.person
    identifiers = (cells.canonical(text or "") for text in (person.id, person.email, person.login))
    return (*identifiers, person.name or "", student.scores or (), person.tag or "")


def _source(title: str, sheet: Sheet, phrases: list[str]) -> str:
    header = f"header in row {sheet.header_rows.start + 1}"
    if sheet.table.guessed_encoding:
        header += f"; read as {sheet.table.guessed_encoding} (set encoding if names look wrong)"
    return f"{title}: {sheet.table.where()}, {'; '.join([header, *phrases])}."
