"""The roster and response columns that the config's rules and exports name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from teamloom.intake.headers import Column, HeadedTable
from teamloom.model.student import Tick, WantedColumn
from teamloom.support import cells
from teamloom.support.errors import InputError

ROSTER_PREFIX = "roster:"


class _Found(NamedTuple):
    wanted: WantedColumn
    sheet: HeadedTable
    columns: tuple[Column, ...]
    in_roster: bool


@dataclass(frozen=True)
class Attributes:
    """Reads the wanted columns. Where both tables have one, the roster's value wins."""

    found: Sequence[_Found]

    def of(
        self, response_row: int | None, roster_row: int | None
    ) -> tuple[dict[str, str], dict[str, frozenset[Tick]]]:
        """A student's texts, and their cells of ticks, each still whole. None is blank."""
        texts, ticks = {}, {}
        for wanted, sheet, columns, in_roster in self.found:
            row = roster_row if in_roster else response_row
            if row is None:
                continue
            if not wanted.as_ticks:
                if not cells.is_placeholder(text := cells.text(sheet.value(row, columns))):
                    texts[wanted.name] = text
            elif filled := frozenset(_filled(sheet, row, columns)):
                ticks[wanted.name] = filled
        return texts, ticks


def locate(
    wanted: Sequence[WantedColumn], responses: HeadedTable, roster: HeadedTable | None
) -> Attributes:
    """Find each column by its header in either table, or else by letter.

    A letter means the responses, unless it is written as ``roster:C``.
    """
    found = [place for one in wanted for place in _places(one, responses, roster)]
    for _, sheet, columns, _ in found:
        sheet.refuse_uncalculated(sheet.rows, columns)
    return Attributes(found)


def columns_in(sheet: HeadedTable, wanted: WantedColumn, *, is_roster: bool) -> Sequence[Column]:
    """What ``locate`` will find in one table, for when the other is not read yet."""
    is_for_roster = wanted.name.startswith(ROSTER_PREFIX)
    if not is_for_roster and (by_header := _by_header(sheet, wanted)):
        return by_header
    with suppress(InputError):  # it may be in the other table, and if not, ``locate`` says so
        if is_for_roster == is_roster:
            return sheet.span(wanted.name.removeprefix(ROSTER_PREFIX), wanted.setting)
    return ()


def _places(
    wanted: WantedColumn, responses: HeadedTable, roster: HeadedTable | None
) -> list[_Found]:
    if roster and wanted.name.startswith(ROSTER_PREFIX):
        span = roster.span(wanted.name.removeprefix(ROSTER_PREFIX), wanted.setting)
        return [_Found(wanted, roster, tuple(span), in_roster=True)]
    by_header = [
        _Found(wanted, sheet, columns, in_roster=sheet is roster)
        for sheet in (responses, roster)
        if sheet and (columns := _by_header(sheet, wanted))
    ]
    if by_header:
        return by_header
    span = responses.span(wanted.name, wanted.setting)
    return [_Found(wanted, responses, tuple(span), in_roster=False)]


def _by_header(sheet: HeadedTable, wanted: WantedColumn) -> tuple[Column, ...]:
    if column := sheet.find(wanted.name, wanted.setting):
        return (column,)
    start = f"{cells.words(wanted.name)} "
    may_be_a_grid = wanted.as_ticks and not re.fullmatch("[A-Z:]+", wanted.name)
    return tuple(
        c for c in sheet.columns if may_be_a_grid and cells.words(c.title).startswith(start)
    )


def _filled(sheet: HeadedTable, row: int, columns: Sequence[Column]) -> Iterator[Tick]:
    """A checkbox lists its ticks in one cell; a grid has such a cell for each of its rows."""
    for column in columns:
        if written := cells.text(sheet.table.cell(row, column.index)):
            yield Tick(cells.words(column.title), written)
