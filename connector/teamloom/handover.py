"""Getting published teams to the students: their own copy, import files and the LMS."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from teamloom import files, state
from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.lms import import_files, pushing
from teamloom.lms.connecting import connect
from teamloom.ownership import Ownership
from teamloom.planning.enrolment import enrol
from teamloom.planning.memory import Memory
from teamloom.planning.model import Plan, Team, as_teams
from teamloom.reading import Reading
from teamloom.report import lists, theme
from teamloom.spreadsheets.local import LocalFile
from teamloom.spreadsheets.opener import Opener
from teamloom.spreadsheets.tabs import Edition, Placement
from teamloom.spreadsheets.xlsx.splice import splice
from teamloom.wording import counted, did_you_mean, quoted

_COPY_TAB = {"students": "Teams"}


def deliver(plan: Plan, course: Course, opener: Opener, *, nightly: bool) -> Iterator[str]:
    """Pass announced teams on, and say what was done. Drafts go nowhere."""
    if not plan.phase.is_public:
        return
    teams = [
        replace(team, members=tuple(m for m in team.members if m.enrolled)) for team in plan.teams
    ]
    if course.student_copy and _update_copy(teams, plan.profiles, course.student_copy, opener):
        yield f"Updated the students' copy, {course.student_copy}."
    if nightly and course.lms and course.lms.push_nightly:
        live = connect(course)
        difference = pushing.compare(live, teams, course.domains)
        pushing.apply(live, difference)
        if difference.unplaced:
            raise InputError(f"The teams were pushed, except: {' '.join(difference.unplaced)}")
        if difference.steps:
            yield f"Updated {counted(len(difference.steps), 'group')} in {live.name}."


def published_teams(reading: Reading, course: Course) -> tuple[Sequence[Team], list[str]]:
    """The teams as the Teams tab shows them now, and a warning for anyone in doubt."""
    enrolment = enrol(reading.cohort, reading.published, reading.rules, course)
    # Those whom a run has already found to be gone are listed only because of the freeze.
    gone = [m for m in enrolment.gone if m.team and m.record and m.record.enrolled]
    teams = as_teams([*enrolment.members, *gone])
    if not teams:
        raise InputError(f"{course.name} has no teams yet. Form them first with teamloom run.")
    _refuse_unchecked_teams(teams, reading.published.memory)
    warnings = [f"{m.person.label} is in no team yet." for m in enrolment.members if not m.team]
    warnings += [
        f"{m.person.label} is in {m.team}, but the next run will remove them." for m in gone
    ]
    return teams, warnings


def export(
    kind: str, teams: Sequence[Team], profiles: Sequence[str], course: Course, folder: Path
) -> tuple[list[Path], Sequence[str]]:
    """Write the files of one format, and return their paths and any warnings."""
    stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]|^\.', "_", course.name)

    def previous(name: str) -> str:
        path = folder / f"{stem}-{name}.csv"
        return path.read_text("utf-8", errors="replace") if path.exists() else ""

    with files.explained(folder, "write to"):
        if kind == "students":
            placement = Placement(lists.students_tab(teams, profiles), _COPY_TAB[kind], None)
            made = import_files.Export({"students.xlsx": splice(None, Edition([placement]), stem)})
        else:
            made = import_files.export(kind, teams, course, previous)
        folder.mkdir(parents=True, exist_ok=True)
        paths = {folder / f"{stem}-{name}": content for name, content in made.files.items()}
        for path, content in paths.items():
            if kind == "students" and path.exists():
                _refuse_to_replace_others_work(path)
            files.replace(path, content)
    return list(paths), made.warnings


def _refuse_unchecked_teams(teams: Sequence[Team], memory: Memory) -> None:
    """A new name with one student under it is more likely a slip than a team."""
    for team in teams:
        if (
            team.name not in memory.sections
            and len(team.members) == 1
            and (row := team.members[0].row)
        ):
            raise InputError(
                f"{row.where}: there is no team {quoted(team.name)}."
                f"{did_you_mean(team.name, memory.sections)} Correct it, or use teamloom run first."
            )


def _update_copy(
    teams: Sequence[Team], profiles: Sequence[str], location: str, opener: Opener
) -> bool:
    copy = opener.open(location, create=True, writing=True)
    tables = copy.read()
    if any(table.role == state.ROLE for table in tables):
        raise InputError(
            f"student_copy, {location}, is a staff spreadsheet with scores. Name a new one."
        )
    ownership = Ownership(tables, _COPY_TAB)
    old = ownership.tab("students")
    tab = lists.students_tab(teams, profiles, old)
    if old and tab.has_values(old.rows):
        return False
    placement = Placement(
        tab, ownership.names_for(_COPY_TAB)["students"], old.name if old else None
    )
    copy.publish(Edition([placement], palette=theme.PALETTE))
    return True


def _refuse_to_replace_others_work(path: Path) -> None:
    tables = LocalFile(path, writing=True).read()
    if [t.role for t in tables] != ["students"] or lists.students_tab(
        [], [], tables[0]
    ).admin_columns:
        raise InputError(f"{path} holds more than Teamloom wrote. Choose another --output.")
