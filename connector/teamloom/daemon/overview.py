"""Keeping a department's Overview in line with the run records.

It shows nothing that changes with every run, so that it is written only when there is news.
An error's own text can name students, and never appears in it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise, takewhile
from pathlib import Path
from urllib.parse import quote

from teamloom.actions.settings import opener_for
from teamloom.catalogue import listing
from teamloom.catalogue.courses import Catalogue
from teamloom.catalogue.entries import ListedCourse
from teamloom.config.course import Course
from teamloom.config.schedule import Schedule
from teamloom.daemon import timetable
from teamloom.model.phases import Phase
from teamloom.model.run_record import RunRecord, Status
from teamloom.report import overview, theme
from teamloom.report.overview import Line, Result
from teamloom.spreadsheets.tables import NO_TABLE
from teamloom.spreadsheets.tabs import Placement, Spreadsheet, TabUpdate
from teamloom.storage.ownership import Ownership
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import locations, waiting
from teamloom.support.errors import TryLaterError
from teamloom.support.wording import counted

_WANTED: dict[str, str] = {TabKind.OVERVIEW: overview.TAB_NAME}


def update_overview(catalogue: Catalogue, now: datetime) -> None:
    """Write Overview if it is out of date and nobody has it open."""
    department, fetched = catalogue.config.department, catalogue.listing
    records = catalogue.run_records
    is_out_of_reach = fetched.is_open or isinstance(fetched.trouble, TryLaterError)
    if department is None or records is None or is_out_of_reach:
        return
    lines = [_line(one, records.get(one.name), catalogue, now) for one in catalogue.entries]
    if fetched.trouble:
        advice = f"{fetched.trouble} Until then, the last good list is used."
        lines.insert(0, Line("The list of courses", Result.FAILED, advice))
    spreadsheet = opener_for(catalogue.config.google).open(department.spreadsheet)
    with waiting.deadline(listing.DEADLINE_SECONDS):
        waiting.redone_if_edited(lambda: _publish(lines, spreadsheet))


def _publish(lines: Sequence[Line], spreadsheet: Spreadsheet) -> None:
    ownership = Ownership(spreadsheet.read(), _WANTED)
    old = ownership.tab(TabKind.OVERVIEW)
    tab = overview.overview_tab(lines, old or NO_TABLE)
    if old and tab.has_values(old.kept_rows()):
        return
    name = ownership.names_for(_WANTED)[TabKind.OVERVIEW]
    placement = Placement(tab, name, old.name if old else None)
    spreadsheet.publish(TabUpdate([placement], palette=theme.PALETTE))


def _line(entry: ListedCourse, record: RunRecord, catalogue: Catalogue, now: datetime) -> Line:
    course, department = entry.course, catalogue.config.department
    assert department is not None
    if course is None:
        result = Result.PAUSED if entry.is_paused else Result.FAILED
        return Line(entry.name, result, entry.refusal or "")
    if not catalogue.has_had_teams(course):
        record = _without_success(record)
    troubles = list(_troubles(course, record, department.stale_days, now))
    calm = Result.UP_TO_DATE if record.status else Result.NOT_RUN
    line = Line(
        entry.name,
        troubles[0][0] if troubles else calm,
        " ".join(advice for _, advice in troubles),
        record.figures,
        _shown(record.newest_response),
        _shown(record.written, course.schedule.zone),
        _next_run(record, course.schedule, now),
        *_link(course.spreadsheet, catalogue.folder),
    )
    return replace(line, result=Result.PAUSED, advice="", next_run="") if entry.is_paused else line


def _without_success(record: RunRecord) -> RunRecord:
    """What the course's name did in another spreadsheet, such as last term's, does not count."""
    if record.status != Status.FAILED:
        return RunRecord(record.served, record.retry_at)
    return replace(record, figures=None, newest_response=None, written=None)


def _troubles(
    course: Course, record: RunRecord, stale_days: int, now: datetime
) -> Iterator[tuple[Result, str]]:
    """Each with its advice, the worst first."""
    has_failed, zone = record.status == Status.FAILED, course.schedule.zone
    since = f"Since {_shown(record.failing_since or record.finished, zone)}:"
    if has_failed:
        yield Result.FAILED, f"{since} {record.cause or 'It could not be run. Ask IT.'}"
    if timetable.is_overdue(record, course.schedule, now):
        yield Result.OVERDUE, "A run was missed. Ask IT whether Teamloom is running."
    if has_failed:  # what follows is known only from an earlier run
        return
    if record.error:
        yield Result.UNDELIVERED, f"{since} {record.cause or 'A delivery failed.'}"
    if _is_stale(record, now.astimezone(zone), stale_days):
        advice = f"No new response for over {counted(stale_days, 'day')}."
        if not locations.is_google(course.spreadsheet):
            advice += " Microsoft Forms fills its workbook only when someone opens it."
        yield Result.STALE, advice
    if record.figures and record.figures.to_act_on:
        yield Result.NEEDS_ACTION, "See the top of its Attention tab."


def _is_stale(record: RunRecord, now: datetime, stale_days: int) -> bool:
    """Whether answers are still expected, and none has come for long."""
    figures, newest = record.figures, record.newest_response
    if figures is None or newest is None or figures.phase == Phase.FROZEN:
        return False
    is_complete = figures.phase.is_public and figures.answered == figures.students
    return not is_complete and (now.date() - newest.date()).days > stale_days


def _next_run(record: RunRecord, schedule: Schedule, now: datetime) -> str:
    """A time, or for a schedule with several runs a day, the day and how often."""
    due = timetable.next_run(record, schedule, now)
    if due is None:
        return "None"
    day = due.astimezone(schedule.zone).date()
    often = _how_often(schedule, day)
    return f"{day}, {often}" if often else _shown(due, schedule.zone)


@lru_cache(maxsize=64)
def _how_often(schedule: Schedule, day: date) -> str | None:
    zone = schedule.zone
    later = schedule.slots(datetime.combine(day, time(), zone) - timedelta(seconds=1))
    slots = list(takewhile(lambda slot: slot.astimezone(zone).date() == day, later))
    gaps = {(second - first) // timedelta(minutes=1) for first, second in pairwise(slots)}
    if len(slots) > 2 and len(gaps) == 1:
        return f"every {counted(gaps.pop(), 'minute')}"
    return f"{len(slots)} times" if gaps else None


def _link(spreadsheet: str, folder: Path | None) -> tuple[str, str | None]:
    """Words for where a course's tabs are, and an address. No typed address is passed on."""
    if key := locations.google_key(spreadsheet):
        return f"Google Sheet {key[:8]}…", f"https://docs.google.com/spreadsheets/d/{key}/edit"
    path = Path(locations.output_of(spreadsheet)).resolve()
    if folder is None or not path.is_relative_to(folder.resolve()):
        return path.name, None
    # A relative link works wherever the admin sees the folder.
    relative = path.relative_to(folder.resolve()).as_posix()
    return relative, quote(relative)


def _shown(moment: datetime | None, zone: tzinfo | None = None) -> str:
    if moment is None:
        return ""
    return f"{moment.astimezone(zone) if zone else moment:%Y-%m-%d %H:%M}"
