"""What a run says about each course: a few lines for people, or JSON for programs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from teamloom.actions.run import Outcome
from teamloom.model.changes import ChangeKind
from teamloom.model.codes import Severity
from teamloom.model.deliveries import Delivery
from teamloom.model.findings import Finding, by_urgency
from teamloom.model.identity import Identity
from teamloom.model.phases import Phase
from teamloom.model.plan import Plan
from teamloom.model.run_record import Status
from teamloom.report.balance import wishes
from teamloom.report.ranks_granted import RanksGranted
from teamloom.report.verdict import verdict
from teamloom.support.wording import counted, listed

_EXAMPLES_PER_TOPIC, _MOVES_SHOWN = 2, 10
_ENDINGS = {
    Status.WRITTEN: "Written to {}.",
    Status.UNCHANGED: "Nothing has changed, so {} was not touched.",
    Status.DRY_RUN: "Dry run: nothing was written to {}.",
}


def lines(name: str, outcome: Outcome) -> Iterator[str]:
    """The short summary. A delivery that failed is left for the error that follows."""
    plan = outcome.plan
    yield f"{name}: {headline(plan)}."
    yield from (f"  {source}" for source in outcome.cohort.sources)
    balance = verdict(outcome.analysis)
    yield f"  Balance: {balance.headline}"
    yield from (f"    {sentence}" for sentence in balance.details)
    granted = wishes.results(plan, outcome.analysis)
    yield from (f"  {result.title}: {result.text}" for result in granted)
    if outcome.cohort.projects:
        yield f"  Projects: {RanksGranted.in_teams(plan.teams)}"
    yield from (f"  {line}" for line in _changes(plan))
    yield from (f"  {line}" for line in attention(outcome))
    yield "  " + _ENDINGS[outcome.status].format(outcome.output)
    yield from (f"  {delivery}" for delivery in outcome.deliveries if not delivery.failure)


def headline(plan: Plan) -> str:
    """``62 students (59 with answers) in 12 teams of 5 or 6, draft``."""
    sizes = listed(map(str, sorted(set(plan.sizes))), last="or")
    answered = sum(member.student.scores is not None for member in plan.members)
    phase = "" if plan.phase == Phase.OPEN else f", {plan.phase}"
    number = plan.history.round.number
    in_round = f", round {number}" if number > 1 else ""
    return (
        f"{counted(len(plan.members), 'student')} ({answered:,} with answers) in "
        f"{counted(len(plan.teams), 'team')} of {sizes}{in_round}{phase}"
    )


def attention(outcome: Outcome, shown: int = _EXAMPLES_PER_TOPIC) -> Iterator[str]:
    """How many findings there are under each topic, with the first few that need action."""
    topics: dict[str, list[Finding]] = defaultdict(list)
    for finding in by_urgency(outcome.findings):
        topics[finding.topic].append(finding)
    if topics:
        counts = ", ".join(f"{topic.lower()} ({len(some):,})" for topic, some in topics.items())
        yield f"Attention: {counts}."
    for some in topics.values():
        urgent = [finding for finding in some if finding.severity == Severity.ACTION]
        yield from (f"  {finding}" for finding in urgent[:shown])
        if len(urgent) > shown:
            yield f"  {len(urgent) - shown:,} more like this, for the Attention tab."


def as_json(name: str, outcome: Outcome) -> dict[str, Any]:
    """A course's entry in the JSON output."""
    plan, analysis = outcome.plan, outcome.analysis
    placed = {member.key: member for member in plan.members}
    projects = {member.key: team.project for team in plan.teams for member in team.members}
    in_class_order = dict.fromkeys([*(s.key for s in outcome.cohort.students), *placed])
    return {
        "name": name,
        "status": outcome.status,
        "output": outcome.output,
        "round": plan.history.round.number,
        "students": [
            {
                **_who(member.identity),
                "team": member.team,
                "project": projects.get(key),
                "scores": member.student.scores
                and dict(zip(plan.profiles, member.student.scores, strict=True)),
            }
            for key in in_class_order
            if (member := placed.get(key))
        ],
        "balance": analysis and {**asdict(analysis.measures), "lower_bound": analysis.lower_bound},
        "changes": [
            {**_who(c.identity), "change": c.kind, "from": c.before, "to": c.after, "why": c.why}
            for c in plan.changes
        ],
        "warnings": [str(finding) for finding in by_urgency(outcome.findings)],
        "deliveries": [_delivery_as_json(delivery) for delivery in outcome.deliveries],
    }


def failure_as_json(name: str, message: str) -> dict[str, Any]:
    """The entry of a course that failed. Its one warning says why."""
    empty: dict[str, Any] = {
        "output": None,
        "round": None,
        "students": [],
        "balance": None,
        "changes": [],
    }
    return {"name": name, "status": Status.FAILED, **empty, "warnings": [message], "deliveries": []}


def _delivery_as_json(delivery: Delivery) -> dict[str, str]:
    status = Status.FAILED if delivery.failure else Status.WRITTEN
    return {"to": delivery.to, "status": status, "message": str(delivery)}


def _changes(plan: Plan) -> Iterator[str]:
    if kinds := Counter(change.kind for change in plan.changes):
        yield f"Changes: {', '.join(f'{count:,} {kind}' for kind, count in kinds.items())}."
    if plan.phase.is_public:  # these students need to be told
        moves = [change for change in plan.changes if change.kind == ChangeKind.MOVED]
        for move in moves[:_MOVES_SHOWN]:
            yield f"  {move.identity.label}: {move.before} to {move.after}. {move.why}."


def _who(who: Identity) -> dict[str, str | None]:
    return {"id": who.id, "name": who.name, "email": who.email}
