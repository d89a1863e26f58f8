"""An admin's hands on either back end, so that one test can run against both."""

import gzip
import json
import shutil
from pathlib import Path

import openpyxl

from teamloom.support import files
from tests.support import classes, retyping
from tests.support.sheets import ADDRESS
from tests.support.sheets_tab import Sheet


class Backend:
    def run(self, **settings):
        return classes.run(self.location, **settings)

    def records(self, tab):
        header, *rows = self.rows(tab)
        return [dict(zip(header, [*row, *[None] * len(header)], strict=False)) for row in rows]

    def text(self, tab):
        return "\n".join(" ".join(str(v) for v in row if v is not None) for row in self.rows(tab))

    def edit_teams(self, changes):
        """Set cells of Teams, given ``{student number: {header: value}}``."""
        records = [record | changes.get(int(record["ID"]), {}) for record in self.records("Teams")]
        header = list(dict.fromkeys(key for record in records for key in record))
        self.put("Teams", [header, *([record.get(key) for key in header] for record in records)])

    def set_rules(self, *rules):
        """Fill in Team rules, given ``(kind, student numbers or names[, team])`` for each."""
        top = next(n for n, row in enumerate(self.rows("Team rules")) if row[:1] == ["Rule"])
        rows = self.rows("Team rules")[: top + 1]
        for kind, students, *team in rules:
            names = [f"{one:05d}" if isinstance(one, int) else one for one in students]
            rows.append([kind, *[*names[:3], "; ".join(names[3:]), None, None, None][:4], *team])
        self.put("Team rules", rows)

    def set_settings(self, values):
        """Type in the Value cells of Settings, given ``{key: value}``."""
        header, *rows = self.rows("Settings")
        value, key = header.index("Value"), header.index("Key")
        for row in rows:
            if len(row) > key and row[key] in values:
                row[value] = values[row[key]]
        self.put("Settings", [header, *rows])

    def setting(self, key):
        """The row of Settings with a key."""
        return next(row for row in self.records("Settings") if row["Key"] == key)

    def setting_place(self, key):
        """How a message should name a setting's cell."""
        row = [row["Key"] for row in self.records("Settings")].index(key) + 2
        return f"(Settings, cell B{row})"


class Excel(Backend):
    location = "class.xlsx"

    def __init__(self, saves_all=False):
        self.saves_all = saves_all

    def start(self, rows, **tabs):
        shutil.rmtree("teamloom-backups", ignore_errors=True)
        self.import_over(rows, **tabs)

    def import_over(self, rows, **tabs):
        """Save a fresh download under the workbook's name."""
        classes.write_xlsx(self.location, rows, **tabs)

    def snapshot(self):
        return Path(self.location).read_bytes()

    def save(self, stem):
        shutil.copy(self.location, f"{stem}.xlsx")

    def load(self, stem):
        shutil.copy(f"{stem}.xlsx", self.location)

    def put(self, tab, rows):
        if self.saves_all or not retyping.is_possible(self.location, tab, rows):
            with classes.editing() as book:
                classes.fill(book[tab] if tab in book else book.create_sheet(tab), rows)
        else:
            retyping.retype(self.location, tab, rows)

    def delete(self, tab):
        with classes.editing() as book:
            del book[tab]

    def rows(self, tab):
        return classes.rows_of(self.location, tab)

    def tabs(self):
        return [(s.title, s.sheet_state == "hidden") for s in classes.opened(self.location)]

    def decorations(self, tab):
        sheet = openpyxl.load_workbook(self.location)[tab]
        return len(sheet._charts), len(sheet.conditional_formatting)

    def formulas(self):
        cells = (c for sheet in openpyxl.load_workbook(self.location) for row in sheet for c in row)
        return [cell.value for cell in cells if cell.data_type == "f"]


class Google(Backend):
    location = ADDRESS

    def __init__(self, server):
        self.server = server

    def start(self, rows, **tabs):
        for spare in self.spares():
            spare.unlink()
        self.import_over(rows, **tabs)

    def spares(self):
        return list(files.home().glob("google-*.spare.json.gz"))

    def import_over(self, rows, **tabs):
        """File > Import > Replace spreadsheet, which leaves none of the old tabs."""
        self.server.book.sheets.clear()
        self.server.book.named_ranges.clear()
        for name, content in {"Responses": rows, **tabs}.items():
            self.put(name, content)

    def snapshot(self):
        return repr([(s.properties, s.extras, s.cells) for s in self.server.book.sheets.values()])

    def save(self, stem):
        tabs = [
            [sheet.properties, sheet.extras, list(sheet.cells.items())]
            for sheet in self.server.book.sheets.values()
        ]
        with gzip.open(f"{stem}.json.gz", "wt") as file:
            json.dump(tabs, file)

    def load(self, stem):
        self.server.book.sheets.clear()
        with gzip.open(f"{stem}.json.gz") as file:
            for properties, extras, cells in json.load(file):
                sheet = self.server.book.sheets[properties["sheetId"]] = Sheet(properties)
                sheet.extras |= extras
                sheet.cells.update((tuple(position), cell) for position, cell in cells)

    def put(self, tab, rows):
        self.server.book.put(tab, rows)

    def delete(self, tab):
        self.server.book.delete_sheet(self.server.book[tab].properties["sheetId"])

    def rows(self, tab):
        return [
            [None if v == "" else v for v in row]
            for row in self.server.book[tab].rows(formulas=True)
        ]

    def tabs(self):
        return [
            (s.properties["title"], s.properties.get("hidden", False))
            for s in self.server.book.sheets.values()
        ]

    def decorations(self, tab):
        extras = self.server.book[tab].extras
        return len(extras["charts"]), len(extras["conditionalFormats"])

    def formulas(self):
        cells = (
            cell for sheet in self.server.book.sheets.values() for cell in sheet.cells.values()
        )
        return [
            v["formulaValue"]
            for cell in cells
            if "formulaValue" in (v := cell.get("userEnteredValue", {}))
        ]
