"""The roster and response columns that the config's rules and exports name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from teamloom.config.course import Course
from teamloom.intake import cells
from teamloom.intake.headers import Column, Sheet
from teamloom.intake.people import refuse_uncalculated

ROSTER_PREFIX = "roster:"
SLOT_SEPARATOR = ";"
_TICKED = {"x", "1", "yes", "y", "true", "sim", "si", "oui", "ja", "free", "available", "checked"}
_UNTICKED = {"", "0", "no", "n", "false", "nao", "non", "nein", "nee", "none", "n a", "busy"}


@dataclass(frozen=True)
class Traits:
    """Reads, from rows of one sheet, the named columns that the sheet has."""

    sheet: Sheet
    columns: Mapping[str, list[Column]]
    slots: str | None

    def of(self, row: int) -> dict[str, str]:
        """A row's traits that are not blank. Time slots come as one list."""
        found = {}
        for name, columns in self.columns.items():
            if name == self.slots:
                ticks = (slot for column in columns for slot in self._ticks(row, column))
                found[name] = SLOT_SEPARATOR.join(sorted(set(ticks)))
            else:
                found[name] = cells.text(self.sheet.value(row, tuple(columns)))
        return {name: text for name, text in found.items() if not cells.is_placeholder(text)}

    def _ticks(self, row: int, column: Column) -> list[str]:
        """A checkbox lists its ticks in one cell; a grid has such a cell for each of its rows."""
        written = cells.text(self.sheet.table.cell(row, column.index))
        options = [cells.words(option) for option in re.split("[;,\n]", written)]
        ticked = ["ticked" if one in _TICKED else one for one in options if one not in _UNTICKED]
        return [f"{cells.words(column.title)}: {option}" for option in ticked]


def locate(course: Course, responses: Sheet, roster: Sheet | None) -> tuple[Traits, Traits | None]:
    """Find each named column by its header in either sheet, or else by letter.

    A letter means the responses, unless it is written as ``roster:C``.
    """
    slots = course.rules.free_slots.column if course.rules.free_slots else None
    in_responses: dict[str, list[Column]] = {}
    in_roster: dict[str, list[Column]] = {}
    for name, setting in course.trait_columns().items():
        if roster and name.startswith(ROSTER_PREFIX):
            in_roster[name] = roster.span(name.removeprefix(ROSTER_PREFIX), setting)
            continue
        for sheet, found in ((roster, in_roster), (responses, in_responses)):
            if sheet and (columns := _by_header(sheet, name, is_grid=name == slots)):
                found[name] = columns
        if name not in in_roster and name not in in_responses:
            in_responses[name] = responses.span(name, setting)
    for sheet, found in ((roster, in_roster), (responses, in_responses)):
        if sheet:
            refuse_uncalculated(sheet, sheet.rows, [c for some in found.values() for c in some])
    from_roster = Traits(roster, in_roster, slots) if roster else None
    return Traits(responses, in_responses, slots), from_roster


def _by_header(sheet: Sheet, name: str, *, is_grid: bool) -> list[Column]:
    if column := sheet.find(name):
        return [column]
    start = f"{cells.words(name)} "
    is_question = is_grid and not re.fullmatch("[A-Z:]+", name)
    return [c for c in sheet.columns if is_question and cells.words(c.title).startswith(start)]
