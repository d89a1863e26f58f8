"""The teams as each LMS's import files. docs/lms.md says which headers are unverified."""

import csv
import io
import re
import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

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


def export(
    kind: str, teams: Sequence[Team], course: Course, previous: Callable[[str], str]
) -> Export:
    """Build the files for one LMS. ``previous`` gives the text of a file that they replace."""
    settings = course.export
    _refuse_unknown_headers(settings.headers)
    seats, warnings = _identified(kind, teams, course)
    codes = _codes(teams, course, with_set=kind == "blackboard")
    tables: dict[str, Rows]
    if kind == "canvas":
        tables = {
            kind: [[settings.canvas_column, "group_name"], *([who, t.name] for who, _, t in seats)]
        }
    elif kind == "moodle":
        short_name = settings.moodle_course or course.name
        rows = ([who.lower(), short_name, team.name] for who, _, team in seats)
        tables = {kind: [["username", "course1", "group1"], *rows]}
        if settings.moodle_course is None:
            warnings.append(
                f"The course's short name is taken to be {short_name} (export.moodle_course)."
            )
    elif kind == "blackboard":
        tables = {
            "blackboard-groups": [
                [codes[t.name], t.name, "", settings.group_set, "N"] for t in teams
            ],
            "blackboard-members": [[codes[team.name], who] for who, _, team in seats],
        }
    else:
        rows = (["ENROLL", who, m.person.id or "", t.name, codes[t.name]] for who, m, t in seats)
        tables = {
            kind: _with_unenrolments([list(map(_as_text, row)) for row in rows], previous(kind))
        }
        if (
            "\nUNENROLL" in previous(kind)
            and _as_csv(tables[kind]).decode().splitlines() != previous(kind).splitlines()[1:]
        ):
            warnings.append(
                "This file follows on from the one it replaces, which you must have imported."
            )
        if guessed := [team.name for team in teams if team.name not in settings.group_codes]:
            warnings.append(
                f"Brightspace's codes for {listed(guessed, most=3)} are taken to be like "
                f"{codes[guessed[0]]}. If its groups have others, list them in export.group_codes."
            )
    for name in tables.keys() & _HEADERS.keys():
        if settings.members_header_row or name != "blackboard-members":
            tables[name].insert(0, [settings.headers.get(one, one) for one in _HEADERS[name]])
    return Export({f"{name}.csv": _as_csv(rows) for name, rows in tables.items()}, warnings)


def _identified(
    kind: str, teams: Sequence[Team], course: Course
) -> tuple[list[tuple[str, Member, Team]], list[str]]:
    """Each student's identifier, and a warning for each who has none that can be used."""

    def value(member: Member, column: str) -> str:
        if column in IDENTIFIERS:
            return getattr(member.person, column) or ""
        return member.student.traits.get(column, "")

    everyone = [(member, team) for team in teams for member in team.members]
    column, warnings = course.export.identifier, []
    if column is None and kind == "canvas" and course.export.canvas_column == "user_id":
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
            seats.append((who, member, team))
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
    prefix = re.sub("[^A-Za-z0-9]", "", course.export.group_set) * with_set
    return {
        name: prefix
        + code
        + f"{zlib.crc32(name.encode()):08x}" * (not code or uses[code.lower()] > 1)
        for name, code in plain.items()
    } | course.export.group_codes


def _with_unenrolments(enrolments: Rows, previous: str) -> Rows:
    """Brightspace must be told whom to take out, which is whoever the last file put elsewhere."""
    old = [
        row for row in csv.reader(io.StringIO(previous)) if len(row) == len(_HEADERS["brightspace"])
    ]
    now = {(row[1], row[4]) for row in enrolments}
    before = [row for row in old if row[0] == "ENROLL"]
    if {(row[1], row[4]) for row in before} == now:  # exporting twice must not lose them
        return [*(row for row in old if row[0] == "UNENROLL"), *enrolments]
    return [*(["UNENROLL", *row[1:]] for row in before if (row[1], row[4]) not in now), *enrolments]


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
