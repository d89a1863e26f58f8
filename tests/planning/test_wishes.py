from datetime import date
from unittest import mock

import pytest

from teamloom.model.codes import Code
from teamloom.planning import sections
from tests.support.classes import HEADER, findings, response, team_of, who

RULES = {"friends": "With", "avoid": "Not with"}
ANNOUNCED = {"rules": RULES, "announce": date(2027, 1, 15), "team_size": 4}


def form(students, friends=None, avoid=None):
    def cell(wishes, n):
        return ", ".join(who(other)[1] for other in (wishes or {}).get(n, ()))

    rows = ([*response(n), cell(friends, n), cell(avoid, n)] for n in students)
    return [[*HEADER, "With", "Not with"], *rows]


def mates(teams, student):
    return [other for other in teams if teams[other] == teams[student] and other != student]


def test_wishes_from_settings_are_granted_counted_and_kept_from_students(book):
    friends = {0: [1], 1: [0], 2: [3], 4: [5]}
    book.start(form(range(12), friends, avoid={5: [4]}))
    plain = book.run(team_size=4).analysis.typical_gap
    book.set_settings({"rules.friends": "With", "rules.avoid": "Not with"})
    outcome = book.run(team_size=4)
    teams = team_of(outcome)
    assert [teams[n] == teams[n + 1] for n in (0, 2, 4)] == [True, True, False]
    balance = book.text("Balance")
    assert "3 of 4 wishes granted, with 1 of 1 mutual pair. With a friend: 3 of 4" in balance
    assert "People to avoid 1 of 1 wish granted." in balance
    assert f"{outcome.analysis.typical_gap:.2f} points. Without any wishes" in balance
    assert f"it would have been {plain:.2f}." in balance
    assert "beam search" not in balance
    assert "Student 0" not in balance
    assert "wish" not in book.text("Team sheets").lower()
    with mock.patch.object(sections, "solve", side_effect=AssertionError):
        assert book.run(team_size=4).plan.history == outcome.plan.history


@pytest.mark.parametrize(
    ("size", "friends", "together"),
    [
        # A mutual pair, rather than the two one-sided wishes for them.
        (2, {0: [1], 1: [0], 2: [0], 3: [1]}, [0, 1]),
        # The first wish of 3, rather than the second wishes of 1 and 2.
        (3, {0: [1], 1: [0, 2], 3: [1], 2: [4, 1], 4: [2]}, [0, 1, 3]),
        (3, {0: [1, 2], 1: [0], 3: [2], 4: [3]}, [2, 3, 4]),
    ],
)
def test_which_wishes_come_first(excel, size, friends, together):
    excel.start(form(range(12), friends))
    teams = team_of(excel.run(team_size=size, rules=RULES))
    assert len({teams[n] for n in together}) == 1


def test_an_impossible_avoidance_stops_nothing_and_only_attention_says_whose(excel):
    excel.start(form(range(8), avoid={0: range(1, 8)}))
    outcome = excel.run(team_size=4, rules={"avoid": "Not with"})
    assert [one.code for one in findings(outcome, "Wish")] == [Code.AVOIDANCE_NOT_MET] * 3
    assert "4 of 7 wishes granted" in excel.text("Balance")
    assert "Not met" not in excel.text("Balance")


def test_a_draft_follows_the_wishes_but_not_their_spelling(excel):
    def fingerprint(cell):
        rows = form(range(8))
        rows[1][-2] = cell
        excel.put("Responses", rows)
        return excel.run(rules=RULES).plan.history.fingerprint

    excel.start(form(range(8)))
    assert fingerprint(who(1)[1]) == fingerprint(who(1)[2]) != fingerprint(who(2)[1])


def test_after_the_announcement_only_newcomers_are_placed_by_wishes(excel):
    excel.start(form(range(16)))
    before = team_of(excel.run(**ANNOUNCED))
    stranger = next(n for n in before if before[n] != before[0])
    friends, avoid = {0: [stranger], 20: [0], 21: [stranger]}, {1: mates(before, 1)[:1]}
    excel.put("Responses", form([*range(16), 20, 21], friends, avoid))
    after = team_of(excel.run(**ANNOUNCED, max_moves=0))
    assert after == {**before, 20: before[0], 21: before[stranger]}


def test_a_wish_for_a_leaver_needs_no_action_and_passes_to_nobody_else(excel):
    rows = form(range(12), avoid={10: [11]})
    name = HEADER.index("Name")
    rows[1][name], rows[2][name], rows[3][name] = "Ana Reis", "Ana Maria Reis", "Rui Lima"
    for row, wish in enumerate(["Ana Reis", "Reis, Ana", who(0)[2], "Ana", "Rui"], start=4):
        rows[row][-2] = wish
    excel.start(rows)
    excel.run(**ANNOUNCED)
    excel.put("Responses", [rows[0], *rows[2:]])
    outcome = excel.run(**ANNOUNCED)
    assert len(findings(outcome, "Wish for a leaver")) == 3
    assert [one.code for one in findings(outcome, "Wish")] == [Code.WISH_AMBIGUOUS]
    assert [len(one.friends) for one in outcome.cohort.students if one.friends] == [1]


def test_optional_moves_are_not_spent_on_wishes(excel):
    def alike(rows):
        return [rows[0], *([*row[:3], *response(0)[3:], *row[-2:]] for row in rows[1:])]

    excel.start(alike(form(range(16))))
    before = team_of(excel.run(**ANNOUNCED))
    friends = {n: [next(m for m in before if before[m] != before[n])] for n in before}
    excel.put("Responses", alike(form(range(17), friends, {0: mates(before, 0)})))
    assert team_of(excel.run(**ANNOUNCED, max_moves=4)).items() >= before.items()


@pytest.mark.parametrize("kind", ["friends", "avoid"])
def test_no_suggested_swap_breaks_a_wish(excel, kind):
    excel.start(form(range(16)))
    teams = team_of(excel.run(**ANNOUNCED))

    def with_new_answers(**wishes):
        rows = form(range(16), **wishes)
        for n, row in enumerate(rows[1:]):
            row[3:11] = response(100 + n)[3:]
        excel.put("Responses", rows)
        return excel.run(**ANNOUNCED).plan.suggestions

    best = with_new_answers()[0].offer
    one, other = (int(name[-3:]) for name in (best.row.first_student, best.row.second_student))
    wish = {mates(teams, one)[0]: [one if kind == "friends" else other]}
    assert best.keys not in [some.offer.keys for some in with_new_answers(**{kind: wish})]
