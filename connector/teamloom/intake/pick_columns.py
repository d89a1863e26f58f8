"""Finding the columns of a form in which students tick statements."""

import json
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from teamloom.intake import leftovers
from teamloom.intake.headers import Column, HeadedTable, Source, mostly
from teamloom.intake.pick_cells import first_code
from teamloom.intake.questionnaire import Item, Questionnaire
from teamloom.model.codes import Code
from teamloom.model.cohort import ScoreColumns
from teamloom.model.findings import Finding
from teamloom.support import amounts, cells
from teamloom.support.errors import InputError
from teamloom.support.places import letter
from teamloom.support.remedies import Remedy, Setting
from teamloom.support.wording import listed, quoted
from teamloom.support.yes_no import yes_or_no

_CELLS_SAMPLED = 40
# Qualtrics adds these to a question whose choices it shuffles.
_DISPLAY_ORDER = re.compile(r"\S+_DO(_\S+)?")
_OPTION_NUMBERS = re.compile(r"\d[\d\s,;|.]*")


@dataclass(frozen=True)
class SectionColumns:
    """The columns that a key's section codes head."""

    sheet: HeadedTable
    key: Questionnaire
    by_section: dict[str, list[Column]]
    with_ticks: list[Column]

    def sources(self) -> tuple[Source, ...]:
        """For each statement, the columns of its section. Raises InputError if any is missing."""
        sheet, key = self.sheet, self.key
        if missing := [name for name in key.sections if name not in self.by_section]:
            raise InputError(
                f"{sheet.table.where(sheet.header_rows[-1])}: no column of ticks is headed "
                f"{listed(missing)} of the key {key.name}. Put the code back at the start of the "
                "header, or give each section's column in the key's order",
                Remedy(
                    ' in the config: columns.items = "E:K"',
                    ". For example, {0}.",
                    Setting("columns.items", "E:K"),
                ),
            )
        self._refuse_extra_sections()
        fix = "Take the code out of the header of the one that should not count."
        merged = {
            name: sheet.merged(columns, sheet.rows, f"section {name}", fix)
            for name, columns in self.by_section.items()
        }
        return tuple(merged[item.section] for item in key.items)

    def unused(self, scored: HeadedTable, scores: ScoreColumns) -> Finding:
        """The finding for ticks that are passed over for other scores, in this tab or another."""
        table, first = self.sheet.table, self.with_ticks[0].index
        place = table.where(next(row for row in self.sheet.rows if table.cell(row, first)), first)
        value: str | list[str]
        if scored.table is table:
            found = (self.by_section[name] for name in self.key.sections if name in self.by_section)
            value = [letter(columns[0].index) for columns in found]
            setting, used = Setting("columns.items", value), f"the {scores}"
        else:
            value = table.name or ""
            setting, used = Setting("responses", value), str(scored.table.where())
        written = json.dumps(value, ensure_ascii=False)
        return Finding.of(Code.PICKS_UNUSED, place, used=used, setting=setting, value=written)

    def _refuse_extra_sections(self) -> None:
        wider = leftovers.with_further_items(self.key)
        named = ((_section(wider, column), column) for column in self.sheet.columns)
        extra = [
            str(column)
            for name, column in named
            if name
            and name not in self.key.sections
            and _has_ticks(self.sheet, wider, name, column)
        ]
        if extra:
            raise leftovers.longer_form_error(self.sheet, self.key, extra)


def section_columns(
    sheet: HeadedTable, key: Questionnaire, taken: Collection[Column] = ()
) -> SectionColumns | None:
    """None, unless at least half of the key's sections head a column that is not ``taken``."""
    headed: dict[str, list[Column]] = {}
    for column in sheet.columns:
        if column not in taken and (name := _section(key, column)):
            headed.setdefault(name, []).append(column)
    if len(headed) < len(key.sections) / 2:
        return None
    by_section, with_ticks = {}, []
    for name, columns in headed.items():
        ticked = [column for column in columns if _has_ticks(sheet, key, name, column)]
        # Beside a column of ticks, another with its code is something else, such as a comment.
        something_else = [c for c in columns if ticked and c not in ticked and any(sheet.texts(c))]
        by_section[name] = [column for column in columns if column not in something_else]
        with_ticks += ticked
    return SectionColumns(sheet, key, by_section, with_ticks)


def are_tick_boxes(
    sheet: HeadedTable, key: Questionnaire, sources: Sequence[Source], *, rescale: bool
) -> bool:
    """Whether a column for each statement holds ticks, and not points."""
    sample = [
        (item, text, count)
        for item, source in zip(key.items, sources, strict=True)
        for column in source
        for text, count in Counter(islice(sheet.texts(column), _CELLS_SAMPLED)).items()
        if not _is_empty(text)
    ]
    # Rescaled as points, ones would give the same scores, and a finding for everyone.
    are_all_ones = bool(sample) and all(_is_one(text) for _, text, _ in sample)
    ticks = sum(count for item, text, count in sample if _is_a_tick(key, item, text))
    filled = sum(count for *_, count in sample)
    return ticks > filled / 2 or (are_all_ones and rescale and key.points > 1)


def refuse_option_numbers(sheet: HeadedTable, sources: Sequence[Source]) -> None:
    """Stop if the cells hold a tool's numbers for the statements, which need not be in order."""
    columns = dict.fromkeys(column for source in sources for column in source)
    texts = [
        (row, column, text)
        for row in sheet.rows[:_CELLS_SAMPLED]
        for column in columns
        if not cells.is_placeholder(text := cells.text(sheet.table.cell(row, column.index)))
    ]
    numbered = [(row, col, text) for row, col, text in texts if _OPTION_NUMBERS.fullmatch(text)]
    if len(numbered) > len(texts) / 2:
        row, column, text = numbered[0]
        raise InputError(
            f"{sheet.table.where(row, column.index)} holds {quoted(text)}, and numbers do not say "
            "which statements were chosen. If students ticked boxes, export again with the text of "
            'the answers ("Use choice text" or "Export labels" in Qualtrics). If they gave points, '
            "ask each statement as a numerical question."
        )


def _section(key: Questionnaire, column: Column) -> str | None:
    if any(map(_DISPLAY_ORDER.fullmatch, column.labels)):
        return None
    return next(filter(None, map(key.section_named_by, reversed(column.labels))), None)


def _has_ticks(sheet: HeadedTable, key: Questionnaire, section: str, column: Column) -> bool:
    sample = sheet.sample(column, _CELLS_SAMPLED)
    return bool(sample) and mostly(sample, lambda text: first_code(key, section, text))


def _is_empty(text: str) -> bool:
    return cells.is_placeholder(text) or yes_or_no(text) is False or amounts.or_none(text) == 0


def _is_one(text: str) -> bool:
    return cells.is_number(text) and cells.number(text) == 1


def _is_a_tick(key: Questionnaire, item: Item, text: str) -> bool:
    """A yes or the statement itself. A 1 may be a point."""
    if cells.is_number(text):
        return False
    return yes_or_no(text) or first_code(key, item.section, text) == item.code.casefold()
