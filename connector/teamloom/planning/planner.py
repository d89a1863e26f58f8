"""One night's plan: the teams, their changes, and what the admin should know."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from teamloom.model.codes import Code
from teamloom.model.cohort import Cohort
from teamloom.model.findings import Finding
from teamloom.model.history import Hold
from teamloom.model.phases import Phase
from teamloom.model.plan import Plan
from teamloom.model.rules import HardRule
from teamloom.model.swaps import Suggestion
from teamloom.model.wishes import WishCost
from teamloom.planning import (
    assign,
    changes,
    checking,
    frozen,
    guards,
    remarks,
    restoring,
    wish_cost,
    wishes,
)
from teamloom.planning.assign import Placed
from teamloom.planning.edits import EditedTeams
from teamloom.planning.enrolment import enrol, with_current_sections
from teamloom.planning.new_mates import with_new_mates
from teamloom.planning.next_history import next_history
from teamloom.planning.night import Night
from teamloom.planning.projects import upkeep
from teamloom.planning.remembered import with_remembered
from teamloom.planning.sectioning import sections_of
from teamloom.planning.sections import Section
from teamloom.planning.settings import PlanningSettings, RunOptions
from teamloom.planning.swaps import accepting, suggesting
from teamloom.support.errors import InputError


def plan(
    cohort: Cohort,
    edited: EditedTeams,
    rules: Sequence[HardRule],
    settings: PlanningSettings,
    options: RunOptions,
) -> Plan:
    """Work out tonight's teams, from the class, the published teams and the hard rules.

    Raises InputError if the rules cannot all hold, or if the run looks like an accident.
    """
    phase = Phase.on(
        options.now.date(), settings.announce, settings.freeze, awaits_dates=settings.awaits_dates
    )
    enrolment, history = enrol(cohort.students, edited, rules), edited.history
    settings, remembered = with_remembered(settings, history, len(enrolment.members))
    settings = with_new_mates(settings, history)
    if options.restore is not None:
        is_frozen = phase == Phase.FROZEN
        enrolment, history = restoring.restore(
            enrolment, history, options.restore, is_frozen=is_frozen
        )
    if options.push and not (phase.is_public or history.announced or history.hold):
        history = replace(history, hold=Hold.HANDED_OUT)
    if not options.regroup:
        guards.refuse_reshuffle(edited, phase, settings)
    if not enrolment.members:
        raise InputError(
            f"Team rules leaves out every student of {settings.course_name}. Delete a rule."
        )
    if not options.confirm_removals:
        guards.refuse_mass_loss(enrolment, history, settings.course_name)
    history = with_current_sections(history, enrolment.members)
    result = _plan(Night(cohort, edited, history, enrolment, phase, settings, options))
    return replace(result, findings=(*result.findings, *remembered))


def _plan(night: Night) -> Plan:
    cohort, edited, enrolment = night.cohort, night.edited, night.enrolment
    if night.stands_still:
        enrolment = frozen.keep_leavers(enrolment, edited)
    unplaced = sections_of(night, enrolment)
    placed, refusals = _place_with_swaps(night, unplaced)
    sections, members, teams = placed.sections, placed.members, placed.teams
    suggestions = _suggestions(night, sections)
    checked = [checking.check(rule, sections) for rule in night.settings.soft_rules]
    unmet = [*wishes.unmet_avoidances(members), *(one for _, some in checked for one in some)]
    moves = list(changes.changes(members, enrolment.gone, edited, night.options.restore))
    findings = (
        *night.surprises(has_moves=bool(moves)),
        *remarks.on_edits(members, edited),
        *edited.swap_answers.findings,
        *refusals,
        *unmet,
        *upkeep.on_precedence(teams, unmet),
        *(frozen.to_do(sections, enrolment) if night.phase == Phase.FROZEN else ()),
        *(upkeep.on_added(teams, night.history) if night.keeps_teams else ()),
        *upkeep.findings(cohort.projects, teams),
        *([Finding.of(Code.RANKS_CUT_SHORT)] if placed.ranks_were_cut_short else []),
        *enrolment.findings(night.history),
        *remarks.on_teams_of_one(teams, night.settings),
        *remarks.on_gaps(cohort.students, night.settings),
    )
    cost_of_wishes = _wish_cost(night, unplaced, sections)
    return Plan(
        phase=night.phase,
        profiles=cohort.profiles,
        labels=cohort.labels,
        teams=teams,
        waiting=tuple(member for member in members if member.team is None),
        checks=tuple(check for check, _ in checked),
        findings=findings,
        changes=(*edited.changes, *(moves if night.history.has_teams else ())),
        history=next_history(night, enrolment, placed, suggestions or (), cost_of_wishes),
        suggestions=suggestions,
        wishes=wishes.tally(members),
    )


def _place_with_swaps(night: Night, sections: Sequence[Section]) -> tuple[Placed, list[Finding]]:
    """Like a hand edit, an accepted swap is the admin's own move, even in frozen teams."""
    accepted = night.edited.swap_answers.accepted
    if night.keeps_teams and night.options.restore is None:
        return accepting.place_with_swaps(sections, accepted, partial(_place, night))
    refusals = dict.fromkeys(accepted, Code.SWAP_SUPERSEDED)
    return _place(night, sections), list(accepting.refuse(accepted, refusals))


def _place(night: Night, sections: Sequence[Section]) -> Placed:
    if night.stands_still:
        return Placed(list(sections))
    moves_left = max(night.settings.max_moves - night.moves_earlier_today, 0)
    return assign.assign(
        sections, night.enrolment, night.history, night.freedom, moves_left, night.edited.language
    )


def _suggestions(night: Night, sections: Sequence[Section]) -> tuple[Suggestion, ...] | None:
    if night.phase == Phase.FROZEN or not (night.is_announced or night.hold):
        return None
    return suggesting.suggest(sections, night.cohort.profiles, night.edited.swap_answers.declined)


def _wish_cost(
    night: Night, before: Sequence[Section], after: Sequence[Section]
) -> WishCost | None:
    """It is measured when teams are formed, and is unknown for restored ones."""
    if not night.keeps_teams:
        return wish_cost.measured(before, after, partial(_place, night))
    return night.history.wish_cost if night.options.restore is None else None
