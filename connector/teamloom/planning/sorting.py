"""Telling a sort that left the Team column behind from moves made by hand."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from teamloom.intake.row_owners import OwnedRows
from teamloom.intake.teams_tab import TeamsRow
from teamloom.model import names
from teamloom.model.history import History
from teamloom.model.student import StudentKey
from teamloom.spreadsheets.tabs import without_format
from teamloom.support import cells
from teamloom.support.cells import Value
from teamloom.support.errors import InputError
from teamloom.support.faults import Fault
from teamloom.support.remedies import Remedy

# Fewer moves than this, or among fewer rows, are likelier to be meant.
_FEWEST_MOVES, _FEWEST_ROWS = 4, 8
# A sort leaves a student beside their own team only by chance: at best half of them.
_SHARE_IF_SORTED, _SHARE_IF_TEAMS_IN_BLOCKS = 1 / 3, 0.6
_FEWEST_VALUES_TO_LOOK_SORTED = 3


def refuse_partial_sort(owned: OwnedRows, history: History, moved: Sequence[StudentKey]) -> None:
    """Raise InputError if the hand moves look like the Team column out of step with the rest.

    Such a sort keeps every team's size, and moves most students of the rows that it covers.
    """
    rows = owned.by_student
    unconfirmed = [key for key in moved if history.students[key].pinned or not rows[key].pinned]
    if len(unconfirmed) < _FEWEST_MOVES or not _keeps_sizes(owned, history):
        return
    indexes = [rows[key].index for key in unconfirmed]
    covered = sorted(
        (row for row in rows.values() if min(indexes) <= row.index <= max(indexes)),
        key=lambda row: row.index,
    )
    share = len(unconfirmed) / len(covered)
    is_sorted = share > _SHARE_IF_SORTED and any(map(_is_in_order, _columns(covered)))
    is_shuffled = share > _SHARE_IF_TEAMS_IN_BLOCKS and _has_teams_in_blocks(covered)
    if len(covered) >= _FEWEST_ROWS and (is_sorted or is_shuffled):
        raise InputError(
            f"{covered[0].place} and below: {len(unconfirmed)} students are beside another team "
            "than their own, as when a sort leaves out the Team column or takes it alone. Nothing "
            "was changed. Undo the sort, or clear the Team column below its header",
            Remedy(" and run again, which", ", and the next run"),
            " puts everyone back. If you meant these moves, type yes under Pinned for them.",
            fault=Fault.TEAMS_MISSORTED,
        )


def _keeps_sizes(owned: OwnedRows, history: History) -> bool:
    """The sort can put a team beside any row, such as a leaver's or one of the admin's own."""
    before = filter(None, (history.students[key].present_team for key in owned.by_student))
    after = (row.team for row in (*owned.by_student.values(), *owned.extra))
    key = names.Spelling(history.sections, {}).key
    return Counter(map(key, before)) <= Counter(map(key, after))


def _has_teams_in_blocks(rows: Sequence[TeamsRow]) -> bool:
    runs = [team for team, _ in groupby(row.team for row in rows)]
    return len(runs) == len(set(runs))


def _columns(rows: Sequence[TeamsRow]) -> Iterator[list[Value]]:
    """The filled cells of each column that the rows may have been sorted by."""
    everyone = [row.identity for row in rows]
    yield [who.name for who in everyone if who.name]
    yield [who.email for who in everyone if who.email]
    yield [who.id for who in everyone if who.id]
    yield [row.strongest for row in rows if row.strongest]
    for column in {column for row in rows for column in row.notes}:
        # A column of one value for each team was in order all along.
        if len({(row.team, row.notes.get(column)) for row in rows}) > len({r.team for r in rows}):
            yield [without_format(row.notes[column]) for row in rows if column in row.notes]


def _is_in_order(values: Sequence[Value]) -> bool:
    if len(values) < _FEWEST_ROWS or len(set(values)) < _FEWEST_VALUES_TO_LOOK_SORTED:
        return False
    if all(map(cells.is_number, values)) and _rises_or_falls([cells.number(v) for v in values]):
        return True
    texts = [cells.words(cells.text(value)) for value in values]
    return _rises_or_falls(texts) or _rises_or_falls(list(map(names.natural, texts)))


def _rises_or_falls(keys: list[Any]) -> bool:
    return keys in (sorted(keys), sorted(keys, reverse=True))
