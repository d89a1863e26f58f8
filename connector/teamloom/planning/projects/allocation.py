"""Choosing which projects run and who works on each, for teams that are formed afresh.

Students whom no hard rule names are only given a project, and fill whatever seats its teams have
left. The others are placed in single teams, so that the rules are certain to hold.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from teamloom.planning import conflicts
from teamloom.planning.projects.program import Program
from teamloom.planning.projects.ranks import INDIFFERENT, UNRANKED, rank
from teamloom.planning.projects.team_projects import TeamProjects
from teamloom.planning.sections import Section
from teamloom_solver.arrays import Ints


@dataclass
class DraftTeam:
    """A team that serves the rankings and the hard rules, but is not yet balanced."""

    project: str
    size: int
    rows: list[int] = field(default_factory=list)
    name: str | None = None
    """If students are pinned to it, or its project is fixed."""


class Wanted(NamedTuple):
    """The teams that a section is to have."""

    section: Section
    seats: Sequence[int]
    fixed: Mapping[str, str]
    """The project of each of its teams for which the admin chose one."""


class Allocation(NamedTuple):
    """The teams that serve the rankings best, or the best that were found."""

    drafts: Mapping[str | None, Sequence[DraftTeam]]
    """By section, in the order of its seats."""
    was_cut_short: bool = False


def allocate(wanted: Sequence[Wanted], projects: TeamProjects) -> Allocation | None:
    """Each section's teams, or None if the hard rules allow none."""
    places = projects.free_places + Counter(p for one in wanted for p in one.fixed.values())
    program = Program()
    parts = [_SectionPart(program, one, places) for one in wanted]
    for project, most in places.items():
        counts = (count for part in parts for count in part.teams[project].values())
        program.require(dict.fromkeys(counts, 1), most=most)
    if (values := program.solve()) is None:
        return None
    drafts = {one.section.name: part.draft(values) for one, part in zip(wanted, parts, strict=True)}
    return Allocation(drafts, program.was_cut_short)


class _Unit(NamedTuple):
    """Students who are placed as one. A team with a fixed project needs none to be a unit."""

    rows: list[int]
    team: str | None = None


class _Slot(NamedTuple):
    """A team that units can join."""

    project: str
    has_size: dict[int, int]
    """The variable for each size. None of them is 1 if the team is not formed."""
    takes: dict[int, int]
    """The variable for each unit that may join, by the unit's position."""


class _SectionPart:
    """One section's variables and requirements."""

    def __init__(self, program: Program, wanted: Wanted, places: Mapping[str, int]) -> None:
        self._program, self._wanted, self._places = program, wanted, places
        self._students, self._sizes = wanted.section.students, Counter(wanted.seats)
        self._units = _units(wanted)
        self.teams = {
            project: {size: program.variable(min(most, n)) for size, n in self._sizes.items()}
            for project, most in places.items()
        }
        """By project and size, the variable for how many such teams there are."""
        for size, count in self._sizes.items():
            program.require({by_size[size]: 1 for by_size in self.teams.values()}, count, count)

        in_units = {row for unit in self._units for row in unit.rows}
        free = (row for row in range(len(self._students)) if row not in in_units)
        self._works_on = {row: self._add_student(row) for row in free}
        """By row and project, the variable for whether a student who is in no unit gets it."""
        self._fillers = {p: program.variable(len(self._students), is_flow=True) for p in places}
        self._slots = [slot for project in places for slot in self._add_slots(project)]
        self._require_units_placed()
        self._require_full_teams()

    def draft(self, values: Ints) -> list[DraftTeam]:
        """The teams that a solution stands for."""
        teams = list(self._teams_of_units(values))
        formed = Counter((team.project, team.size) for team in teams)
        for project, by_size in self.teams.items():
            for size, count in by_size.items():
                more = values[count] - formed[project, size]
                teams += [DraftTeam(project, size) for _ in range(more)]
        rows_of = defaultdict(list)
        for row, works_on in self._works_on.items():
            rows_of[next(p for p, chosen in works_on.items() if values[chosen])].append(row)
        for team in teams:
            while len(team.rows) < team.size:
                team.rows.append((rows_of[team.project] or rows_of[None]).pop())
        teams.sort(key=lambda team: min(team.rows))
        of_size = {size: iter([t for t in teams if t.size == size]) for size in self._sizes}
        return [next(of_size[size]) for size in self._wanted.seats]

    def _teams_of_units(self, values: Ints) -> Iterator[DraftTeam]:
        for slot in self._slots:
            if units := [self._units[n] for n, taken in slot.takes.items() if values[taken]]:
                size = next(size for size, has in slot.has_size.items() if values[has])
                rows = [row for unit in units for row in unit.rows]
                name = next((unit.team for unit in units if unit.team), None)
                yield DraftTeam(slot.project, size, rows, name)

    def _add_student(self, row: int) -> dict[str | None, int]:
        """A variable for each ranked project, and under None one for filling any seat left."""
        program, ranking = self._program, self._students[row].ranking
        ranks: dict[str | None, int] = {p: n for n, p in enumerate(ranking, 1) if p in self._places}
        ranks[None] = UNRANKED if ranking else INDIFFERENT
        works_on = {p: program.variable(ranks=[n], is_flow=True) for p, n in ranks.items()}
        program.require(dict.fromkeys(works_on.values(), 1), 1, 1)
        return works_on

    def _add_slots(self, project: str) -> list[_Slot]:
        program, fixed = self._program, self._wanted.fixed
        ranks = {}  # of each unit that may have the project
        for n, unit in enumerate(self._units):
            if unit.team is None or unit.team not in fixed:
                ranks[n] = [rank(self._students[row], project) for row in unit.rows]
            elif fixed[unit.team] == project:
                ranks[n] = []  # what the admin fixed must not lower the standard for everyone else
        slots = []
        for number in range(min(self._places[project], len(ranks), len(self._wanted.seats))):
            # A project's teams are interchangeable, so its nth unit needs only the first n.
            takes = {n: program.variable(ranks=ranks[n]) for n in list(ranks)[number:]}
            slots.append(_Slot(project, {size: program.variable() for size in self._sizes}, takes))
            self._require_rules(slots[-1])
        for size, count in self.teams[project].items():
            program.require({slot.has_size[size]: 1 for slot in slots} | {count: -1}, most=0)
        return slots

    def _require_rules(self, slot: _Slot) -> None:
        program, units = self._program, self._units
        program.require(dict.fromkeys(slot.has_size.values(), 1), most=1)
        heads = {taken: len(units[n].rows) for n, taken in slot.takes.items() if units[n].rows}
        program.require(heads | {has: -size for size, has in slot.has_size.items()}, most=0)
        for counts, most in self._caps:
            held = {slot.takes[n]: count for n, count in counts.items() if n in slot.takes}
            program.require(held | dict.fromkeys(slot.has_size.values(), -most), most=0)

    @cached_property
    def _caps(self) -> list[tuple[Counter[int], int]]:
        """What a team may hold only so much of: how much of it each unit has, and the most."""
        keys = [student.key for student in self._students]
        unit_of = {keys[row]: n for n, unit in enumerate(self._units) for row in unit.rows}
        caps = [
            (Counter(unit_of[key] for key in rule.keys if key in unit_of), most)
            for rule in self._wanted.section.hard_rules
            if (most := rule.kind.most_in_a_team) is not None
        ]
        team_names = Counter(n for n, unit in enumerate(self._units) if unit.team)
        return [(counts, most) for counts, most in (*caps, (team_names, 1)) if counts]

    def _require_units_placed(self) -> None:
        for n in range(len(self._units)):
            self._program.require({s.takes[n]: 1 for s in self._slots if n in s.takes}, 1, 1)

    def _require_full_teams(self) -> None:
        """A project's students are as many as its seats. Fillers come from those who chose None."""
        heads: dict[str | None, dict[int, int]] = {None: dict.fromkeys(self._fillers.values(), -1)}
        for project, by_size in self.teams.items():
            heads[project] = {self._fillers[project]: 1} | {n: -size for size, n in by_size.items()}
        for works_on in self._works_on.values():
            for option, chosen in works_on.items():
                heads[option][chosen] = 1
        for slot in self._slots:
            for n, taken in slot.takes.items():
                heads[slot.project][taken] = len(self._units[n].rows)
        for terms in heads.values():
            self._program.require(terms, 0, 0)


def _units(wanted: Wanted) -> list[_Unit]:
    section = wanted.section
    row_of = {member.key: row for row, member in enumerate(section.members)}
    rules = [rule for rule in section.hard_rules if not row_of.keys().isdisjoint(rule.keys)]
    units = [
        _Unit(sorted(row_of[key] for key in bundle.keys), min(bundle.teams, default=None))
        for bundle in conflicts.bundles(rules)
    ]
    named = {row_of[key] for rule in rules for key in rule.keys if key in row_of}
    singles = named.difference(*(unit.rows for unit in units))
    unpinned = wanted.fixed.keys() - {unit.team for unit in units}
    return [
        *units,
        *(_Unit([row]) for row in sorted(singles)),
        *(_Unit([], team) for team in sorted(unpinned)),
    ]
