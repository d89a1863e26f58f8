"""A file for Moodle's Upload users."""

import re

from teamloom.exports.common import ExportFiles, ExportJob, Identified, as_csv
from teamloom.model.codes import Code
from teamloom.model.findings import Finding

NAME = "moodle"


def build(job: ExportJob) -> ExportFiles:
    """One row per student."""
    identified = job.by_username()
    header, findings = "username", list(identified.findings)
    if _are_emails(identified, job):
        header = "email"
        findings = [finding for finding in findings if finding.code != Code.NO_USERNAMES]
        findings.append(Finding.of(Code.MATCH_ON_EMAIL))
    short_name = job.settings.moodle_course or job.course_name
    if job.settings.moodle_course is None:
        findings.append(Finding.of(Code.SHORT_NAME_ASSUMED, name=short_name))
    if cut_short := [team.name for team in job.teams if re.search(r"<(?!\s)", team.name)]:
        findings.append(Finding.of(Code.NAME_LIKE_A_TAG, teams=cut_short))
    findings.append(Finding.of(Code.UPLOAD_ENROLS))
    rows = ([member.identifier.lower(), short_name, member.team] for member in identified.members)
    return ExportFiles({"moodle.csv": as_csv([[header, "course1", "group1"], *rows])}, findings)


def _are_emails(identified: Identified, job: ExportJob) -> bool:
    """Some sites' usernames are addresses, and Google Forms heads its addresses Username."""
    are_theirs = all(one.identifier == one.student.identity.email for one in identified.members)
    if identified.column != "login":
        return are_theirs or "mail" in identified.column.casefold()
    uses = (*job.roster_columns, *job.response_columns)
    has_emails_too = any(use.meaning == "email" and use.sample for use in uses)
    return are_theirs and not (has_emails_too or job.settings.identifier)
