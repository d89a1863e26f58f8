"""The hidden tab that makes the spreadsheet our database. docs/tabs.md has its format."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import zip_longest

from pydantic import TypeAdapter

from teamloom.errors import InputError
from teamloom.intake import cells
from teamloom.planning.memory import Memory
from teamloom.spreadsheets import limits
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Cell, Tab

FORMAT_VERSION = 1
ROLE = "state"
TAB_NAME = "_teamloom"
HEADING = "Teamloom keeps its memory here. Please do not edit this tab."
LIST_COLUMNS = (2, 3)
"""Where the drop-downs of other tabs find the students and the teams."""

_CHARACTERS_PER_CELL = 30_000


@dataclass(frozen=True)
class Written:
    """A tab as we left it."""

    name: str
    first_cell: str = ""
    rows: int = 0
    columns: int = 0
    """Its extent, if all of it is rewritten by every run."""


@dataclass(frozen=True)
class State:
    """All that is stored."""

    memory: Memory
    tabs: Mapping[str, Written]
    """By role."""
    columns: tuple[str, ...]
    """Which columns of Teams are ours."""
    digest: str
    """A fingerprint of what the tabs show."""


def to_tab(state: State, now: datetime, students: Sequence[str], teams: Sequence[str]) -> Tab:
    """Encode the state. Base64 comes through any program that saves the file unchanged."""
    data = base64.b64encode(
        zlib.compress(_adapter().dump_json(state, exclude_defaults=True))
    ).decode()
    entries: list[tuple[str, str | int | None]] = [
        (HEADING, None),
        ("format_version", FORMAT_VERSION),
        ("written", now.isoformat()),
        *(
            ("data", data[n : n + _CHARACTERS_PER_CELL])
            for n in range(0, len(data), _CHARACTERS_PER_CELL)
        ),
    ]
    rows = [
        [Cell(value) for value in (*(entry or (None, None)), student, team)]
        for entry, student, team in zip_longest(entries, ["Students", *students], ["Teams", *teams])
    ]
    return Tab(ROLE, rows, widths=(20, 20, 30, 20), hidden=True)


def from_table(table: Table) -> State | None:
    """Decode the state, or return None if it is damaged. A newer format is refused."""

    def values(key: str) -> list[str]:
        rows = (row for row in range(len(table.rows)) if table.cell(row, 0) == key)
        return [cells.text(table.cell(row, 1)) for row in rows]

    for version in values("format_version"):
        if cells.is_number(version) and (cells.number(version) or 0) > FORMAT_VERSION:
            raise InputError(
                f"{table.file} was last written by a newer Teamloom (format {version}; this one "
                f"reads up to {FORMAT_VERSION}). Nothing was changed. Upgrade Teamloom."
            )
    try:
        unpacker = zlib.decompressobj()
        document = unpacker.decompress(
            base64.b64decode("".join(values("data"))), limits.UNPACKED_BYTES
        )
        return _adapter().validate_json(document) if unpacker.eof else None
    except (ValueError, zlib.error):
        return None


@cache
def _adapter() -> TypeAdapter[State]:
    return TypeAdapter(State)
