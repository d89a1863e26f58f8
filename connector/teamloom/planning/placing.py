"""Giving every student a team, one section after another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from teamloom.intake.team_rules import Kind
from teamloom.planning import conflicts, names
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.memory import Memory
from teamloom.planning.model import Member
from teamloom.planning.regrouping import regroup
from teamloom.planning.sections import Section, Why
from teamloom.planning.settling import settle, with_attainable_limits


def by_own_section(enrolment: Enrolment, memory: Memory) -> dict[str | None, list[Member]]:
    """Apply the pins of Team rules, and take those who changed section out of their teams."""
    pins = {p: rule.team for rule in enrolment.rules if rule.kind == Kind.PIN for p in rule.people}
    groups = defaultdict(list)
    for member in enrolment.members:
        section = member.student.section
        if member.person in pins:
            member = replace(member, team=pins[member.person], pinned_by_rule=not member.pinned)
        elif memory.sections.get(member.team or "", section) != section:
            member = replace(member, team=None)
        groups[section].append(member)
    return groups


def place(
    sections: Sequence[Section], enrolment: Enrolment, memory: Memory, *, afresh: bool
) -> list[Section]:
    """Regroup each section, or settle it."""
    owners = _owners(sections, memory, afresh)
    conflicts.refuse_contradictions(
        enrolment.rules,
        {member.person: member.student.section for member in enrolment.members},
        owners,
        {section.name: section.sizing.largest for section in sections},
    )
    fresh_names = names.unused([*owners, *memory.renamed, *(rule.team for rule in enrolment.rules)])
    # Late answers move nobody by themselves: only comings and goings unlock moves.
    unsettled = set() if memory.held else _with_turnover(sections, enrolment, memory)
    moves_left = sections[0].course.max_moves

    placed = list(sections)
    for number, section in enumerate(sections):
        others = placed[:number] + ([] if afresh else placed[number + 1 :])
        section = replace(
            section, rivals=[team for other in others for team in other.team_scores()]
        )
        known = [team for team, name in owners.items() if name == section.name]
        if afresh or not any(member.team in known for member in section.members):
            teams, why = regroup(section, known, fresh_names), Why.REGROUPED
        else:
            section = with_attainable_limits(section, known)
            allowed = moves_left if section.name in unsettled else 0
            teams, chosen = settle(section, known, fresh_names, allowed)
            moves_left -= chosen
            why = Why.CHOSEN if chosen else Why.NEEDED
        members = [replace(m, team=team) for m, team in zip(section.members, teams, strict=True)]
        placed[number] = replace(section, members=members, why_moved=why)
    return placed


def _owners(sections: Sequence[Section], memory: Memory, afresh: bool) -> dict[str, str | None]:
    """Each team name's section. A regrouping frees the names of sections that are gone."""
    current = {section.name for section in sections}
    return {team: name for team, name in memory.sections.items() if name in current or not afresh}


def _with_turnover(
    sections: Sequence[Section], enrolment: Enrolment, memory: Memory
) -> set[str | None]:
    arrivals = [member for section in sections for member in section.members if member.team is None]
    left = [m.record.team for m in (*enrolment.gone, *arrivals) if m.record and m.record.listed]
    return {m.student.section for m in arrivals} | {memory.sections.get(t) for t in left if t}
