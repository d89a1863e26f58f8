"""From the cells of responses to profile scores, on the class's common total."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from teamloom.intake.answers import AnswerKind, Answers
from teamloom.intake.picks import read_picks, unusual_counts
from teamloom.intake.points import Points, read_points
from teamloom.intake.questionnaire import Questionnaire
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.profiles import STANDARD_PROFILES
from teamloom.model.student import Scores
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.remedies import Remedy, Setting

STANDARD_TOTAL = 70.0
_DECIMALS = 10
# What holds for a whole class is judged from its first rows, if there are enough of them.
_ROWS_SAMPLED, _FEWEST_ROWS_JUDGED = 200, 5


@dataclass(frozen=True)
class Scored:
    """A response's scores, or None with a finding that says why."""

    scores: Scores | None
    finding: Finding | None = None
    is_partial: bool = False
    """Whether it was abandoned, leaving whole sections or profiles unanswered."""


@dataclass(frozen=True)
class _SectionTotal:
    section: str
    total: float

    def __str__(self) -> str:
        return f"{self.section} totals {self.total:g}"


def score(
    answers: Answers, rows: Sequence[int], *, rescale: bool
) -> tuple[list[Scored], list[Finding]]:
    """Score each row, counting blanks as zero. The findings are about the class as a whole."""
    if answers.key and answers.kind is not AnswerKind.NUMBERS:
        read, findings = read_picks(answers, answers.key, rows)
        pairs = zip(rows, read, strict=True)
        return [_scored(answers, row, one, 0, rescale) for row, one in pairs], findings
    read, findings = read_points(answers, rows, rescale=rescale)
    sample = [one for one in read[:_ROWS_SAMPLED] if isinstance(one, list) and any(one)]
    offset = 0
    if answers.key and rescale:
        if _counts_from_one(answers.key, sample):
            offset = 1
            findings.append(Finding.of(Code.SCALE_FROM_ONE, answers.sheet.table.where()))
        elif answers.is_guessed:
            _refuse_if_misaligned(answers, answers.key, sample)
    pairs = zip(rows, read, strict=True)
    scored = [_scored(answers, row, one, offset, rescale) for row, one in pairs]
    if answers.key is None:
        scored = list(_marking_partial(answers, rows, read, scored))
    return scored, findings


def on_common_total(
    answers: Answers, by_row: Mapping[int, Scored], *, rescale: bool
) -> dict[int, Scored]:
    """The ready-made scores that are on another scale than the class's, rescaled, by row."""
    scores = {row: one.scores for row, one in by_row.items() if one.scores}
    if answers.key is not None or not scores:
        return {}
    whole = [own for row, own in scores.items() if not by_row[row].is_partial] or scores.values()
    common = _common_total([round(math.fsum(one), 6) for one in whole], answers.profiles)
    code = Code.SCORES_RESCALED if rescale else Code.SCORES_OFF_TOTAL
    changed = {}
    for row, own in scores.items():
        if not math.isclose(total := math.fsum(own), common, abs_tol=1e-6):
            one = by_row[row]
            finding = Finding.of(code, _cells(answers, row), total=total, common=common)
            rescaled = _scaled(own, common / total) if rescale else own
            changed[row] = replace(one, scores=rescaled, finding=one.finding or finding)
    return changed


def _common_total(totals: list[float], profiles: tuple[str, ...]) -> float:
    counts = Counter(totals)
    commonest = max(counts, key=lambda total: (counts[total], total))
    if len(counts) > 1 and profiles == STANDARD_PROFILES:
        return STANDARD_TOTAL
    return commonest if counts[commonest] > 1 else statistics.median_low(totals)


def _scored(
    answers: Answers, row: int, read: Points | Finding, offset: int, rescale: bool
) -> Scored:
    if isinstance(read, Finding):
        return Scored(None, read)
    points = [point - offset if point else 0.0 for point in read]
    if not any(points):
        return Scored(None, Finding.of(Code.BLANK_ANSWERS, _cells(answers, row)))
    if answers.key is None:
        return Scored(tuple(points))
    scored = _by_key(answers, answers.key, row, points, rescale)
    if scored.finding and (skipped := _unanswered(answers.key, read, points)):
        place = _cells(answers, row, [n for name in skipped for n in answers.key.sections[name]])
        return _partial(scored, place, [f"section {name}" for name in skipped])
    if answers.kind is not AnswerKind.NUMBERS and (counts := unusual_counts(answers.key, points)):
        place = _cells(answers, row, [n for c in counts for n in answers.key.sections[c.section]])
        return Scored(scored.scores, Finding.of(Code.PICKS_FEW_OR_MANY, place, counts=counts))
    return scored


def _partial(scored: Scored, place: Place, missing: list[str]) -> Scored:
    finding = Finding.of(Code.PARTIAL_ANSWERS, place, missing=missing)
    return Scored(scored.scores, finding, is_partial=True)


def _unanswered(key: Questionnaire, read: Points, points: list[float]) -> list[str]:
    """The sections without points, or the last if a student who filled every cell stopped in it."""
    if skipped := [name for name, ns in key.sections.items() if not any(points[n] for n in ns)]:
        return skipped
    last, blanks = key.items[-1].section, _trailing_blanks(read)
    is_short = math.fsum(points[n] for n in key.sections[last]) < key.points
    return [last] if is_short and 0 < blanks == read.count(None) else []


def _marking_partial(
    answers: Answers, rows: Sequence[int], read: list[Points | Finding], scored: list[Scored]
) -> Iterator[Scored]:
    """Blanks at the end are zeros if the total is reached without them."""
    blanks = [_trailing_blanks(one) if isinstance(one, list) else 0 for one in read]
    totals = [round(math.fsum(one.scores or ()), 6) for one in scored]
    whole = [total for total, blank in zip(totals, blanks, strict=True) if total and not blank]
    usual = statistics.median_low(whole or [*filter(None, totals)] or [0])
    for row, one, blank, total in zip(rows, scored, blanks, totals, strict=True):
        if blank and 0 < total < usual and total != STANDARD_TOTAL:
            place = _cells(answers, row, range(-blank, 0))
            missing = map(answers.labels.for_admin, answers.profiles[-blank:])
            yield _partial(one, place, list(missing))
        else:
            yield one


def _trailing_blanks(points: Points) -> int:
    return next((n for n, point in enumerate(reversed(points)) if point is not None), len(points))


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
            f"{answers.sheet.table.where()}: read from left to right ({answers.score_columns}), "
            f"most rows' sections do not total {key.points:g}, so a column seems to be out of "
            "place. List the columns in the key's order",
            Remedy(
                ' in the config, such as columns.items = ["E:G", "BH", "H:BG"]',
                ". For example, {0}.",
                Setting("columns.items", ["E:G", "BH", "H:BG"]),
            ),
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
    place = _cells(answers, row, [n for name in off for n in sections[name]])
    code = Code.SECTIONS_RESCALED if rescale else Code.SECTIONS_OFF_TOTAL
    wrong = [_SectionTotal(name, totals[name]) for name in off]
    return Scored(scores, Finding.of(code, place, totals=wrong, common=key.points))


def _scaled(scores: Sequence[float], factor: float) -> tuple[float, ...]:
    return tuple(round(value * factor, _DECIMALS) for value in scores)


def _cells(answers: Answers, row: int, positions: Sequence[int] | None = None) -> Place:
    sources = answers.sources if positions is None else [answers.sources[n] for n in positions]
    return answers.sheet.table.where(row, *dict.fromkeys(one[0].index for one in sources))
