"""The requests that read a Google Sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gspread.http_client import ParamsType
from gspread.urls import SPREADSHEET_URL
from gspread.utils import absolute_range_name

from teamloom.spreadsheets.google import cells, grids
from teamloom.spreadsheets.google.areas import Json
from teamloom.spreadsheets.google.batches import STAGING_KIND
from teamloom.spreadsheets.google.client import Client, RejectedError
from teamloom.spreadsheets.google.formatting_requests import kind_of, name_of
from teamloom.spreadsheets.google.grids import Grid
from teamloom.spreadsheets.padding import Formats
from teamloom.support.cells import Value

Values = dict[str, list[list[Value]]]

# Each tab's name goes in the request's address, which cannot be of any length.
_TABS_PER_READ = 100
# Up to this many cells, reading all that every tab holds is better than a second request.
_CELLS_READ_IN_FULL = 100_000
# Unlike the format that was entered, it has what a formula takes over from its source.
_LOOK = "effectiveFormat"
# Asking for the cells takes a mask, which must then name all else that a tab can have.
_SHEET_FIELDS = (
    "properties,developerMetadata,merges,conditionalFormats,filterViews,protectedRanges,"
    "basicFilter,charts,bandedRanges,rowGroups,columnGroups,slicers,tables,"
    f"data.rowData.values({grids.RESULT},{_LOOK}.{cells.NUMBER_FORMAT})"
)
_NEWEST_SHEET_FIELDS = "drawings,embeddedImages"


@dataclass(frozen=True)
class Snapshot:
    """A spreadsheet's tabs, and the values that they show."""

    title: str = ""
    sheets: Sequence[Json] = ()
    named_ranges: Sequence[Json] = ()
    values: Values = field(default_factory=dict)
    formats: dict[str, Formats] = field(default_factory=dict)

    @property
    def layout(self) -> dict[str, Json]:
        """The tabs by name, without any that an interrupted write left behind."""
        return {name_of(sheet): sheet for sheet in self.sheets if kind_of(sheet) != STAGING_KIND}


@dataclass(frozen=True)
class Reader:
    """Makes single attempts to read one spreadsheet."""

    client: Client
    key: str

    def snapshot(self) -> Snapshot:
        """One request, since Google's quota counts requests and not their size."""
        try:
            whole = self._whole(f"{_SHEET_FIELDS},{_NEWEST_SHEET_FIELDS}")
        except RejectedError:  # new fields may not be open to every project
            whole = self._whole(_SHEET_FIELDS)
        sheets, title = whole.get("sheets", []), whole["properties"]["title"]
        values, formats = {}, {}
        for sheet in sheets:
            (data, *_) = sheet.pop("data", None) or [{}]
            formatted = ((at, one) for at, one in cells.of_rows(data) if isinstance(one, dict))
            formats[name_of(sheet)] = cells.number_formats(formatted, _LOOK)
            is_grid = sheet["properties"].get("sheetType", "GRID") == "GRID"
            if is_grid and kind_of(sheet) != STAGING_KIND:
                values[name_of(sheet)] = _rows(data)
        return Snapshot(title, sheets, whole.get("namedRanges", []), values, formats)

    def values(self, names: Sequence[str], render: str = "UNFORMATTED_VALUE") -> Values:
        """One request for every hundred tabs."""
        values = {}
        for start in range(0, len(names), _TABS_PER_READ):
            some = names[start : start + _TABS_PER_READ]
            ranges = [absolute_range_name(name) for name in some]
            answer = self.client.values_batch_get(self.key, ranges, {"valueRenderOption": render})
            for name, found in zip(some, answer["valueRanges"], strict=True):
                values[name] = found.get("values", [])
        return values

    def before_writing(
        self, seen: Snapshot, wanted: Sequence[Json]
    ) -> tuple[dict[str, Grid], Values]:
        """All that some tabs hold, and what is entered in every tab: formulas, not results."""
        sheets = [seen.layout[name] for name in seen.values]
        if not (wanted and _are_small(sheets)):
            return self.grids(wanted), self.values(list(seen.values), "FORMULA")
        every = self.grids(sheets)
        entered = {name: grid.values(as_entered=True) for name, grid in every.items()}
        return {name: every[name] for name in map(name_of, wanted)}, entered

    def grids(self, sheets: Sequence[Json]) -> dict[str, Grid]:
        """All that some tabs hold, in one request."""
        if not sheets:
            return {}
        known = {name_of(sheet): sheet for sheet in sheets}
        plain: ParamsType = {
            "ranges": [absolute_range_name(name) for name in known],
            "fields": f"sheets(properties,{grids.FIELDS})",
            "prettyPrint": "false",
        }
        with_comments: ParamsType = {
            **plain,
            "fields": f"sheets(properties,commentAnchors,{grids.FIELDS})",
            "commentsViewMode": "COMMENTS_VIEW_MODE_DEFAULT_FOR_CURRENT_ACCESS",
        }
        try:
            answer, is_blind = self.client.fetch_sheet_metadata(self.key, with_comments), False
        except RejectedError:  # comments are new to the API, and may not be open to every project
            answer, is_blind = self.client.fetch_sheet_metadata(self.key, plain), True
        found = {name_of(sheet).casefold(): sheet for sheet in answer["sheets"]}
        return {
            name: Grid.parsed(sheet | found[name.casefold()], may_hide_comments=is_blind)
            for name, sheet in known.items()
        }

    def _whole(self, sheet_fields: str) -> Json:
        fields = f"properties.title,namedRanges,sheets({sheet_fields})"
        query = {"fields": fields, "prettyPrint": "false"}
        response = self.client.request("get", SPREADSHEET_URL % self.key, query)
        whole: Json = response.json(object_hook=_unwrapped)
        return whole


def _are_small(sheets: Sequence[Json]) -> bool:
    sizes = (sheet["properties"]["gridProperties"] for sheet in sheets)
    cell_count = sum(size["rowCount"] * size["columnCount"] for size in sizes)
    return len(sheets) <= _TABS_PER_READ and cell_count <= _CELLS_READ_IN_FULL


def _unwrapped(item: Json) -> Json | Value:
    """A cell without a format as its bare value, which takes a tenth of the memory."""
    return grids.shown(item) if item.keys() == {grids.RESULT} else item


def _rows(data: Json) -> list[list[Value]]:
    """The rows as the values API gives them, without trailing blanks."""
    rows = []
    for line in data.get("rowData", []):
        row = [grids.shown(one) if isinstance(one, dict) else one for one in line.get("values", [])]
        while row and row[-1] == "":
            row.pop()
        rows.append(row)
    while rows and not rows[-1]:
        rows.pop()
    return rows
