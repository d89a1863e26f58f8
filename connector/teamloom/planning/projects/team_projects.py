"""Which team has which project, and so which places are free."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from teamloom.model.projects import Project
from teamloom.support.errors import InputError
from teamloom.support.remedies import Remedy, Setting
from teamloom.support.wording import counted


@dataclass(frozen=True)
class TeamProjects:
    """Those of the whole class, since sections share a project's places."""

    listed: tuple[Project, ...] = ()
    """Empty in a course without projects."""
    of_team: Mapping[str, str] = field(default_factory=dict)
    fixed: frozenset[str] = frozenset()
    """The teams whose project the admin chose."""

    @property
    def are_in_use(self) -> bool:
        """Whether the course has projects, and teams have been given any."""
        return bool(self.listed and self.of_team)

    @property
    def free_places(self) -> Counter[str]:
        """How many more teams each project takes, for those that take any."""
        places = Counter({project.name: project.teams for project in self.listed})
        return places - Counter(self.of_team.values())

    def only(self, teams: Collection[str | None]) -> "TeamProjects":
        """With the places of all other teams given up."""
        kept = {team: project for team, project in self.of_team.items() if team in teams}
        return replace(self, of_team=kept, fixed=self.fixed.intersection(kept))

    def given(self, projects: Mapping[str, str]) -> "TeamProjects":
        """With projects for some more teams."""
        return replace(self, of_team={**self.of_team, **projects})

    def too_few_places(self, teams: int) -> InputError:
        """The error for when the class's teams cannot all have a project."""
        places = sum(project.teams for project in self.listed)
        return InputError(
            f"{self.listed[-1].place}: the projects down to here take {counted(places, 'team')} "
            f"in all, but the class forms {teams}. "
            "Add a project or raise a number under Teams, to make "
            f"{counted(teams - places, 'more place')}. ",
            Remedy(
                "Or form fewer teams, with a larger team_size.",
                "Or form fewer teams, with a larger number in {0}.",
                Setting("team_size"),
            ),
        )
