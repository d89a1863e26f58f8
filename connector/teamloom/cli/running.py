"""The commands that change a spreadsheet's teams."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from teamloom.cli import console, summary
from teamloom.cli.console import CourseName, Target
from teamloom.config.course import Course
from teamloom.config.loading import CONFIG_NAME, Config, is_config, load_target
from teamloom.daemon.record import Records
from teamloom.errors import ExitCode, InputError, TeamloomError
from teamloom.pipeline import Outcome, run_course
from teamloom.planning.planner import Orders
from teamloom.reading import read_course
from teamloom.spreadsheets.opener import Opener
from teamloom.wording import counted, listed

DryRun = Annotated[bool, Option("--dry-run", help="Work out the teams, but write nothing.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON, and nothing else.")]
TeamSize = Annotated[int | None, Option(help="Students in a team. The default is 5.")]
TeamCount = Annotated[int | None, Option(help="How many teams to form.")]
Sizes = Annotated[str | None, Option(help="Exact sizes: 8x4,2x5 is eight of 4 and two of 5.")]
Key = Annotated[str | None, Option(help="teamloom, fraser-neville, belbin-1981 or a key file.")]


def run(
    target: Target = CONFIG_NAME,
    team_size: TeamSize = None,
    teams: TeamCount = None,
    sizes: Sizes = None,
    questionnaire: Key = None,
    objective: Annotated[str | None, Option(help="variance (the default) or distance.")] = None,
    seed: Annotated[
        int | None, Option(help="Another seed gives other, equally good teams.")
    ] = None,
    course: CourseName = None,
    regroup: Annotated[
        bool, Option("--regroup", help="Form new teams, even if they are announced or restored.")
    ] = False,
    confirm_removals: Annotated[
        bool, Option("--confirm-removals", help="Accept that much of the class has gone.")
    ] = False,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Form teams and write them into the spreadsheet.

    Example: teamloom run responses.xlsx --team-size 5
    """
    flags = {"team_size": team_size, "teams": teams, "sizes": sizes}
    config = load_target(
        target, flags | {"questionnaire": questionnaire, "objective": objective, "seed": seed}
    )
    raise typer.Exit(
        run_all(
            target,
            config,
            course,
            as_json,
            dry_run,
            regroup=regroup,
            confirm_removals=confirm_removals,
        )
    )


def restore(
    target: Target,
    run: Annotated[
        int | None, Option(help="The run to go back to. Leave out to list them.")
    ] = None,
    course: CourseName = None,
    team_size: TeamSize = None,
    teams: TeamCount = None,
    sizes: Sizes = None,
    questionnaire: Key = None,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Bring back the teams of an earlier run, and keep them.

    Example: teamloom restore teamloom.toml --course IS101 --run 3
    """
    flags = {"team_size": team_size, "teams": teams, "sizes": sizes, "questionnaire": questionnaire}
    config = load_target(target, flags)
    courses = config.courses(course)
    if run is None:
        opener = Opener(config.google)
        raise typer.Exit(console.for_each(courses, lambda one: _list_runs(one, opener)))
    if len(courses) > 1:
        raise InputError(
            f"Say which course with --course: {listed((c.name for c in courses), last='or')}."
        )
    raise typer.Exit(run_all(target, config, course, as_json, dry_run, restore=run))


def run_all(
    target: str, config: Config, only: str | None, as_json: bool, dry_run: bool, **orders: Any
) -> ExitCode:
    """Run a config's courses and report on each."""
    opener = Opener(config.google)
    entries = []

    def record(course: Course, result: Outcome | TeamloomError) -> None:
        """Let ``status`` see a run by hand too, if this account can keep records."""
        if is_config(target) and not dry_run:
            with suppress(TeamloomError):
                now = datetime.now(UTC)
                Records(Path(target)).update(course.name, lambda old: old.after(result, now))

    def run_one(course: Course) -> None:
        with console.progress_bar(course.name) as progress:
            told = Orders(datetime.now(UTC), dry_run=dry_run, progress=progress, **orders)
            outcome = run_course(course, opener, told)
        record(course, outcome)
        if as_json:
            entries.append(summary.as_json(course.name, outcome))
        text = outcome.cohort.sources if as_json else summary.lines(course.name, outcome)
        console.say("\n".join(text), aside=as_json)

    def note_failure(course: Course, failure: TeamloomError) -> None:
        record(course, failure)
        entries.append(summary.failure_as_json(course.name, str(failure)))

    code = console.for_each(config.courses(only), run_one, note_failure)
    if as_json:
        typer.echo(json.dumps({"courses": entries}))
    return code


def _list_runs(course: Course, opener: Opener) -> None:
    memory = read_course(course, opener).published.memory
    console.say(f"{course.name}: {counted(len(memory.runs), 'run')} kept. Choose one with --run.")
    for back, past in enumerate(memory.runs):
        teams = [t for record in memory.records for t in record.earlier[back : back + 1] if t]
        size = f"{counted(len(teams), 'student')} in {counted(len(set(teams)), 'team')}"
        pairs = (record.earlier[back : back + 2] for record in memory.records)
        moved = sum(len(set(pair) - {None}) > 1 for pair in pairs)
        remark = f", {moved:,} moved" + ("" if back else "  (the present teams)")
        console.say(f"  Run {past.number}  {past.when}  {size}{remark}")
