"""Finding a table's header, and the columns under it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string

from teamloom.intake import profile_names, vocabulary
from teamloom.spreadsheets.tables import Table
from teamloom.support import cells
from teamloom.support.cells import Unreadable, Value
from teamloom.support.errors import InputError
from teamloom.support.places import letter
from teamloom.support.remedies import RUN_AGAIN, Part, Remedy, Setting, which_is_named_in
from teamloom.support.wording import did_you_mean, listed, quoted

_ROWS_SEARCHED = 30
_TALLEST_HEADER = 3
_DATA = re.compile(r"\S+@\S+|\d+(,\d+){2,}")
_DATA_ONLY = re.compile(r"\S+@\S+|\D{0,3}\d{5,}")
# Quizzes in Microsoft Forms repeat each question's text over its mark and its feedback.
_QUIZ_COLUMN = re.compile(r"(points|feedback|pontos|puntos|comentarios|punkte|punten) - ", re.I)


@dataclass(frozen=True)
class Column:
    """A column and its header cells, top first."""

    index: int
    labels: tuple[str, ...]
    title: str
    """The labels as one text, with any heading that spans several columns."""

    @property
    def heading(self) -> str:
        """What stands above its own label, in a header of several rows."""
        return self.title.rpartition(" | ")[0]

    @cached_property
    def fields(self) -> dict[str, int]:
        """The fields that it may hold, each with its tier. Name under Section is a section."""
        found = [fields for label in self.labels if (fields := vocabulary.fields_of(label))]
        return vocabulary.known_fields(self.title) or (found[-1] if found else {})

    @property
    def has_known_header(self) -> bool:
        """Whether its header names a field. A statement or a cell may well speak of a section."""
        return bool(self.fields) and self.fields.get("section") != vocabulary.PHRASE_TIER

    def __str__(self) -> str:
        return f"{letter(self.index)} ({quoted(self.title, 40)})"


Source = tuple[Column, ...]
"""Columns that hold one thing. A question deleted and added again leaves two."""


@dataclass(frozen=True)
class HeadedTable:
    """A table with its header found."""

    table: Table
    header_rows: range
    columns: tuple[Column, ...]
    set_aside: tuple[Column, ...] = ()
    """Columns that must not be taken for anything else. In ``columns`` they have no header."""

    def setting_aside(self, some: Sequence[Column]) -> "HeadedTable":
        """The same table, in which only a setting that names these columns finds them.

        Any that were set aside before are given back.
        """
        whole = {one.index: one for one in (*self.columns, *self.set_aside)}.values()
        columns = (Column(one.index, (), "") if one in some else one for one in whole)
        return replace(self, columns=tuple(columns), set_aside=tuple(some))

    @cached_property
    def rows(self) -> list[int]:
        """The rows below the header that are not blank."""
        rows = self.table.rows
        below = range(self.header_rows.stop, len(rows))
        return [n for n in below if any(value != "" and str(value).strip() for value in rows[n])]

    def value(self, row: int, source: Source) -> Value:
        """A row's value in the first of the columns that has one."""
        values = self.table.rows[row]
        for column in source:
            if column.index < len(values) and (value := values[column.index]) != "":
                return value
        return ""

    def texts(self, column: Column) -> Iterable[str]:
        """A column's cells that are not blank."""
        return filter(None, (cells.text(self.table.cell(row, column.index)) for row in self.rows))

    def sample(self, column: Column, most: int) -> list[str]:
        """A column's first cells that hold an answer, and not a dash or the like."""
        answers = (text for text in self.texts(column) if not cells.is_placeholder(text))
        return list(islice(answers, most))

    def find(self, reference: str, setting: str) -> Column | None:
        """The column with the header that a setting names, if any."""
        wanted = cells.canonical(reference)
        found = [
            column
            for column in (*self.columns, *self.set_aside)
            if wanted in map(cells.canonical, (column.title, *column.labels))
        ]
        if len(found) > 1:
            raise InputError(
                f"{self.table.where()}: columns {listed(letter(c.index) for c in found)} are all "
                f"headed {quoted(reference)}. ",
                Remedy(
                    "Use a column's letter in the config instead.",
                    "Use a column's letter in {0} instead.",
                    Setting(setting),
                ),
            )
        return found[0] if found else None

    def column(self, reference: str, setting: str) -> Column:
        """The column that a config setting names, by header or else by letter."""
        if found := self.find(reference, setting):
            return found
        if re.fullmatch("[A-Z]{1,3}", reference):
            index = column_index_from_string(reference) - 1
            if index < len(self.columns):
                return self.columns[index]
        raise InputError(
            f"{self.table.where()} has no column {quoted(reference)}, ",
            which_is_named_in(setting),
            f".{did_you_mean(reference, (column.title for column in self.columns))} "
            "Give a header or a column letter.",
        )

    def span(self, reference: str, setting: str) -> list[Column]:
        """The columns that a config setting names: one, or a range such as ``E:BH``."""
        if not (ends := re.fullmatch("([A-Z]{1,3}):([A-Z]{1,3})", reference)):
            return [self.column(reference, setting)]
        first, last = map(column_index_from_string, ends.groups())
        return list(self.columns[first - 1 : last])

    def unless_data(self) -> "HeadedTable":
        """This table, or if its header is a student's row, the same with no header at all."""
        labels = [label for column in self.columns for label in column.labels]
        if any(column.fields for column in self.columns) or not any(
            map(_DATA_ONLY.fullmatch, labels)
        ):
            return self
        top = self.header_rows.start
        return HeadedTable(
            self.table, range(top, top), _columns(self.table, range(0), self.table.width)
        )

    def merged(
        self, columns: Sequence[Column], rows: Iterable[int], what: str, fix: Part, slips: int = 0
    ) -> Source:
        """Treat candidate columns as one, provided that they differ in at most ``slips`` rows."""
        for row in rows if len(columns) > 1 else ():
            values = {cells.canonical(cells.text(self.value(row, (one,)))) for one in columns}
            slips -= len(values - {""}) > 1
            if slips < 0:
                raise InputError(
                    f"{self.table.where()}: columns {listed(map(str, columns))} could each be "
                    f"{what}, and they differ in row {row + 1}. ",
                    fix,
                )
        return tuple(columns)

    def refuse_uncalculated(self, rows: Iterable[int], columns: Iterable[Column]) -> None:
        """Stop if cells that we need are formulas that no program has calculated."""
        needed = sorted({column.index for column in columns})
        for row in rows:
            for index in needed if Unreadable in map(type, self.table.rows[row]) else ():
                if self.table.cell(row, index) == Unreadable(None):
                    raise InputError(
                        f"{self.table.where(row, index)} is a formula with no stored result. Open "
                        "the file in Excel or LibreOffice, save it, and ",
                        RUN_AGAIN,
                    )


class _HeaderScore(NamedTuple):
    things_recognised: int
    cells_filled: int
    """With nothing recognised, the best guess is the first of the fullest rows."""


def mostly(sample: Sequence[str], test: Callable[[str], object]) -> bool:
    """Whether at least half of some cells pass. True of none, as nothing speaks against it."""
    return sum(count for text, count in Counter(sample).items() if test(text)) >= len(sample) / 2


def find_header(
    table: Table,
    recognise: Callable[[Column], object] = lambda _: None,
    header_row: int | None = None,
) -> HeadedTable:
    """Take as the header the one to three rows in which the most things are recognised."""

    def score(rows: range) -> _HeaderScore:
        columns = _columns(table, rows)
        known = {recognise(one) or _field_of(one) for one in columns} - {None}
        filled = sum(bool(column.labels) for column in columns)
        return _HeaderScore(len(known), 0 if known or len(rows) > 1 else filled)

    best = max(_possible_headers(table, header_row), key=score, default=range(0))
    best = _with_qualtrics_rows(table, best)
    return HeadedTable(table, best, _columns(table, best, table.width))


def _field_of(column: Column) -> str | None:
    return next(iter(column.fields)) if column.has_known_header else None


def _possible_headers(table: Table, header_row: int | None) -> Iterator[range]:
    """Those of one row first, from the top down, then the taller ones."""
    tops = [n for n, row in enumerate(table.rows[:_ROWS_SEARCHED]) if not (n and _is_response(row))]
    for height in range(1, _TALLEST_HEADER + 1):
        for top in tops if header_row is None else [header_row - 1]:
            rows = table.rows[top : top + height]
            if len(rows) == height and (height == 1 or all(map(_may_be_header, rows))):
                yield range(top, top + height)


def _columns(table: Table, rows: range, width: int | None = None) -> tuple[Column, ...]:
    if width is None:
        width = max(len(table.rows[row]) for row in rows)
    columns = []
    spanning = ""
    for index in range(width):
        labels = [" ".join(cells.text(table.cell(row, index)).split()) for row in rows] or [""]
        labels = [label for label in labels if "ImportId" not in label] or [""]
        spanning = labels[0] or (spanning if any(labels) else "")
        title = " | ".join(filter(None, (spanning, *labels[1:])))
        if _QUIZ_COLUMN.match(title) and not profile_names.profile_of(title):
            labels, title = [], ""
        columns.append(Column(index, tuple(filter(None, labels)), title))
    return tuple(columns)


def _is_response(row: Sequence[Value]) -> bool:
    """True for rows that need not be tried as a header, which is most of them."""
    return any(isinstance(v, date) or (type(v) is str and _DATA.fullmatch(v)) for v in row)


def _may_be_header(row: Sequence[Value]) -> bool:
    """False for a blank row and for one of data. Statements may be numbered 1, 2, 3."""
    if _is_response(row):
        return False
    numbers = [cells.number(value) or 0 for value in row if cells.is_number(value)]
    counting = len(set(numbers)) > 1 and all(b in (a + 1, 1) for a, b in pairwise(numbers))
    return any(map(cells.text, row)) and (counting or not numbers)


def _with_qualtrics_rows(table: Table, header: range) -> range:
    """Qualtrics writes a row of codes, one of labels and one of import ids."""
    for row in range(header.stop, min(header.start + _TALLEST_HEADER, len(table.rows))):
        if any("ImportId" in cells.text(value) for value in table.rows[row]):
            return range(max(row - 2, 0), row + 1)
    return header
