"""A department on either back end, and its daemon on a clock that the test turns."""

from datetime import UTC, datetime
from pathlib import Path

from teamloom.catalogue.courses import Catalogue
from teamloom.config.loading import load
from tests.daemon.helpers import Daemon
from tests.support.classes import responses, write_xlsx
from tests.support.sheets_book import Book

HEADER = ["Course", "Spreadsheet", "LMS course", "Paused"]
LMS = '[department.lms]\nkind = "canvas"\nurl = "http://127.0.0.1:9"\ncourses = [7, 8]'


class Department(Daemon):
    """Its list is in the spreadsheet of a ``book`` fixture."""

    def __init__(self, book, more="", cron="*/10 * * * *"):
        self.book, self.now = book, datetime(2027, 2, 1, 12, tzinfo=UTC)
        self.path = Path("teamloom.toml")
        self.path.write_text(
            f'[schedule]\ntimezone = "UTC"\ncron = "{cron}"\n'
            f'[department]\nspreadsheet = "{book.location}"\n{more}'
        )
        book.start([["Notes of the admin's"]], Courses=[HEADER[:2]])

    def new_class(self, name, rows=None):
        """Make a course's spreadsheet on the same back end, and return its location."""
        rows = rows or responses(8)
        if not hasattr(self.book, "server"):
            return str(write_xlsx(f"{name}.xlsx", rows))
        key = name.ljust(40, "0")
        self.book.server.books.setdefault(key, Book()).put("Responses", rows)
        return f"https://docs.google.com/spreadsheets/d/{key}/edit"

    def list(self, *rows):
        self.book.put("Courses", [HEADER, *rows])

    def catalogue(self):
        return Catalogue(load(self.path), self.path, self.now)

    def refusals(self, *rows):
        """List some rows, and say why any is refused."""
        self.list(*rows)
        return {one.name: one.refusal for one in self.catalogue().entries if one.refusal}

    def overview(self):
        return {row["Course"]: row for row in self.book.records("Overview")}

    def results(self):
        return [(name, row["Result"]) for name, row in self.overview().items()]
