"""Simulated terms, in which what happens depends on the seed alone, and never on the teams."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from tests.support.classes import HEADER, response, who

STUDENTS, SECTIONS = 200, ("A", "B", "C")
TOGETHER, APART = (0, 3), (1, 4)


@dataclass(frozen=True)
class Day:
    """The spreadsheet at the end of a day."""

    responses: list[list[object]]
    section_of: dict[int, str]
    hand_move: tuple[int, int] | None
    """A student, and the classmate to whose team the admin moves them."""

    @property
    def roster(self) -> list[list[object]]:
        """The rows of the roster."""
        return [[*HEADER[:3], "Section"], *([*who(n), s] for n, s in self.section_of.items())]


def days(seed: int) -> Iterator[Day]:
    """Endless days of late answers, second answers, adds, drops, section swaps and hand moves."""
    random = np.random.default_rng(seed)
    section_of = {n: SECTIONS[n % len(SECTIONS)] for n in range(STUDENTS)}
    departed: dict[int, str] = {}
    responses, answered, tied = [HEADER], set(), {*TOGETHER, *APART}

    def anyone(students: Collection[int]) -> int:
        return int(random.choice(sorted(students)))

    while True:
        yesterday = dict(section_of)
        silent = random.permutation(sorted(section_of.keys() - answered)).tolist()
        for student in (*silent[: len(silent) // 3 + 1], anyone(section_of)):
            responses.append([*who(student), *response(int(random.integers(10**9)))[3:]])
            answered.add(student)
        for _ in range(random.integers(3)):
            section_of[len(section_of) + len(departed)] = str(random.choice(SECTIONS))
        for _ in range(random.integers(4)):
            student = anyone(section_of.keys() - tied)
            departed[student] = section_of.pop(student)
        if random.random() < 0.3 and departed:
            section_of.update([departed.popitem()])
        if random.random() < 0.5:
            section_of[anyone(section_of.keys() - tied)] = str(random.choice(SECTIONS))
        student, host = anyone(section_of.keys() - tied), anyone(yesterday)
        is_moved = yesterday.get(student) == section_of[student] == yesterday[host]
        tied |= {student} if is_moved else set()
        yield Day(list(responses), dict(section_of), (student, host) if is_moved else None)
