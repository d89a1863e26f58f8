"""One spreadsheet of the stand-in for Google Sheets, and the requests that change it."""

import re

from tests.support import discovery
from tests.support.sheets_checks import InvalidError, cell_range, mask_tree, overlap, require, span
from tests.support.sheets_tab import Sheet


class Book:
    """One spreadsheet. Each request is the method of the same name, in snake case."""

    def __init__(self):
        self.sheets, self.named_ranges, self.locale = {}, [], "en_US"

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
        grids = [g for s in self.sheets.values() if (g := s.properties.get("gridProperties"))]
        require(
            all(g.get("frozenRowCount", 0) < g["rowCount"] for g in grids),
            "You can't freeze all rows.",
        )
        require(sum(g["rowCount"] * g["columnCount"] for g in grids) <= 10**7, "Too many cells.")

    def move_chart_to_own_tab(self, title):
        sheet_id, chart = max(self.sheets) + 1, self[title].extras["charts"].pop()
        self.add_sheet({"sheetId": sheet_id, "title": "Chart1", "sheetType": "OBJECT"})
        self["Chart1"].add("charts", chart | {"position": {"sheetId": sheet_id}})

    def _charts(self):
        return {c["chartId"]: c for sheet in self.sheets.values() for c in sheet.extras["charts"]}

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
                sheet.positions(cell_range(r, c))
                require(
                    len(cell.get("userEnteredValue", {}).get("stringValue", "")) <= 50_000,
                    "Too long.",
                )
                sheet.write((r, c), cell, fields)

    def repeat_cell(self, cell, fields, area):
        discovery.check_mask(fields, "CellData")
        for position in self._sheet(area).positions(area):
            self._sheet(area).write(position, cell, fields)

    def set_data_validation(self, *arguments):
        *with_filtered_rows, area, rule = arguments
        if rule["condition"]["type"] == "ONE_OF_RANGE":
            source = re.match("='?(.*?)'?!", rule["condition"]["values"][0]["userEnteredValue"])
            require(source and source[1] in self.titles(), "Invalid ConditionValue.")
        sheet = self._sheet(area)
        skipped = set() if any(with_filtered_rows) else sheet.filtered_rows()
        for position in sheet.positions(area):
            if position[0] not in skipped:
                sheet.write(position, {"dataValidation": rule}, "dataValidation")

    def copy_paste(self, destination, kind, source):
        fields = "userEnteredValue" + ",userEnteredFormat,dataValidation" * (kind == "PASTE_NORMAL")
        origin, target = self._sheet(source), self._sheet(destination)
        for old, new in zip(origin.positions(source), target.positions(destination), strict=True):
            target.write(new, origin.cells[old], fields)

    def append_dimension(self, dimension, length, sheet_id):
        require(length > 0, "The length must be positive.")
        grid = self.sheets[sheet_id].properties["gridProperties"]
        grid["rowCount" if dimension == "ROWS" else "columnCount"] += length

    def update_table(self, fields, table):
        discovery.check_mask(fields, "Table")
        tables = self._checked(table["range"]).get("tables", [])
        own = [one for one in tables if one["tableId"] == table["tableId"]]
        require(own, "No table with that id.")
        others = (one["range"] for one in tables if one not in own)
        require(not any(overlap(table["range"], area) for area in others), "Tables cannot overlap.")
        own[0] |= discovery.masked(table, mask_tree(fields))

    def update_dimension_properties(self, fields, properties, span):
        discovery.check_mask(fields, "DimensionProperties")
        count = "rowCount" if span["dimension"] == "ROWS" else "columnCount"
        require(
            span["endIndex"] <= self._sheet(span).properties["gridProperties"][count],
            "Exceeds grid limits.",
        )
        for index in range(span["startIndex"], span["endIndex"]):
            self._sheet(span).sizes[span["dimension"], index] |= properties

    def merge_cells(self, _, area):
        sheet = self._sheet(area)
        merged = {position for old in sheet.extras["merges"] for position in sheet.positions(old)}
        require(
            merged.isdisjoint(sheet.positions(area)), "You must select all cells in a merged range."
        )
        require(not sheet.in_table(area), "You can't merge cells in a table.")
        sheet.extras["merges"].append(area)

    def unmerge_cells(self, area):
        self._checked(area)["merges"] = []

    def set_basic_filter(self, basic_filter):
        area = basic_filter["range"]
        sheet, extras = self._sheet(area), self._checked(area)
        is_a_table = any(table["range"] == area for table in extras.get("tables", []))
        require(is_a_table or not sheet.in_table(area), "The range partially intersects a table.")
        require(
            not any(overlap(area, one) and len(span(one, "Row")) > 1 for one in extras["merges"]),
            "You can't create a filter over a range containing vertical merges.",
        )
        for spec in basic_filter.get("filterSpecs", []):
            require(spec.get("columnIndex", 0) in span(area, "Column"), "Not in the filter.")
        assert "sortSpecs" not in basic_filter, "Google would sort the rows"
        extras["basicFilter"] = basic_filter

    def clear_basic_filter(self, sheet_id):
        self.sheets[sheet_id].extras.pop("basicFilter", None)

    def add_conditional_format_rule(self, index, rule):
        mark = "." if self.locale.startswith("en") else ","
        for point in rule.get("gradientRule", {}).values():
            # Only plain numbers and formulas are known to be accepted.
            is_valid = re.fullmatch(rf"-?\d+([{mark}]\d+)?|=[-\d/{mark}]+", point["value"])
            require(is_valid, f"Invalid InterpolationPoint.value: {point['value']}")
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
        require(chart["chartId"] not in self._charts(), "That chart id is in use.")
        charts.append(chart)

    def update_chart_spec(self, chart_id, spec):
        require(chart_id in self._charts(), "No chart with that id.")
        self._charts()[chart_id]["spec"] = spec

    def delete_embedded_object(self, chart_id):
        for sheet in self.sheets.values():
            for chart in sheet.extras["charts"]:
                if chart["chartId"] == chart_id:
                    return sheet.extras["charts"].remove(chart)
        raise InvalidError("No such object.")
