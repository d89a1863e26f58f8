"""A quick look through an .xlsx file for what the fast reader would get wrong.

It allocates a full rectangle, so one far-off cell could exhaust memory. It reports errors
and uncalculated formulas as empty, which would score as zero. And it drops number formats,
so an ID shown as 00123 would become 123, and makes dates of numbers that are none. Regular
expressions find these many times faster than an XML parser can.
"""

import re
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from openpyxl.utils.cell import column_index_from_string

from teamloom.spreadsheets.number_formats import SERIALS
from teamloom.spreadsheets.padding import adds_zeros, cell_at
from teamloom.spreadsheets.tables import READ_WITH_FORMATS
from teamloom.spreadsheets.xlsx import cell_formats
from teamloom.spreadsheets.xlsx.package import Package
from teamloom.spreadsheets.xlsx.workbook import Workbook
from teamloom.support import limits
from teamloom.support.cells import Unreadable, Value

_ADDRESS = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["']""")
_FILLED_CELL = rb"""(?=[^>]*(?<!/)>\s*<(?!/))"""
_ERROR = re.compile(rb"""t=["']e["'][^<>]*>.{0,9000}?<(?:\w+:)?v>([^<]*)""", re.DOTALL)
_NO_RESULT = re.compile(
    rb"<(?:\w+:)?f(?:\s[^>]*)?(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>))?\s*</(?:\w+:)?c>"
)
_FORMULA = rb"<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>\s*)?"
_NUMBER = re.compile(rb"[^>]*>\s*(?:%s)?<(?:\w+:)?v>(-?\d+\.?\d*(?:[eE][-+]?\d+)?)<" % _FORMULA)
_CELL_TAG = re.compile(rb"<(?:\w+:)?c\s[^>]*>")
_LONGEST_CELL_XML = 10_000
_FIRST_TRUE_DATE = 61  # Excel counts a 29 February 1900, so its earlier days are one off

Position = tuple[int, int]


@dataclass
class Prescan:
    """What was found in one tab."""

    kind: str | None = None
    refusal: str | None = None
    unreadable: dict[Position, Unreadable] = field(default_factory=dict)
    formats: dict[Position, str] = field(default_factory=dict)
    """Those that add zeros, as in 00123 or 1.10, or all in a tab that is read with formats."""
    beyond_dates: dict[Position, float] = field(default_factory=dict)
    """What those cells store, if no true date stands for it, as with negative or summed hours."""

    def amend(self, rows: list[list[Value]]) -> None:
        """Correct what the fast reader returned."""
        for (row, column), value in self.unreadable.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = value
        for (row, column), number in self.beyond_dates.items():
            if isinstance(cell_at(rows, row, column), date | time | timedelta):
                rows[row][column] = number


def of_workbook(package: Package) -> dict[str, Prescan]:
    """Look through every tab."""
    workbook = Workbook(package)
    formats = _formats_by_style(workbook)
    padding = {style: code for style, code in formats.items() if adds_zeros(code)}
    prescans = {}
    for name, sheet in workbook.sheets().items():
        if sheet.link.kind == "worksheet":
            wanted = formats if sheet.kind in READ_WITH_FORMATS else padding
            prescans[name] = _of_sheet(package.read(sheet.link.target), sheet.kind, wanted)
    return prescans


def _of_sheet(xml: bytes, kind: str | None, formats: dict[int, str]) -> Prescan:
    xml = xml[: xml.rfind(b"sheetData>")]  # what follows has formulas and addresses of its own
    prescan = Prescan(kind, limits.refusal(*_extent(xml)))
    if prescan.refusal:
        return prescan
    for match in _ERROR.finditer(xml):
        if cell := _enclosing_cell(xml, match.start()):
            prescan.unreadable[cell[0]] = Unreadable(match[1].decode(errors="replace"))
    if b"f>" in xml:
        for match in _NO_RESULT.finditer(xml):
            cell = _enclosing_cell(xml, match.start() - 1)
            # A formula whose stored result is empty text has been calculated.
            if cell and not (match[1] and b'"str"' in cell[1]):
                prescan.unreadable[cell[0]] = Unreadable(None)
    if formats:
        styles = "|".join(map(str, formats)).encode()
        for match in re.finditer(rb' s="(%s)"%s' % (styles, _FILLED_CELL), xml):
            if cell := _enclosing_cell(xml, match.start()):
                prescan.formats[cell[0]] = formats[int(match[1])]
                stored = _NUMBER.match(xml, match.end())
                if stored and not _FIRST_TRUE_DATE <= float(stored[1]) < SERIALS.stop:
                    prescan.beyond_dates[cell[0]] = float(stored[1])
    return prescan


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column with contents. Formatting alone does not count."""
    rows = columns = 0
    # Each search skips, at the regular expression's speed, all that cannot raise the maximum.
    position = 0
    while match := _wider_than(columns).search(xml, position):
        columns, position = column_index_from_string(match[1].decode()), match.end()
    last_value = max(xml.rfind(end) for end in (b"v>", b"is>", b"f>"))
    start = xml.rfind(b"row ", 0, max(last_value, 0))
    if match := re.compile(rb"""r=["'][A-Z]*(\d+)["']""").search(xml, max(start, 0)):
        rows = int(match[1])
    return rows, columns


def _wider_than(columns: int) -> re.Pattern[bytes]:
    """Match the address of a filled cell to the right of a column."""
    letters = ""
    while columns:
        columns, digit = divmod(columns - 1, 26)
        letters = chr(ord("A") + digit) + letters
    later = [f"[A-Z]{{{len(letters) + 1},3}}"] if len(letters) < 3 else []
    later += [
        f"{letters[:n]}[{chr(ord(letter) + 1)}-Z][A-Z]{{{len(letters) - n - 1}}}"
        for n, letter in enumerate(letters)
        if letter != "Z"
    ]
    return re.compile(f""" r=["']({"|".join(later) or "(?!)"})\\d""".encode() + _FILLED_CELL)


def _enclosing_cell(xml: bytes, offset: int) -> tuple[Position, bytes] | None:
    """The position and start tag of the cell whose tag is at, or ends at, an offset."""
    tag = _CELL_TAG.match(xml, xml.rfind(b"<", max(offset - _LONGEST_CELL_XML, 0), offset + 1))
    found = _ADDRESS.search(tag[0]) if tag else None
    if tag is None or found is None:
        return None
    return (int(found[2]) - 1, column_index_from_string(found[1].decode()) - 1), tag[0]


def _formats_by_style(workbook: Workbook) -> dict[int, str]:
    link = workbook.package.linked(workbook.part, "styles")
    if link is None or link.target not in workbook.package:
        return {}
    return cell_formats.by_style(workbook.package.xml(link.target))
