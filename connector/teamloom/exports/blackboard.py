"""The two files that Blackboard Ultra imports: the groups, then their members."""

from teamloom.exports.common import ExportFiles, ExportJob, as_csv, as_text
from teamloom.exports.group_codes import group_codes

NAME = "blackboard"
_GROUPS = ("Group Code*", "Title*", "Description", "Group Set*", "Self Enroll*")
_MEMBERS = ("Group Code", "User Name")
HEADERS = (*_GROUPS, *(title.rstrip("*") for title in _GROUPS), *_MEMBERS)
_GROUPS_FILE, _MEMBERS_FILE = "blackboard-groups.csv", "blackboard-members.csv"


def build(job: ExportJob) -> ExportFiles:
    """One row per team, and one per student."""
    identified, findings, _ = job.by_username()
    group_set = job.settings.group_set
    codes = group_codes(job, identified, _earlier_members(job), prefix=group_set)
    groups = [
        [codes.of[team.name], team.name, team.project or "", group_set, "N"] for team in job.teams
    ]
    members = [[codes.of[member.team], member.identifier] for member in identified]
    if job.settings.members_header_row:
        members.insert(0, job.header(_MEMBERS))
    files = {_GROUPS_FILE: as_csv([job.header(_GROUPS), *groups]), _MEMBERS_FILE: as_csv(members)}
    return ExportFiles(files, [*findings, *codes.findings])


def _earlier_members(job: ExportJob) -> list[tuple[str, str]]:
    """Those of the last files, if they were for the same group set."""
    groups = job.previous_rows(_GROUPS_FILE, len(_GROUPS))
    codes = {code for code, _, _, name, _ in groups if name == as_text(job.settings.group_set)}
    members = job.previous_rows(_MEMBERS_FILE, len(_MEMBERS))
    return [(user, code) for code, user in members if code in codes]
