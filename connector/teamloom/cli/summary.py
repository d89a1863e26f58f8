"""What a run says about each course: a few lines for people, or JSON for programs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from teamloom.intake.model import Person
from teamloom.pipeline import Outcome, Status
from teamloom.planning.model import Phase, Plan
from teamloom.report import analysis, lists
from teamloom.wording import counted, listed

_EXAMPLES_PER_TOPIC, _MOVES_SHOWN = 2, 10
_ENDINGS = {
    Status.WRITTEN: "Written to {}.",
    Status.UNCHANGED: "Nothing has changed, so {} was not touched.",
    Status.DRY_RUN: "Dry run: nothing was written to {}.",
}


def lines(name: str, outcome: Outcome) -> Iterator[str]:
    """The short summary."""
    plan = outcome.plan
    yield f"{name}: {headline(plan)}."
    yield from (f"  {source}" for source in outcome.cohort.sources)
    if measures := analysis.measure(plan):
        dbi = "n/a" if measures.dbi is None else f"{measures.dbi:,.1f}"
        yield (
            f"  Balance: {counted(measures.dominated_teams, 'dominated team')}, DBI {dbi} (higher "
            f"is better), SS_B {measures.ss_between:,.1f} (lower is better)."
        )
    if changes := Counter(change.kind for change in plan.changes):
        yield f"  Changes: {', '.join(f'{count:,} {kind}' for kind, count in changes.items())}."
    if plan.phase.is_public:  # these students need to be told
        moves = [change for change in plan.changes if change.kind == "moved"]
        yield from (
            f"    {c.person.label}: {c.before} to {c.after}. {c.why}." for c in moves[:_MOVES_SHOWN]
        )
    yield from (f"  {line}" for line in attention(outcome))
    yield from (f"  {delivery}" for delivery in outcome.deliveries)
    yield "  " + _ENDINGS[outcome.status].format(outcome.output)


def headline(plan: Plan) -> str:
    """``62 students (59 with answers) in 12 teams of 5 or 6, draft``."""
    sizes = listed(map(str, sorted(set(plan.sizes))), last="or")
    answered = sum(member.student.scores is not None for member in plan.members)
    phase = "" if plan.phase == Phase.OPEN else f", {plan.phase}"
    return (
        f"{counted(len(plan.members), 'student')} ({answered:,} with answers) in "
        f"{counted(len(plan.teams), 'team')} of {sizes}{phase}"
    )


def attention(outcome: Outcome, shown: int = _EXAMPLES_PER_TOPIC) -> Iterator[str]:
    """How many notices there are of each topic, with the first few that need action."""
    topics = Counter(notice.topic for notice in lists.by_urgency(outcome.notices))
    if topics:
        counts = ", ".join(f"{topic.lower()} ({count:,})" for topic, count in topics.items())
        yield f"Attention: {counts}."
    for topic in (topic for topic in topics if topic not in lists.ROUTINE):
        examples = [notice for notice in outcome.notices if notice.topic == topic]
        yield from (f"  {notice}" for notice in examples[:shown])
        if len(examples) > shown:
            yield f"  {len(examples) - shown:,} more like this, for the Attention tab."


def as_json(name: str, outcome: Outcome) -> dict[str, Any]:
    """A course's entry in the JSON output."""
    plan = outcome.plan
    measures = analysis.measure(plan)
    placed = {member.person: member for member in plan.members}
    in_class_order = dict.fromkeys([*(s.person for s in outcome.cohort.students), *placed])
    return {
        "name": name,
        "status": outcome.status,
        "output": outcome.output,
        "students": [
            {
                **_who(person),
                "team": member.team,
                "scores": member.student.scores
                and dict(zip(plan.profiles, member.student.scores, strict=True)),
            }
            for person in in_class_order
            if (member := placed.get(person))
        ],
        "balance": measures and asdict(measures),
        "changes": [
            {**_who(c.person), "change": c.kind, "from": c.before, "to": c.after, "why": c.why}
            for c in plan.changes
        ],
        "warnings": [str(notice) for notice in lists.by_urgency(outcome.notices)],
    }


def failure_as_json(name: str, message: str) -> dict[str, Any]:
    """The entry of a course that failed. Its one warning says why."""
    empty: dict[str, Any] = {"output": None, "students": [], "balance": None, "changes": []}
    return {"name": name, "status": Status.FAILED, **empty, "warnings": [message]}


def _who(person: Person) -> dict[str, str | None]:
    return {"id": person.id, "name": person.name, "email": person.email}
