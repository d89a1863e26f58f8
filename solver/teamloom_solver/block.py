"""A block: some whole teams, copied out of the class for one search to work on.

A small class is a single block. A large one is dealt into new blocks every round,
which bounds memory, keeps the scan in the processor's cache and feeds every core.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from teamloom_solver import seating
from teamloom_solver.arrays import Floats, Int32s, Ints, Singles
from teamloom_solver.compiled import aligned, entry, padded
from teamloom_solver.costs import (
    count_rules,
    distance,
    dominance,
    moves,
    objective,
    preferences,
    variance,
)
from teamloom_solver.problem import NO_TEAM, Problem

FOREVER = 2**31 - 1

# Places in Block.weights. The first four are the tiers of the count rules.
HARD, SOFT, COVERAGE, VARIETY, MOVES, DOMINANCE = range(6)
# What must be met before balance counts, most important first.
TIERS = (HARD, MOVES, SOFT, COVERAGE)


class Block(NamedTuple):
    """What the kernels work on. Students and teams are numbered from zero."""

    seating: seating.Seating
    objective: objective.Table
    moves: moves.Table
    preferences: preferences.Table | None
    count_rules: count_rules.Table
    dominance: dominance.Table
    weights: Floats
    """The weight of each cost, against 1 for the objective."""
    twin_group: Int32s
    """Equal for twins: students with equal points."""
    barred_until: Int32s
    """The iteration at which a student may move again; FOREVER if fixed."""
    changes: Singles
    keys: Int32s
    """Scratch for the scan: the changes, and the same as sortable integers."""
    index_mask: int
    """The bits of a key that hold the partner."""
    random: Ints
    """One number: the state of the generator."""
    work: Ints
    """One number: the work done so far, in units of about a nanosecond."""


class Totals(NamedTuple):
    """A block's costs as they stand, without weights."""

    hard: int
    """Breaches of hard rules."""
    away: int
    """Students who are not in their starting team."""
    soft: int
    """Breaches of the other rules."""
    uncovered: int
    """Profiles in which no member is strong, over all teams, if coverage is asked for."""
    objective: float
    """With the cost of preferences."""
    pair_ends: int
    """A dominance pair has an end in each of its teams, which may be in different blocks."""
    unvaried: int
    """The misses of our own rule if it is priced, and not a tier; see ``Problem``."""


@dataclass(frozen=True)
class Subproblem:
    """A block, with the class's numbers for its students and teams."""

    block: Block
    students: Ints
    teams: Ints

    def paste(self, team_of: Int32s, assignment: Ints) -> None:
        """Write a seating of the block back into an assignment of the class."""
        assignment[self.students] = self.teams[team_of[: len(self.students)]]


def cut(
    problem: Problem, assignment: Ints, parts: Sequence[Ints], weights: Floats, seed: int
) -> Iterator[Subproblem]:
    """Copy each part, a list of teams, into a block. ``load`` it before use."""
    all_teams = np.concatenate(parts)
    place = np.argsort(all_teams)
    by_team = np.argsort(place[assignment], kind="stable")
    boxes = dominance.boxes_of(problem.ranks[by_team], problem.sizes[all_teams])
    boxes = np.vstack((boxes, problem.rival_boxes))
    away = (problem.home != NO_TEAM) & (problem.home != assignment)
    spare_moves = problem.max_moves - int(away.sum())
    build_objective = distance.build if problem.by_distance else variance.build

    team_start = student_start = 0
    for number, teams in enumerate(parts):
        sizes = problem.sizes[teams]
        students = by_team[student_start : student_start + sizes.sum()]
        home = problem.home[students]
        local_home = np.where(home == NO_TEAM, NO_TEAM, (place[home] - team_start) % len(place))
        # One block gets all the spare moves, since a swap needs two.
        allowance = int(away[students].sum()) + (spare_moves if number == 0 else 0)
        width = padded(len(students))
        points, answered = problem.points[students], problem.answered[students]
        twin_group, barred_until = np.zeros(width, np.int32), np.full(width, FOREVER, np.int32)
        twin_group[: len(students)] = problem.twin_group[students]
        barred_until[: len(students)] = problem.fixed[students] * FOREVER
        block = Block(
            seating=seating.build(sizes),
            objective=build_objective(points, answered, len(teams)),
            moves=moves.build(local_home, allowance, problem.move_cost),
            preferences=preferences.build(problem.preferences, students, teams),
            count_rules=count_rules.build(problem.count_rules, students, teams),
            dominance=dominance.build(problem.ranks[students], np.roll(boxes, -team_start, axis=0)),
            weights=weights,
            twin_group=twin_group,
            barred_until=barred_until,
            changes=aligned((width,), np.float32),
            keys=aligned((width,), np.int32),
            index_mask=2 ** width.bit_length() - 1,
            random=np.array([seed + number]),
            work=np.zeros(1, np.int64),
        )
        yield Subproblem(block, students, teams)
        team_start += len(teams)
        student_start += len(students)


@entry
def load(block: Block) -> None:
    """Fill in every table of a new block."""
    objective.load(block.objective, block.seating)
    moves.load(block.moves, block.seating)
    if block.preferences is not None:
        preferences.load(block.preferences, block.seating)
    count_rules.load(block.count_rules, block.seating)
    if block.weights[DOMINANCE]:
        dominance.load(block.dominance, block.seating)


def totals(block: Block) -> Totals:
    """Add up each cost of a loaded block."""
    breaches = count_rules.total(block.count_rules)
    return Totals(
        hard=breaches[HARD],
        away=moves.total(block.moves),
        soft=breaches[SOFT],
        uncovered=breaches[COVERAGE],
        objective=objective.total(block.objective) + preferences.total(block.preferences),
        pair_ends=dominance.total(block.dominance, block.seating),
        unvaried=breaches[VARIETY],
    )
