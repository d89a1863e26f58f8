"""The commands for unattended running, and for seeing that it will work and has worked."""

import json
import os
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from teamloom.cli import console, summary
from teamloom.cli.console import ConfigFile, CourseName, Target
from teamloom.config.course import Course
from teamloom.config.loading import CONFIG_NAME, load, load_target
from teamloom.daemon.record import Record, Records
from teamloom.errors import ExitCode, InputError
from teamloom.lms.connecting import connect
from teamloom.pipeline import run_course
from teamloom.planning.model import Phase
from teamloom.planning.planner import Orders
from teamloom.spreadsheets import locations
from teamloom.spreadsheets.opener import Opener
from teamloom.wording import counted, listed

_PHASES = {
    Phase.OPEN: "open (no announce date): as in a draft, changes to the input regroup everyone",
    Phase.DRAFT: "draft: teams are regrouped whenever the input changes",
    Phase.ANNOUNCED: "announced: teams are kept stable",
    Phase.FROZEN: "frozen: nothing moves",
}


def daemon(
    config: ConfigFile,
    once: Annotated[bool, Option("--once", help="Run what is due, then exit. For timers.")] = False,
) -> None:
    """Run each course on its schedule until stopped.

    Example: teamloom daemon teamloom.toml
    """
    from teamloom.daemon import service

    if once:
        raise typer.Exit(service.run_once(config))
    service.run_forever(config)


def status(
    config: ConfigFile = Path(CONFIG_NAME),
    as_json: Annotated[bool, Option("--json", help="Print it as JSON.")] = False,
) -> None:
    """Show each course's last result and next run. Exits with 4 if any failed or is overdue.

    Example: teamloom status teamloom.toml
    """
    records, now = Records(config), datetime.now(UTC)
    entries = [_status(course, records.get(course.name), now) for course in load(config).course]
    if as_json:
        typer.echo(json.dumps({"courses": entries}, default=datetime.isoformat))
    else:
        console.say("\n".join(line for entry in entries for line in _status_lines(entry)))
    unwell = any(entry["error"] or entry["overdue"] for entry in entries)
    raise typer.Exit(ExitCode.SOME_FAILED if unwell else ExitCode.DONE)


def check(target: Target = CONFIG_NAME, course: CourseName = None) -> None:
    """Try everything without writing, and show what was found.

    Example: teamloom check teamloom.toml
    """
    config = load_target(target)
    opener = Opener(config.google)

    def check_one(one: Course) -> None:
        console.say(one.name)
        for line in _checks(one, opener):
            console.say(f"  {line}")

    raise typer.Exit(console.for_each(config.courses(course), check_one))


def _checks(course: Course, opener: Opener) -> Iterator[str]:
    """What needs no spreadsheet comes first, so that it shows even if reading fails."""
    now, zone = datetime.now(UTC), course.schedule.zone
    yield f"Phase: {_PHASES[Phase.on(now.astimezone(zone).date(), course)]}."
    slots = [
        f"{slot.astimezone(zone):%a %Y-%m-%d %H:%M}"
        for slot in islice(course.schedule.slots(now), 3)
    ]
    yield f"Next runs of the daemon ({zone}): {listed(slots) or 'none, as last_night has passed'}."
    with console.progress_bar(course.name) as progress:
        outcome = run_course(course, opener, Orders(now, dry_run=True, progress=progress))
    yield f"Access: {_access(outcome.output)}."
    yield from outcome.cohort.sources
    responses = counted(outcome.cohort.response_count, "response")
    yield f"Counted: {responses}; {summary.headline(outcome.plan)}."
    unmet = [check.title for check in outcome.plan.checks if check.broken_in]
    yield "Rules: no conflicts" + (f"; not fully met: {listed(unmet)}." if unmet else ".")
    yield from summary.attention(outcome, shown=20)
    if course.student_copy:
        opener.open(course.student_copy, create=True).read()
        yield f"Students' copy: {_access(course.student_copy)}."
    if course.lms:
        live = connect(course)
        yield f"{live.name}: reached, with {counted(len(live.students()), 'student')} enrolled."


def _access(location: str) -> str:
    if locations.is_google(location):
        return "the Google Sheet can be read (only a run can show that it can be edited)"
    path = Path(location).resolve()
    if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise InputError(
            f"{location} cannot be written. Give this account access to it and its folder."
        )
    return f"{location} can be written"


def _status(course: Course, record: Record, now: datetime) -> dict[str, Any]:
    zone, due = course.schedule.zone, record.next_run(course.schedule, now)
    return {
        "name": course.name,
        "status": record.status,
        "last_run": record.finished and record.finished.astimezone(zone).replace(microsecond=0),
        "error": record.error,
        "newest_response": record.newest_response,
        "next_run": due and due.astimezone(zone).replace(microsecond=0),
        "overdue": record.is_overdue(course.schedule, now),
    }


def _status_lines(entry: dict[str, Any]) -> Iterator[str]:
    def shown(key: str, otherwise: str) -> str:
        return f"{entry[key]:%Y-%m-%d %H:%M %Z}".strip() if entry[key] else otherwise

    last = f"{entry['status']} on {shown('last_run', '')}" if entry["status"] else "not run yet"
    yield f"{entry['name']}: {last}"
    if entry["error"]:
        yield f"  Error: {entry['error']}"
    yield f"  Newest response: {shown('newest_response', 'not known')}"
    late = " (overdue: is the daemon running?)" if entry["overdue"] else ""
    yield f"  Next run of the daemon: {shown('next_run', 'none')}{late}"
