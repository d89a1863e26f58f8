"""Changing only our own cells of a tab, and leaving everything else as it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from teamloom.spreadsheets.google import areas, cells, formatting_requests
from teamloom.spreadsheets.google.areas import Json, Position, area_of
from teamloom.spreadsheets.google.cells import FORMAT, VALIDATION, VALUE
from teamloom.spreadsheets.google.grids import RESULT, Grid
from teamloom.spreadsheets.google.looks import OwnLooks
from teamloom.spreadsheets.google.tab_writes import TabWrite
from teamloom.spreadsheets.google.table_objects import TableObjects
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Area, Patch, Placement, without_format
from teamloom.support.cells import Formatted, Value

_RUNS = {"textFormatRuns", "chipRuns"}
_GONE_WITH_THE_VALUE = {VALUE, RESULT, *_RUNS}
# Copying fewer cells from a hidden tab takes more bytes than sending them.
_FEWEST_CELLS_STAGED = 8


@dataclass(frozen=True)
class Patching:
    """A patch, beside the tab that it is for."""

    placement: Placement
    patch: Patch
    grid: Grid
    looks: OwnLooks

    @cached_property
    def values(self) -> dict[Position, Json]:
        """The cells to write. The admin's are not put back where a formula of theirs fills in."""
        computed = {column for _, column in self.grid.spilled}
        return {
            at: cells.literal(value)
            for at, value in self.patch.values.items()
            if at[1] in self.patch.own_columns
            or not (at[1] in computed or cells.formula_of(self._cell(at)))
        }

    def write(self) -> TabWrite:
        """The requests."""
        sheet_id = formatting_requests.id_of(self.grid.sheet)
        tables = TableObjects(self.grid.sheet, self.patch.table)
        content, filled, closing = list[Json](), list[Area](), list[Json]()
        for area, _ in areas.rectangles(dict.fromkeys(self.values)):
            requests = cells.write(sheet_id, area, self.values, VALUE)
            if (area.bottom + 1 - area.top) * (area.right + 1 - area.left) < _FEWEST_CELLS_STAGED:
                closing += requests
            else:
                content += requests
                filled.append(area)
        closing += tables.resize(sheet_id)
        closing += tables.avoided(cells.formats(sheet_id, self._formats))
        closing += tables.avoided(cells.validations(sheet_id, self._drop_downs))
        closing += formatting_requests.sizes(sheet_id, "COLUMNS", self._widths)
        opening = list(self._opening(sheet_id))
        if not tables.cover(self.patch.table) and not self.patch.table.touches(self._locked):
            # Off meanwhile, since some requests skip or refuse the rows that a filter hides.
            if "basicFilter" in self.grid.sheet:
                opening.append({"clearBasicFilter": {"sheetId": sheet_id}})
            closing += self.filter()
        return TabWrite(sheet_id, opening, content, filled, closing, has_formats=False)

    def result(self) -> Grid:
        """The tab as it will be once it is patched."""
        content = dict(self.grid.cells)
        for at, value in self.values.items():
            kept = self._cell(at).keys() - _GONE_WITH_THE_VALUE
            content[at] = {field: content[at][field] for field in kept} | value
        for at, more in (*self._formats.items(), *self._drop_downs.items()):
            content[at] = content.get(at, {}) | more
        tab, name, _ = self.placement
        properties = self.grid.sheet["properties"]
        marked = formatting_requests.described(
            formatting_requests.id_of(self.grid.sheet),
            name,
            tab.kind,
            properties["gridProperties"] | self._size,
            hidden=properties.get("hidden", False),
        )
        widths = {**self.grid.column_sizes, **self._widths}
        sheet = self.grid.sheet | marked
        return replace(self.grid, sheet=sheet, cells=content, column_sizes=widths)

    def is_shown_by(self, rows: Sequence[Sequence[Value]]) -> bool:
        """Whether rows that were read back have the patch's values."""
        table, wanted = Table("", None, rows), self.patch.values
        return all(table.cell(*at) == without_format(wanted[at]) for at in self.values)

    def filter(self) -> Iterator[Json]:
        """A filter over the admin's columns too. With its sort order, Google would sort again."""
        old, area = self.grid.sheet.get("basicFilter", {}), self.patch.table
        specs = [spec for spec in old.get("filterSpecs", []) if spec.get("filterCriteria")]
        area = area._replace(right=max([area.right, *(s.get("columnIndex", 0) for s in specs)]))
        for merge in map(area_of, self.grid.sheet.get("merges", [])):
            is_across_one_row = merge.top == merge.bottom and merge.common(area) == merge
            if merge.common(area) and not is_across_one_row:
                return  # Google would refuse it, and a narrower one would sort half of each row
        span = areas.grid_range(formatting_requests.id_of(self.grid.sheet), area)
        wanted = {"range": span} | ({"filterSpecs": specs} if specs else {})
        yield {"setBasicFilter": {"filter": wanted}}

    def _opening(self, sheet_id: int) -> Iterator[Json]:
        tab, name, _ = self.placement
        if name != self.grid.name:
            properties = {"sheetId": sheet_id, "title": name}
            yield {"updateSheetProperties": {"properties": properties, "fields": "title"}}
        if formatting_requests.kind_of(self.grid.sheet) != tab.kind:
            yield formatting_requests.mark(sheet_id, tab.kind)
        old = self.grid.sheet["properties"]["gridProperties"]
        for dimension, count in (("ROWS", "rowCount"), ("COLUMNS", "columnCount")):
            if more := self._size[count] - old[count]:
                growth = {"sheetId": sheet_id, "dimension": dimension, "length": more}
                yield {"appendDimension": growth}

    def _cell(self, position: Position) -> Json:
        return self.grid.cells.get(position, {})

    @cached_property
    def _size(self) -> Json:
        old, table = self.grid.sheet["properties"]["gridProperties"], self.patch.table
        return {
            "rowCount": max(old["rowCount"], table.bottom + 1),
            "columnCount": max(old["columnCount"], table.right + 1),
        }

    @cached_property
    def _widths(self) -> dict[int, Json]:
        return formatting_requests.column_sizes(self.patch.widths)

    @cached_property
    def _formats(self) -> dict[Position, Json]:
        patch, wanted = self.patch, {}
        for at in product({patch.table.top, *patch.own_rows}, patch.own_columns):
            style, cell = (
                patch.header_look if at[0] == patch.table.top else patch.look,
                self._cell(at),
            )
            is_theirs = self.looks.has_their_format(cell) or not _RUNS.isdisjoint(cell)
            if not is_theirs and self.looks.style_of(cell) != style and not self._is_locked(at):
                wanted[at] = {FORMAT: cells.format_of(style)}
        return dict(self._number_formats()) | wanted

    def _number_formats(self) -> Iterator[tuple[Position, Json]]:
        """A date that is put back in a cell without its format would show as a number."""
        for at in self.values:
            value, cell = self.patch.values[at], self._cell(at)
            if isinstance(value, Formatted) and cells.pattern_of(cell) != value.format:
                yield at, {FORMAT: cells.with_format_of(value, cell.get(FORMAT, {}))}

    @cached_property
    def _drop_downs(self) -> dict[Position, Json]:
        rules = {
            one.area: {VALIDATION: formatting_requests.drop_down_rule(one)}
            for one in self.patch.drop_downs
        }
        return {
            at: rule
            for area, rule in rules.items()
            for at in areas.positions(area)
            if not self.looks.has_their_drop_down(at, self._cell(at)) and not self._is_locked(at)
        }

    @cached_property
    def _locked(self) -> list[Area]:
        """Where we may not write. Nothing that is only for looks is worth a refusal there."""
        return [
            area_of(one.get("range", {}))
            for one in self.grid.sheet.get("protectedRanges", [])
            if not (one.get("requestingUserCanEdit") or one.get("warningOnly"))
        ]

    def _is_locked(self, position: Position) -> bool:
        return any(area.holds(*position) for area in self._locked)
