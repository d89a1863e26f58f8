"""Showing in the spreadsheet that a run stopped, and what came of its deliveries."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from teamloom.actions.book import Book
from teamloom.actions.requests import done_finding
from teamloom.config.course import Course
from teamloom.model.codes import Code
from teamloom.model.deliveries import Delivery, Destination
from teamloom.model.entries import Entry
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.requests import Request
from teamloom.model.troubles import Trouble, Troubles
from teamloom.report import attention, choices
from teamloom.report.amendment import Amendment
from teamloom.report.settings import SettingsSheet
from teamloom.spreadsheets.opener import Opener
from teamloom.spreadsheets.tables import NO_TABLE, Table
from teamloom.storage.state import State
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import locations
from teamloom.support.errors import ChangedMeanwhileError, ExitCode, InputError, TeamloomError

_NO_STATE = State(History(), {}, (), "")


def lasting(book: Book, course: Course) -> Troubles:
    """The troubles that a run does not end just by getting through."""
    stored = (book.ownership.state or _NO_STATE).troubles
    in_use = {Destination.STUDENT_COPY: course.student_copy, Destination.LMS: course.lms}
    return {to: one for to, one in stored.items() if to and in_use[to]}


def _settings_after_a_stop(book: Book) -> SettingsSheet | None:
    """The Settings tab with its requests still standing, unless it is in disorder."""
    with suppress(InputError):
        return book.settings_sheet((book.ownership.state or _NO_STATE).history)
    return None


def show_stop(book: Book, failure: TeamloomError, opener: Opener, now: datetime) -> None:
    """Put a failure at the top of Attention, and make Settings if it is not there yet."""
    ownership, tables = book.ownership, _their_tables(book, opener)
    if not tables and not ownership.present():
        return  # a mistyped file name must not leave a workbook behind
    settings = _settings_after_a_stop(book)
    failure = failure.worded_for(settings.cells if settings else {})
    if ownership.state is None and ownership.has_had_teams:
        _publish(_stop_without_state(book, failure, settings, now), book, now)
        return
    state = ownership.state or _NO_STATE
    state = replace(state, troubles=_with(state.troubles, None, failure, now))
    stop = Amendment(ownership, state, choices.after_a_stop(book.choices, tables), None)
    try:
        _publish(_with_settings(stop, book, settings) if settings else stop, book, now)
    except ChangedMeanwhileError:
        raise
    except TeamloomError:  # Settings is merged or protected, which may be the very failure
        _publish(stop, book, now)


def _stop_without_state(
    book: Book, failure: TeamloomError, settings: SettingsSheet | None, now: datetime
) -> Amendment:
    """Only Attention can tell since when, and a default in Settings would pass for an entry."""
    since = attention.stopped_since(book.ownership.tab(TabKind.ATTENTION) or NO_TABLE)
    earlier: Troubles = {None: Trouble("", since)} if since else {}
    state = replace(_NO_STATE, troubles=_with(earlier, None, failure, now))
    blank = None
    if settings and not book.ownership.tab(TabKind.SETTINGS):
        entries = dict.fromkeys(settings.entries, Entry("", is_typed=False))
        blank = replace(settings, entries=entries)
    return Amendment(book.ownership, state, book.choices, blank, keeps_state=False)


def _with_settings(amendment: Amendment, book: Book, settings: SettingsSheet) -> Amendment:
    """Once an entry is remembered it is no longer new, so the same write must record it."""
    news = (*book.configuration.changes(), *settings.misplaced())
    return replace(
        amendment,
        state=replace(amendment.state, entries=settings.entries),
        settings=settings,
        logged=[*amendment.logged, *(one.worded_for(settings.cells) for one in news)],
    )


def after_deliveries(
    troubles: Troubles, tried: Sequence[Destination], deliveries: Sequence[Delivery], now: datetime
) -> Troubles:
    """The troubles with those of the destinations that were tried begun, continued or ended."""
    failures = {one.to: one.failure for one in deliveries if one.failure}
    troubles = {to: one for to, one in troubles.items() if to not in tried or to in failures}
    for to, failure in failures.items():
        troubles = _with(troubles, to, failure, now)
    return troubles


def push_record(deliveries: Sequence[Delivery]) -> Finding | None:
    """What came of a push that was asked for, or None if it is to be tried again."""
    failure = next((one.failure for one in deliveries if one.to == Destination.LMS), None)
    if failure is None:
        return done_finding(Request.PUSH)
    may_pass = failure.exit_code == ExitCode.TRY_LATER
    return None if may_pass else Finding.of(Code.PUSH_FAILED, message=str(failure))


def show_deliveries(
    book: Book,
    troubles: Troubles,
    findings: Sequence[Finding],
    pushed: Finding | None,
    pushes: Collection[Request],
    now: datetime,
) -> None:
    """Bring the top of Attention up to date, and clear the requests for a push that is over."""
    if book.ownership.state is None:
        return
    state = book.ownership.state
    settings = book.settings_sheet(state.history, done=pushes if pushed else ())
    findings = [finding.worded_for(settings.cells) for finding in findings]
    shown = Amendment(
        book.ownership, replace(state, troubles=troubles), book.choices, None, findings
    )
    recorded = replace(shown, logged=[pushed] if pushed else [])
    try:
        _publish(_with_settings(recorded, book, settings), book, now)
    except InputError as error:
        if not pushed:
            raise
        why = error.worded_for(settings.cells)
        uncleared = InputError(f"The request could not be cleared, so every run sends again. {why}")
        trouble = _with(state.troubles, Destination.LMS, uncleared, now)[Destination.LMS]
        troubles = {**troubles, Destination.LMS: trouble}
        _publish(replace(shown, state=replace(state, troubles=troubles)), book, now)


def _with(
    troubles: Troubles, to: Destination | None, failure: TeamloomError, now: datetime
) -> dict[Destination | None, Trouble]:
    since = troubles[to].since if to in troubles else f"{now:%Y-%m-%d %H:%M}"
    return {**troubles, to: Trouble(str(failure), since)}


def _their_tables(book: Book, opener: Opener) -> list[Table]:
    source = book.config.spreadsheet
    if locations.output_of(source) == source:
        return book.ownership.theirs
    with suppress(TeamloomError):
        return [*opener.open(source).read(), *book.ownership.theirs]
    return [Table(source, None, [])] if Path(source).is_file() else book.ownership.theirs


def _publish(amendment: Amendment, book: Book, now: datetime) -> None:
    if not amendment.is_published:
        book.spreadsheet.publish(amendment.update(now))
