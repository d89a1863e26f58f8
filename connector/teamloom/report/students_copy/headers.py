"""Which columns of the students' list are ours.

Their headers change with the language and with Team info, and the admin's own columns may be
called anything. So a hidden tab records the headers that we last wrote.
"""

from collections.abc import Collection, Mapping

from teamloom.language.languages import Language, codes, marked
from teamloom.report.shared_table import SharedTable
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Cell, Tab
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import cells

TEAM, NAME, EMAIL = marked("Team"), marked("Name"), marked("Email")
ROLE = marked("Suggested role")
# These are the first release's words, which formulas may look for. They are not Balance's "strong".
LEANS_TOWARDS = marked("The team is strong in")
_IN_EVERY_COPY = (TEAM, NAME, EMAIL, LEANS_TOWARDS)

Headers = Mapping[str, str]
"""By column. A column goes by its English header, or by ``info_column``."""


def info_column(header: str) -> str:
    """What a column of Team info goes by."""
    return f"Team info: {header}"


def wanted(language: Language, info_headers: Collection[str]) -> Headers:
    """Our columns, in their order."""
    own = {column: language.say(column) for column in (*_IN_EVERY_COPY, ROLE)}
    return own | {info_column(header): header for header in info_headers}


def find(old: Table, record: Table | None) -> SharedTable:
    """The table with those of our columns that it has. Without a record, any language may fit."""
    rows = record.rows if record else ()
    recorded = {cells.text(row[0]): cells.text(row[1]) for row in rows if len(row) > 1}
    for index, row in enumerate(old.rows):
        shown = list(map(cells.text, row))
        found = _positions(recorded, shown)
        if not _is_header(found):
            found = max((_positions(_usual(Language(code)), shown) for code in codes()), key=len)
        if _is_header(found):
            return SharedTable(old, index, found)
    return SharedTable(old, len(old.rows), {})


def record_tab(headers: Headers) -> Tab:
    """The hidden record."""
    rows = [[Cell(column), Cell(header)] for column, header in headers.items()]
    return Tab(TabKind.STUDENTS_HEADERS, rows, hidden=True)


def _usual(language: Language) -> Headers:
    return {column: language.say(column) for column in _IN_EVERY_COPY}


def _positions(headers: Headers, shown: list[str]) -> dict[str, int]:
    return {column: shown.index(text) for column, text in headers.items() if text and text in shown}


def _is_header(found: Collection[str]) -> bool:
    return sum(column in found for column in _IN_EVERY_COPY) >= len(_IN_EVERY_COPY) / 2
