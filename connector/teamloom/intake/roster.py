"""The roster, which decides who is in the class, and matching responses to it."""

from collections.abc import Sequence
from dataclasses import dataclass

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.intake import identity
from teamloom.intake.headers import Sheet, find_header
from teamloom.intake.model import Notice, Person, about
from teamloom.intake.people import Entry, People, read_people
from teamloom.intake.responses import Response, Responses
from teamloom.spreadsheets.tables import Table, refuse_unread
from teamloom.wording import listed

# Suggestions compare every stray response with every candidate, so they stop somewhere.
_MOST_COMPARISONS = 20_000


@dataclass(frozen=True)
class Roster:
    """One entry for each enrolled student."""

    sheet: Sheet
    people: People
    entries: list[Entry]
    notices: list[Notice]


def read_roster(tables: Sequence[Table], course: Course) -> Roster:
    """Read the roster from the one table, of those given, that lists people."""
    for table in tables:
        refuse_unread(table)
    sheets = [
        find_header(table, lambda _: None)
        for table in tables
        if not table.hidden or len(tables) == 1
    ]
    read = [
        (sheet, read_people(sheet, course.roster_columns, "roster_columns")) for sheet in sheets
    ]
    read = [pair for pair in read if any(entry.person != Person() for entry in pair[1].entries)]
    if not read:
        raise InputError(
            f"{tables[0].where()} is the roster, but it lists nobody under a header such as ID, "
            'Email or Name. Fill it in, or name a column in the config: roster_columns.id = "A"'
        )
    if len(read) > 1:
        raise InputError(
            f"{tables[0].file}: the tabs {listed(str(sheet.table.name) for sheet, _ in read)} "
            "could each be the roster. Keep only one in that file."
        )
    sheet, people = read[0]
    named = [entry for entry in people.entries if entry.person != Person()]
    groups, clashing = identity.group([entry.person for entry in named], course.domains)
    notices = list(people.notices)
    entries = []
    for indexes in groups:
        first, *repeats = sorted(
            (named[n] for n in indexes), key=lambda e: (e.section or "", e.row)
        )
        person = identity.combined(entry.person for entry in (first, *repeats))
        entries.append(Entry(first.row, person, first.section))
        for repeat in repeats:
            what = f"Also in row {first.row + 1} of the roster, which is the row that counts."
            where = sheet.table.where(repeat.row)
            notices.append(about(person, "Listed twice", what, "Delete one of the rows.", where))
    notices += [clash_notice(named[n], sheet.table) for n in sorted(clashing)]
    return Roster(sheet, people, entries, notices)


def clash_notice(entry: Entry, table: Table) -> Notice:
    """Say that a row shares an ID or email with someone else's."""
    what = "Another row has the same ID or email but another name. They count as two students."
    return about(entry.person, "Shared ID", what, "Correct the wrong one.", table.where(entry.row))


@dataclass(frozen=True)
class Matches:
    """Each roster entry's responses, and the row of any stray one that may be someone's."""

    responses: list[list[Response]]
    suspects: dict[Person, int]
    notices: list[Notice]


def match(
    roster: Roster, responses: Responses, course: Course, former: Sequence[Person]
) -> Matches:
    """Give each roster entry its responses, and list those that match nobody for sure."""
    enrolled = [entry.person for entry in roster.entries]
    directory = identity.Directory(enrolled, course.domains)
    by_name_only = _have_only_names_in_common(roster, responses, course)
    matched: list[list[Response]] = [[] for _ in enrolled]
    strays = []
    for response in responses.rows:
        person = response.entry.person
        found = (
            directory.look_up(person.name or "") if by_name_only else directory.candidates(person)
        )
        if len(found) == 1:
            matched[found[0]].append(response)
        else:
            strays.append((response, [enrolled[index] for index in found]))

    silent = [person for person, own in zip(enrolled, matched, strict=True) if not own]
    table = responses.answers.sheet.table
    known_before = identity.Directory(former if strays else (), course.domains)
    notices = []
    suspects: dict[Person, int] = {}
    for number, (response, rivals) in enumerate(strays):
        person, where = response.entry.person, table.where(response.entry.row)
        namesakes = [enrolled[index] for index in directory.look_up(person.name or "")]
        if not (rivals or namesakes) and known_before.candidates(person):
            what = "Is no longer on the roster, so the response is not counted."
            notices.append(about(person, "Left", what, "Nothing to do, if they have left.", where))
            continue
        # Someone who has answered is a candidate only under the very same name.
        candidates = [*silent, *namesakes] if number * len(enrolled) < _MOST_COMPARISONS else []
        what, owners = _likely_owners(person, rivals, candidates)
        suspects |= dict.fromkeys(owners, response.entry.row)
        advice = "If they are in the class, correct the ID or email, or add them to the roster."
        notices.append(about(person, "Not on the roster", what, advice, where))
    return Matches(matched, suspects, notices)


def _likely_owners(
    person: Person, rivals: list[Person], candidates: list[Person]
) -> tuple[str, list[Person]]:
    """Whose an unmatched response may be, and a sentence that says so."""
    if rivals:
        return (
            f"Could be {listed(map(_described, rivals), last='or')}, so it is not counted.",
            rivals,
        )
    what = "Matches nobody on the roster, so it is not counted."
    likely = identity.likeliest(person, candidates)
    return (
        (f"{what} The likeliest entry is {_described(likely)}.", [likely]) if likely else (what, [])
    )


def _have_only_names_in_common(roster: Roster, responses: Responses, course: Course) -> bool:
    def kinds(people: list[Person]) -> set[str]:
        handles = {
            kind for person in people for kind, _ in identity.handles(person, course.domains)
        }
        return handles | {"name" for person in people if person.name}

    theirs = kinds([response.entry.person for response in responses.rows])
    shared = theirs & kinds([entry.person for entry in roster.entries])
    if responses.rows and not shared:
        raise InputError(
            f"{roster.sheet.table.where()} and the responses have no IDs, emails or names in "
            "common, so nobody can be matched. Add the same column to both."
        )
    return shared == {"name"}


def _described(person: Person) -> str:
    details = [text for text in (person.id, person.email) if text and text != person.label]
    return f"{person.label} ({', '.join(details)})" if details else person.label
