"""What a night hands on to the next."""

from collections.abc import Sequence
from dataclasses import replace

from teamloom.model.history import Baseline, History, Hold, MovesMade
from teamloom.model.origins import with_origins
from teamloom.model.swaps import Suggestion, SwapHistory
from teamloom.model.teams import Team
from teamloom.model.wishes import WishCost
from teamloom.planning import baseline, changes, lower_bounds, sizes
from teamloom.planning.assign import Placed
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.night import Night
from teamloom.planning.swaps import accepting


def next_history(
    night: Night,
    enrolment: Enrolment,
    placed: Placed,
    suggestions: Sequence[Suggestion],
    cost_of_wishes: WishCost | None,
) -> History:
    """The history, with tonight's teams in it and what was measured of them."""
    before, members, teams = night.history, placed.members, placed.teams
    offers = tuple(one.offer for one in suggestions)
    return replace(
        _with_teams(night, enrolment, placed),
        baseline=_baseline(night, teams),
        wish_cost=cost_of_wishes,
        lower_bounds=lower_bounds.updated(before.lower_bounds, teams),
        optional_moves=_moves_made(night, placed.optional_moves),
        swaps=SwapHistory(offers, accepting.still_swapped(members, before)),
    )


def _with_teams(night: Night, enrolment: Enrolment, placed: Placed) -> History:
    sections, members = placed.sections, placed.members
    when = f"{night.options.now:%Y-%m-%d %H:%M}"
    section_of = {m.team: one.name for one in sections for m in one.members if m.team}
    projects = sections[0].projects
    history = replace(night.history, projects=projects.of_team, fixed_projects=projects.fixed)
    history = replace(
        changes.remember(history, members, enrolment, night.edited, when),
        sections={**night.history.sections, **section_of},
        limits={section.name: section.sizing.limits for section in sections},
        size_settings=night.settings.sizes,
        fingerprint=night.fingerprint,
        announced=night.is_announced,
        hold=night.hold,
        objective=night.settings.objective,
        seed=night.settings.seed,
        regroupings=night.regroupings,
    )
    history = with_origins(history, is_regrouped=not night.keeps_teams)
    return replace(history, limits=sizes.outgrown_raised(history))


def _baseline(night: Night, teams: Sequence[Team]) -> Baseline | None:
    """It follows the teams until students know them, and then stays as it was."""
    are_known = night.is_announced or night.hold == Hold.HANDED_OUT
    if not (night.keeps_teams and are_known):
        return baseline.measured(teams)
    kept = night.history.baseline if night.options.restore is None else None
    return kept or baseline.measured(teams, late_on=night.options.now.date())


def _moves_made(night: Night, moves: int) -> MovesMade | None:
    """A run without any leaves the record alone, so that a new day is no reason to write."""
    today = MovesMade(night.options.now.date(), night.moves_earlier_today + moves)
    return today if moves else night.history.optional_moves
