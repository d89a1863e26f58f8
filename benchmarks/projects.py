"""Projects by ranked preference, through the whole product."""

import csv
import time
from collections import Counter
from typing import NamedTuple

import numpy as np

from benchmarks import instances
from benchmarks.product import scratch
from benchmarks.timing import Rows, apart, megabytes, warm_up
from teamloom.planning.projects.ranks import UNRANKED, rank
from teamloom_solver import evaluate
from tests.support import classes

TEAM_SIZE = 4
WEIGHTS = (0.1, 0.3, 1.0, 3.0, 100.0)
_RANDOM_GROUPINGS = 20


class _Course(NamedTuple):
    places: dict[str, int]
    rankings: list[list[str]]


def by_ranking() -> Rows:
    """Real rankings at several weights, and large classes with a few very popular projects."""
    real = _real()
    cases = [("Real, 416", real, weight) for weight in WEIGHTS]
    cases.append(("2,000 rank 10 of 200", _synthetic(2000, projects=200, ranked=10), 1.0))
    cases.append(("2,000 rank all 40", _synthetic(2000, projects=40, ranked=40), 1.0))
    yield (
        "Students",
        "Weight",
        "Mean rank",
        "Worst",
        "Unranked",
        "SS_B",
        "Random teams",
        "Time",
        "Peak memory",
    )
    for name, course, weight in cases:
        yield name, f"{weight:g}", *apart(_measured, course, weight)


def _real() -> _Course:
    def column(file: str, header: str) -> list[str]:
        return [row[header] for row in csv.DictReader(instances.find(file).read_text().split("\n"))]

    places = Counter(f"Topic {topic}" for topic in column("sdu2016-teams.csv", "topic"))
    rankings = column("sdu2016-students.csv", "ranking")
    return _Course(places, [[f"Topic {topic}" for topic in one.split()] for one in rankings])


def _synthetic(students: int, projects: int, ranked: int) -> _Course:
    """A project's popularity is 1 / its number, and there are a fifth more places than teams."""
    random, names = np.random.default_rng(0), [f"Topic {n + 1}" for n in range(projects)]
    popularity = 1 / np.arange(1, projects + 1)
    shares = popularity / popularity.sum()
    return _Course(
        dict.fromkeys(names, round(1.2 * students / TEAM_SIZE / projects)),
        [random.choice(names, ranked, replace=False, p=shares).tolist() for _ in range(students)],
    )


def _measured(course: _Course, weight: float) -> list[object]:
    scores = instances.load("n2000.csv")[: len(course.rankings)]
    rows = [
        [*classes.who(n), *scores[n].tolist(), "; ".join(ranking)]
        for n, ranking in enumerate(course.rankings)
    ]
    warm_up(has_preferences=True)
    with scratch():
        listed = [("Project", "Teams"), *course.places.items()]
        classes.write_xlsx("class.xlsx", [[*classes.HEADER, "Ranking"], *rows], Projects=listed)
        began = time.perf_counter()
        settings = {"ranking": "Ranking", "weight": weight}
        teams = classes.run(team_size=TEAM_SIZE, projects=settings).plan.teams
        seconds = time.perf_counter() - began
    seated = [(n, member.student) for n, team in enumerate(teams) for member in team.members]
    ranks = np.array([rank(student, teams[n].project) for n, student in seated])
    ranked, numbers = ranks[ranks != UNRANKED], np.array([n for n, _ in seated])
    in_order, random = np.array([student.scores for _, student in seated]), np.random.default_rng(0)
    by_chance = [evaluate(in_order, random.permutation(numbers)) for _ in range(_RANDOM_GROUPINGS)]
    return [
        f"{ranked.mean():.3f}",
        int(ranked.max()),
        len(ranks) - len(ranked),
        f"{evaluate(in_order, numbers).ss_between:,.0f}",
        f"{np.mean([one.ss_between for one in by_chance]):,.0f}",
        f"{seconds:.0f} s",
        f"{megabytes()} MB",
    ]
