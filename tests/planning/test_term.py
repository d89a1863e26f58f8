"""Whole terms. ``Term.night`` checks the tabs after each run, and the moves by an exact search."""

import numpy as np
import pytest

from tests.support.exact import Seating
from tests.support.term import Term
from tests.support.term_acts import RandomTerm

SEEDS = [("excel", 1), ("google", 18), ("google", 25)]


@pytest.mark.full_save
@pytest.mark.parametrize(("backend", "seed"), SEEDS)
def test_a_random_term(request, backend, seed):
    term = RandomTerm(request.getfixturevalue(backend), seed, nights=14).play()
    assert term.tally["nights"] == 14


def test_busy_days_of_sixty_students_in_three_sections(excel):
    term, random = Term(excel, 60, "ABC", 2, announce_after=2), np.random.default_rng(2027)
    for _ in range(4):
        term.busy_day(random)
        assert term.night()
    assert len(term.moves) == 2


@pytest.mark.parametrize(
    ("teams", "rules", "fewest"),
    [
        ("AAABBB", {}, 0),
        ("AAAABB", {}, 1),
        ("AAAABB-", {}, 0),
        ("AAAAAA", {}, 3),
        ("AAABBBC", {}, 1),
        ("AAAABBBBC", {"pins": {8: "C"}}, 2),
        ("AAABBB", {"together": [{0, 3}]}, 2),
        ("AAAABBB", {"apart": [{0, 1}]}, 1),
        ("AAABBB", {"apart": [{0, 1, 2}]}, None),
        ("AAABB", {}, None),
    ],
)
def test_the_exact_search_on_teams_of_three_to_four(teams, rules, fewest):
    homes = {n: None if team == "-" else team for n, team in enumerate(teams)}
    assert Seating(homes, 3, 4, **rules).fewest_moves() == fewest
