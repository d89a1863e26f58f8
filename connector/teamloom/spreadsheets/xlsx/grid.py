"""The XML of a tab that is already there, with its cells by position."""

from collections.abc import Iterator
from functools import cached_property

from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple

from teamloom.spreadsheets.tabs import Area
from teamloom.spreadsheets.xlsx import strings
from teamloom.spreadsheets.xlsx.areas import area_of
from teamloom.spreadsheets.xlsx.package import Element, child, ensure_child, is_on
from teamloom.support.places import address

Position = tuple[int, int]

SHEET_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags"),
    *("drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects"),
    *("controls", "AlternateContent", "webPublishItems", "tableParts", "extLst"),
)


class Grid:
    """Reads and edits single cells. Rows and columns count from 0."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self.rows: dict[int, Element] = {}
        self.cells: dict[Position, Element] = {}
        index = -1
        # Addresses are optional: without one, a row or cell follows the one before.
        for row in root.iterfind("{*}sheetData/{*}row"):
            index, column = int(row.get("r", index + 2)) - 1, -1
            row.set("r", str(index + 1))
            self.rows[index] = row
            for cell in row.iterfind("{*}c"):
                if named := cell.get("r"):
                    column = coordinate_to_tuple(named)[1] - 1
                else:
                    cell.set("r", address(index, column := column + 1))
                self.cells[index, column] = cell

    def section(self, tag: str) -> Element:
        """A top-level element, added in its place if need be."""
        return ensure_child(self.root, tag, SHEET_ORDER)

    def cell(self, row: int, column: int) -> Element:
        """A cell, added with the style of its row or column if need be."""
        if (row, column) not in self.cells:
            parent = self._row(row)
            parent.attrib.pop("spans", "")  # an optional hint that would now be wrong
            cell = child(parent, "c", r=address(row, column))
            parent.insert(sum((row, n) in self.cells for n in range(column)), cell)
            if style := self._inherited_style(parent, column):
                cell.set("s", style)
            self.cells[row, column] = cell
        return self.cells[row, column]

    def is_filled(self, row: int, column: int) -> bool:
        """Whether a cell has a value or a formula."""
        cell = self.cells.get((row, column))
        return cell is not None and any(cell.itertext())

    def formula(self, row: int, column: int) -> Element | None:
        """A cell's formula element."""
        cell = self.cells.get((row, column))
        return None if cell is None else cell.find("{*}f")

    def set_value(self, row: int, column: int, value: str | float | bool | None) -> None:
        """Replace what a cell holds, and keep its style."""
        cell, formula = self.cell(row, column), self.formula(row, column)
        if formula is not None and formula.get("t") == "shared" and formula.text:
            self.spell_out(formula, address(row, column))
        del cell[:]
        for attribute in ("t", "cm", "vm"):
            cell.attrib.pop(attribute, "")
        if isinstance(value, bool):
            cell.set("t", "b")
            child(cell, "v").text = str(int(value))
        elif isinstance(value, int | float):
            child(cell, "v").text = str(value)
        elif value:
            cell.set("t", "inlineStr")
            text = child(child(cell, "is"), "t")
            text.text = strings.encoded(value)
            text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")

    def spell_out(self, first: Element, origin: str) -> None:
        """Give each cell its own copy of a filled-down formula, which only the first stores."""
        translator, group = Translator(f"={first.text}", origin), first.get("si")
        for position, formula in self._formulas():
            if formula.get("t") == "shared" and formula.get("si") == group:
                formula.text = translator.translate_formula(address(*position))[1:]
                for attribute in ("t", "si", "ref"):
                    formula.attrib.pop(attribute, "")

    @cached_property
    def spills(self) -> list[Area]:
        """The areas that one formula fills."""
        blocks = (f for _, f in self._formulas() if f.get("t") in ("array", "dataTable"))
        areas = (area_of(formula.get("ref", "A1")) for formula in blocks)
        return [area for area in areas if area[:2] != area[2:]]

    @cached_property
    def merges(self) -> list[Area]:
        """The merged areas."""
        return [area_of(one.get("ref", "A1")) for one in self.root.iterfind("{*}mergeCells/*")]

    def column_span(self, column: int) -> Element | None:
        """The element with a column's width and style."""
        for span in self.root.iterfind("{*}cols/{*}col"):
            if int(span.get("min", "0")) <= column + 1 <= int(span.get("max", "0")):
                return span
        return None

    def _formulas(self) -> Iterator[tuple[Position, Element]]:
        for formula in self.root.iterfind("{*}sheetData/{*}row/{*}c/{*}f"):
            cell = next(formula.iterancestors())
            row, column = coordinate_to_tuple(cell.get("r", "A1"))
            yield (row - 1, column - 1), formula

    def _row(self, index: int) -> Element:
        if index not in self.rows:
            data = self.section("sheetData")
            row = child(data, "row", r=str(index + 1))
            before = next((n for n in range(index - 1, -1, -1) if n in self.rows), None)
            if before is None:
                data.insert(0, row)
            else:
                self.rows[before].addnext(row)
            self.rows[index] = row
        return self.rows[index]

    def _inherited_style(self, row: Element, column: int) -> str | None:
        if is_on(row, "customFormat"):
            return row.get("s")
        span = self.column_span(column)
        return None if span is None else span.get("style")
