"""From the cells of responses to profile scores, on the class's common total."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from teamloom.errors import InputError
from teamloom.intake import cells, vocabulary
from teamloom.intake.answers import Answers
from teamloom.intake.model import Notice
from teamloom.intake.questionnaire import Questionnaire
from teamloom.spreadsheets.tables import Unreadable
from teamloom.wording import listed, quoted

STANDARD_TOTAL = 70.0
_DECIMALS = 10
_RESCALED_ADVICE = "Nothing to do, unless a number was mistyped."
# What holds for a whole class is judged from its first rows, if there are enough of them.
_ROWS_SAMPLED, _FEWEST_ROWS_JUDGED = 200, 5

Points = list[float | None]
"""A number for each source, or None where it is blank."""


@dataclass(frozen=True)
class Scored:
    """A response's scores, or None with a notice that says why."""

    scores: tuple[float, ...] | None
    notice: Notice | None = None
    unreadable: bool = False


def score(
    answers: Answers, rows: Sequence[int], *, rescale: bool
) -> tuple[list[Scored], list[Notice]]:
    """Score each row, counting blanks as zero. The notices are about the class as a whole."""
    read = [_points(answers, row, rescale) for row in rows]
    sample = [one for one in read[:_ROWS_SAMPLED] if isinstance(one, list) and any(one)]
    offset, notices = 0, []
    if answers.key and rescale and _counts_from_one(answers.key, sample):
        what = (
            "Every answer is one too high, as when a scale is exported from 1, so 1 was taken off."
        )
        offset, notices = 1, [Notice("Scale", "", what, "", answers.sheet.table.where())]
    elif answers.key and rescale and answers.is_guessed:
        _refuse_if_misaligned(answers, answers.key, sample)

    scored = []
    for row, one in zip(rows, read, strict=True):
        if isinstance(one, Notice):
            scored.append(Scored(None, one, unreadable=True))
        elif not any(points := [point - offset if point else 0.0 for point in one]):
            what = "The answers are blank or all zero, so the row is not scored."
            notice = Notice(
                "No answers", "", what, "Ask the student to answer.", _cells(answers, row)
            )
            scored.append(Scored(None, notice))
        else:
            key = answers.key
            scored.append(
                _by_key(answers, key, row, points, rescale) if key else Scored(tuple(points))
            )
    return scored, notices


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


def _points(answers: Answers, row: int, rescale: bool) -> Points | Notice:
    sheet, points = answers.sheet, []
    for source in answers.sources:
        value = sheet.value(row, source)
        try:
            points.append(number := cells.number(value))
            if not (rescale and number and number < 0):
                continue
        except ValueError:
            pass
        column = next(c for c in source if sheet.table.cell(row, c.index) != "")
        shown = str(value) if isinstance(value, Unreadable) else quoted(cells.text(value))
        what = f"The cell holds {shown}, not a number of points, so the row is not scored."
        return Notice(
            "Unreadable answer", "", what, "Correct the cell.", sheet.table.where(row, column.index)
        )
    return points


def _counts_from_one(key: Questionnaire, sample: list[Points]) -> bool:
    """Some tools export the position on a 0-10 scale rather than its label."""
    given = [
        [point for n in items if (point := points[n]) is not None]
        for points in sample
        for items in key.sections.values()
    ]
    fitting = sum(sum(section) - len(section) == key.points for section in given)
    return fitting > len(given) / 2 and all(point >= 1 for section in given for point in section)


def _refuse_if_misaligned(answers: Answers, key: Questionnaire, sample: list[Points]) -> None:
    """Columns taken by position are in the wrong order if hardly anyone's sections add up alike."""
    uneven = sum(
        len({round(sum(points[n] or 0 for n in items), 6) for items in key.sections.values()}) > 1
        for points in sample
    )
    if len(sample) >= _FEWEST_ROWS_JUDGED and uneven > len(sample) / 2:
        raise InputError(
            f"{answers.sheet.table.where()}: read from left to right ({answers.describe()}), most "
            f"rows' sections do not total {key.points:g}, so a column seems to be out of place. "
            "List the columns in the key's order in the config, such as "
            'columns.items = ["E:G", "BH", "H:BG"]'
        )


def _by_key(
    answers: Answers, key: Questionnaire, row: int, points: list[float], rescale: bool
) -> Scored:
    sections = key.sections
    totals = {name: math.fsum(points[n] for n in items) for name, items in sections.items()}
    by_profile = dict.fromkeys(key.profiles, 0.0)
    for item, given in zip(key.items, points, strict=True):
        if given:
            by_profile[item.profile] += given * (
                key.points / totals[item.section] if rescale else 1
            )
    # A skipped section has nothing to rescale, so the others stand in for it.
    stretch = len(totals) / sum(map(bool, totals.values())) if rescale else 1
    scores = _scaled(tuple(by_profile.values()), stretch)
    off = [name for name, total in totals.items() if abs(total - key.points) > 1e-6]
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
