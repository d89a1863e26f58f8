"""Which email addresses team-mates are shown."""

from collections.abc import Iterable, Iterator

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.teams import Team


def withholds_emails(team: Team) -> bool:
    """If only the form gave addresses, a missing one would show who did not answer."""
    of_those_who_answered = [m.identity.email for m in team.members if m.student.scores]
    of_the_others = [m.identity.email for m in team.members if not m.student.scores]
    return any(of_those_who_answered) and not all(of_the_others)


def withheld_emails(teams: Iterable[Team]) -> Iterator[Finding]:
    """A finding if any team is shown without its addresses."""
    if count := sum(map(withholds_emails, teams)):
        yield Finding.of(Code.EMAILS_WITHHELD, count=count)
