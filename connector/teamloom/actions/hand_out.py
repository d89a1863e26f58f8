"""Handing the published teams out on request, as files or to the LMS."""

import glob
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from teamloom import exports
from teamloom.actions import one_course, rounds, settings
from teamloom.actions.book import Book
from teamloom.actions.load import Standing, take_in, team_info
from teamloom.actions.read import Sources, read
from teamloom.config.course import FROM_LMS, Course
from teamloom.exports.common import ExportJob
from teamloom.intake.row_owners import rebuilt_history
from teamloom.lms.roster import LMS_ID
from teamloom.model.codes import Code, Severity
from teamloom.model.findings import Finding
from teamloom.model.history import History, Hold
from teamloom.model.round_groups import as_groups
from teamloom.model.teams import Team, as_teams
from teamloom.planning.edits import EditedTeams
from teamloom.planning.enrolment import enrol
from teamloom.report import theme
from teamloom.spreadsheets.opener import Opener
from teamloom.spreadsheets.tables import NO_TABLE
from teamloom.spreadsheets.tabs import Placement, TabUpdate
from teamloom.storage import state_tab
from teamloom.storage.state import State
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import files
from teamloom.support.errors import InputError, TeamloomError
from teamloom.support.remedies import Remedy
from teamloom.support.wording import did_you_mean, quoted

_FORMATS_WITH_INFO = ("handouts", "mail-merge", "students")
_UNSAFE_IN_FILE_NAME = re.compile(r'[\\/:*?"<>|\x00-\x1f]|^\.')


@dataclass(frozen=True)
class PublishedTeams:
    """The teams as the Teams tab shows them now, and a finding for anything in doubt."""

    teams: Sequence[Team]
    findings: Sequence[Finding]
    sources: Sources
    standing: Standing
    info_findings: Sequence[Finding]
    """What needs action in Team info. They matter only to the formats that show it."""


def published_teams(course: Course, opener: Opener, now: datetime) -> PublishedTeams:
    """Read the teams, with hand edits that no run has seen. Raises InputError if there are none."""
    book = Book.open(course, opener)
    one_course.refuse_by_config(book)
    sources = read(book, opener)
    course, standing = sources.course, take_in(sources)
    one_course.refuse_by_class(book, standing)
    pasts = standing.edited.history.students
    enrolment = enrol(standing.cohort.students, standing.edited, standing.rules)
    # Those whom a run has already found to be gone are listed only because of the freeze.
    leaving = [member for member in enrolment.gone if member.team and pasts[member.key].enrolled]
    sections = standing.edited.history.sections
    teams = as_teams([*enrolment.members, *leaving])
    projects = standing.edited.history.projects if standing.cohort.projects else {}
    teams = [replace(t, section=sections.get(t.name), project=projects.get(t.name)) for t in teams]
    if not teams:
        raise InputError(
            f"{course.name} has no teams yet. ",
            Remedy("Form them first with teamloom run.", "Ask again once a run has formed them."),
        )
    _refuse_unchecked_teams(teams, standing.edited)
    waiting = [member for member in enrolment.members if not member.team]
    findings = list(one_course.on_skipped_config(book))
    findings += [Finding.of(Code.IN_NO_TEAM_YET, student=member.student) for member in waiting]
    findings += [Finding.of(Code.ABOUT_TO_LEAVE, student=m.student, team=m.team) for m in leaving]
    if course.announce and _may_be_regrouped(standing.edited.history, course, now):
        findings.append(Finding.of(Code.DRAFT_HANDED_OUT, announce=course.announce))
    if course.awaits_dates:
        findings.append(rounds.awaiting_dates(standing.edited.history))
    info, on_info = team_info(teams, standing, sources)
    # Those that come once tell of what a run's write does.
    lasting = [f for f in on_info if f.severity == Severity.ACTION and not f.code.value.once]
    return PublishedTeams(info.teams, findings, sources, standing, lasting)


def hold(published: PublishedTeams, now: datetime) -> list[Finding]:
    """Keep teams without an announce date as if announced, and say so if that is news.

    Call this before they are sent. It writes the hidden state, and no other tab.
    """
    book, course = published.sources.book, published.sources.course
    ownership, teams_tab = book.ownership, published.standing.teams_tab
    language, columns = published.standing.edited.language, tuple(teams_tab.ours)
    state = ownership.state or State(
        replace(rebuilt_history(teams_tab, language), round=ownership.round), {}, columns, ""
    )
    if course.announce or course.awaits_dates or not _may_be_regrouped(state.history, course, now):
        return []
    old = ownership.tab(TabKind.STATE) or NO_TABLE
    tab = state_tab.to_tab(
        replace(state, history=replace(state.history, hold=Hold.HANDED_OUT)),
        now.astimezone(course.schedule.zone),
        book.choices,
    )
    name = ownership.names[TabKind.STATE]
    try:
        book.spreadsheet.publish(TabUpdate([Placement(tab, name, old.name)], (), theme.PALETTE))
    except TeamloomError as error:
        why = (
            "The teams were not handed out, since the spreadsheet must first record that they stay."
        )
        raise error.after(why) from error
    return [Finding.of(Code.HANDED_OUT)]


def _may_be_regrouped(history: History, course: Course, now: datetime) -> bool:
    return not (settings.phase_at(now, course).is_public or history.announced or history.hold)


def export(
    name: str, published: PublishedTeams, folder: Path, now: datetime
) -> tuple[list[Path], Sequence[Finding]]:
    """Write the files of one format, and return their paths and what the admin must be told."""
    course = published.sources.course
    teams, history = published.teams, published.standing.edited.history
    number, on_round = history.round.number, []
    # A file builds on the one that it replaces, which must not be another round's.
    stem = _UNSAFE_IN_FILE_NAME.sub("_", course.name) + (f"-round-{number}" if number > 1 else "")
    if number > 1 and name not in _FORMATS_WITH_INFO:
        teams, history = as_groups(teams, history)
        on_round.append(Finding.of(Code.ROUND_NEEDS_ITS_SET, round=number, name=teams[0].name))

    def previous(ending: str) -> bytes | None:
        path = folder / f"{stem}-{ending}"
        return path.read_bytes() if path.exists() else None

    def existing(start: str) -> list[str]:
        paths = folder.glob(glob.escape(f"{stem}-{start}") + "*")
        return sorted(path.name[len(stem) + 1 :] for path in paths if path.is_file())

    is_draft = course.awaits_dates or any(
        finding.code == Code.DRAFT_HANDED_OUT for finding in published.findings
    )
    is_from_this_lms = course.roster == FROM_LMS and course.lms and course.lms.kind == name
    job = ExportJob(
        course.name,
        teams,
        published.standing.cohort,
        history,
        published.standing.register,
        course.export,
        previous,
        LMS_ID.name if is_from_this_lms else None,
        existing,
        settings.for_handouts(course, history, is_draft=is_draft),
    )
    with files.explained(folder, "write to"):
        made = exports.build(name, job)
        folder.mkdir(parents=True, exist_ok=True)
        held = hold(published, now)
        # First, since a file system may take an outdated name and a new one for the same.
        for ending in made.outdated:
            (folder / f"{stem}-{ending}").unlink()
        paths = {folder / f"{stem}-{ending}": content for ending, content in made.files.items()}
        for path, content in paths.items():
            files.replace(path, content)
    on_info = published.info_findings if name in _FORMATS_WITH_INFO else ()
    return list(paths), [*made.findings, *on_info, *on_round, *held]


def _refuse_unchecked_teams(teams: Sequence[Team], edited: EditedTeams) -> None:
    """A new name with one student under it is more likely a slip than a team."""
    known = edited.history.sections
    for team in teams:
        row = edited.rows.by_student.get(team.members[0].key)
        if row and team.name not in known and len(team.members) == 1:
            raise InputError(
                f"{row.place}: there is no team {quoted(team.name)}."
                f"{did_you_mean(team.name, known)} Correct it, or ",
                Remedy("use teamloom run first.", "ask again after the next run."),
            )
