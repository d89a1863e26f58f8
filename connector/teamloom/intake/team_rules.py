"""Reading the Team rules tab, which the admin writes and we only read."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from teamloom.errors import InputError
from teamloom.intake import cells, identity
from teamloom.intake.model import Notice, Person
from teamloom.spreadsheets.tables import Table, refuse_unread
from teamloom.wording import listed, quoted


class Kind(StrEnum):
    """What a rule asks for, as it is written in the tab."""

    TOGETHER = "together"
    APART = "apart"
    PIN = "pin"
    LEAVE_OUT = "leave out"


@dataclass(frozen=True)
class TeamRule:
    """One row of the tab, naming students who are in the class."""

    kind: Kind
    people: tuple[Person, ...]
    where: str
    team: str = ""

    def __str__(self) -> str:
        names = listed(person.label for person in self.people)
        target = f" to {self.team}" if self.kind == Kind.PIN else ""
        return f'"{self.kind}" for {names}{target} ({self.where})'


def header_row(table: Table) -> int | None:
    """The row with the headers Rule and Student, if the tab has one."""
    for index, row in enumerate(table.rows):
        headers = [cells.words(cells.text(value)) for value in row]
        if "rule" in headers and any(header.startswith("student") for header in headers):
            return index
    return None


def read_team_rules(
    table: Table | None, people: Sequence[Person], domains: Collection[str]
) -> tuple[list[TeamRule], list[Notice]]:
    """Read the rules. One that cannot be understood stops the course, since rules are hard."""
    if table is None:
        return [], []
    refuse_unread(table)
    top = header_row(table)
    if top is None:
        raise InputError(
            f"{table.where()} has lost its header row (Rule, Student 1, Student 2, …, Team). Put "
            "it back above the rules, or delete the tab to get an empty one."
        )
    headers = [cells.words(cells.text(value)) for value in table.rows[top]]
    student_columns = [n for n, header in enumerate(headers) if header.startswith("student")]
    kind_column = headers.index("rule")
    team_column = headers.index("team") if "team" in headers else len(headers)
    written_rows = [
        row
        for row in range(top + 1, len(table.rows))
        if any(cells.text(table.cell(row, n)) for n in (kind_column, *student_columns))
    ]
    directory = identity.Directory(people if written_rows else (), domains)
    rules, notices = [], []
    for row in written_rows:
        kind = _kind(table, row, kind_column)
        names = list(_names(table, row, student_columns, directory))
        team = cells.text(table.cell(row, team_column))
        where = table.where(row, kind_column, *(column for column, _ in names))
        if len(names) < (2 if kind in (Kind.TOGETHER, Kind.APART) else 1):
            raise InputError(f'{where}: "{kind}" needs more students. Add them or clear the row.')
        if kind == Kind.PIN and not team:
            raise InputError(f'{table.where(row, team_column)}: "pin" needs a team. Fill it in.')
        named = []
        for column, name in names:
            found = directory.look_up(name)
            if len(found) > 1:
                raise InputError(
                    f"{table.where(row, column)}: {len(found)} students go by {quoted(name)}. "
                    "Write the ID or email instead."
                )
            named += [people[index] for index in found]
            if not found:
                likely = identity.likeliest(Person(name, name, name), people)
                advice = (
                    f"Did you mean {likely.label}?" if likely else "Correct or delete the rule."
                )
                what = "Is not in the class, so the rule holds only among any others that it names."
                notices.append(Notice("Rule", name, what, advice, table.where(row, column)))
        if named:
            rules.append(TeamRule(kind, tuple(dict.fromkeys(named)), where, team))
    return rules, notices


def _kind(table: Table, row: int, column: int) -> Kind:
    written = cells.text(table.cell(row, column))
    for kind in Kind:
        if re.search(rf"^(keep )?{kind}", cells.words(written)):
            return kind
    raise InputError(
        f"{table.where(row, column)}: {quoted(written)} is not a rule. Choose "
        f"{listed(Kind, last='or')}, or clear the row."
    )


def _names(
    table: Table, row: int, columns: list[int], directory: identity.Directory
) -> Iterator[tuple[int, str]]:
    """A cell names one student, or several with commas, semicolons or new lines between."""
    for column in columns:
        written = cells.identifier(table.cell(row, column))
        if written.count(",") == 1 and directory.look_up(
            turned := " ".join(written.split(",")[::-1])
        ):
            written = turned.strip()
        parts = [written] if directory.look_up(written) else re.split(r"[,;\n]", written)
        yield from ((column, part.strip()) for part in parts if part.strip())
