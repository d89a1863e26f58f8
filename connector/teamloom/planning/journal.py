"""What changed tonight and why, and what to remember for the next run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from teamloom.intake import cells
from teamloom.intake.model import Person
from teamloom.intake.team_rules import Kind, TeamRule
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.memory import RUNS_KEPT, Memory, Record, Run
from teamloom.planning.model import Change, Member
from teamloom.planning.sections import Section, Why
from teamloom.wording import listed


def changes(sections: Sequence[Section], enrolment: Enrolment, memory: Memory) -> Iterator[Change]:
    """Compare tonight's teams with the published ones."""
    was_in = {m.person: m.record.team for m in enrolment.members if m.record and m.record.listed}
    bound = {
        person for rule in enrolment.rules if _was_broken(rule, was_in) for person in rule.people
    }
    for member in enrolment.gone:
        if member.record and member.record.listed:
            why = "No longer in the class" if not member.enrolled else "Left out by a rule"
            if member.row and member.row.notes:
                notes = (
                    f"{header}: {cells.text(value)}" for header, value in member.row.notes.items()
                )
                why += f". Your columns held {listed(notes, most=len(member.row.notes))}"
            yield Change("left", member.person, member.record.team, None, why)
    for section in sections:
        teams = {member.team for member in section.members}
        for member in section.members:
            record = member.record
            before = record.team if record and record.listed else None
            unseated = (
                record.earlier[0]
                if record and record.listed and record.earlier and not before
                else None
            )
            if member.team in (None, before, unseated):
                continue
            if unseated:
                before, why = unseated, "Joined after the restored run, so placed anew"
            elif before is None:
                why = "Back in the class" if record and record.team else "New in the class"
            elif memory.sections.get(before, section.name) != section.name:
                why = "Changed section"
            elif member.pinned_by_rule:
                why = "Pinned in Team rules"
            elif section.why_moved != Why.REGROUPED and before not in teams:
                why = f"{before} became too small and was closed"
            elif section.why_moved != Why.REGROUPED and member.person in bound:
                why = "To meet a rule in Team rules"
            else:
                why = section.why_moved.value
            yield Change("moved" if before else "joined", member.person, before, member.team, why)


def _was_broken(rule: TeamRule, team_of: Mapping[Person, str | None]) -> bool:
    teams = [team_of.get(person) for person in rule.people]
    if rule.kind == Kind.TOGETHER:
        return len(set(teams)) > 1
    return rule.kind == Kind.APART and len(set(teams)) < len(teams)


def remember(
    memory: Memory, members: Sequence[Member], gone: Sequence[Member], when: str
) -> Memory:
    """Record tonight's teams, as a new run if they differ from the last one."""
    records = [
        Record(
            person=member.person,
            team=member.team,
            pinned=member.pinned,
            enrolled=member.enrolled,
            answered=member.student.scores is not None,
            earlier=member.record.earlier if member.record else (),
        )
        for member in members
    ]
    records += [
        replace(
            record,
            listed=False,
            pinned=False,
            answered=False,
            notes=member.row.notes if member.row else record.notes,
        )
        for member in gone
        if (record := member.record) and (record.team or record.notes or member.row)
    ]
    tonight = [record.team if record.listed else None for record in records]
    runs = memory.runs
    if tonight != [record.earlier[0] if record.earlier else None for record in records]:
        runs = (Run(runs[0].number + 1 if runs else 1, when), *runs)[:RUNS_KEPT]
        records = [
            replace(record, earlier=(team, *record.earlier)[:RUNS_KEPT])
            for record, team in zip(records, tonight, strict=True)
        ]
    return replace(memory, records=tuple(records), runs=runs)
