"""A file for Brightspace's Groups tool, which must also be told whom to take out."""

from typing import NamedTuple

from teamloom.exports.common import ExportFiles, ExportJob, as_csv, as_text
from teamloom.exports.group_codes import group_codes
from teamloom.model.codes import Code
from teamloom.model.findings import Finding

NAME = "brightspace"
HEADERS = ("Action", "Username", "Org Defined ID", "Group Name", "Group Code")
_FILE = "brightspace.csv"
_ENROL, _UNENROL = "ENROLL", "UNENROLL"


class _Row(NamedTuple):
    action: str
    username: str
    student_id: str
    group_name: str
    group_code: str

    @property
    def membership(self) -> tuple[str, str]:
        return self.username, self.group_code


def build(job: ExportJob) -> ExportFiles:
    """One row per student, after one for each membership that the previous file made in vain."""
    members, findings, column = job.by_username()
    earlier = [_Row(*row) for row in job.previous_rows(_FILE, len(HEADERS))]
    earlier = [row for row in earlier if row.action in (_ENROL, _UNENROL)]
    codes = group_codes(job, members, [row.membership for row in earlier if row.action == _ENROL])
    enrolments = [
        _Row(*map(as_text, (_ENROL, who, student.identity.id or "", team, codes.of[team])))
        for who, student, team in members
    ]
    # One row about someone who is no longer enrolled stops the whole import.
    in_class = {job.value(student, column) for student in job.cohort.students}
    enrolments, earlier = (
        [r for r in some if r.username in in_class] for some in (enrolments, earlier)
    )
    rows = [*_unenrolments(enrolments, earlier), *enrolments]
    if any(row.action == _UNENROL and row not in rows for row in earlier):
        findings.append(Finding.of(Code.FOLLOWS_EARLIER_FILE))
    if guessed := codes.unlisted:
        findings.append(
            Finding.of(Code.GROUP_CODES_ASSUMED, teams=guessed, code=codes.of[guessed[0]])
        )
    header = [job.header(HEADERS)] if job.settings.members_header_row else []
    return ExportFiles({_FILE: as_csv([*header, *map(list, rows)])}, [*findings, *codes.findings])


def _unenrolments(enrolments: list[_Row], earlier: list[_Row]) -> list[_Row]:
    now = {row.membership for row in enrolments}
    before = [row for row in earlier if row.action == _ENROL]
    if {row.membership for row in before} == now:  # exporting twice must not lose them
        return [row for row in earlier if row.action == _UNENROL]
    return [row._replace(action=_UNENROL) for row in before if row.membership not in now]
