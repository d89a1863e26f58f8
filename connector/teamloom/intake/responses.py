"""The usable rows of the responses tab, timed and scored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import pairwise

from teamloom.intake import membership, scoring, times
from teamloom.intake.answers import AnswerKind, Answers
from teamloom.intake.headers import Source
from teamloom.intake.people import People, read_people
from teamloom.intake.scoring import Scored
from teamloom.intake.settings import IntakeSettings
from teamloom.intake.wishes import wish_columns
from teamloom.model.codes import Code
from teamloom.model.cohort import Evidence
from teamloom.model.findings import Finding
from teamloom.model.identity import NOBODY, Identity
from teamloom.spreadsheets.tables import Table
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.places import Place, letter
from teamloom.support.remedies import Remedy, Setting, name_the_right_one
from teamloom.support.wording import listed, quoted


@dataclass(frozen=True)
class Response:
    """One row of answers, with its time under each possible reading of the dates."""

    row: int
    identity: Identity
    section: str | None
    scored: Scored
    moments: tuple[times.Moment | None, ...]
    position: int
    """Its row, or minus that in an export with the newest first."""

    def order(self, reading: int = 0) -> tuple[datetime, int]:
        """Sorts from earliest to latest; by row where times are missing or equal."""
        moment = self.moments[reading]
        return (moment.instant if moment else datetime.min, self.position)


@dataclass(frozen=True)
class Responses:
    """Every response that could count, and what was found on the way."""

    answers: Answers
    people: People
    rows: Sequence[Response]
    findings: tuple[Finding, ...]
    time_sources: Sequence[Source]
    """The column behind each reading of the times."""

    @property
    def table(self) -> Table:
        """The tab that they are in."""
        return self.answers.sheet.table

    @property
    def newest(self) -> datetime | None:
        """When the last response came, unless the dates can be read two ways."""
        readings = zip(
            *(response.moments for response in self.rows), self.time_sources, strict=True
        )
        newest = {
            max(filter(None, moments), default=None)
            for *moments, source in readings
            if source == self.time_sources[0]
        }
        moment = newest.pop() if len(newest) == 1 else None
        return moment.local.replace(microsecond=0) if moment else None

    def keeping(self, rows: Sequence[Response], *findings: Finding) -> "Responses":
        """Some of the responses, with findings on the rest."""
        return replace(self, rows=rows, findings=(*self.findings, *findings))

    def time_cell(self, response: Response) -> Place:
        """Where a response's time is."""
        return self.table.where(response.row, self.time_sources[0][0].index)

    def ambiguity_error(self, response: Response, outcomes: Mapping[int, object]) -> InputError:
        """The error for when readings of the times, by number, differ on which responses count."""
        sheet, time = self.answers.sheet, self.time_sources[min(outcomes)]
        if len({one for n, one in outcomes.items() if self.time_sources[n] == time}) == 1:
            columns = list(dict.fromkeys(source[0] for source in self.time_sources))
            return InputError(
                f"{self.table.where(response.row)}: columns {listed(map(str, columns))} could each "
                "be the time of a response, and that decides which responses count. ",
                name_the_right_one("columns.time", letter(columns[0].index)),
            )
        if any(isinstance(sheet.value(other.row, time), date) for other in self.rows):
            return InputError(
                f"{self.time_cell(response)}: some times in this column are dates and some are "
                "text, as when a spreadsheet swaps day and month on import, and that decides which "
                "responses count. Import the file again, or retype the text ones."
            )
        written = quoted(cells.text(sheet.value(response.row, time)))
        return InputError(
            f"{self.time_cell(response)}: {written} can be read day first or month first, and that "
            "decides which responses count. Say which in ",
            Remedy(
                'the config: date_order = "day-first" or "month-first"',
                "{0}: day-first or month-first.",
                Setting("date_order"),
            ),
        )


def read_responses(answers: Answers, settings: IntakeSettings, *, has_roster: bool) -> Responses:
    """Score each row, and leave out those that are too old or say nobody's name."""
    sheet = answers.sheet
    people = read_people(
        sheet,
        settings.columns,
        "columns",
        set(answers.columns),
        wishes=wish_columns(sheet, settings, is_roster=False),
        may_infer_sections=settings.may_infer_sections and not has_roster,
    )
    rows = [one.row for one in people.rows]
    sheet.refuse_uncalculated(rows, answers.columns)
    time_sources, readings = _readings(people, rows, settings.date_order)
    direction = -1 if _is_newest_first(readings[0]) else 1
    scored, findings = scoring.score(answers, rows, rescale=settings.rescale)
    everyone = [
        Response(one.row, one.identity, one.section, result, tuple(when), direction * one.row)
        for one, result, *when in zip(people.rows, scored, *readings, strict=True)
    ]
    findings = [*answers.findings, *people.findings, *findings]
    responses = Responses(answers, people, everyone, tuple(findings), time_sources)
    if not has_roster:
        filtered = membership.by_config(people, settings)
        left_out = filtered.left_out
        responses = responses.keeping(
            [r for r in everyone if r.row not in left_out], *left_out.values(), *filtered.findings
        )
    if settings.since is not None:
        responses = _since(responses, settings.since)
    responses = _with_names(responses)
    _refuse_if_all_unreadable(responses)
    return responses


def _readings(
    people: People, rows: Sequence[int], date_order: str | None
) -> tuple[list[Source], list[times.Reading]]:
    """Every way to read the times, with its column. There is always at least one."""
    source, choice = people.source("time"), people.chosen.get("time")
    are_rivals = choice is not None and choice.evidence == Evidence.TIMES
    found = [
        (one, reading)
        for one in ([(column,) for column in source] if are_rivals else [source])
        for reading in times.readings([people.sheet.value(row, one) for row in rows], date_order)
    ]
    return [one for one, _ in found], [reading for _, reading in found]


def _is_newest_first(reading: times.Reading) -> bool:
    steps = [(a > b) - (a < b) for a, b in pairwise(filter(None, reading))]
    return sum(steps) > 0 and steps.count(-1) <= len(steps) / 10


def _since(responses: Responses, since: date) -> Responses:
    if responses.rows and "time" not in responses.people.chosen:
        raise InputError(
            f"{responses.table.where()} has no column of times, which the setting ",
            Setting("since"),
            " needs. Name it in ",
            Remedy('the config: columns.time = "A"', "{0}.", Setting("columns.time")),
        )
    kept = [response for response in responses.rows if not _is_old(response, since, responses)]
    findings = [
        Finding.of(Code.UNREADABLE_TIME, responses.time_cell(one), one.identity, since=since)
        for one in kept
        if one.moments[0] is None and one.scored.scores
    ]
    if dropped := len(responses.rows) - len(kept):
        place = responses.table.where()
        findings.append(Finding.of(Code.OLD_RESPONSES, place, count=dropped, since=since))
    return responses.keeping(kept, *findings)


def _is_old(response: Response, since: date, responses: Responses) -> bool:
    verdicts = {n: one.local.date() < since for n, one in enumerate(response.moments) if one}
    if len(set(verdicts.values())) > 1:
        raise responses.ambiguity_error(response, verdicts)
    return any(verdicts.values())


def _with_names(responses: Responses) -> Responses:
    """Rows that say nobody's name are totals or strays, unless all rows are like that."""
    if named := [response for response in responses.rows if response.identity != NOBODY]:
        return responses.keeping(named, *_nameless(responses))
    filled = [one for one in responses.rows if one.scored.scores or one.moments[0]]
    findings = [Finding.of(Code.NO_NAMES, responses.table.where())] if filled else []
    return responses.keeping(filled, *findings)


def _nameless(responses: Responses) -> Iterator[Finding]:
    for response in responses.rows:
        if response.identity == NOBODY and response.scored.scores:
            yield Finding.of(Code.ROW_IS_NAMELESS, responses.table.where(response.row))


def _refuse_if_all_unreadable(responses: Responses) -> None:
    if any(response.scored.scores for response in responses.rows):
        return
    findings = filter(None, (response.scored.finding for response in responses.rows))
    faults = [finding for finding in findings if finding.code == Code.UNREADABLE_ANSWER]
    if len(faults) > 1:
        shown, wanted = faults[0].arguments["shown"], faults[0].arguments["wanted"]
        advice = (
            "Score columns must hold numbers."
            if responses.answers.kind is AnswerKind.NUMBERS
            else 'Each ticked statement must start with its code in the key, as in "a. text".'
        )
        raise InputError(
            f"{faults[0].place}: the cell holds {shown}, not {wanted}. No other row can be scored "
            f"either. {advice}"
        )
