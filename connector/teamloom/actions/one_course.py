"""Refusing a second course on a spreadsheet, which has room for one course's teams.

A course may be renamed, or run by its spreadsheet's path, so another name alone proves nothing.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import multimode

from teamloom.actions.book import Book
from teamloom.actions.load import Standing
from teamloom.actions.notes import Note
from teamloom.config import loading
from teamloom.config.course import Course
from teamloom.config.overlay import fixed_keys, value_of
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History, OwningCourse
from teamloom.model.plan import Plan
from teamloom.planning.remembered import REMEMBERED_KEYS
from teamloom.spreadsheets.tables import NO_TABLE, named
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import locations
from teamloom.support.errors import InputError, TeamloomError
from teamloom.support.remedies import CONFIRM_REMOVALS, FOR_WHOEVER_RUNS_IT, Asking, Part
from teamloom.support.wording import quoted

_FEWEST_TO_TELL_BY = 5


class NotTheOwnerError(InputError):
    """It is not shown in Attention, which belongs to the course that owns the spreadsheet."""


class SecondCourseError(NotTheOwnerError):
    """Another course has its teams in the spreadsheet."""

    def __init__(self, book: Book, first: str, evidence: str, if_renamed: Part) -> None:
        super().__init__(
            f"{book.spreadsheet.location} holds the teams of {quoted(first)}, {evidence}. Nothing "
            "was changed. Give each course a spreadsheet of its own, with a copy of the responses. "
            "For new teams in the same class, go to the first course and ",
            Asking("next_round"),
            ". If this is the same course, ",
            if_renamed,
            ".",
        )


def refuse_by_config(book: Book) -> None:
    """Stop if the first course is still in its config, or has its teams in another tab."""
    course, first = book.config, _other_owner(book)
    if first is None or _is_run_by_path(course):
        return
    if rival := _as_configured(first.name, course):
        evidence = f"a course in {rival.config_file}"
        raise SecondCourseError(book, first.name, evidence, "take the old name out of that file")
    teams = book.ownership.tab(TabKind.TEAMS)
    has_other_tab = teams is not None and teams.name != book.ownership.names[TabKind.TEAMS]
    if has_other_tab and not _has_no_name(first.name, course):
        evidence = "and other names for the tabs do not make room for a second course"
        raise SecondCourseError(book, first.name, evidence, "rename it and its tabs in two runs")


def refuse_by_class(book: Book, standing: Standing) -> None:
    """Stop if a course of another name reads other students, or another tab of responses."""
    course, first = book.config, _other_owner(book)
    if first is None:
        return
    if_renamed = CONFIRM_REMOVALS
    pasts = standing.edited.history.students
    listed = {key for key, past in pasts.items() if past.listed and past.enrolled}
    gone = listed - standing.register.students.keys()
    is_other_class = gone == listed or len(gone) >= max(_FEWEST_TO_TELL_BY, len(listed) / 2)
    if gone and is_other_class:
        evidence = f"and {len(gone)} of its {len(listed)} students are not in {course.name}"
        raise SecondCourseError(book, first.name, evidence, if_renamed)
    added = standing.register.students.keys() - listed
    rival = _as_configured(first.name, course) if len(added) >= _FEWEST_TO_TELL_BY else None
    if rival and (rival.only, rival.exclude) not in (({}, {}), (course.only, course.exclude)):
        evidence = f"which counts only some of the students that {course.name} counts"
        raise SecondCourseError(book, first.name, evidence, f"run {rival.config_file} instead")
    tab = first.responses_tab
    is_passed_over = tab and tab != _responses_tab(standing) and named(book.ownership.theirs, tab)
    if tab and is_passed_over and not _has_no_name(first.name, course):
        evidence = f"formed from the tab {quoted(tab)}, which {course.name} does not read"
        raise SecondCourseError(book, first.name, evidence, if_renamed)


def refuse_by_sizes(book: Book, before: History, plan: Plan) -> None:
    """Stop if a course of another name would put the same students in teams of another size."""
    first = _renamed_from(book)
    if first is None or before.size_settings in (None, plan.history.size_settings):
        return
    teams = Counter(past.present_team for past in before.students.values() if past.present_team)
    if teams and set(multimode(teams.values())).isdisjoint(multimode(plan.sizes)):
        evidence = f"whose team sizes are not those of {book.config.name}"
        raise SecondCourseError(book, first.name, evidence, CONFIRM_REMOVALS)


def refuse_to_drop_projects(book: Book, standing: Standing) -> None:
    """Stop a run by the spreadsheet's path that cannot see the config's ranking question."""
    first = _other_owner(book)
    would_drop_them = standing.edited.history.projects and not standing.cohort.projects
    if first and would_drop_them and _is_run_by_path(book.config):
        raise NotTheOwnerError(
            f"The teams of {quoted(first.name)} have projects, which they would lose in a run "
            "without its config. Nothing was changed. Give the command that config instead of "
            f"{book.spreadsheet.location}.",
            FOR_WHOEVER_RUNS_IT,
        )


def findings(book: Book) -> Iterator[Finding]:
    """Say so if another name has been taken for the same course, or its config is not read."""
    yield from on_skipped_config(book)
    if first := _renamed_from(book):
        yield Finding.of(Code.COURSE_RENAMED, before=first.name, name=book.config.name)


def on_skipped_config(book: Book) -> Iterator[Finding]:
    """Name the settings that a command misses because it was given the spreadsheet's path."""
    course, first = book.config, _other_owner(book)
    configured = _as_configured(first.name, course) if first and _is_run_by_path(course) else None
    if configured is None:
        return
    missed = [
        key
        for key in sorted(fixed_keys(configured) - REMEMBERED_KEYS)
        if value_of(configured, key) != value_of(book.configuration.course, key)
    ]
    if missed:
        yield Finding.of(Code.CONFIG_SKIPPED, file=configured.config_file, keys=missed)


def owner_after(book: Book, standing: Standing) -> OwningCourse:
    """Whose the spreadsheet is after a run. One by its path takes it from nobody."""
    name, first = book.config.name, _other_owner(book)
    keeps_name = first is not None and _is_run_by_path(book.config)
    return OwningCourse(first.name if first and keeps_name else name, _responses_tab(standing))


def note_config(course: Course) -> None:
    """Remember on this machine which config runs the spreadsheet, if this account can."""
    if course.config_file:
        Note(course.spreadsheet, "config").write(str(course.config_file))


def _other_owner(book: Book) -> OwningCourse | None:
    state = book.ownership.state
    owner = state.history.owner if state else None
    if owner is None:  # the state is lost, or is of a release that kept no name
        title = str((book.ownership.tab(TabKind.BALANCE) or NO_TABLE).cell(0, 0))
        if title.startswith("Balance: "):
            owner = OwningCourse(title.removeprefix("Balance: ").removesuffix(" (draft)"))
    return owner if owner and owner.name.casefold() != book.config.name.casefold() else None


def _renamed_from(book: Book) -> OwningCourse | None:
    """The last owner, if both it and this course have names of their own, and they differ."""
    first = _other_owner(book)
    if first is None or _is_run_by_path(book.config) or _has_no_name(first.name, book.config):
        return None
    return first


def _is_run_by_path(course: Course) -> bool:
    return course.config_file is None and _has_no_name(course.name, course)


def _has_no_name(name: str, course: Course) -> bool:
    """Whether a name is the one that a run by the spreadsheet's path goes by."""
    return name == loading.default_name(course.spreadsheet)


def _responses_tab(standing: Standing) -> str | None:
    return standing.cohort.sources[0].place.tab


def _as_configured(name: str, course: Course) -> Course | None:
    """A course on the same spreadsheet, if the config that last ran there still lists it."""
    place = locations.identity(course.spreadsheet, Path())
    with suppress(TeamloomError):
        path = Note(course.spreadsheet, "config").read()
        for one in loading.load(Path(path)).course if path else ():
            if one.name == name and locations.identity(one.spreadsheet, Path()) == place:
                return one
    return None
