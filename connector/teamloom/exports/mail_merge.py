"""A row per student, from which a mail program writes to each about their team."""

import codecs

from teamloom.exports.common import ExportFiles, ExportJob, as_csv
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.report.handout.contacts import contact_findings
from teamloom.report.handout.content import Handout, Handouts, Member, names_of
from teamloom.support.wording import distinct

NAME = "mail-merge"


def build(job: ExportJob) -> ExportFiles:
    """One file. Those without an email are in it too, and the admin is told of them."""
    handouts = job.handouts
    language, info_headers = handouts.language, handouts.info_headers
    own = (
        language.say("Name"),
        language.say("Email"),
        language.say("Course"),
        language.say("Team"),
        language.say("Team-mates"),
        language.say("Team-mates' emails"),
        language.say("Suggested role"),
        language.say("What it means"),
    )
    info_titles = distinct({header: header for header in info_headers}, own)
    rows, findings = [[*own, *info_titles.values()]], list(contact_findings(job.teams))
    for team, handout in zip(job.teams, handouts.pages, strict=True):
        info = dict(handout.info)
        info_cells = [info.get(header, "") for header in info_headers]
        for assignment, member in zip(team.members, handout.members, strict=True):
            # The handout may withhold it from team-mates, but the mail must still go there.
            email = assignment.identity.email or ""
            rows.append([member.name, email, *_about_team(member, handouts, handout), *info_cells])
            if not email:
                student = assignment.student
                findings.append(Finding.of(Code.NO_EMAIL, student=student, team=team.name))
    # Without the mark, Word and Excel take the file for the computer's own code page.
    return ExportFiles({"mail-merge.csv": codecs.BOM_UTF8 + as_csv(rows)}, findings)


def _about_team(member: Member, handouts: Handouts, handout: Handout) -> list[str]:
    """A student's cells from Course to What it means."""
    mates = [other for other in handout.members if other is not member]
    return [
        handouts.course,
        handout.team,
        handouts.language.listed(mate.name for mate in mates),
        ", ".join(mate.email for mate in mates if mate.email),
        names_of(member.roles),
        " ".join(dict.fromkeys(role.meaning for role in member.roles)),
    ]
