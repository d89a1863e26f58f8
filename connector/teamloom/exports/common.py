"""What the export formats share."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from teamloom.config.services import ExportSettings
from teamloom.model.codes import Code
from teamloom.model.cohort import Cohort, ColumnUse
from teamloom.model.directory import Register
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.student import Student
from teamloom.model.teams import Team
from teamloom.report.handout.content import Handouts, HandoutSettings, handouts
from teamloom.support.errors import InputError
from teamloom.support.wording import counted

Rows = list[list[str]]

# Also after a semicolon or tab, where a spreadsheet in another locale would start a new cell.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[=+\-@])")


class ExportFiles(NamedTuple):
    """File contents by the end of their names, and what the admin must be told."""

    files: Mapping[str, bytes]
    findings: Sequence[Finding] = ()
    outdated: Sequence[str] = ()
    """Earlier files of ours that are to be deleted."""


class GroupMember(NamedTuple):
    """A student as the LMS knows them, and their team."""

    identifier: str
    student: Student
    team: str


class Identified(NamedTuple):
    """Those who can be identified, and a finding for each who cannot."""

    members: list[GroupMember]
    findings: list[Finding]
    column: str


@dataclass(frozen=True)
class ExportJob:
    """What a format works from."""

    course_name: str
    teams: Sequence[Team]
    cohort: Cohort
    history: History
    register: Register
    settings: ExportSettings
    previous: Callable[[str], bytes | None]
    """Given the end of a file's name, the file that it will replace."""
    own_id_column: str | None
    """Where students have their own number in this format's LMS, if the roster came from it."""
    existing: Callable[[str], list[str]]
    """The ends of the names of the course's files in the folder that begin in a given way."""
    handout_settings: HandoutSettings

    @cached_property
    def handouts(self) -> Handouts:
        """What students are told."""
        return handouts(self.teams, self.cohort.profiles, self.cohort.labels, self.handout_settings)

    @property
    def response_columns(self) -> Sequence[ColumnUse]:
        """What the columns of the responses were taken for."""
        return self._columns(0)

    @property
    def roster_columns(self) -> Sequence[ColumnUse]:
        """The same for the roster, if there is one."""
        return self._columns(1)

    def header(self, titles: Iterable[str]) -> list[str]:
        """A header row in the admin's spellings, which are listed with or without an asterisk."""
        own = self.settings.headers
        return [own.get(title) or own.get(title.rstrip("*"), title) for title in titles]

    def by_username(self) -> Identified:
        """Identify students as the config says, or else by the best stand-in for a username."""
        if self.settings.identifier:
            return self.by(self.settings.identifier)
        students = [member.student for team in self.teams for member in team.members]
        known = (c for c in ("login", "email") if any(self.value(one, c) for one in students))
        members, findings, column = self.by(next(known, "id"))
        guessed = [] if column == "login" else [Finding.of(Code.NO_USERNAMES, column=column)]
        return Identified(members, [*guessed, *findings], column)

    def by(self, column: str) -> Identified:
        """Identify students by one column. Raises InputError unless it serves for at least half."""
        everyone = [
            GroupMember(self.value(member.student, column), member.student, team.name)
            for team in self.teams
            for member in team.members
        ]
        uses = Counter(member.identifier for member in everyone)
        members, findings = [], []
        for member in everyone:
            who = member.identifier
            if who and uses[who] == 1 and who == as_text(who):
                members.append(member)
            else:
                code = Code.BAD_IDENTIFIER if who else Code.NO_IDENTIFIER
                findings.append(
                    Finding.of(code, student=member.student, team=member.team, column=column)
                )
        if len(members) < len(findings):
            raise InputError(
                f"{self.course_name} has no usable {column} for {len(findings)} of its "
                f"{counted(len(everyone), 'student')}, so no file was written. Name the column "
                'that the LMS knows them by in the config, such as export.identifier = "email".'
            )
        return Identified(members, findings, column)

    def value(self, student: Student, column: str) -> str:
        """A student's cell in a column, or a part of their identity."""
        if column in (self.settings.identifier_column, self.own_id_column):
            return student.attributes.get(column, "")
        return getattr(student.identity, column) or ""

    def previous_rows(self, ending: str, width: int) -> Rows:
        """The whole rows of the file that will be replaced."""
        text = (self.previous(ending) or b"").decode("utf-8-sig", errors="replace")
        return [row for row in csv.reader(io.StringIO(text)) if len(row) == width]

    def _columns(self, position: int) -> Sequence[ColumnUse]:
        sources = self.cohort.sources
        return sources[position].columns if position < len(sources) else ()


def as_text(cell: str) -> str:
    """A cell that no spreadsheet will take for a formula."""
    return _FORMULA_START.sub("'", cell)


def as_csv(rows: Rows) -> bytes:
    """A UTF-8 CSV file in which every cell is text."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([as_text(cell) for cell in row] for row in rows)
    return buffer.getvalue().encode()
