"""The whole flow of one course: read, intake, plan, report, publish."""

from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum

from teamloom.config.course import Course
from teamloom.errors import ChangedMeanwhileError
from teamloom.handover import deliver
from teamloom.intake.model import Cohort, Notice
from teamloom.planning import planner
from teamloom.planning.model import Plan
from teamloom.planning.planner import Orders
from teamloom.reading import read_course
from teamloom.report.edition import Report
from teamloom.spreadsheets.opener import Opener

_ATTEMPTS = 3


class Status(StrEnum):
    """How a course's run ended."""

    WRITTEN = "written"
    UNCHANGED = "unchanged"
    DRY_RUN = "dry-run"
    FAILED = "failed"


@dataclass(frozen=True)
class Outcome:
    """A run that succeeded."""

    status: Status
    output: str
    cohort: Cohort
    plan: Plan
    notices: tuple[Notice, ...]
    teams_changed: bool
    deliveries: tuple[str, ...]
    """What was passed on to students or the LMS, a sentence each."""


def run_course(course: Course, opener: Opener, orders: Orders) -> Outcome:
    """Bring a course's teams up to date, planning again if someone edits it meanwhile."""
    for _ in range(_ATTEMPTS - 1):
        with suppress(ChangedMeanwhileError):
            return _run_once(course, opener, orders)
    return _run_once(course, opener, orders)


def _run_once(course: Course, opener: Opener, orders: Orders) -> Outcome:
    reading = read_course(course, opener, writing=not orders.dry_run)
    plan = planner.plan(reading.cohort, reading.published, reading.rules, course, orders)
    report = Report(plan, reading.cohort, course, reading.ownership, reading.teams_tab)

    notices = (*report.events, *report.notices)
    if orders.dry_run:
        status = Status.DRY_RUN
    elif report.is_published:
        status = Status.UNCHANGED
    else:
        reading.output.publish(report.edition(orders.now))
        status, notices = Status.WRITTEN, (*reading.ownership.overwritten(), *notices)
    deliveries = () if orders.dry_run else deliver(plan, course, opener, nightly=orders.nightly)
    changed = status == Status.WRITTEN and plan.memory.runs != reading.published.memory.runs
    return Outcome(
        status, reading.output.location, reading.cohort, plan, notices, changed, tuple(deliveries)
    )
