"""The commands that get teams to the students."""

import sys
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from teamloom import handover
from teamloom.cli import console
from teamloom.cli.console import CourseName, Target
from teamloom.config.course import Course
from teamloom.config.loading import load_target
from teamloom.errors import InputError
from teamloom.lms import pushing
from teamloom.lms.connecting import connect
from teamloom.planning.model import Phase, Team
from teamloom.reading import read_course
from teamloom.spreadsheets.opener import Opener


class Format(StrEnum):
    """What ``export`` can write."""

    CANVAS = "canvas"
    MOODLE = "moodle"
    BLACKBOARD = "blackboard"
    BRIGHTSPACE = "brightspace"
    STUDENTS = "students"


def export(
    target: Target,
    kind: Annotated[
        Format, Option("--format", case_sensitive=False, help="An LMS, or a workbook to hand out.")
    ],
    output: Annotated[Path, Option(help="The folder to write to.")] = Path(),
    course: CourseName = None,
) -> None:
    """Write the published teams, hand edits included, as files for an LMS or for students.

    Example: teamloom export teamloom.toml --format canvas --output exports
    """
    config = load_target(target)
    opener = Opener(config.google)

    def export_one(one: Course) -> None:
        teams, profiles = _published(one, opener)
        paths, warnings = handover.export(kind.value, teams, profiles, one, output)
        for warning in warnings:
            console.warn(f"{one.name}: {warning}")
        for path in paths:
            console.say(f"{one.name}: wrote {path}")

    raise typer.Exit(console.for_each(config.courses(course), export_one))


def push(
    target: Target,
    course: CourseName = None,
    yes: Annotated[bool, Option("--yes", help="Send the changes without asking.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only show the difference.")] = False,
) -> None:
    """Show how Canvas or Moodle differs from the published teams, and bring it in line.

    Example: teamloom push teamloom.toml
    """
    config = load_target(target)
    opener = Opener(config.google)

    def push_one(one: Course) -> None:
        live = connect(one)
        difference = pushing.compare(live, _published(one, opener)[0], one.domains)
        news = "changes for" if difference.steps else "nothing to change in"
        console.say(f"{one.name}: {news} {live.name}")
        for line in difference.lines():
            console.say(f"  {line}")
        for sentence in difference.unplaced:
            console.warn(sentence)
        if not difference.steps or dry_run:
            return
        if not yes and not sys.stdin.isatty():
            raise InputError("Nothing was sent, as there is nobody to ask. Add --yes to send it.")
        if yes or typer.confirm("Send this? Students may be notified"):
            pushing.apply(live, difference)
            console.say(f"  Sent, and read back from {live.name}.")

    courses = config.courses(course)
    raise typer.Exit(console.for_each([one for one in courses if one.lms] or courses, push_one))


def _published(course: Course, opener: Opener) -> tuple[list[Team], tuple[str, ...]]:
    reading = read_course(course, opener)
    teams, warnings = handover.published_teams(reading, course)
    if Phase.on(datetime.now(course.schedule.zone).date(), course) == Phase.DRAFT:
        warnings.append("These teams are a draft, and may change until they are announced.")
    for warning in warnings:
        console.warn(f"{course.name}: {warning}")
    return list(teams), reading.cohort.profiles
