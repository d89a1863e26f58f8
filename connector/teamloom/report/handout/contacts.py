"""Keeping names and email addresses from showing who did not answer."""

from collections.abc import Iterator, Sequence

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.teams import Team


def withholds_emails(team: Team) -> bool:
    """If only the form gave addresses, a missing one would show who did not answer."""
    of_those_who_answered = [m.identity.email for m in team.members if m.student.scores]
    of_the_others = [m.identity.email for m in team.members if not m.student.scores]
    return any(of_those_who_answered) and not all(of_the_others)


def contact_findings(teams: Sequence[Team]) -> Iterator[Finding]:
    """Say if a team is shown without its addresses, or if only the form gave names."""
    students = [member.student for team in teams for member in team.members]
    nameless = sum(not (one.scores or one.identity.name) for one in students)
    if nameless and any(one.scores and one.identity.name for one in students):
        yield Finding.of(Code.NAMES_MISSING, count=nameless)
    if count := sum(map(withholds_emails, teams)):
        yield Finding.of(Code.EMAILS_WITHHELD, count=count)
