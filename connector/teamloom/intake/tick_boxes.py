"""The columns whose cells may hold several values, and what the admin is told of them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from teamloom.intake.options import value_cells
from teamloom.intake.settings import IntakeSettings
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.student import Student
from teamloom.support import cells
from teamloom.support.remedies import Setting

SETTING = "tick_boxes"

Values = Mapping[str, tuple[str, ...]]
"""The values in each distinct cell of a column."""


def with_values(
    students: Sequence[Student], settings: IntakeSettings
) -> tuple[list[Student], list[Finding]]:
    """The students with the values in their cells, in each column whose values a rule counts."""
    named: dict[str, list[str]] = {}
    for wanted in settings.wanted_columns:
        if wanted.as_values:
            named.setdefault(wanted.name, []).extend(wanted.named_values)
    slots = [wanted.name for wanted in settings.wanted_columns if wanted.as_ticks]
    findings = list(_unused(settings, [*named, *slots, *settings.only, *settings.exclude]))
    columns = {}
    for column, values in named.items():
        texts = [one.attributes[column] for one in students if column in one.attributes]
        columns[column], told = read_column(column, texts, values, settings)
        findings += told

    def values_of(student: Student) -> Values:
        return {c: columns[c][text] for c, text in student.attributes.items() if c in columns}

    return [replace(one, values=values_of(one)) if columns else one for one in students], findings


def read_column(
    column: str, texts: Sequence[str], named: Sequence[str], settings: IntakeSettings
) -> tuple[Values, list[Finding]]:
    """The values in a column's cells, and what was inferred. ``named`` are in the admin's rules."""
    listed = listed_options(column, settings)
    if listed == []:
        return {text: (text,) for text in texts}, []
    values, doubtful = value_cells.read(texts, named, listed or ())
    about = {"column": column, "as_one_value": Setting(SETTING, {column: list[str]()})}
    if several := sorted(text for text, own in values.items() if len(own) > 1):
        options = most_ticked_first(value for text in sorted(texts) for value in values[text])
        # The likeliest to be cut wrongly is the one with the most commas.
        example = max(several, key=lambda text: text.count(",") - len(values[text]))
        facts = {"example": example, "parts": values[example], "options": options}
        return values, [Finding.of(Code.SEVERAL_VALUES, **about, **facts)]
    if doubtful and not listed:
        return values, [Finding.of(Code.ONE_VALUE, example=doubtful, **about)]
    return values, []


def listed_options(column: str, settings: IntakeSettings) -> list[str] | None:
    """The options that the admin gives for a column. An empty list says that it has none."""
    by_column = {cells.canonical(name): listed for name, listed in settings.tick_boxes.items()}
    return by_column.get(cells.canonical(column))


def most_ticked_first(values: Iterable[str]) -> list[str]:
    """Each value once, in its first spelling."""
    spellings: dict[str, str] = {}
    counts = Counter(spellings.setdefault(cells.canonical(value), value) for value in values)
    return [value for value, _ in counts.most_common()]


def _unused(settings: IntakeSettings, columns: Sequence[str]) -> Iterator[Finding]:
    for column in settings.tick_boxes:
        if cells.canonical(column) not in map(cells.canonical, columns):
            yield Finding.of(Code.TICK_BOXES_UNUSED, column=column, setting=Setting(SETTING))
