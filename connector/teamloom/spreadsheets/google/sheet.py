"""One Google Sheet: read whole, and written in one atomic step."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from itertools import count, zip_longest

from teamloom.spreadsheets.google import cells, spare
from teamloom.spreadsheets.google.areas import Json
from teamloom.spreadsheets.google.batches import batches
from teamloom.spreadsheets.google.client import Client, RejectedError
from teamloom.spreadsheets.google.formatting_requests import kind_of, name_of
from teamloom.spreadsheets.google.grids import Grid
from teamloom.spreadsheets.google.reading import Reader, Snapshot, Values
from teamloom.spreadsheets.google.references import Uses
from teamloom.spreadsheets.google.revision import Revision
from teamloom.spreadsheets.padding import Formats, show_zeros
from teamloom.spreadsheets.tables import READ_AS_SHOWN, Table
from teamloom.spreadsheets.tabs import Access, TabUpdate
from teamloom.support import files, limits, waiting
from teamloom.support.cells import Unreadable, Value
from teamloom.support.errors import ChangedMeanwhileError, InputError, TeamloomError
from teamloom.support.places import Place
from teamloom.support.remedies import RUN_AGAIN

_ERROR = re.compile(r"(#[A-Z/0]+[!?]?) \(.*\)", re.DOTALL)


class GoogleSheet:
    """A spreadsheet that Google keeps."""

    def __init__(self, location: str, key: str, client: Client, access: Access) -> None:
        self.location = location
        self._key, self._client, self._reader = key, client, Reader(client, key)
        self._spare = spare.Spare(key) if access.safeguard else None
        self._seen = Snapshot()
        self._recovered: list[Grid] = []
        self._sent: Revision | None = None

    def read(self) -> list[Table]:
        """Read every tab in one request, and in another how numbers look where that matters."""
        seen = waiting.retried(self._reader.snapshot)
        self._seen, sheets = seen, list(seen.layout.values())
        if self._spare:
            self._recovered = self._spare.recover(seen.title, sheets, seen.values)
        tables = [
            self._table(sheet, seen.values.get(name, []), seen.formats[name])
            for name, sheet in seen.layout.items()
        ]
        for grid in self._recovered:
            formats = cells.number_formats(grid.cells.items(), cells.FORMAT)
            tables.append(replace(self._table(grid.sheet, grid.values(), formats), recovered=True))
        return list(map(self._with_numbers_shown, tables))

    def check_access(self) -> str:
        """See ``Spreadsheet``."""
        return "the Google Sheet can be read (only a run can show that it can be edited)"

    def keep_spare(self) -> None:
        """See ``Spreadsheet``. This costs a request only if the values differ."""
        sheets = self._worth_keeping()
        if self._spare is None or self._recovered or not sheets:
            return
        if not self._spare.shows({name: self._seen.values[name] for name in map(name_of, sheets)}):
            with self._lock():
                try:
                    grids = waiting.retried(lambda: self._reader.grids(sheets))
                except RejectedError:  # a tab has just been renamed or deleted
                    raise ChangedMeanwhileError(self._seen.title) from None
                self._spare.save(list(grids.values()))

    def publish(self, update: TabUpdate) -> None:
        """Check that the sheet is as it was read, and write."""
        attempts, self._sent = count(), None
        with self._lock():
            waiting.retried(lambda: self._attempt(update, is_first=next(attempts) == 0))

    def _lock(self) -> AbstractContextManager[None]:
        return files.sole_writer(files.home() / f"google-{self._key}.lock", self._seen.title)

    def _attempt(self, update: TabUpdate, *, is_first: bool) -> None:
        # An attempt that timed out may have gone through, and must not be sent again.
        now = self._seen if is_first else self._reader.snapshot()
        if not is_first and self._is_settled(now):
            return
        try:
            self._write(update, now.sheets)
        except RejectedError:
            if not self._is_settled(self._reader.snapshot()):
                raise

    def _is_settled(self, now: Snapshot) -> bool:
        """Whether an earlier attempt has landed. Raises if someone else has changed the tabs."""
        if self._sent and self._sent.has_landed(now.values):
            if self._spare and (spared := list(self._sent.spared())):
                with suppress(TeamloomError):  # the write stands, and the next run catches up
                    self._spare.save(spared)
            return True
        if now.layout != self._seen.layout:
            raise ChangedMeanwhileError(now.title) from None
        return False

    def _write(self, update: TabUpdate, sheets: Sequence[Json]) -> None:
        seen, names = self._seen, list(self._seen.values)
        grids, entered = self._reader.before_writing(seen, self._to_inspect(update))
        recovered = {grid.name: grid for grid in self._recovered}
        formulas = {name: list(_formulas(seen.values[name], entered[name])) for name in names}
        formulas |= {name: list(grid.formulas()) for name, grid in recovered.items()}
        uses = Uses(formulas, list(seen.layout.values()), seen.named_ranges)
        revision = Revision(update, seen.layout, grids, recovered, uses)
        self._refuse_to_block_formulas(revision)
        deleted = [seen.layout[name] for name in revision.deleted]
        *staging, last = batches(revision.writes(), deleted, sheets)
        for batch in staging:
            self._client.batch_update(self._key, {"requests": batch})

        def send() -> None:
            # The formulas were read a moment ago, so they can show that nothing has changed.
            if staging or _may_have_changed(seen.values, entered, revision):
                self._refuse_if_changed(self._reader.values(names), entered)
            self._sent = revision
            if last:
                self._client.batch_update(self._key, {"requests": last})

        if self._spare and (spared := list(revision.spared())):
            self._spare.save(spared, first=send)
        else:
            send()

    def _to_inspect(self, update: TabUpdate) -> list[Json]:
        """The tabs that may be patched, and those for the spare copy that are not rewritten."""
        replaced = {old: tab for tab, _, old in update.placements if old in self._seen.layout}
        kept = [sheet for sheet in self._worth_keeping() if name_of(sheet) not in replaced]
        return [
            *(self._seen.layout[old] for old, tab in replaced.items() if old and tab.patch),
            *kept,
        ]

    def _worth_keeping(self) -> list[Json]:
        sheets = map(self._seen.layout.__getitem__, self._seen.values) if self._spare else ()
        return [one for one in sheets if spare.is_worth_keeping(name_of(one), kind_of(one))]

    def _table(self, sheet: Json, rows: list[list[Value]], formats: Formats) -> Table:
        refusal = limits.refusal_of(rows)
        read = [] if refusal else [[_with_errors_known(value) for value in row] for row in rows]
        formats = show_zeros(read, formats)
        title, hidden = self._seen.title, sheet["properties"].get("hidden", False)
        return Table(title, name_of(sheet), read, kind_of(sheet), hidden, refusal, formats=formats)

    def _with_numbers_shown(self, table: Table) -> Table:
        if table.kind not in READ_AS_SHOWN or table.recovered:
            return table
        name, rows = table.name or "", enumerate(self._seen.values.get(table.name or "", []))
        numbers = [(r, c) for r, row in rows for c, v in enumerate(row) if type(v) in (int, float)]
        if not numbers:
            return table
        try:
            texts = waiting.retried(lambda: self._reader.values([name], "FORMATTED_VALUE"))
        except RejectedError:  # it has just been renamed or deleted
            raise ChangedMeanwhileError(self._seen.title) from None
        shown = Table("", name, texts[name])
        return replace(table, shown={at: str(shown.cell(*at)) for at in numbers})

    def _refuse_to_block_formulas(self, revision: Revision) -> None:
        for name, patching in revision.patchings.items():
            for row, column in sorted(patching.grid.spilled & patching.values.keys()):
                place = Place(self._seen.title, name, row, (column, column))
                raise InputError(
                    f"{place} is filled by a formula, and Teamloom has to write there. Nothing "
                    "was changed. Move the formula to a column of your own, and ",
                    RUN_AGAIN,
                )

    def _refuse_if_changed(self, values: Values, entered: Values) -> None:
        """Formulas such as NOW() change by themselves, so their results are not compared."""
        for name, before in self._seen.values.items():
            typed = Table("", name, entered[name])
            for row, column, was, now in _differences(before, values[name]):
                if was == "" or not _is_formula(typed.cell(row, column), now):
                    raise ChangedMeanwhileError(self._seen.title)


def _with_errors_known(value: Value) -> Value:
    error = _ERROR.fullmatch(value) if type(value) is str and value[:1] == "#" else None
    return Unreadable(error[1]) if error else value


def _differences(
    before: list[list[Value]], after: list[list[Value]]
) -> Iterator[tuple[int, int, Value, Value]]:
    for row, (old, new) in enumerate(zip_longest(before, after, fillvalue=list[Value]())):
        pairs = zip_longest(old, new, fillvalue="") if old != new else ()
        yield from ((row, n, was, now) for n, (was, now) in enumerate(pairs) if _differ(was, now))


def _differ(was: Value, now: Value) -> bool:
    """Google's two ways of reading a cell need not word an error alike."""
    if was == now:
        return False
    error = _with_errors_known(was)
    return not (isinstance(error, Unreadable) and str(now).partition(" (")[0] == error.error)


def _is_formula(entered: Value, shown: Value) -> bool:
    """Text that starts with = shows as itself, and a formula does not."""
    return isinstance(entered, str) and entered[:1] == "=" and entered != shown


def _formulas(shown: list[list[Value]], entered: list[list[Value]]) -> Iterator[str]:
    return (str(now) for _, _, was, now in _differences(shown, entered) if _is_formula(now, was))


def _may_have_changed(seen: Values, entered: Values, revision: Revision) -> bool:
    """A formula in a cell that looked empty may be new, which matters if we are to clear it."""
    return any(
        not _is_formula(now, was) or (was == "" and revision.empties(name))
        for name, rows in seen.items()
        for _, _, was, now in _differences(rows, entered[name])
    )
