"""The requests that put values and styles on a grid."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from functools import lru_cache

from teamloom.spreadsheets.google.areas import Json, Position, grid_range, rectangles
from teamloom.spreadsheets.number_formats import DATE, PLAIN, TIME
from teamloom.spreadsheets.padding import Formats
from teamloom.spreadsheets.tabs import Area, Cell, Style, Tab
from teamloom.support import limits
from teamloom.support.cells import Formatted

VALUE, FORMAT, VALIDATION = "userEnteredValue", "userEnteredFormat", "dataValidation"
NUMBER_FORMAT = "numberFormat"
_DEFAULT_PATTERNS = {"DATE": DATE, "TIME": TIME, "DATE_TIME": f"{DATE} {TIME}"}
_CELLS_PER_REQUEST = 4000


def colour(hexadecimal: str) -> Json:
    """A ColorStyle."""
    shares = (round(byte / 255, 3) for byte in bytes.fromhex(hexadecimal))
    return {"rgbColor": dict(zip(("red", "green", "blue"), shares, strict=True))}


def literal(value: object) -> Json:
    """A value that Google stores as it is, and never parses as a formula or a number."""
    if value is None or value == "":
        return {}
    if isinstance(value, Formatted):
        value = value.number
    if isinstance(value, str):
        return {VALUE: {"stringValue": value[: limits.CELL_CHARACTERS]}}
    return {VALUE: {"boolValue" if isinstance(value, bool) else "numberValue": value}}


def formula_of(cell: Json) -> str | None:
    """A cell's formula, if it has one."""
    formula: str | None = cell.get(VALUE, {}).get("formulaValue")
    return formula


def of_rows(data: Json) -> Iterator[tuple[Position, Json]]:
    """The cells of a GridData that are not empty."""
    for row, line in enumerate(data.get("rowData", [])):
        yield from (((row, n), cell) for n, cell in enumerate(line.get("values", [])) if cell)


def number_formats(cells: Iterable[tuple[Position, Json]], field: str) -> Formats:
    """The formats that are not plain, as one of the cells' fields gives them."""
    patterns = ((at, pattern_of(cell, field)) for at, cell in cells)
    return {at: pattern for at, pattern in patterns if pattern and pattern not in PLAIN}


def pattern_of(cell: Json, field: str = FORMAT) -> str | None:
    """A cell's number format. A date or time without a pattern gets one that all can read."""
    found = cell.get(field, {}).get(NUMBER_FORMAT, {})
    pattern: str | None = found.get("pattern") or _DEFAULT_PATTERNS.get(found.get("type"))
    return pattern


def with_format_of(value: Formatted, look: Json) -> Json:
    """A CellFormat that shows the value as it was shown before."""
    kind = "DATE_TIME" if isinstance(value.value, datetime) else "NUMBER"
    return look | {NUMBER_FORMAT: {"type": kind, "pattern": value.format}}


def current(look: Json) -> Json:
    """Formats without the deprecated twins that Google adds when they are read."""
    return {
        key: current(value) if isinstance(value, dict) else value
        for key, value in look.items()
        if f"{key}Style" not in look and key != "width"
    }


def of_tab(tab: Tab) -> dict[Position, Json]:
    """The value and format of each of a tab's cells."""
    content = {
        (row, column): _of_cell(cell)
        for row, line in enumerate(tab.rows)
        for column, cell in enumerate(line)
    }
    for position, target in tab.links.items():  # as a format, so that the text stays text
        look = content[position].get(FORMAT, {})
        text = look.get("textFormat", {}) | {"link": {"uri": target}}
        content[position][FORMAT] = look | {"textFormat": text}
    return content


def _of_cell(cell: Cell) -> Json:
    look = format_of(cell.style) if cell.style else {}
    if isinstance(cell.value, Formatted):
        look = with_format_of(cell.value, look)
    return literal(cell.value) | ({FORMAT: look} if look else {})


def write(sheet_id: int, area: Area, cells: Mapping[Position, Json], field: str) -> Iterator[Json]:
    """Set one field of every cell in an area, a few thousand cells at a time."""
    columns = range(area.left, area.right + 1)
    step = max(_CELLS_PER_REQUEST // len(columns), 1)
    for top in range(area.top, area.bottom + 1, step):
        lines = (
            [cells.get((row, column), {}) for column in columns]
            for row in range(top, min(top + step, area.bottom + 1))
        )
        rows = [{"values": [{field: c[field]} if field in c else {} for c in n]} for n in lines]
        start = {"sheetId": sheet_id, "rowIndex": top, "columnIndex": area.left}
        yield {"updateCells": {"start": start, "rows": rows, "fields": field}}


def write_each(sheet_id: int, cells: Mapping[Position, Json], field: str) -> Iterator[Json]:
    """Set a field of the cells that have it, and of no others."""
    for area, _ in rectangles({at: True for at, cell in cells.items() if field in cell}):
        yield from write(sheet_id, area, cells, field)


def formats(sheet_id: int, cells: Mapping[Position, Json]) -> Iterator[Json]:
    """Format the cells that have a format, a rectangle at a time."""
    for area, look in rectangles({at: c[FORMAT] for at, c in cells.items() if FORMAT in c}):
        span = grid_range(sheet_id, area)
        yield {"repeatCell": {"range": span, "cell": {FORMAT: look}, "fields": FORMAT}}


def validations(sheet_id: int, cells: Mapping[Position, Json]) -> Iterator[Json]:
    """Set the drop-downs of the cells that have one, a rectangle at a time."""
    rules = {at: cell[VALIDATION] for at, cell in cells.items() if VALIDATION in cell}
    for area, rule in rectangles(rules):
        yield {"setDataValidation": {"range": grid_range(sheet_id, area), "rule": rule}}


@lru_cache(maxsize=256)
def format_of(style: Style) -> Json:
    """A style as a CellFormat. Cells share the result, so it must not be changed."""
    text = {
        "bold": style.bold,
        "fontSize": style.size - 1,
        "foregroundColorStyle": colour(style.colour),
    }
    result: Json = {
        "textFormat": text,  # a point smaller, as Google's Arial is wider than Calibri
        "horizontalAlignment": style.align.upper(),
        "verticalAlignment": "MIDDLE",
    }
    if style.wrap:
        result["wrapStrategy"] = "WRAP"
    if style.fill:
        result["backgroundColorStyle"] = colour(style.fill)
    if style.underline:
        result["borders"] = {"bottom": {"style": "SOLID", "colorStyle": colour(style.underline)}}
    if style.number_format != "General":
        kind = "TEXT" if style.number_format == "@" else "NUMBER"
        result[NUMBER_FORMAT] = {"type": kind, "pattern": style.number_format}
    return result
