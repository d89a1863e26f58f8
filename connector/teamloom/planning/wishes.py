"""The config's rules, which are met as far as possible, in the solver's terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from teamloom.config.course import FreeSlots, Rules
from teamloom.intake import cells
from teamloom.intake.model import Notice, Student, about
from teamloom.intake.traits import SLOT_SEPARATOR
from teamloom.wording import counted, listed, quoted
from teamloom_solver import Rule
from teamloom_solver.arrays import Floats

# A number is balanced in a team whose mean is this many standard deviations from the class's.
BALANCED_WITHIN = 0.25


@dataclass(frozen=True)
class Wish:
    """A rule for one section, and the reason if its numbers make it impossible."""

    title: str
    rule: Rule
    impossible: str = ""


def wishes(rules: Rules, students: Sequence[Student]) -> Iterator[Wish]:
    """Translate the rules that count students."""
    for column in rules.spread:
        yield Wish(f"Spread {column} evenly", Rule(_categories(students, column), even=True))
    for column in rules.never_alone:
        categories = _categories(students, column)
        alone = [quoted(students[rows[0]].traits[column]) for rows in categories if len(rows) == 1]
        reason = f"That is impossible, as only one student has {listed(alone)}." if alone else ""
        yield Wish(f"Nobody alone in {column}", Rule(categories, at_least=2, or_none=True), reason)
    for column in rules.earlier_teams:
        yield Wish(f"No two from the same {column}", Rule(_categories(students, column), at_most=1))
    if rules.free_slots:
        yield _free_slots(rules.free_slots, students)


def standardised(students: Sequence[Student], column: str) -> Floats:
    """A column of numbers in standard deviations from its mean; NaN where there is none."""
    written = [student.traits.get(column, "") for student in students]
    values = np.array([cells.number(t) if cells.is_number(t) else np.nan for t in written], float)
    known = values[~np.isnan(values)]
    return (values - known.mean()) / (known.std() or 1) if len(known) else values


def gaps(rules: Rules, students: Sequence[Student]) -> Iterator[Notice]:
    """Say where the columns of rules hold nothing usable."""
    for column in rules.balance:
        for student in students:
            if column in student.traits and not cells.is_number(student.traits[column]):
                what = f"{column} is {quoted(student.traits[column])}, which is not a number."
                yield about(student.person, "Rule", what, "It counts as average until corrected.")
    slots = [rules.free_slots.column] if rules.free_slots else []
    for column in (*rules.spread, *rules.never_alone, *rules.earlier_teams, *rules.balance, *slots):
        if not any(column in student.traits for student in students):
            what = f"Nobody has a value for {column}, so the rule on it does nothing."
            yield Notice("Rule", "", what, "Fill in the column, or correct its name in the config.")


def _categories(students: Sequence[Student], column: str) -> list[list[int]]:
    rows = defaultdict(list)
    for row, student in enumerate(students):
        if column in student.traits:
            rows[cells.canonical(student.traits[column])].append(row)
    return list(rows.values())


def _free_slots(rule: FreeSlots, students: Sequence[Student]) -> Wish:
    """A slot is a category of those who are busy then. No answer counts as always free."""
    ticks = {
        row: set(student.traits[rule.column].split(SLOT_SEPARATOR))
        for row, student in enumerate(students)
        if rule.column in student.traits
    }
    seen = [slot.partition(": ") for slot in set().union(*ticks.values())]
    slots = sorted({f"{day}: {hour}" for day, _, _ in seen for _, _, hour in seen})
    ticked_if_busy = rule.ticked == "busy"
    busy = [
        [row for row, own in ticks.items() if (slot in own) == ticked_if_busy] for slot in slots
    ]
    short = [
        students[row].person.label
        for row, own in ticks.items()
        if (len(slots) - len(own) if ticked_if_busy else len(own)) < rule.at_least
    ]
    reason = f"That is impossible for {listed(short)}, with too few free slots." if short else ""
    solver_rule = Rule(busy, at_most=0, tolerance=max(len(slots) - rule.at_least, 0))
    return Wish(f"At least {counted(rule.at_least, 'shared free slot')}", solver_rule, reason)
