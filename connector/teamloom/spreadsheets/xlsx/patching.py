"""Changing our own cells of a tab in place, and nothing else."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace

from teamloom.spreadsheets.tabs import Area, Patch, Style, Tab, Writable
from teamloom.spreadsheets.xlsx import cell_rules
from teamloom.spreadsheets.xlsx.areas import area_of, reference
from teamloom.spreadsheets.xlsx.grid import Grid
from teamloom.spreadsheets.xlsx.package import child, is_on
from teamloom.spreadsheets.xlsx.styles import StyleTable
from teamloom.support.cells import Formatted
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.remedies import RUN_AGAIN


def own_looks(tab: Tab, patch: Patch, palette: Sequence[Style]) -> set[Style]:
    """The looks that we give this tab. Not the whole palette: our text made bold is in that."""
    used = {id(cell.style): cell.style for row in tab.rows for cell in row if cell.style}
    banded = (style for style in palette if replace(style, fill=patch.look.fill) == patch.look)
    return {patch.look, patch.header_look, *used.values(), *banded}


def apply(
    grid: Grid, patch: Patch, styles: StyleTable, is_ours: Callable[[int], bool], tab: Place
) -> None:
    """Write a patch's cells. Raises InputError if one of them could not show its value."""
    new_rows = sorted(
        row
        for row in patch.own_rows
        if not any(grid.is_filled(row, column) for column in patch.own_columns)
    )
    for (row, column), value in sorted(patch.values.items()):
        if column in patch.own_columns:
            _refuse_if_covered(grid, row, column, tab)
        elif grid.formula(row, column) is not None or _covering(grid.spills, row, column):
            continue  # their formula outranks the value that we remembered
        _write(grid, row, column, value, styles)
    _restyle(grid, patch, styles, is_ours)
    for column, width in patch.widths.items():
        _widen(grid, column, width)
    _update_rules(grid, patch, new_rows)
    for dimension in grid.root.iterfind("{*}dimension"):
        old, table = area_of(dimension.get("ref", "A1")), patch.table
        new = Area(0, 0, max(old.bottom, table.bottom), max(old.right, table.right))
        dimension.set("ref", reference(new))


def _write(grid: Grid, row: int, column: int, value: Writable, styles: StyleTable) -> None:
    if isinstance(value, Formatted):
        cell = grid.cell(row, column)
        value, style = styles.formatted(value, int(cell.get("s", "0")))
        cell.set("s", str(style))
    grid.set_value(row, column, value)


def _covering(areas: Sequence[Area], row: int, column: int) -> Area | None:
    return next((area for area in areas if area.holds(row, column)), None)


def _refuse_if_covered(grid: Grid, row: int, column: int, tab: Place) -> None:
    place = replace(tab, row=row, columns=(column, column))
    if spill := _covering(grid.spills, row, column):
        raise InputError(
            f"{place} must change, but one formula fills {reference(spill)}. Nothing was written. "
            "Move that formula to columns of your own, and ",
            RUN_AGAIN,
        )
    if merge := _covering(grid.merges, row, column):
        # The first cell of a merge down the rows would speak for other students too.
        is_harmless = merge.top == merge.bottom and merge.left == column
        if not is_harmless:
            raise InputError(
                f"{place} must change, but {reference(merge)} is merged. Nothing was written. "
                "Unmerge those cells, and ",
                RUN_AGAIN,
            )


def _restyle(grid: Grid, patch: Patch, styles: StyleTable, is_ours: Callable[[int], bool]) -> None:
    looks = dict.fromkeys(patch.own_rows, str(styles.index(patch.look)))
    looks[patch.table.top] = str(styles.index(patch.header_look))
    for row, look in sorted(looks.items()):
        for column in sorted(patch.own_columns):
            cell = grid.cell(row, column)
            if is_ours(int(cell.get("s", "0"))):
                cell.set("s", look)


def _widen(grid: Grid, column: int, width: float) -> None:
    """Set the width of a new column, which may share its entry with its neighbours."""
    number, span = column + 1, grid.column_span(column)
    spans = grid.section("cols")
    if span is None:
        span = child(spans, "col")
    elif is_on(span, "customWidth") and float(span.get("width", "0")) >= width:
        return
    for edge, neighbour in (("max", number - 1), ("min", number + 1)):
        if int(span.get("min", number)) <= neighbour <= int(span.get("max", number)):
            spans.append(rest := copy.deepcopy(span))
            rest.set(edge, str(neighbour))
    span.attrib.update({"min": str(number), "max": str(number)})
    span.attrib.update({"width": f"{width:g}", "customWidth": "1"})
    spans[:] = sorted(spans, key=lambda one: int(one.get("min", "0")))


def _update_rules(grid: Grid, patch: Patch, new_rows: Sequence[int]) -> None:
    for drop_down in patch.drop_downs:
        cell_rules.remove_ours(grid, drop_down)
    if new_rows and (old_rows := patch.own_rows - set(new_rows)):
        cell_rules.extend(grid, patch.table.top + 1, max(old_rows), new_rows)
    for drop_down in patch.drop_downs:
        cell_rules.add_ours(grid, drop_down)
