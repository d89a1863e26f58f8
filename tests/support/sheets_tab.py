"""One tab of the stand-in for Google Sheets: its cells, and what an admin can do to them."""

import re
from collections import defaultdict

from tests.support import discovery, sheet_cells, sheets_display
from tests.support.sheets_checks import cell_range, mask_tree, overlap, require


class Sheet:
    def __init__(self, properties):
        self.properties = {
            "sheetType": "GRID",
            "gridProperties": {"rowCount": 1000, "columnCount": 26},
        } | properties
        if self.properties["sheetType"] == "OBJECT":
            del self.properties["gridProperties"]
        self.cells = defaultdict(dict)
        self.extras = {
            "merges": [],
            "charts": [],
            "conditionalFormats": [],
            "developerMetadata": [],
        }
        self.sizes = defaultdict(dict)
        self.is_protected = False

    @property
    def is_grid(self):
        return self.properties["sheetType"] == "GRID"

    def set_rows(self, rows):
        """Type rows in. A pair stands for a formula and its result."""
        for cell in self.cells.values():
            cell.pop("userEnteredValue", None)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, tuple):
                    self.cells[r, c]["userEnteredValue"] = {
                        "formulaValue": value[0],
                        "result": value[1],
                    }
                elif value not in (None, ""):
                    kind = "stringValue" if isinstance(value, str) else "numberValue"
                    self.cells[r, c]["userEnteredValue"] = {kind: value}

    def type(self, row, column, value, result=0, spill=()):
        """Type in one cell. A formula has a result, and may spill more into the cells below."""
        if isinstance(value, str) and value.startswith("="):
            entered = {"formulaValue": value, "result": result, "spill": list(spill)}
        else:
            entered = sheet_cells.extended(value)
        self.write((row, column), {"userEnteredValue": entered}, "userEnteredValue")

    def format_number(self, row, column, pattern=None, kind="NUMBER"):
        """Format > Number. Without a pattern, the locale's own is used."""
        look = {"numberFormat": {"type": kind} | ({"pattern": pattern} if pattern else {})}
        self.write((row, column), {"userEnteredFormat": look}, "userEnteredFormat.numberFormat")

    def number_format(self, position):
        """The effective one: a formula such as =A1 takes that of A1 if it has none itself."""
        cell = self.cells.get(position, {})
        own = cell.get("userEnteredFormat", {}).get("numberFormat", {})
        formula = cell.get("userEnteredValue", {}).get("formulaValue", "")
        if not own and (source := re.fullmatch(r"=([A-Z])(\d+)", formula)):
            return self.number_format((int(source[2]) - 1, ord(source[1]) - ord("A")))
        return own

    def area(self, top, left, bottom, right):
        """A range that includes its last row and column."""
        ends = {"endRowIndex": bottom + 1, "endColumnIndex": right + 1}
        return {"sheetId": self.properties["sheetId"]} | cell_range(top, left) | ends

    def add(self, feature, item):
        self.extras.setdefault(feature, []).append(item)

    def convert_to_table(self):
        """Format > Convert to table, which takes over the filter and gives columns types."""
        rows = self.rows()
        width = max(map(len, rows))
        columns = [{"columnIndex": n, "columnType": "TEXT"} for n in range(width)]
        area, name = self.area(0, 0, len(rows) - 1, width - 1), f"T{self.properties['sheetId']}"
        self.add(
            "tables", {"tableId": name, "name": name, "range": area, "columnProperties": columns}
        )
        self.extras["merges"] = []
        self.extras.pop("basicFilter", None)

    def filtered_rows(self):
        specs, shown = self.extras.get("basicFilter", {}).get("filterSpecs", []), self.shown()
        hidden = {
            (spec.get("columnIndex", 0), value)
            for spec in specs
            for value in spec["filterCriteria"].get("hiddenValues", [])
        }
        return {r for (r, c), value in shown.items() if (c, value) in hidden}

    def in_table(self, area):
        return any(overlap(area, table["range"]) for table in self.extras.get("tables", []))

    def shown(self):
        """Each cell's effective value. A formula cannot spill over anything that was typed."""
        typed = {at: v for at, cell in self.cells.items() if (v := cell.get("userEnteredValue"))}
        shown = {}
        for (r, c), entered in typed.items():
            if "formulaValue" not in entered:
                shown[r, c] = next(iter(entered.values()))
                continue
            spill = {(n, c): value for n, value in enumerate(entered.get("spill", []), r + 1)}
            if spill.keys() & typed.keys():
                shown[r, c] = "#REF! (Array result was not expanded.)"
            else:
                shown |= {(r, c): entered.get("result", 0), **spill}
        return shown

    def rows(self, formulas=False, locale=None):
        """The values, with trailing blanks cut as Google cuts them. A locale formats them."""
        rows = []
        for (r, c), value in sorted(self.shown().items()):
            if formulas:
                entered = self.cells.get((r, c), {}).get("userEnteredValue", {})
                value = entered.get("formulaValue", value)
            if locale:
                value = sheets_display.formatted(value, self.number_format((r, c)), locale)
            if value != "":
                rows += [[] for _ in range(r + 1 - len(rows))]
                rows[r] += [*[""] * (c - len(rows[r])), value]
        return rows

    def grid_data(self):
        shown, grid = self.shown(), self.properties["gridProperties"]
        rows = []
        for r, c in sorted({*shown, *(at for at, cell in self.cells.items() if cell)}):
            rows += [{} for _ in range(r + 1 - len(rows))]
            values = rows[r].setdefault("values", [])
            values += [{} for _ in range(c - len(values))]
            values.append(sheet_cells.as_read(self.cells.get((r, c), {}), shown.get((r, c))))
            if number_format := self.number_format((r, c)):
                values[-1]["effectiveFormat"] = {"numberFormat": number_format}

        def sizes(dimension, count, usual):
            return [{"pixelSize": usual} | self.sizes[dimension, n] for n in range(grid[count])]

        return {
            "rowData": rows,
            "rowMetadata": sizes("ROWS", "rowCount", 21),
            "columnMetadata": sizes("COLUMNS", "columnCount", 100),
        }

    def positions(self, area):
        grid = self.properties["gridProperties"]
        rows = range(area.get("startRowIndex", 0), area.get("endRowIndex", grid["rowCount"]))
        columns = range(
            area.get("startColumnIndex", 0), area.get("endColumnIndex", grid["columnCount"])
        )
        require(rows and columns, "The range is empty.")
        require(
            rows.stop <= grid["rowCount"] and columns.stop <= grid["columnCount"],
            "Range exceeds grid limits.",
        )
        is_locked = self.is_protected or any(
            overlap(area, one["range"]) and not one.get("requestingUserCanEdit")
            for one in self.extras.get("protectedRanges", [])
        )
        require(not is_locked, "You are trying to edit a protected cell or object.")
        return [(r, c) for r in rows for c in columns]

    def write(self, position, cell, fields):
        tree, own = mask_tree(fields), self.cells[position]
        if "dataValidation" in tree:
            require(
                not self.in_table(cell_range(*position)),
                "This operation is not allowed on cells in typed columns.",
            )
        if "userEnteredValue" in tree:
            own.pop("textFormatRuns", None)
            own.pop("chipRuns", None)
        for field, parts in tree.items():
            value = cell.get(field)
            if parts:
                kept = {key: old for key, old in own.get(field, {}).items() if key not in parts}
                value = kept | discovery.masked(value or {}, parts)
            if value:
                own[field] = value
            else:
                own.pop(field, None)
