"""A strict stand-in for Google Sheets: it keeps state, has grid limits and is atomic."""

import json
import pickle
import re

from tests.support import discovery
from tests.support.server import Reply, Server
from tests.support.sheets_book import Book
from tests.support.sheets_checks import InvalidError, mask_tree

KEY = "synthetic-spreadsheet-key-0123456789"
ADDRESS = f"https://docs.google.com/spreadsheets/d/{KEY}/edit#gid=0"


def error(code, status, message="Something failed.", reason=None):
    details = {"details": [{"reason": reason}]} if reason else {}
    return Reply(code, {"error": {"code": code, "message": message, "status": status, **details}})


class Sheets(Server):
    """Given a clock, it also keeps to the quotas of developers.google.com/sheets/api/limits."""

    def __init__(self, clock=None):
        super().__init__()
        self.clock, self.counted = clock, {"GET": [], "POST": []}
        self.books = {KEY: Book()}
        self.after_write = lambda: None

    @property
    def book(self):
        return self.books[KEY]

    def answer(self, call):
        assert "Authorization" not in call.headers
        if self.clock:
            self._count(self.counted[call.method], self.clock())
        key, action = re.fullmatch(r"/v4/spreadsheets/([\w-]+)(.*)", call.path).groups()
        if key not in self.books:
            raise error(404, "NOT_FOUND")
        if (call.method, action) == ("POST", ":batchUpdate"):
            return self._update(key, json.loads(call.body))
        if (call.method, action) == ("GET", "/values:batchGet"):
            return self._values(self.books[key], call.query)
        assert (call.method, action) == ("GET", "")
        discovery.check_query(call.query, "get")
        return self._get(key, call.query)

    def _count(self, times, now):
        """A user has 60 reads a minute and, apart from those, 60 writes. A batch counts once."""
        if sum(now - 60 < time for time in times) >= 60:
            raise error(429, "RESOURCE_EXHAUSTED", "Quota exceeded.", "RATE_LIMIT_EXCEEDED")
        times.append(now)

    def _get(self, key, query):
        book, (fields,) = self.books[key], query.get("fields", [""])
        discovery.check_mask(fields, "Spreadsheet")
        tree = mask_tree(fields)
        has_data = "data" in tree["sheets"] if tree else query.get("includeGridData") == ["true"]
        (comments,) = query.get("commentsViewMode", ["OMITTED"])
        omitted = ["commentAnchors"] if comments.endswith(("OMITTED", "UNSPECIFIED")) else []
        wanted = [self._named(book, name) for name in query.get("ranges", [])]
        sheets = [
            {"properties": {k: v for k, v in sheet.properties.items() if v}}
            | {k: v for k, v in sheet.extras.items() if v and k not in omitted}
            | ({"data": [sheet.grid_data()]} if has_data and sheet.is_grid else {})
            for sheet in book.sheets.values()
            if sheet in wanted or not wanted
        ]
        whole = {
            "spreadsheetId": key,
            "properties": {"title": "Class sheet", "locale": book.locale},
            "sheets": sheets,
        } | ({"namedRanges": book.named_ranges} if book.named_ranges else {})
        return discovery.masked(whole, tree)

    def _named(self, book, name):
        title = name[1:-1].replace("''", "'")
        if title not in book.titles() or not book[title].is_grid:
            raise error(400, "INVALID_ARGUMENT", f"Unable to parse range: {name}")
        return book[title]

    def _values(self, book, query):
        discovery.check_query(query, "values", "batchGet")
        (render,) = query.get("valueRenderOption", ["FORMATTED_VALUE"])
        locale = book.locale if render == "FORMATTED_VALUE" else None
        found = []
        for wanted in query["ranges"]:
            rows = self._named(book, wanted).rows(render == "FORMULA", locale)
            found.append(
                {"range": wanted, "majorDimension": "ROWS"} | ({"values": rows} if rows else {})
            )
        return {"valueRanges": found}

    def _update(self, key, body):
        discovery.check(body, {"$ref": "BatchUpdateSpreadsheetRequest"})
        draft = pickle.loads(pickle.dumps(self.books[key]))  # a deep copy, but far quicker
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
