"""Forming teams afresh together with their projects."""

from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from teamloom.model import names
from teamloom.model.teams import Assignment
from teamloom.planning import form_teams
from teamloom.planning.projects import ranks
from teamloom.planning.projects.allocation import Allocation, DraftTeam, Wanted, allocate
from teamloom.planning.projects.team_projects import TeamProjects
from teamloom.planning.sections import Section
from teamloom_solver.arrays import Floats

Draft = Sequence[DraftTeam]


def drafts(
    sections: Sequence[Section],
    others: Sequence[Section],
    projects: TeamProjects,
    owners: Mapping[str, str | None],
) -> Allocation:
    """The teams that serve the rankings best, by section. ``owners`` gives a team's section.

    The teams of the ``others`` keep their places, and if too few are left there are no drafts.
    Raises InputError if the places are too few for a whole class, or the hard rules cannot hold.
    """
    kept_teams = {member.team for section in others for member in section.members}
    awaits_rankings = others and not projects.of_team
    if not (sections and projects.listed) or awaits_rankings:
        return Allocation({})
    for seats_of in (form_teams.usual_seats, form_teams.seats_that_rules_allow):
        wanted = [_wanted(one, seats_of(one), projects, owners) for one in sections]
        fixed = [team for one in wanted for team in one.fixed]
        taken = projects.only({*kept_teams, *fixed})
        team_count = sum(len(one.seats) for one in wanted)
        if team_count - len(fixed) > taken.free_places.total():
            if kept_teams:
                return Allocation({})
            raise projects.too_few_places(team_count)
        if found := allocate(wanted, taken):
            return found
    with_rules = max(wanted, key=lambda one: one.section.has_hard_rules)
    raise with_rules.section.refusal(len(with_rules.seats), with_rules.seats)


def balanced(
    section: Section,
    draft: Draft,
    old_names: Collection[str],
    fresh_names: Iterator[str],
    unlike: Sequence[Sequence[str | None]],
) -> tuple[list[Assignment], TeamProjects]:
    """The members in their teams, and the projects. The arguments are those of ``form_teams``."""
    team_of = {row: number for number, team in enumerate(draft) for row in team.rows}
    start = [team_of[row] for row in range(len(section.members))]
    pinned = [member.pin is not None for member in section.members]
    seats, costs = [team.size for team in draft], _seat_costs(section, draft, start)

    def search(variant: Section) -> list[int]:
        teams = variant.arrange(seats, start, pinned, seat_costs=costs)
        return teams if section.is_valid(teams, len(seats)) else start

    teams = search(section)
    if form_teams.is_among(teams, unlike):
        other = search(form_teams.ruling_out(section, pinned, unlike))
        teams = other if section.soft_breaches(other) <= section.soft_breaches(teams) else teams
    settled = {team.name: number for number, team in enumerate(draft) if team.name}
    members = form_teams.in_named_teams(section, teams, settled, old_names, fresh_names)
    projects = {str(one.team): draft[n].project for one, n in zip(members, teams, strict=True)}
    # A name that the draft did not settle now means another team, or none.
    given_up = {*old_names, *projects} - settled.keys()
    kept = section.projects.only(section.projects.of_team.keys() - given_up)
    return members, kept.given(projects)


def _wanted(
    section: Section, seats: list[int], projects: TeamProjects, owners: Mapping[str, str | None]
) -> Wanted:
    pinned = {member.pin.team for member in section.members if member.pin}
    own = (team for team in projects.fixed - pinned if owners.get(team) == section.name)
    named = [*sorted(pinned), *sorted(own, key=names.team_order)][: len(seats)]
    return Wanted(section, seats, {t: projects.of_team[t] for t in named if t in projects.fixed})


def _seat_costs(section: Section, draft: Draft, start: Sequence[int]) -> Floats:
    """Nobody may fall below the draft's worst rank, unless the draft has them lower already."""
    table = ranks.table(section.students, [team.project for team in draft])
    own = ranks.own(table, start)
    has_no_say = [one.pin and one.pin.team in section.projects.fixed for one in section.members]
    sets_the_standard = (own != ranks.UNRANKED) & ~np.array(has_no_say, bool)
    worst = own[sets_the_standard].max(initial=1)
    barred = ranks.barring(table, np.maximum(own, worst))
    return ranks.costs(table, section.settings.projects_weight) + barred
