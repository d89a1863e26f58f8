"""From ticked statements to points: a section's are shared equally among its ticks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from teamloom.intake.answers import AnswerKind, Answers
from teamloom.intake.pick_cells import Splitter, Statement, usual_separator
from teamloom.intake.points import Points, cell_of
from teamloom.intake.questionnaire import Item, Questionnaire
from teamloom.intake.statements import wordings
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.support import cells
from teamloom.support.cells import Unreadable
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.remedies import Remedy, Setting
from teamloom.support.wording import quoted
from teamloom.support.yes_no import yes_or_no

_FEWEST_ASKED, _MOST_ASKED = 2, 3


@dataclass(frozen=True)
class TickCount:
    """How many statements a student ticked in a section."""

    section: str
    count: int

    def __str__(self) -> str:
        return f"{self.count} in section {self.section}"


def read_picks(
    answers: Answers, key: Questionnaire, rows: Sequence[int]
) -> tuple[list[Points | Finding], list[Finding]]:
    """Each row's points or why it has none, and what the admin should know of the reading."""
    reader = _Reader(answers, key, rows)
    read = [reader.points(row) for row in rows]
    return read, list(reader.findings())


def unusual_counts(key: Questionnaire, points: Sequence[float]) -> list[TickCount]:
    """The sections with fewer or more ticks than the form asks for."""
    counts = (
        TickCount(name, sum(bool(points[n]) for n in positions))
        for name, positions in key.sections.items()
        if len(positions) > _MOST_ASKED
    )
    return [one for one in counts if not _FEWEST_ASKED <= one.count <= _MOST_ASKED]


class _Reader:
    def __init__(self, answers: Answers, key: Questionnaire, rows: Sequence[int]) -> None:
        self._answers, self._key, self._wordings = answers, key, wordings(key)
        self._is_joined = answers.kind is AnswerKind.TICKS_BY_SECTION
        self._positions = {(i.section, i.code.casefold()): n for n, i in enumerate(key.items)}
        # A cell is known by its row and the position of a statement that it is the source of.
        self._cells = {
            name: positions[:1] if self._is_joined else positions
            for name, positions in key.sections.items()
        }
        texts = {
            name: [self._text(row, n) for row in rows for n in positions]
            for name, positions in self._cells.items()
        }
        separator = usual_separator(key, {text for some in texts.values() for text in some})
        self._splitters = {name: Splitter(key, name, texts[name], separator) for name in texts}
        self._doubts: dict[str, Finding] = {}
        self._reworded: dict[int, Place] = {}

    def points(self, row: int) -> Points | Finding:
        points: Points = [0.0] * len(self._key.items)
        for positions in self._cells.values():
            ticked: set[int] = set()
            for position in positions:
                found = self._ticked(row, position)
                if isinstance(found, Finding):
                    return found
                ticked |= found
            for position in ticked:
                points[position] = self._key.points / len(ticked)
        return points

    def findings(self) -> Iterator[Finding]:
        """About the rows that have been read."""
        yield Finding.of(
            Code.PICKS_READ, self._answers.sheet.table.where(), points=self._key.points
        )
        yield from self._doubts.values()
        if self._reworded:
            items = [str(self._key.items[n]) for n in sorted(self._reworded)]
            place = self._reworded[min(self._reworded)]
            yield Finding.of(Code.PICKS_REWORDED, place, statements=items, key=self._key.name)

    def _ticked(self, row: int, position: int) -> set[int] | Finding:
        """The positions of the statements that a cell ticks."""
        text, section = self._text(row, position), self._key.items[position].section
        if isinstance(value := self._value(row, position), Unreadable):
            return self._unreadable(row, position, str(value))
        if cells.is_placeholder(text):
            return set()
        if not self._is_joined and (is_ticked := self._box(position, text)) is not None:
            return {position} if is_ticked else set()
        statements, is_doubtful = self._splitters[section].split(text)
        if unknown := [one for one in statements if (section, one.code) not in self._positions]:
            return self._unreadable(row, position, f"the code {quoted(unknown[0].code)}")
        ticked = {self._positions[section, one.code]: one for one in statements}
        is_in_its_column = self._is_joined or ticked.keys() == {position}
        if not (ticked and is_in_its_column):
            return self._unreadable(row, position, quoted(text))
        place = cell_of(self._answers, row, self._answers.sources[position])
        for n, statement in ticked.items():
            self._check_wording(n, statement, place)
        if is_doubtful and section not in self._doubts:
            codes = [self._key.items[n].code for n in ticked]
            self._doubts[section] = Finding.of(Code.PICKS_UNCLEAR, place, codes=codes)
        return set(ticked)

    def _box(self, position: int, text: str) -> bool | None:
        """Whether a statement's own cell says yes or no, or None if it says something else."""
        if cells.is_number(text):
            number = cells.number(text) or 0
            return number == 1 if number in (0, 1) else None
        is_own_code = text.casefold() == self._key.items[position].code.casefold()
        return is_own_code or yes_or_no(text)

    def _check_wording(self, position: int, statement: Statement, place: Place) -> None:
        item, owners = self._key.items[position], self._wordings.get(statement.words, [])
        if owners and item not in owners:
            raise self._wrong_code_error(place, item, owners[0])
        if item.text and statement.words and not owners:
            self._reworded.setdefault(position, place)

    def _wrong_code_error(self, place: Place, item: Item, owner: Item) -> InputError:
        return InputError(
            f"{place}: statement {item} has the wording of {owner} in the key {self._key.name}, "
            f"{quoted(owner.text or '')}, so the scores would be wrong. Correct the code, or write "
            "a key file that matches the form, and name that in ",
            Remedy('the config: questionnaire = "my-key.toml"', "{0}.", Setting("questionnaire")),
        )

    def _unreadable(self, row: int, position: int, shown: str) -> Finding:
        item = self._key.items[position]
        wanted = (
            f"statements of section {item.section}" if self._is_joined else f"a tick for {item}"
        )
        place = cell_of(self._answers, row, self._answers.sources[position])
        return Finding.of(Code.UNREADABLE_ANSWER, place, shown=shown, wanted=wanted)

    def _value(self, row: int, position: int) -> cells.Value:
        return self._answers.sheet.value(row, self._answers.sources[position])

    def _text(self, row: int, position: int) -> str:
        return cells.text(self._value(row, position))
