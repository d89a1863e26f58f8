"""Choosing the response that counts for each student."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.intake import cells, identity, scoring, times
from teamloom.intake.answers import Answers
from teamloom.intake.model import Notice, Person, about
from teamloom.intake.people import Entry, People, read_people, refuse_uncalculated
from teamloom.intake.scoring import Scored
from teamloom.wording import counted, listed, quoted

_STRANGERS_TO_REFUSE = 3


@dataclass(frozen=True)
class Response:
    """One row of answers, with its time under each possible reading of the dates."""

    entry: Entry
    scored: Scored
    moments: tuple[times.Moment | None, ...]

    def order(self, reading: int = 0) -> tuple[datetime, int]:
        """Sorts from earliest to latest; by row where times are missing or equal."""
        moment = self.moments[reading]
        return (moment.instant if moment else datetime.min, self.entry.row)


class Responses:
    """The usable rows of the responses tab, scored."""

    def __init__(self, answers: Answers, course: Course) -> None:
        self.answers = answers
        self._table = answers.sheet.table
        self.people: People = read_people(
            answers.sheet, course.columns, "columns", set(answers.columns)
        )
        self.notices = list(self.people.notices)
        self._time = self.people.sources.get("time", ())
        entries = self.people.entries
        rows = [entry.row for entry in entries]
        refuse_uncalculated(answers.sheet, rows, answers.columns)
        values = [answers.sheet.value(entry.row, self._time) for entry in entries]
        moments = zip(*times.readings(values, course.date_order), strict=True)
        scored, remarks = scoring.score(answers, rows, rescale=course.rescale)
        self.notices += remarks
        self.rows = [Response(*parts) for parts in zip(entries, scored, moments, strict=True)]
        if course.since is not None:
            self._cut_off(course.since)
        self._drop_nameless()
        self._refuse_if_all_unreadable()

    @property
    def newest(self) -> datetime | None:
        """When the last response came, unless the dates can be read two ways."""
        readings = zip(*(response.moments for response in self.rows), strict=True)
        newest = {max(filter(None, moments), default=None) for moments in readings}
        moment = newest.pop() if len(newest) == 1 else None
        return moment.local.replace(microsecond=0) if moment else None

    def latest(self, person: Person, own: Sequence[Response]) -> Response:
        """Pick a student's latest usable response, and note the others."""
        usable = [response for response in own if response.scored.scores] or own
        by_time = all(response.moments[0] for response in usable)
        readings = range(len(own[0].moments))
        picks = [
            max(usable, key=lambda one: one.order(n) if by_time else one.entry.row)
            for n in readings
        ]
        if picks[0] is not picks[-1]:
            raise self._date_order_error(picks[0])
        chosen = picks[0]
        reason = "the latest" if by_time else "the last, as there are no times to go by"
        self._question_strangers(person, own, chosen)
        for response in own:
            if response is not chosen:
                what = f"Replaced by the response in row {chosen.entry.row + 1}, which is {reason}."
                where = self._table.where(response.entry.row)
                notice = about(person, "Earlier response", what, "Nothing to do.", where)
                fault = None if response.scored.scores else response.scored.notice
                if fault and response.order() > chosen.order():
                    what = (
                        f"{fault.what} The earlier response in row {chosen.entry.row + 1} counts."
                    )
                    notice = about(person, fault.topic, what, fault.advice, fault.where)
                self.notices.append(notice)
        return chosen

    def _question_strangers(
        self, person: Person, own: Sequence[Response], chosen: Response
    ) -> None:
        """Rows that share one identifier but look like different people may hide a student."""
        if len(own) == 1:
            return
        others = [r for r in own if identity.are_strangers(r.entry.person, chosen.entry.person)]
        if (
            len({(r.entry.person.name, r.entry.person.email) for r in others})
            >= _STRANGERS_TO_REFUSE
        ):
            rows = listed(str(response.entry.row + 1) for response in own)
            raise InputError(
                f"{self._table.where()}: rows {rows} share an ID or email but are different "
                "people. "
                "Correct them, or if that column does not identify students, set columns.id "
                "= false "
                "or columns.email = false in the config."
            )
        for other in others:
            what = (
                f"Counted as one student with row {chosen.entry.row + 1}, whose ID or email it "
                f"shares, though it is from {other.entry.person.label}."
            )
            advice = "If they are two students, correct the ID or email."
            self.notices.append(
                about(person, "Shared ID", what, advice, self._table.where(other.entry.row))
            )

    def _cut_off(self, since: date) -> None:
        if self.rows and not self._time:
            raise InputError(
                f"{self._table.where()} has no column of times, which the setting since needs. "
                'Name it in the config: columns.time = "A"'
            )
        kept = []
        for response in self.rows:
            old = {
                moment is not None and moment.local.date() < since for moment in response.moments
            }
            if len(old) > 1:
                raise self._date_order_error(response)
            if old == {False}:
                kept.append(response)
            if response.moments[0] is None and response.scored.scores:
                what = f"The time cannot be read, so the response counts as made since {since}."
                where = self._table.where(response.entry.row, self._time[0].index)
                self.notices.append(
                    about(
                        response.entry.person, "Unreadable time", what, "Correct the cell.", where
                    )
                )
        if dropped := len(self.rows) - len(kept):
            what = f"{counted(dropped, 'response')} from before {since} not counted."
            self.notices.append(Notice("Old responses", "", what, "", self._table.where()))
        self.rows = kept

    def _drop_nameless(self) -> None:
        """Rows that say nobody's name are totals or strays, unless all rows are like that."""
        named = [response for response in self.rows if response.entry.person != Person()]
        if not named:
            self.rows = [one for one in self.rows if one.scored.scores or one.moments[0]]
            what = "No row has an ID, an email or a name, so students go by their row number."
            advice = 'Do not sort the rows. If there is such a column, set columns.name = "B".'
            if self.rows:
                self.notices.append(Notice("No names", "", what, advice, self._table.where()))
            return
        for response in self.rows:
            if response.entry.person == Person() and response.scored.scores:
                what = "The row has answers but no ID, email or name, so it is not counted."
                advice = "If it is a student's, fill in who it is."
                where = self._table.where(response.entry.row)
                self.notices.append(Notice("Row left out", "", what, advice, where))
        self.rows = named

    def _refuse_if_all_unreadable(self) -> None:
        faults = [response.scored.notice for response in self.rows if response.scored.unreadable]
        if len(faults) > 1 and faults[0] and not any(one.scored.scores for one in self.rows):
            advice = "No other row can be scored either. Score columns must hold numbers."
            raise InputError(str(replace(faults[0], advice=advice)))

    def _date_order_error(self, response: Response) -> InputError:
        row = response.entry.row
        if any(
            isinstance(self.answers.sheet.value(r.entry.row, self._time), date) for r in self.rows
        ):
            return InputError(
                f"{self._table.where(row, self._time[0].index)}: some times in this column "
                "are dates "
                "and some are text, as when a spreadsheet swaps day and month on import, and that "
                "decides which responses count. Import the file again, or retype the text ones."
            )
        written = quoted(cells.text(self.answers.sheet.value(row, self._time)))
        return InputError(
            f"{self._table.where(row, self._time[0].index)}: {written} can be read day first or "
            "month first, and that decides which responses count. Say which in the config: "
            'date_order = "day-first" or "month-first"'
        )
