"""Rules that count categories per team. Coverage of profiles is one of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Floats, Int32s, Ints
from teamloom_solver.compiled import inlined
from teamloom_solver.rules import Rule, category_rows, miss_table
from teamloom_solver.seating import Seating

# The tiers. VARIETY, the wish for many different strongest profiles, only breaks ties.
HARD, SOFT, COVERAGE, VARIETY = range(4)


class Catalogue(NamedTuple):
    """All rules of a class, flattened. Categories are numbered rule by rule."""

    categories: Int32s
    """For each student, their categories in rising order, padded with one past the last."""
    rule_of: Int32s
    misses: Int32s
    """By size class, category and count."""
    size_class: Ints
    tolerance: Ints
    tier: Ints


class Table(NamedTuple):
    """The counts in each team of a block."""

    catalogue: Catalogue
    counts: Int32s
    """By team and category."""
    missed: Ints
    """By team and rule: the misses, less the rule's tolerance."""
    breaches: Ints
    """By team and tier."""


def catalogue(rules: Sequence[Rule], own_rule: Rule, own_tier: int, sizes: Ints) -> Catalogue:
    """Flatten the caller's rules and our own, which is for coverage or for variety."""
    every_rule = [*rules, own_rule]
    distinct_sizes, size_class = np.unique(sizes, return_inverse=True)
    student_count = int(sizes.sum())
    by_student: list[list[int]] = [[] for _ in range(student_count)]
    rule_of: list[int] = []
    misses = []
    for number, rule in enumerate(every_rule):
        for rows in category_rows(rule, student_count):
            for row in rows:
                by_student[row].append(len(rule_of))
            rule_of.append(number)
            misses.append(miss_table(rule, len(rows), sizes, distinct_sizes))
    categories = np.full((student_count, max(map(len, by_student)) + 1), len(rule_of), np.int32)
    for row, own in enumerate(by_student):
        categories[row, : len(own)] = own
    return Catalogue(
        categories=categories,
        rule_of=np.array(rule_of, np.int32),
        misses=np.stack(misses, axis=1).astype(np.int32),
        size_class=size_class,
        tolerance=np.array([rule.tolerance for rule in every_rule]),
        tier=np.array([HARD if rule.hard else SOFT for rule in rules] + [own_tier]),
    )


def build(whole: Catalogue, students: Ints, teams: Ints) -> Table:
    """Allocate the table."""
    return Table(
        whole._replace(categories=whole.categories[students], size_class=whole.size_class[teams]),
        np.zeros((len(teams), len(whole.rule_of)), np.int32),
        np.zeros((len(teams), len(whole.tier)), np.int64),
        np.zeros((len(teams), VARIETY + 1), np.int64),
    )


def of_class(rules: Catalogue, teams: Ints) -> Table:
    """The table of a whole class, filled in without a kernel."""
    table = build(rules, np.arange(len(teams)), np.arange(len(rules.size_class)))
    students, places = np.nonzero(rules.categories < len(rules.rule_of))
    np.add.at(table.counts, (teams[students], rules.categories[students, places]), 1)
    misses = rules.misses[rules.size_class[:, None], np.arange(len(rules.rule_of)), table.counts]
    table.missed[:] = -rules.tolerance
    np.add.at(table.missed.T, rules.rule_of, misses.T)
    np.add.at(table.breaches.T, rules.tier, np.maximum(table.missed, 0).T)
    return table


@inlined
def load(table: Table, seating: Seating) -> None:
    """Fill in the table from the seating."""
    rules = table.catalogue
    for team in range(len(table.counts)):
        for category in range(len(rules.rule_of)):
            empty = rules.misses[rules.size_class[team], category, 0]
            table.missed[team, rules.rule_of[category]] += empty
        for rule in range(len(rules.tier)):
            table.missed[team, rule] -= rules.tolerance[rule]
            table.breaches[team, rules.tier[rule]] += max(table.missed[team, rule], 0)
    for i in seating.members:
        count(table, seating.team_of[i], i, 1)


@inlined
def change(
    table: Table, team_of: Int32s | Ints, i: int, j: int, weights: Floats, by_team: Floats | None
) -> float:
    """What swapping ``i`` and ``j`` would add, with a weight for each tier.

    ``by_team`` is a further weight for each team and rule. None is compiled away.
    """
    rules, counts, missed = table.catalogue, table.counts, table.missed
    a, b = np.uint32(team_of[i]), np.uint32(team_of[j])
    misses_a, misses_b = rules.misses[rules.size_class[a]], rules.misses[rules.size_class[b]]
    of_i, of_j, end = rules.categories[i], rules.categories[j], len(rules.rule_of)
    cost = 0.0
    next_i = next_j = more_a = more_b = 0
    category = min(of_i[0], of_j[0])
    # Walk both students' categories in step, settling each rule as it ends.
    while category < end:
        leaves, joins = int(of_i[next_i] == category), int(of_j[next_j] == category)
        in_a, in_b = counts[a, category], counts[b, category]
        more_a += misses_a[category, in_a + joins - leaves] - misses_a[category, in_a]
        more_b += misses_b[category, in_b + leaves - joins] - misses_b[category, in_b]
        next_i += leaves
        next_j += joins
        rule, category = rules.rule_of[category], min(of_i[next_i], of_j[next_j])
        if category == end or rules.rule_of[category] != rule:
            added_a = max(missed[a, rule] + more_a, 0) - max(missed[a, rule], 0)
            added_b = max(missed[b, rule] + more_b, 0) - max(missed[b, rule], 0)
            if by_team is None:
                added = added_a + added_b
            else:
                added = by_team[a, rule] * added_a + by_team[b, rule] * added_b
            cost += added * weights[rules.tier[rule]]
            more_a = more_b = 0
    return cost


@inlined
def apply(table: Table, seating: Seating, i: int, j: int) -> None:
    """Catch up with a swap."""
    for sign in (-1, 1):
        for student, other in ((i, j), (j, i)):
            count(table, seating.team_of[other if sign < 0 else student], student, sign)


def total(table: Table) -> list[int]:
    """The breaches of each tier."""
    return [int(breaches) for breaches in table.breaches.sum(axis=0)]


@inlined
def count(table: Table, team: int, student: int, sign: int) -> None:
    """Count a student into a team, or with a sign of -1 out of it."""
    rules = table.catalogue
    misses = rules.misses[rules.size_class[team]]
    for category in rules.categories[student]:
        if category == len(rules.rule_of):
            break
        rule, held = rules.rule_of[category], table.counts[team, category]
        before = table.missed[team, rule]
        after = before + misses[category, held + sign] - misses[category, held]
        table.counts[team, category] = held + sign
        table.missed[team, rule] = after
        table.breaches[team, rules.tier[rule]] += max(after, 0) - max(before, 0)
