"""``teamloom export``."""

from datetime import UTC, datetime
from pathlib import Path

import typer

from teamloom.actions import hand_out
from teamloom.actions.settings import opener_for
from teamloom.cli import console
from teamloom.cli.selection import Selection
from teamloom.config.course import Course
from teamloom.config.loading import load_target


def export(target: str, course: str | None, kind: str, output: Path) -> None:
    """Write the published teams, hand edits included, as files for an LMS or for students."""
    config = load_target(target)
    opener = opener_for(config.google)

    def export_one(one: Course) -> None:
        now = datetime.now(UTC)
        published = hand_out.published_teams(one, opener, now)
        for finding in published.findings:  # first, as they may say why the export fails
            console.warn(f"{one.name}: {finding}")
        paths, findings = hand_out.export(kind, published, output, now)
        for finding in findings:
            console.warn(f"{one.name}: {finding}")
        for path in paths:
            console.say(f"{one.name}: wrote {path}")

    raise typer.Exit(Selection(target, config, course).for_each(export_one))
