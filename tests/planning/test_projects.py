"""Choosing projects and teams together, and keeping them once they are announced."""

from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from teamloom.model.codes import Code
from teamloom.model.run_record import Status
from teamloom.planning.projects import program
from teamloom.planning.projects.ranks import UNRANKED, rank
from teamloom.support.errors import InputError
from tests.support import classes

ANNOUNCED = {"announce": "2027-01-01"}
STRICT = {"ranking": "Ranking", "weight": 1000}
NAMES = {"A": "Apiary", "B": "Bridge", "C": "Canal", "D": "Dam", "E": "Engine"}


def write(rankings, places, rules=(), sections=None):
    """Rankings and places go by initials. A student's number is their position, or their key."""
    by_number = rankings if isinstance(rankings, dict) else dict(enumerate(rankings))
    rows = [[*classes.HEADER, "Ranking", *(["Section"] if sections else [])]]
    for n, ranking in by_number.items():
        cell = "; ".join(NAMES[initial] for initial in ranking)
        rows.append([*classes.response(n), cell, *([sections[n]] if sections else [])])
    tabs = {
        "Responses": rows,
        "Projects": [["Project", "Teams"], *([NAMES[p], n] for p, n in Counter(places).items())],
        "Team rules": [["Rule", "Team", "Student", "Student"], *rules],
    }
    try:
        with classes.editing() as book:
            for name in ("Responses", "Projects"):
                classes.fill(book[name], tabs[name])
    except FileNotFoundError:
        classes.write_xlsx("class.xlsx", **tabs)


def run(**settings):
    return classes.run(**{"team_size": 3, "projects": STRICT} | settings)


def projects(outcome):
    """The initial of each student's project, in the order of their numbers."""
    seats = ((m.identity.id, team.project) for team in outcome.plan.teams for m in team.members)
    return "".join((project or "-")[0] for _, project in sorted(seats))


def codes(outcome):
    return {finding.code for finding in outcome.plan.findings}


def test_the_worst_off_come_before_the_mean():
    """Apiary and Bridge would give seven first choices and a third."""
    write(["AC", "AC", "AC", "CDA", *["BD"] * 4], "ABCD")
    assert projects(run(team_size=4)) == "CCCCBBBB"


@pytest.mark.parametrize("seed", range(6))
def test_a_heavy_weight_gives_the_ranks_of_an_exhaustive_search(seed):
    random = np.random.default_rng(seed)
    rankings = ["".join(random.permutation([*"ABCD"])[: random.integers(5)]) for _ in range(8)]
    write(
        rankings, "AABCD", [["together", None, "00000", "00001"], ["apart", None, "00002", "00003"]]
    )
    plan = run(team_size=4).plan
    students = sorted((member.student for member in plan.members), key=lambda one: one.identity.id)

    def merit(ranks):
        ranked = [one for one in ranks if one != UNRANKED]
        return len(ranks) - len(ranked), max(ranked), sum(ranked)

    best = min(
        merit([rank(one, NAMES[p if n in rows else q]) for n, one in enumerate(students)])
        for rows in combinations(range(8), 4)
        if (0 in rows) == (1 in rows) and (2 in rows) != (3 in rows)
        for p, q in combinations("AABCD", 2)
    )
    assert merit([rank(m.student, t.project) for t in plan.teams for m in t.members]) == best


def test_sections_share_a_projects_places():
    write(["AB"] * 3 + ["ACB"] * 3, "AB", sections="XXXYYY")
    with classes.editing() as book:
        book["Projects"].append(["Canal", 0])
    assert projects(run()) == "BBBAAA"


def test_hard_rules_can_make_the_sizes_uneven():
    rules = [["together", None, "00000", f"0000{n}"] for n in (1, 2, 3)]
    write(["AB"] * 4 + ["BA"] * 2, "AB", rules)
    assert projects(run()) == "AAAABB"


def test_students_pinned_to_different_teams_stay_apart():
    rules = [["pin", "Owls", "00000"], ["pin", "Larks", "00001"]]
    write(["AB", "ACB", "AB", "BA", "BA", "AB"], "AB", rules)
    with classes.editing() as book:
        book["Projects"].append(["Canal", 0])
    outcome = run()
    assert projects(outcome) == "BAABBA"
    assert {team.name: team.project for team in outcome.plan.teams} == {
        "Larks": "Apiary",
        "Owls": "Bridge",
    }


def test_too_few_places_stop_the_run():
    write(["AB"] * 9, "AB")
    with pytest.raises(InputError, match=r"Projects.*take 2 teams in all, but the class forms 3"):
        run()


def test_a_draft_follows_the_rankings_and_a_restore_brings_its_projects_back():
    write(["AC"] * 3 + ["B"] * 3, "ABC")
    assert projects(run()) == "AAABBB"
    write(["CA"] * 3 + ["B"] * 3, "ABC")
    assert projects(run()) == "CCCBBB"
    assert projects(run(options={"restore": 1})) == "AAABBB"


def test_announced_teams_outlast_changed_rankings_and_projects():
    write(["A"] * 6 + ["B"] * 3, "AAB")
    before = classes.team_of(run(**ANNOUNCED))
    write(["CA"] * 9, "ACCC")
    outcome = run(**ANNOUNCED)
    assert (classes.team_of(outcome), projects(outcome)) == (before, "AAAAAABBB")
    assert codes(outcome) >= {Code.PROJECT_GONE, Code.PROJECT_OVERFULL}


def test_newcomers_go_by_their_ranking_where_there_is_room():
    """Bridge is the smallest team, and Apiary has one free seat."""
    rankings = dict(enumerate("AAABBBCCC"))
    write(rankings, "ABC")
    run(**ANNOUNCED)
    del rankings[5]
    write(rankings | {10: "ACB", 11: "A"}, "ABC")
    assert projects(run(**ANNOUNCED, max_moves=3)) == "AAABBCCCCA"


def test_a_new_team_gets_a_free_place_or_is_flagged():
    write("AAABBB", "ABCD")
    run(**ANNOUNCED)
    write("AAABBBDDD", "ABCD")
    assert projects(run(**ANNOUNCED)) == "AAABBBDDD"
    write("AAABBBDDDAAAA", "ABD")
    assert Code.NO_PROJECT_LEFT in codes(run(**ANNOUNCED))


def test_projects_switched_on_late_go_to_the_teams_as_they_stand():
    write([""] * 6, "AB")
    before = classes.team_of(classes.run(team_size=3, **ANNOUNCED))
    write(["BA" if before[n] == before[0] else "AB" for n in range(6)], "AB")
    outcome = run(**ANNOUNCED)
    assert classes.team_of(outcome) == before
    assert projects(outcome) == "".join("AB"[before[n] == before[0]] for n in range(6))
    assert Code.PROJECTS_ADDED in codes(outcome) - codes(run(**ANNOUNCED))


def test_no_swap_is_suggested_that_costs_a_student_their_project():
    write("AAABBBCCCDDD", "ABCD")
    assert run(**ANNOUNCED).plan.suggestions == ()
    assert classes.run(team_size=3, **ANNOUNCED).plan.suggestions


def test_ranks_that_may_not_be_the_best_are_flagged(monkeypatch):
    random = np.random.default_rng(0)
    rankings = ["".join(random.permutation([*"ABCDE"])[:3]) for _ in range(23)]
    write(rankings, "AABBCCDDEE", [["apart", None, f"{n:05d}", f"{n + 1:05d}"] for n in range(12)])
    assert Code.RANKS_CUT_SHORT not in codes(run(team_size=4, options={"dry_run": True}))
    monkeypatch.setattr(program, "_MOST_CHECKS", 0)
    assert Code.RANKS_CUT_SHORT in codes(run(team_size=4))
    assert run(team_size=4).status == Status.UNCHANGED


def test_a_project_set_by_hand_outlasts_a_regrouping():
    write(["AC"] * 3 + ["B"] * 3, "ABC")
    team = classes.team_of(run())[0]
    with classes.editing() as book:
        header, *rows = book["Teams"].iter_rows()
        column = [cell.value for cell in header].index("Project")
        for row in (row for row in rows if row[column].value == "Apiary"):
            row[column].value = "Canal"
    outcome = run(options={"regroup": True})
    assert projects(outcome) == "CCCBBB"
    assert outcome.plan.history.fixed_projects == {team}
