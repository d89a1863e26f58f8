"""From the cells of a response to its profile scores, on the class's common total."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from teamloom.intake import cells, vocabulary
from teamloom.intake.answers import Answers
from teamloom.intake.model import Notice
from teamloom.intake.questionnaire import Questionnaire
from teamloom.spreadsheets.tables import Unreadable
from teamloom.wording import listed, quoted

STANDARD_TOTAL = 70.0
_DECIMALS = 10
_RESCALED_ADVICE = "Nothing to do, unless a number was mistyped."


@dataclass(frozen=True)
class Scored:
    """A response's scores, or None with a notice that says why."""

    scores: tuple[float, ...] | None
    notice: Notice | None = None
    unreadable: bool = False


def score(answers: Answers, row: int, *, rescale: bool) -> Scored:
    """Score one row. Blank cells count as zero."""
    sheet = answers.sheet
    points = []
    for source in answers.sources:
        value = sheet.value(row, source)
        try:
            number = cells.number(value) or 0.0
        except ValueError:
            number = None
        if number is None or (number < 0 and rescale):
            column = next(c for c in source if sheet.table.cell(row, c.index) != "")
            shown = str(value) if isinstance(value, Unreadable) else quoted(cells.text(value))
            what = f"The cell holds {shown}, not a number of points, so the row is not scored."
            where = sheet.table.where(row, column.index)
            notice = Notice("Unreadable answer", "", what, "Correct the cell.", where)
            return Scored(None, notice, unreadable=True)
        points.append(number)
    if not any(points):
        what = "The answers are blank or all zero, so the row is not scored."
        advice = "Ask the student to answer."
        return Scored(None, Notice("No answers", "", what, advice, _cells(answers, row)))
    if answers.key is None:
        return Scored(tuple(points))
    return _by_key(answers, answers.key, row, points, rescale)


def on_common_total(
    answers: Answers, rows: Sequence[int], scored: Sequence[Scored], *, rescale: bool
) -> list[Scored]:
    """Rescale ready-made scores that are on another scale than the class's."""
    totals = [round(math.fsum(one.scores), 6) for one in scored if one.scores]
    if answers.key is not None or not totals:
        return list(scored)
    commonest, count = max(Counter(totals).items(), key=lambda pair: pair[::-1])
    common = commonest if count > 1 else statistics.median_low(totals)
    if count < len(totals) and answers.profiles == vocabulary.STANDARD_PROFILES:
        common = STANDARD_TOTAL
    result = []
    for row, one in zip(rows, scored, strict=True):
        if one.scores and not math.isclose(total := math.fsum(one.scores), common, abs_tol=1e-6):
            what = f"The scores total {total:g}, not {common:g}"
            scores = _scaled(one.scores, common / total) if rescale else one.scores
            one = replace(
                one, scores=scores, notice=_off_total(what, _cells(answers, row), rescale)
            )
        result.append(one)
    return result


def _by_key(
    answers: Answers, key: Questionnaire, row: int, points: list[float], rescale: bool
) -> Scored:
    sections = key.sections
    totals = {name: math.fsum(points[n] for n in items) for name, items in sections.items()}
    if (
        rescale
        and min(points) == 1
        and all(totals[s] == key.points + len(sections[s]) for s in totals)
    ):
        # Some tools store the position on a 0-10 scale rather than its label.
        shifted = _by_key(answers, key, row, [point - 1 for point in points], rescale)
        what = (
            "Every answer is one too high, as when a scale is exported from 1, so 1 was taken off."
        )
        return replace(shifted, notice=Notice("Rescaled", "", what, "", _cells(answers, row)))

    off = [name for name, total in totals.items() if abs(total - key.points) > 1e-6]
    by_profile = dict.fromkeys(key.profiles, 0.0)
    for item, given in zip(key.items, points, strict=True):
        if given:
            factor = key.points / totals[item.section] if rescale else 1
            by_profile[item.profile] += given * factor
    # A skipped section has nothing to rescale, so the others stand in for it.
    stretch = len(totals) / sum(map(bool, totals.values())) if rescale else 1
    scores = _scaled(tuple(by_profile.values()), stretch)
    if not off:
        return Scored(scores)
    said = listed((f"{name} totals {totals[name]:g}" for name in off), most=len(off))
    where = _cells(answers, row, [n for name in off for n in sections[name]])
    return Scored(scores, _off_total(f"Section {said}, not {key.points:g}", where, rescale))


def _off_total(what: str, where: str, rescaled: bool) -> Notice:
    if rescaled:
        return Notice("Rescaled", "", f"{what}; rescaled to match.", _RESCALED_ADVICE, where)
    return Notice("Other total", "", f"{what}; used as it is.", _RESCALED_ADVICE, where)


def _scaled(scores: Sequence[float], factor: float) -> tuple[float, ...]:
    return tuple(round(value * factor, _DECIMALS) for value in scores)


def _cells(answers: Answers, row: int, positions: Sequence[int] | None = None) -> str:
    sources = answers.sources if positions is None else [answers.sources[n] for n in positions]
    return answers.sheet.table.where(row, *(source[0].index for source in sources))
