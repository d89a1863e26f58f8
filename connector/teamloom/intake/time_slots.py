"""The time slots that each student ticked: in a list, in a grid, or with a yes for each."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

from teamloom.intake.options import slot_cells
from teamloom.intake.options.cutting import has_several
from teamloom.intake.options.separators import SEPARATORS
from teamloom.intake.settings import IntakeSettings
from teamloom.intake.tick_boxes import SETTING, Values, listed_options, most_ticked_first
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.student import Student, Tick
from teamloom.support import cells
from teamloom.support.remedies import Setting
from teamloom.support.yes_no import yes_or_no

# Beside yes and no, these answer a question about one time slot.
_FOR_A_SLOT = {"free": True, "available": True, "busy": False, "n a": False}


def with_slots(
    students: list[Student], settings: IntakeSettings
) -> tuple[list[Student], list[Finding]]:
    """Each of the students' ticks is still a whole cell. Only the class shows where to cut it."""
    findings = []
    for column in (wanted.name for wanted in settings.wanted_columns if wanted.as_ticks):
        texts = [cell.option for one in students for cell in one.ticks.get(column, ())]
        listed = listed_options(column, settings)
        # A listed "Yes, Monday" is a slot, but a listed "No" is still a no.
        named = {cells.words(slot) for slot in listed or () if "," in slot}
        values, told = _read(column, _lists_among(texts, named), listed)
        students = [_with_cells_cut(one, column, values, named) for one in students]
        findings += told
        if listed is None:
            findings += _on_unlike_yeses(column, set(texts) - values.keys())
    return students, findings


def _lists_among(texts: Sequence[str], named: Set[str]) -> list[str]:
    """The cells that name slots. "No, sorry" does not, but "None, Mon" does if Mon is one."""

    def parts(text: str) -> set[str]:
        return set(map(cells.words, text.split(",")))

    def starts_with_named(text: str) -> bool:
        return any(f"{cells.words(text)} ".startswith(f"{slot} ") for slot in named)

    lists = {text for text in texts if _answer(text) is None or starts_with_named(text)}
    slots = {part for text in lists for part in parts(text) if _answer(part) is None}
    return [text for text in texts if text in lists or parts(text) & slots]


def _on_unlike_yeses(column: str, answers: Set[str]) -> Iterator[Finding]:
    """Two such as "Yes, Monday" and "Yes, Tuesday" each count as yes, but may be two slots."""
    qualified = sorted(text for text in answers if "," in text and _answer(text))
    if len(set(map(cells.words, qualified))) > 1:
        facts = {"example": qualified[0], "parts": ["yes"], "setting": Setting(SETTING)}
        yield Finding.of(Code.SLOTS_UNCLEAR, column=column, **facts)


def _read(
    column: str, texts: Sequence[str], listed: list[str] | None
) -> tuple[Values, list[Finding]]:
    if listed == []:
        return {}, []
    values, doubtful = slot_cells.read(texts, listed or ())
    slots = most_ticked_first(slot for text in sorted(texts) for slot in values[text])
    about = {"column": column, "setting": Setting(SETTING)}
    if doubtful:
        facts = {"example": doubtful, "parts": values[doubtful]}
        return values, [Finding.of(Code.SLOTS_UNCLEAR, **about, **facts)]
    is_any_kept_whole = any(mark in slot for slot in slots for mark in SEPARATORS)
    if (has_several(values) or is_any_kept_whole) and not listed:
        return values, [Finding.of(Code.SLOTS_READ, **about, slots=slots)]
    return values, []


def _with_cells_cut(student: Student, column: str, values: Values, named: Set[str]) -> Student:
    ticks = {name: own for name, own in student.ticks.items() if name != column}
    whole = student.ticks.get(column, ())
    if ticked := frozenset(tick for cell in whole for tick in _ticks(cell, values, named)):
        ticks[column] = ticked
    return replace(student, ticks=ticks)


def _ticks(cell: Tick, values: Values, named: Set[str]) -> Iterator[Tick]:
    for value in values.get(cell.option, (cell.option,)):
        is_ticked = None if cells.words(value) in named else _answer(value)
        if is_ticked:
            yield cell._replace(option="ticked")
        elif is_ticked is None and cells.words(value):
            yield cell._replace(option=cells.words(value))


def _answer(text: str) -> bool | None:
    """The yes or no of a text such as "Yes, if need be". In "1, 3" the 1 is no yes."""
    first = text.partition(",")[0]
    said = text if first.isdigit() else first
    return _FOR_A_SLOT.get(cells.words(said), yes_or_no(said))
