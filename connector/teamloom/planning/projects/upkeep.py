"""Carrying teams' projects from night to night, and saying where they no longer fit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from teamloom.model import names
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.projects import Project
from teamloom.model.student import Student
from teamloom.model.teams import Assignment, Team
from teamloom.planning.projects.program import Program
from teamloom.planning.projects.ranks import rank
from teamloom.planning.projects.team_projects import TeamProjects


def carried_over(listed: tuple[Project, ...], history: History, *, is_kept: bool) -> TeamProjects:
    """Kept teams keep their projects. Only the admin's own outlast a regrouping."""
    projects = TeamProjects(listed, history.projects, history.fixed_projects)
    if is_kept:
        return projects
    known = {project.name for project in listed}
    return projects.only({team for team in projects.fixed if projects.of_team.get(team) in known})


def brought_up_to_date(projects: TeamProjects, members: Iterable[Assignment]) -> TeamProjects:
    """Free the places of closed teams, and give the best free ones to teams that have none.

    Raises InputError if projects are new to these teams, and have too few places for them.
    """
    teams = defaultdict(list)
    for member in members:
        if member.team:
            teams[member.team].append(member.student)
    projects = projects.only(teams)
    # A team keeps its project, so none is given while there is nothing to go by.
    has_rankings = any(student.ranking for students in teams.values() for student in students)
    if not projects.listed or not (projects.of_team or has_rankings):
        return projects
    if not projects.of_team and len(teams) > projects.free_places.total():
        raise projects.too_few_places(len(teams))
    return with_best_free(projects, teams)


def with_best_free(projects: TeamProjects, teams: Mapping[str, Sequence[Student]]) -> TeamProjects:
    """Give those of these teams that have no project one with a free place, while any is left."""
    free = projects.free_places
    lacking = sorted(teams.keys() - projects.of_team.keys(), key=names.team_order)[: free.total()]
    if not lacking:
        return projects
    program = Program()
    takes = {
        (team, project): program.variable(ranks=(rank(one, project) for one in teams[team]))
        for team in lacking
        for project in free
    }
    for team in lacking:
        program.require({takes[team, project]: 1 for project in free}, 1, 1)
    for project, most in free.items():
        program.require({takes[team, project]: 1 for team in lacking}, most=most)
    values = program.solve()
    assert values is not None, "there are as many places as teams"
    return projects.given({team: project for (team, project), n in takes.items() if values[n]})


def findings(listed: Sequence[Project], teams: Sequence[Team]) -> Iterator[Finding]:
    """Where the teams and the Projects tab disagree, which only the admin may mend."""
    if not listed:
        return
    teams_of = defaultdict(list)
    for team in teams:
        teams_of[team.project].append(team.name)
    if lacking := teams_of.pop(None, None):
        if teams_of:
            yield Finding.of(Code.NO_PROJECT_LEFT, teams=lacking)
        else:
            yield Finding.of(Code.NOBODY_HAS_RANKED)
    for project in listed:
        if len(on_it := teams_of.pop(project.name, [])) > project.teams:
            arguments = {"project": project.name, "most": project.teams, "teams": on_it}
            yield Finding.of(Code.PROJECT_OVERFULL, project.place, **arguments)
    for name, on_it in teams_of.items():
        yield Finding.of(Code.PROJECT_GONE, project=name, teams=on_it)


def on_added(teams: Sequence[Team], history: History) -> Iterator[Finding]:
    """Name the kept teams that had no project, as after going back to a round without any."""
    lacked = {past.present_team for past in history.students.values()} - history.projects.keys()
    if given := [team.name for team in teams if team.project and team.name in lacked]:
        yield Finding.of(Code.PROJECTS_ADDED, teams=given)


def on_precedence(teams: Sequence[Team], unmet: Iterable[Finding]) -> Iterator[Finding]:
    """Where a rule or a wish is not met for no plain reason, the rankings are the likely one."""
    is_unexplained = any(one.code in (Code.RULE_NOT_MET, Code.AVOIDANCE_NOT_MET) for one in unmet)
    if is_unexplained and any(team.project for team in teams):
        yield Finding.of(Code.RANKINGS_COME_FIRST)
