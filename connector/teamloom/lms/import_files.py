"""The teams as each LMS's import files. docs/lms.md says which headers are unverified."""

import csv
import io
import re
import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from teamloom.config.course import IDENTIFIERS, Course
from teamloom.errors import InputError
from teamloom.planning.model import Member, Team
from teamloom.wording import did_you_mean, listed

Rows = list[list[str]]

# Also after a semicolon or tab, where a spreadsheet in another locale would start a new cell.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[=+\-@])")
_HEADERS = {
    "blackboard-groups": ["Group Code", "Title", "Description", "Group Set", "Self Enroll"],
    "blackboard-members": ["Group Code", "User Name"],
    "brightspace": ["Action", "Username", "Org Defined ID", "Group Name", "Group Code"],
}


@dataclass(frozen=True)
class Export:
    """File contents by the end of their names, and what the admin must be told."""

    files: Mapping[str, bytes]
    warnings: Sequence[str] = field(default_factory=list)


class _Seat(NamedTuple):
    identifier: str
    member: Member
    team: str


@dataclass(frozen=True)
class _Job:
    """What a format's function works from. It may add warnings."""

    course: Course
    teams: Sequence[Team]
    seats: Sequence[_Seat]
    previous: Callable[[str], str]
    warnings: list[str]

    def header(self, file: str) -> list[str]:
        return [self.course.export.headers.get(title, title) for title in _HEADERS[file]]


def export(
    kind: str, teams: Sequence[Team], course: Course, previous: Callable[[str], str]
) -> Export:
    """Build the files for one LMS. ``previous`` gives the text of a file that they replace."""
    _refuse_unknown_headers(course.export.headers)
    seats, warnings = _identified(kind, teams, course)
    formats = {
        "canvas": _canvas,
        "moodle": _moodle,
        "blackboard": _blackboard,
        "brightspace": _brightspace,
    }
    tables = formats[kind](_Job(course, teams, seats, previous, warnings))
    return Export({f"{name}.csv": _as_csv(rows) for name, rows in tables.items()}, warnings)


def _canvas(job: _Job) -> dict[str, Rows]:
    settings = job.course.export
    usual = "login_id" if settings.identifier in ("login", "email") else "user_id"
    header = [settings.canvas_column or usual, "group_name"]
    return {"canvas": [header, *([seat.identifier, seat.team] for seat in job.seats)]}


def _moodle(job: _Job) -> dict[str, Rows]:
    short_name = job.course.export.moodle_course or job.course.name
    if job.course.export.moodle_course is None:
        job.warnings.append(f"The short name is taken to be {short_name} (export.moodle_course).")
    rows = ([seat.identifier.lower(), short_name, seat.team] for seat in job.seats)
    return {"moodle": [["username", "course1", "group1"], *rows]}


def _blackboard(job: _Job) -> dict[str, Rows]:
    settings, codes = job.course.export, _codes(job.teams, job.course, with_set=True)
    groups = [[codes[team.name], team.name, "", settings.group_set, "N"] for team in job.teams]
    members = [[codes[seat.team], seat.identifier] for seat in job.seats]
    if settings.members_header_row:
        members.insert(0, job.header("blackboard-members"))
    return {
        "blackboard-groups": [job.header("blackboard-groups"), *groups],
        "blackboard-members": members,
    }


def _brightspace(job: _Job) -> dict[str, Rows]:
    codes = _codes(job.teams, job.course, with_set=False)
    enrolments = [
        list(map(_as_text, ("ENROLL", who, member.person.id or "", team, codes[team])))
        for who, member, team in job.seats
    ]
    header = job.header("brightspace")
    earlier = [
        row
        for row in csv.reader(io.StringIO(job.previous("brightspace")))
        if len(row) == len(header)
    ]
    rows = [header, *_unenrolments(enrolments, earlier), *enrolments]
    if rows != earlier and any(row[0] == "UNENROLL" for row in earlier):
        job.warnings.append(
            "This file follows on from the one it replaces. Check that it was imported."
        )
    if guessed := [
        team.name for team in job.teams if team.name not in job.course.export.group_codes
    ]:
        job.warnings.append(
            f"Brightspace's codes for {listed(guessed, most=3)} are taken to be like "
            f"{codes[guessed[0]]}. If its groups have others, list them in export.group_codes."
        )
    return {"brightspace": rows}


def _identified(kind: str, teams: Sequence[Team], course: Course) -> tuple[list[_Seat], list[str]]:
    """Each student's identifier, and a warning for each who has none that can be used."""

    def value(member: Member, column: str) -> str:
        if column in IDENTIFIERS:
            return getattr(member.person, column) or ""
        return member.student.traits.get(column, "")

    everyone = [(member, team) for team in teams for member in team.members]
    column, warnings = course.export.identifier, []
    if column is None and kind == "canvas" and course.export.canvas_column in (None, "user_id"):
        column = "id"
    elif column is None and kind == "canvas" and course.export.canvas_column == "canvas_user_id":
        raise InputError("Name the column that holds Canvas's own ids in export.identifier.")
    elif column is None:
        known = (one for one in ("login", "email") if any(value(m, one) for m, _ in everyone))
        if (column := next(known, "id")) != "login":
            warnings.append(
                f"There is no Username column, so each student's {column} stands in for it. If the "
                "LMS has other usernames, name their column in export.identifier."
            )
    uses = Counter(value(member, column) for member, _ in everyone)
    seats = []
    for member, team in everyone:
        who = value(member, column)
        if who and uses[who] == 1 and who == _as_text(who):
            seats.append(_Seat(who, member, team.name))
        else:
            fault = f"has no {column}" if not who else f"has an unusable or shared {column}"
            warnings.append(f"{member.person.label} ({team.name}) {fault}, and is not in the file.")
    if not seats:
        raise InputError(
            f"No student of {course.name} has a usable {column}. Name the column that the LMS "
            'knows them by in the config, such as export.identifier = "email".'
        )
    return seats, warnings


def _codes(teams: Sequence[Team], course: Course, *, with_set: bool) -> dict[str, str]:
    """Letters and digits alone, with a checksum where the name would otherwise lose too much."""
    plain = {team.name: re.sub("[^A-Za-z0-9]", "", team.name) for team in teams}
    uses = Counter(code.lower() for code in plain.values())
    prefix = re.sub("[^A-Za-z0-9]", "", course.export.group_set) if with_set else ""
    for name, code in plain.items():
        if not code or uses[code.lower()] > 1:
            plain[name] += f"{zlib.crc32(name.encode()):08x}"
    return {name: prefix + code for name, code in plain.items()} | course.export.group_codes


def _unenrolments(enrolments: Rows, earlier: Rows) -> Rows:
    """Brightspace must be told whom to take out, which is whoever the last file put elsewhere."""
    now = {(row[1], row[4]) for row in enrolments}
    before = [row for row in earlier if row[0] == "ENROLL"]
    if {(row[1], row[4]) for row in before} == now:  # exporting twice must not lose them
        return [row for row in earlier if row[0] == "UNENROLL"]
    return [["UNENROLL", *row[1:]] for row in before if (row[1], row[4]) not in now]


def _refuse_unknown_headers(headers: Mapping[str, str]) -> None:
    known = {header for names in _HEADERS.values() for header in names}
    for header in headers.keys() - known:
        raise InputError(
            f"export.headers: no file has the header {header}.{did_you_mean(header, known)}"
        )


def _as_text(cell: str) -> str:
    return _FORMULA_START.sub("'", cell)


def _as_csv(rows: Rows) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_as_text(cell) for cell in row] for row in rows)
    return buffer.getvalue().encode()
