"""A part: some small teams of the class, reopened so that their seats can be filled again."""

from dataclasses import dataclass

import numpy as np

from teamloom_solver.arrays import Flags, Floats, Int16s, Int32s, Ints, sum_by_team
from teamloom_solver.clauses import keeps_together
from teamloom_solver.costs import count_rules, dominance
from teamloom_solver.problem import Problem


@dataclass(frozen=True)
class Part:
    """Students are those who give up their seats, longest point first. The others are held.

    Points are centred on the part's own mean, which changes its cost by a constant.
    """

    students: Ints
    points: Floats
    ranks: Int32s
    marks: Int16s
    """By student and category: 1 for its members."""
    twin_group: Ints
    """Equal for students who could take each other's seats to no effect."""

    teams: Ints
    seats: Ints
    """By team, as are the next five."""
    first_student: Ints
    """The first of the students who sit in it now."""
    answered: Ints
    """How many of its members answered, once it is filled."""
    held_points: Floats
    held_boxes: Int32s
    misses: Int16s
    """By team, category, and how many of its members take the free seats."""

    spare: Int16s
    """By category, as are the next two: the misses as the teams stand."""
    rule_of: Ints
    tolerance: Ints
    other_boxes: Int32s
    """Of every team outside the part."""


def held_students(problem: Problem) -> Flags:
    """Those who keep their seats while the others are chosen round them.

    Beside the fixed, they are students without scores, who would only multiply the candidates,
    and those who must be together, whom few candidates would unite.
    """
    rules = problem.count_rules
    is_bound = np.append(keeps_together(rules), False)[rules.categories].any(axis=1)
    held: Flags = problem.fixed | ~problem.answered | is_bound
    return held


def beyond_tolerance(problem: Problem, assignment: Ints) -> Flags:
    """Say for each team whether it breaks a rule with a tolerance. Quotas cannot allow that."""
    rules, teams = problem.count_rules, np.arange(len(problem.sizes))
    categories = np.flatnonzero(rules.tolerance[rules.rule_of] > 0)
    counts = _counts(_marks(rules, np.arange(len(assignment)), categories), assignment, len(teams))
    misses = rules.misses[rules.size_class[:, None], categories, counts]
    by_rule = np.zeros((len(rules.tolerance), len(teams)), np.int64)
    np.add.at(by_rule, rules.rule_of[categories], misses.T)
    return np.asarray((rules.tolerance < by_rule.T).any(axis=1))


def reopen(problem: Problem, assignment: Ints, teams: Ints, held: Flags) -> Part:
    """Copy some teams out of the class."""
    place = np.full(len(problem.sizes), -1)
    place[teams] = np.arange(len(teams))
    members = np.flatnonzero(place[assignment] >= 0)
    answered = problem.answered[members]
    points = problem.points[members]
    points[answered] -= points.sum(axis=0) / answered.sum()
    order = np.argsort(-np.square(points).sum(axis=1), kind="stable")
    members, points, answered = members[order], points[order], answered[order]
    team_of, stays = place[assignment[members]], held[members]

    rules = problem.count_rules
    categories = _at_stake(rules, members[~stays])
    tolerance = rules.tolerance[rules.rule_of[categories]]
    marks = _marks(rules, members, categories)
    tables = rules.misses[rules.size_class[teams]][:, categories]
    present = np.take_along_axis(tables, _counts(marks, team_of, len(teams))[..., None], axis=2)
    held_counts = _counts(marks[stays], team_of[stays], len(teams))
    seats = np.bincount(team_of[~stays], minlength=len(teams))
    totals = np.minimum(held_counts[..., None] + np.arange(seats.max() + 1), tables.shape[2] - 1)

    held_boxes = np.full((len(teams), problem.ranks.shape[1]), dominance.ABSENT, np.int32)
    np.maximum.at(held_boxes, team_of[stays], problem.ranks[members[stays]])
    boxes = dominance.boxes_of(problem.ranks[np.argsort(assignment)], problem.sizes)
    traits = np.column_stack((problem.twin_group[members], marks))[~stays]
    return Part(
        students=members[~stays],
        points=points[~stays],
        ranks=problem.ranks[members[~stays]],
        marks=marks[~stays],
        twin_group=np.unique(traits, axis=0, return_inverse=True)[1].ravel(),
        teams=teams,
        seats=seats,
        first_student=np.unique(team_of[~stays], return_index=True)[1],
        answered=np.bincount(team_of[answered], minlength=len(teams)),
        held_points=sum_by_team(points[stays], team_of[stays], len(teams)),
        held_boxes=held_boxes,
        misses=np.take_along_axis(tables, totals, axis=2).astype(np.int16),
        spare=np.where(tolerance > 0, 0, present.sum(axis=(0, 2))).astype(np.int16),
        rule_of=rules.rule_of[categories].astype(np.int64),
        tolerance=tolerance,
        other_boxes=np.vstack((boxes[place < 0], problem.rival_boxes)),
    )


def _at_stake(rules: count_rules.Catalogue, students: Ints) -> Ints:
    """The categories that these students are in, and all that share a tolerance."""
    has_member = np.isin(np.arange(len(rules.rule_of)), rules.categories[students])
    breaks_ties_only = rules.tier[rules.rule_of] == count_rules.VARIETY
    return np.flatnonzero((has_member & ~breaks_ties_only) | (rules.tolerance[rules.rule_of] > 0))


def _marks(rules: count_rules.Catalogue, students: Ints, categories: Ints) -> Int16s:
    marks: Flags = (rules.categories[students, :, None] == categories).any(axis=1)
    return marks.astype(np.int16)


def _counts(marks: Int16s, team_of: Ints, team_count: int) -> Ints:
    return sum_by_team(marks.astype(np.float64), team_of, team_count).astype(np.int64)
