"""Reading who each row is about, for responses and rosters alike."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import islice

from teamloom.config.course import PersonColumns
from teamloom.errors import InputError
from teamloom.intake import cells, vocabulary
from teamloom.intake.headers import Column, Sheet, Source
from teamloom.intake.model import Notice, Person
from teamloom.intake.screening import screen
from teamloom.intake.vocabulary import IDENTITY
from teamloom.spreadsheets.tables import Unreadable, letter

_ANONYMOUS = {"anonymous", "anonimo", "anonima", "anonyme", "anonym", "anoniem"}
_ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+")
_LAST_FIRST = re.compile(r"([^\W\d][^,\d=(]*), ?(?![JS]r\.?$)([^\W\d][^,\d]*)")


@dataclass(frozen=True)
class Entry:
    """A row that is about a student."""

    row: int
    person: Person
    section: str | None


@dataclass(frozen=True)
class People:
    """The students' rows of a sheet, and the columns that say who they are."""

    entries: list[Entry]
    sources: Mapping[str, Source]
    notices: list[Notice]

    def describe(self) -> list[str]:
        """Phrases such as ``email in C``."""
        return [
            f"{field.replace('_', ' ')} in {'/'.join(letter(c.index) for c in source)}"
            for field, source in self.sources.items()
        ]


def read_people(
    sheet: Sheet, named: PersonColumns, setting: str, taken: Collection[Column] = ()
) -> People:
    """Find the identity columns, outside those ``taken`` for scores, and read every row."""
    free = [column for column in sheet.columns if column not in taken]
    rows, notices = screen(sheet, free)

    sources: dict[str, Source] = {}
    for field in (*IDENTITY, "section", "time"):
        reference = getattr(named, field, False)
        if isinstance(reference, str):
            sources[field] = (sheet.column(reference, f"{setting}.{field}"),)
        elif reference is None and (source := _detect(sheet, free, rows, field, setting)):
            sources[field] = source
    if named.name or ("name" in sources and sources["name"][0].fields.get("name") == 0):
        sources = {f: s for f, s in sources.items() if not f.endswith("_name") or getattr(named, f)}
    refuse_uncalculated(sheet, rows, [column for source in sources.values() for column in source])

    def read(row: int, field: str) -> str:
        value = sheet.value(row, sources.get(field, ()))
        return cells.identifier(value) if field in ("id", "login") else cells.text(value)

    names = _in_speaking_order(
        [_full_name(*(read(row, field) for field in IDENTITY[3:])) for row in rows]
    )
    entries = []
    for row, name in zip(rows, names, strict=True):
        number, email, login = (_meaningful(read(row, field)) for field in IDENTITY[:3])
        # Google Forms calls the email address a username.
        addresses = [text for text in (email, login) if text and "@" in text]
        email = addresses[0] if addresses else None
        person = Person(number, email, name or None, login)
        if {number, name, login} <= {"0", "", None} and name and not email:
            person = Person()  # what formulas filled down past the last response show
        if number and _ROUNDED_ID.fullmatch(number):
            raise InputError(
                f"{sheet.table.where(row, sources['id'][0].index)}: the ID {number} has been "
                "rounded "
                "by a spreadsheet, so students cannot be told apart. Export the file again."
            )
        entries.append(Entry(row, person, read(row, "section") or None))
    return People(entries, sources, notices)


def refuse_uncalculated(sheet: Sheet, rows: list[int], columns: list[Column]) -> None:
    """Stop if cells that we need are formulas that no program has calculated."""
    needed = {column.index for column in columns}
    for row in rows:
        values = sheet.table.rows[row]
        if Unreadable not in map(type, values):
            continue
        for index in sorted(needed):
            if sheet.table.cell(row, index) == Unreadable(None):
                raise InputError(
                    f"{sheet.table.where(row, index)} is a formula with no stored result. Open "
                    "the file in Excel or LibreOffice, save it, and run again."
                )


def _detect(
    sheet: Sheet, columns: list[Column], rows: list[int], field: str, setting: str
) -> Source:
    candidates = [
        column
        for column in columns
        if field in column.fields
        and not _counts_responses(column, columns)
        and _has_values(sheet, rows, column, field)
    ]
    if not candidates:
        return ()
    tier = min(column.fields[field] for column in candidates)
    best = [column for column in candidates if column.fields[field] == tier]
    fix = f'Name the right one in the config: {setting}.{field} = "{letter(best[0].index)}"'
    return sheet.merged(best, rows, f"the {field.replace('_', ' ')}", fix)


def _counts_responses(column: Column, columns: list[Column]) -> bool:
    """Microsoft Forms and LimeSurvey put a response counter headed ID before their times."""
    return vocabulary.squashed(column.title) == "id" and any(
        other.index > column.index
        and (other.fields.keys() & {"started", "submitted"} or "completion" in other.title.lower())
        for other in columns
    )


def _has_values(sheet: Sheet, rows: list[int], column: Column, field: str) -> bool:
    values = (sheet.table.cell(row, column.index) for row in rows)
    filled = (
        value for value in values if value == Unreadable(None) or _meaningful(cells.text(value))
    )
    sample = list(islice(filled, 50))
    if field == "email":
        return any(value == Unreadable(None) or "@" in cells.text(value) for value in sample)
    if field == "id" and column.fields[field] == vocabulary.LAST_TIER:  # not "I agree that…"
        return any(character.isdigit() for value in sample for character in cells.text(value))
    return bool(sample)


def _meaningful(written: str) -> str | None:
    return None if cells.is_placeholder(written) or cells.words(written) in _ANONYMOUS else written


def _full_name(name: str, first: str, last: str) -> str:
    """Beside a first name, a column headed Nom or Name is the last name, and the reverse."""
    if first and last:
        return f"{first} {last}"
    if first + last in name:
        return "" if cells.words(name) in _ANONYMOUS else name
    return " ".join(filter(None, (first, name, last)))


def _in_speaking_order(names: list[str]) -> list[str]:
    """Turn ``Last, First`` round, if that is how the column is written."""
    matches = [_LAST_FIRST.fullmatch(name) for name in names]
    if sum(map(bool, matches)) <= sum(map(bool, names)) / 2:
        return names
    return [f"{m[2]} {m[1].strip()}" if m else name for m, name in zip(matches, names, strict=True)]
