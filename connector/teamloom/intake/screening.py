"""Telling students' rows from totals, test users, unfinished responses and further headers."""

import re
import statistics
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property

from teamloom.intake import vocabulary
from teamloom.intake.contents import FEWEST_TO_JUDGE, Contents
from teamloom.intake.headers import Column, HeadedTable, Source
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.yes_no import yes_or_no

_SUMMARY_WORDS = {
    *("total", "totals", "subtotal", "totais", "totales", "totale", "totaal", "summe", "average"),
    *("averages", "median", "promedio", "moyenne", "mittelwert", "durchschnitt", "gemiddelde"),
    *("maximum", "minimum", "possible", "highest", "lowest", "points", "deviation", "stdev"),
}
# These are people's names or parts of them too, so they count only if nothing else is there.
_SUMMARY_OR_NAME = {
    *("sum", "soma", "suma", "somme", "mean", "media", "max", "min", "avg", "std", "sd", "dev"),
    *("count", "date", "due", "weight", "range", "mode", "variance", "high", "low"),
}
_FILLERS = re.compile(r"of|the|all|class|score|scores|grade|da|de|la|turma|clase|classe|n|\d+")
_TEST_USER = re.compile(
    r"previewuser|^(test|demo|sample|preview)(student|user)$|^student(test|demo|view)$|"
    r"^(aluno|estudante)(de)?teste$|^(estudiante|alumno)deprueba$|^etudianttest$|^zzstudent"
)
_PREVIEW = re.compile(r"preview|survey test|pre visualizacao|vista previa|apercu|vorschau|spam")
_QUALTRICS_PREVIEW_CODES = ("1", "2", "8")
# Totals and further headers are looked for by their cells only this near the ends of a table.
_EDGE_ROWS = 8
# What nearly every student has, a row without it is suspect for lacking.
_NEARLY_ALL = 0.6


def without_repeated_headers(sheet: HeadedTable) -> list[int]:
    """The filled rows, less any header of another export that was pasted below the first."""
    named = (c.index for c in sheet.columns if c.fields.keys() & {*vocabulary.IDENTITY, "time"})
    labelled = sorted({0, *named})
    return [row for row in sheet.rows if not _repeats_header(sheet, row, labelled)]


def screen(
    sheet: HeadedTable,
    rows: Sequence[int],
    sources: Mapping[str, Source],
    columns: Sequence[Contents],
    scores: Collection[Column],
) -> tuple[list[int], list[Finding]]:
    """Return the rows to read, and a finding for each row that is left out."""
    screener = _Screener(sheet, rows, sources, columns, scores)
    kept, findings = [], []
    for row in rows:
        if reason := screener.reason_to_leave_out(row):
            findings.append(Finding.of(reason, sheet.table.where(row), text=screener.label(row)))
        else:
            kept.append(row)
    return kept, findings


def _repeats_header(sheet: HeadedTable, row: int, labelled: list[int]) -> bool:
    texts = [text for index in labelled if (text := cells.text(sheet.table.cell(row, index)))]
    if any("@" in text for text in texts):
        return False
    values, first = sheet.table.rows[row], sheet.columns[0].labels
    known = sum(bool(vocabulary.known_fields(text)) or text in first for text in texts)
    if known <= len(texts) / 2 or any(map(cells.is_number, values)):
        return False
    places = {label: column.index for column in sheet.columns for label in column.labels}
    for index, text in enumerate(map(cells.text, values)):
        if text in places and text not in sheet.columns[index].labels:
            raise InputError(
                f"{sheet.table.where(row, index)} repeats the header with the columns in "
                "another order. Line the rows below it up with the first header."
            )
    return True


class _Screener:
    def __init__(
        self,
        sheet: HeadedTable,
        rows: Sequence[int],
        sources: Mapping[str, Source],
        columns: Sequence[Contents],
        scores: Collection[Column],
    ) -> None:
        def headed(*fields: str) -> list[Column]:
            found = [one.column for one in columns if one.column.fields.keys() & set(fields)]
            return found if scores else []  # a roster is no survey, whatever its columns

        def holding(*fields: str) -> list[Column]:
            return [column for field in fields for column in sources.get(field, ())]

        self._sheet, self._rows, self._scores = sheet, rows, scores
        self._edges = {*rows[:_EDGE_ROWS], *rows[-_EDGE_ROWS:]}
        self._identifiers = holding("id", "email", "login")
        self._names = holding("first_name", "name", "last_name")
        self._labels = list(dict.fromkeys([*self._names, *self._identifiers, *sheet.columns[:1]]))
        self._contents = {one.column: one for one in columns}
        self._status = headed("status")
        # Away from a survey tool's other columns, one headed Complete is the admin's own.
        is_an_export = bool(headed("started", "bookkeeping"))
        self._finished = headed("finished") if is_an_export else []
        self._submitted = headed("submitted") if is_an_export else []
        is_qualtrics = self._finished and headed("started")
        self._preview_codes = _QUALTRICS_PREVIEW_CODES if is_qualtrics else ()

    def label(self, row: int) -> str | None:
        """What a row calls itself."""
        return next(iter(self._texts(row, self._labels)), None)

    def reason_to_leave_out(self, row: int) -> Code | None:
        if self._is_test_user(row):
            return Code.ROW_IS_A_TEST_USER
        if self._is_a_ruled_line(row):
            return Code.ROW_IS_A_SUMMARY
        if not self._is_identified(row) and self._is_no_student(row):
            return Code.ROW_IS_A_SUMMARY
        states = [cells.words(text) for text in self._texts(row, self._status)]
        if any(_PREVIEW.search(state) or state in self._preview_codes for state in states):
            return Code.ROW_IS_A_PREVIEW
        is_unfinished = any(yes_or_no(text) is False for text in self._texts(row, self._finished))
        if is_unfinished or len(self._texts(row, self._submitted)) < len(self._submitted):
            return Code.ROW_IS_UNFINISHED
        return None

    def _is_test_user(self, row: int) -> bool:
        name = " ".join(self._texts(row, self._names))
        is_hinted = re.search("test|demo|sample|preview|prueba|view|zz", name, re.IGNORECASE)
        return bool(is_hinted and _TEST_USER.search(cells.squashed(name)))

    def _is_a_ruled_line(self, row: int) -> bool:
        """Whether it has only marks such as -----, and no letter or digit."""
        values = self._sheet.table.rows[row]
        return all(isinstance(value, str) and not cells.words(value) for value in values)

    def _is_identified(self, row: int) -> bool:
        """Whether it has an address, or an ID or username like the others in its column."""
        for column in self._identifiers:
            text = cells.text(self._sheet.table.cell(row, column.index))
            if "@" in text or (text and self._is_like_its_column(text, column)):
                return True
        return False

    def _is_like_its_column(self, text: str, column: Column) -> bool:
        if column in self._with_addresses:
            return False
        if column in self._with_digits:
            return bool(re.search(r"\d", text)) and not _is_summary_label(text)
        return " " not in text and not _SUMMARY_WORDS.intersection(cells.words(text).split())

    def _is_no_student(self, row: int) -> bool:
        """For a row without a usual identifier: by its words, or else by its cells."""
        labels = self._texts(row, self._labels)
        if len(labels) == 1 and _is_summary_label(labels[0], could_be_a_name=not self._identifiers):
            return True
        if row not in self._edges:
            return False
        is_judged = len(self._rows) > FEWEST_TO_JUDGE
        return self._is_remark(row) or (
            is_judged and (self._is_heading(row) or self._sums_up(row) or self._is_label(row))
        )

    def _is_remark(self, row: int) -> bool:
        """A sentence alone in its row, where others have an identifier."""
        texts = [text for value in self._sheet.table.rows[row] if (text := cells.text(value))]
        is_in_wrong_column = bool(self._texts(row, self._identifiers))
        is_no_name = bool(re.search(r"\d|:", texts[0])) if texts else False
        is_odd = is_in_wrong_column or (self._nearly_all_are_identified and is_no_name)
        return len(texts) == 1 and len(texts[0].split()) > 2 and is_odd

    def _is_heading(self, row: int) -> bool:
        """A first row with words where all others have an address, an ID or a score."""
        scores = () if self._scores_are_words else self._scores
        typed = {*self._with_addresses, *self._with_digits, *scores}
        texts = self._texts(row, typed)
        is_all_words = not any(cells.is_number(text) or "@" in text for text in texts)
        return row == self._rows[0] and len(texts) > len(typed) / 2 and is_all_words

    def _is_label(self, row: int) -> bool:
        """One cell that is no whole name, beside marks, as in a gradebook's Points row."""
        labels = self._texts(row, self._labels)
        if len(labels) != 1 or not self._nearly_all_are_identified or self._scores:
            return False
        others = set(self._sheet.columns) - set(self._labels)
        is_no_name = not self._texts(row, self._names) or len(self._names) > 1
        is_no_name |= len(labels[0].split()) == 1
        return is_no_name and any(re.search(r"\d", text) for text in self._texts(row, others))

    def _sums_up(self, row: int) -> bool:
        """Whether each of its scores is the sum, the mean or the like of those above."""
        own = [self._sheet.table.cell(row, column.index) for column in self._scores]
        if len(own) < 3 or not all(map(cells.is_number, own)):
            return False
        numbers = [cells.number(value) or 0 for value in own]
        return any(
            all(
                abs(number - wanted) < 0.051
                for number, wanted in zip(numbers, summary, strict=True)
            )
            for summary in self._summaries(row)
        )

    def _summaries(self, row: int) -> Iterable[list[float]]:
        """Other summaries may stand between the students and this row, so each end is tried."""
        above = [other for other in self._rows if other < row]
        for end in range(len(above), max(len(above) - _EDGE_ROWS, FEWEST_TO_JUDGE - 1), -1):
            columns = [[n for n in numbers[:end] if n is not None] for numbers in self._numbers]
            if all(len(set(numbers)) > 1 for numbers in columns):
                for measure in (
                    sum,
                    statistics.fmean,
                    max,
                    min,
                    statistics.stdev,
                    statistics.pstdev,
                ):
                    yield [measure(numbers) for numbers in columns]

    @cached_property
    def _numbers(self) -> list[list[float | None]]:
        cell = self._sheet.table.cell
        values = ([cell(row, column.index) for row in self._rows] for column in self._scores)
        return [[cells.number(v) if cells.is_number(v) else None for v in some] for some in values]

    @cached_property
    def _scores_are_words(self) -> bool:
        """As they are where students tick statements."""
        below = (self._texts(row, self._scores) for row in self._rows[1:_EDGE_ROWS])
        are_numbers = [cells.is_number(text) for texts in below for text in texts]
        return sum(are_numbers) < len(are_numbers) / 2

    @cached_property
    def _with_addresses(self) -> set[Column]:
        return {
            c for c in self._identifiers if c in self._contents and self._contents[c].has_addresses
        }

    @cached_property
    def _with_digits(self) -> set[Column]:
        known = (self._contents[c] for c in self._identifiers if c in self._contents)
        return {one.column for one in known if one.mostly(re.compile(r"\d").search)}

    @cached_property
    def _nearly_all_are_identified(self) -> bool:
        known = (self._contents[c] for c in self._identifiers if c in self._contents)
        return any(one.share_filled >= _NEARLY_ALL for one in known)

    def _texts(self, row: int, columns: Iterable[Column]) -> list[str]:
        texts = (cells.text(self._sheet.table.cell(row, column.index)) for column in columns)
        return [text for text in texts if not cells.is_placeholder(text)]


def _is_summary_label(text: str, *, could_be_a_name: bool = False) -> bool:
    """``Class total`` or ``Média da turma``, but not ``Max de Vries``."""
    words = cells.words(text).split()
    telling = [word for word in words if not _FILLERS.fullmatch(word)]
    is_a_first_name = could_be_a_name and len(words) == 1
    is_only_that = bool(telling) and _SUMMARY_OR_NAME.issuperset(telling) and not is_a_first_name
    return is_only_that or not _SUMMARY_WORDS.isdisjoint(words)
