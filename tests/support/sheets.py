"""A strict stand-in for Google Sheets: it keeps state, has grid limits and is atomic."""

import copy
import json
import re
from collections import defaultdict

from tests.support import discovery
from tests.support.server import Reply, Server

KEY = "synthetic-spreadsheet-key-0123456789"
ADDRESS = f"https://docs.google.com/spreadsheets/d/{KEY}/edit#gid=0"


def error(code, status, message="Something failed.", reason=None):
    details = {"details": [{"reason": reason}]} if reason else {}
    return Reply(code, {"error": {"code": code, "message": message, "status": status, **details}})


class InvalidError(Exception):
    pass


def require(condition, message):
    if not condition:
        raise InvalidError(message)


class Sheet:
    def __init__(self, properties):
        self.properties = {
            "sheetType": "GRID",
            "gridProperties": {"rowCount": 1000, "columnCount": 26},
        } | properties
        self.cells = defaultdict(dict)
        self.extras = {
            "merges": [],
            "charts": [],
            "conditionalFormats": [],
            "developerMetadata": [],
        }
        self.is_protected = False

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

    def rows(self, formulas=False):
        """The values, with trailing blanks cut as Google cuts them."""
        rows = []
        for (r, c), cell in sorted(self.cells.items()):
            if entered := cell.get("userEnteredValue"):
                value = next(iter(entered.values()))
                if "formulaValue" in entered and not formulas:
                    value = entered.get("result", 0)
                rows += [[] for _ in range(r + 1 - len(rows))]
                rows[r] += [*[""] * (c - len(rows[r])), value]
        return rows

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
        require(not self.is_protected, "You are trying to edit a protected cell or object.")
        return [(r, c) for r in rows for c in columns]

    def write(self, position, cell, fields):
        for field in fields.split(","):
            if field in cell:
                self.cells[position][field] = cell[field]
            elif position in self.cells:
                self.cells[position].pop(field, None)


class Book:
    """One spreadsheet. Each request is the method of the same name, in snake case."""

    def __init__(self):
        self.sheets = {}

    def __getitem__(self, title):
        return {sheet.properties["title"]: sheet for sheet in self.sheets.values()}[title]

    def titles(self):
        return [sheet.properties["title"] for sheet in self.sheets.values()]

    def put(self, title, rows):
        if title not in self.titles():
            self.add_sheet({"sheetId": max(self.sheets, default=-1) + 1, "title": title})
        grid = self[title].properties["gridProperties"]
        grid["columnCount"] = max(grid["columnCount"], *map(len, rows), 1)
        self[title].set_rows(rows)

    def apply(self, request):
        ((kind, arguments),) = request.items()
        getattr(self, re.sub("([A-Z])", r"_\1", kind).lower())(
            *(arguments[key] for key in sorted(arguments))
        )
        titles = [title.casefold() for title in self.titles()]
        require(len(set(titles)) == len(titles), "A sheet with that name already exists.")
        grids = [sheet.properties["gridProperties"] for sheet in self.sheets.values()]
        require(
            all(g.get("frozenRowCount", 0) < g["rowCount"] for g in grids),
            "You can't freeze all rows.",
        )
        require(sum(g["rowCount"] * g["columnCount"] for g in grids) <= 10**7, "Too many cells.")

    def _sheet(self, holder):
        require(holder.get("sheetId", 0) in self.sheets, "No grid with that id.")
        return self.sheets[holder.get("sheetId", 0)]

    def _checked(self, area):
        self._sheet(area).positions(area)
        return self._sheet(area).extras

    # Arguments come in the alphabetical order of the request's keys.

    def add_sheet(self, properties):
        require(properties["sheetId"] not in self.sheets, "A sheet with that id already exists.")
        self.sheets[properties["sheetId"]] = Sheet(properties)

    def delete_sheet(self, sheet_id):
        require(self.sheets.pop(sheet_id, None), "No sheet with that id.")

    def update_sheet_properties(self, fields, properties):
        discovery.check_mask(fields, "SheetProperties")
        for field in fields.split(","):
            outer, _, inner = field.rpartition(".")
            own = self._sheet(properties).properties
            (own[outer] if outer else own)[inner] = (properties[outer] if outer else properties)[
                inner
            ]

    def create_developer_metadata(self, metadata):
        self._sheet(metadata["location"]).extras["developerMetadata"].append(metadata)

    def update_cells(self, fields, rows_or_range, start=None):
        discovery.check_mask(fields, "CellData")
        if start is None:
            sheet = self._sheet(rows_or_range)
            for position in sheet.positions(rows_or_range):
                sheet.write(position, {}, fields)
            return
        sheet = self._sheet(start)
        for r, row in enumerate(rows_or_range, start["rowIndex"]):
            for c, cell in enumerate(row["values"], start["columnIndex"]):
                sheet.positions(
                    {
                        "startRowIndex": r,
                        "endRowIndex": r + 1,
                        "startColumnIndex": c,
                        "endColumnIndex": c + 1,
                    }
                )
                require(
                    len(cell.get("userEnteredValue", {}).get("stringValue", "")) <= 50_000,
                    "Too long.",
                )
                sheet.write((r, c), cell, fields)

    def repeat_cell(self, cell, fields, area):
        discovery.check_mask(fields, "CellData")
        for position in self._sheet(area).positions(area):
            self._sheet(area).write(position, cell, fields)

    def set_data_validation(self, area, rule):
        if rule["condition"]["type"] == "ONE_OF_RANGE":
            source = re.match("='(.*)'!", rule["condition"]["values"][0]["userEnteredValue"])
            require(source[1] in self.titles(), "Invalid ConditionValue.")
        self.repeat_cell({"dataValidation": rule}, "dataValidation", area)

    def copy_paste(self, destination, kind, source):
        fields = "userEnteredValue" + ",userEnteredFormat,dataValidation" * (kind == "PASTE_NORMAL")
        origin, target = self._sheet(source), self._sheet(destination)
        for old, new in zip(origin.positions(source), target.positions(destination), strict=True):
            target.write(new, origin.cells[old], fields)

    def update_dimension_properties(self, fields, properties, span):
        discovery.check_mask(fields, "DimensionProperties")
        count = "rowCount" if span["dimension"] == "ROWS" else "columnCount"
        require(
            span["endIndex"] <= self._sheet(span).properties["gridProperties"][count],
            "Exceeds grid limits.",
        )

    def merge_cells(self, _, area):
        sheet = self._sheet(area)
        merged = {position for old in sheet.extras["merges"] for position in sheet.positions(old)}
        require(
            merged.isdisjoint(sheet.positions(area)), "You must select all cells in a merged range."
        )
        sheet.extras["merges"].append(area)

    def unmerge_cells(self, area):
        self._checked(area)["merges"] = []

    def set_basic_filter(self, basic_filter):
        self._checked(basic_filter["range"])["basicFilter"] = basic_filter

    def clear_basic_filter(self, sheet_id):
        self.sheets[sheet_id].extras.pop("basicFilter", None)

    def add_conditional_format_rule(self, index, rule):
        self._checked(rule["ranges"][0])["conditionalFormats"].insert(index, rule)

    def delete_conditional_format_rule(self, index, sheet_id):
        rules = self.sheets[sheet_id].extras["conditionalFormats"]
        require(index < len(rules), "No conditional format at that index.")
        del rules[index]

    def add_chart(self, chart):
        for series in chart["spec"]["basicChart"]["series"]:
            (area,) = series["series"]["sourceRange"]["sources"]
            self._checked(area)
            require(
                area["endColumnIndex"] - area["startColumnIndex"] == 1,
                "Sources must be one column wide.",
            )
        charts = self._sheet(chart["position"]["overlayPosition"]["anchorCell"]).extras["charts"]
        require(
            all(other["chartId"] != chart["chartId"] for other in charts),
            "That chart id is in use.",
        )
        charts.append(chart)

    def delete_embedded_object(self, chart_id):
        for sheet in self.sheets.values():
            for chart in sheet.extras["charts"]:
                if chart["chartId"] == chart_id:
                    return sheet.extras["charts"].remove(chart)
        raise InvalidError("No such object.")


class Sheets(Server):
    def __init__(self):
        super().__init__()
        self.books = {KEY: Book()}
        self.after_write = lambda: None

    @property
    def book(self):
        return self.books[KEY]

    def answer(self, call):
        assert "Authorization" not in call.headers
        key, action = re.fullmatch(r"/v4/spreadsheets/([\w-]+)(.*)", call.path).groups()
        if key not in self.books:
            raise error(404, "NOT_FOUND")
        if (call.method, action) == ("POST", ":batchUpdate"):
            return self._update(key, json.loads(call.body))
        if (call.method, action) == ("GET", "/values:batchGet"):
            return self._values(self.books[key], call.query)
        assert (call.method, action) == ("GET", "")
        discovery.check_query(call.query, "get")
        if call.query["includeGridData"] == ["true"]:
            return {"sheets": [self._grid(self.books[key], name) for name in call.query["ranges"]]}
        sheets = [
            {"properties": {k: v for k, v in sheet.properties.items() if v}}
            | {k: v for k, v in sheet.extras.items() if v}
            for sheet in self.books[key].sheets.values()
        ]
        return {"spreadsheetId": key, "properties": {"title": "Class sheet"}, "sheets": sheets}

    def _grid(self, book, name):
        sheet = book[name[1:-1].replace("''", "'")]
        height, width = (max(edge) + 1 for edge in zip(*sheet.cells, strict=True))
        rows = [
            {"values": [sheet.cells.get((r, c), {}) for c in range(width)]} for r in range(height)
        ]
        return {"properties": sheet.properties, "data": [{"rowData": rows}]}

    def _values(self, book, query):
        discovery.check_query(query, "values", "batchGet")
        found = []
        for wanted in query["ranges"]:
            title = wanted[1:-1].replace("''", "'")
            if title not in book.titles():
                raise error(400, "INVALID_ARGUMENT", f"Unable to parse range: {wanted}")
            rows = book[title].rows(formulas=query["valueRenderOption"] == ["FORMULA"])
            found.append(
                {"range": wanted, "majorDimension": "ROWS"} | ({"values": rows} if rows else {})
            )
        return {"valueRanges": found}

    def _update(self, key, body):
        discovery.check(body, {"$ref": "BatchUpdateSpreadsheetRequest"})
        draft = copy.deepcopy(self.books[key])
        for number, request in enumerate(body["requests"]):
            try:
                draft.apply(request)
            except InvalidError as fault:
                raise error(
                    400,
                    "INVALID_ARGUMENT",
                    f"Invalid requests[{number}].{next(iter(request))}: {fault}",
                ) from None
        self.books[key] = draft
        self.after_write()
        return {"spreadsheetId": key, "replies": [{} for _ in body["requests"]]}
