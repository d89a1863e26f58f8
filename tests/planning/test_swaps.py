"""Suggested swaps: what is offered, and what becomes of the admin's answers."""

import itertools

import numpy as np
import pytest

from teamloom.model.changes import Reason
from teamloom.model.codes import Code
from teamloom.support.errors import InputError
from teamloom_solver import evaluate
from tests.support import classes
from tests.support.classes import HEADER, findings, groups, response, team_of
from tests.support.server import DROP

TAB, TOP, ACCEPT = "Suggested swaps", 5, 5
SETTINGS = {"announce": "2027-01-01", "freeze": "2027-03-01", "team_size": 4}
FROZEN = "2027-03-01"


class Course:
    """Teams that were announced before anyone answered, and so are as good as random."""

    def __init__(self, book, count=24, columns=None, **settings):
        self.book, self.columns, self.settings = book, columns or {}, SETTINGS | settings
        book.start([HEADER])
        self.enrol(range(count), answered=False)
        self.run()
        self.enrol(range(count))
        self.first = self.run()
        self.before = team_of(self.first)

    def enrol(self, students, answered=True):
        rows = [[*classes.who(n), *(value(n) for value in self.columns.values())] for n in students]
        self.book.put("Roster", [[*HEADER[:3], *self.columns], *rows])
        self.book.put("Responses", [HEADER, *(response(n) for n in students if answered)])

    def run(self, **settings):
        return self.book.run(**{"roster": "Roster"} | self.settings | settings)

    def rows(self):
        return [[*row, None][:6] for row in self.book.rows(TAB)[TOP:]]

    def write(self, rows):
        self.book.put(TAB, [*self.book.rows(TAB)[:TOP], *rows])

    def answer(self, *entries):
        """Fill in Accept from the top, and return the pair of students in each row."""
        rows = self.rows()
        for row, entry in zip(rows, entries, strict=False):
            row[ACCEPT] = entry
        self.write(rows)
        return [(int(row[0][-3:]), int(row[2][-3:])) for row in rows]


def swapped(teams, *pairs):
    return teams | {a: teams[b] for pair in pairs for a, b in (pair, pair[::-1])}


def refusals(outcome):
    return [finding.code for finding in findings(outcome, "Not swapped")]


def measures(teams):
    numbers = np.unique(list(teams.values()), return_inverse=True)[1]
    return evaluate([response(n)[3:] for n in teams], numbers)


@pytest.mark.full_save
def test_an_accepted_swap_is_made_once_and_gains_what_it_said(book):
    course = Course(book)
    assert len(findings(course.first, "Swaps")) == book.text("Attention").count(TAB) == 1
    assert course.run().status == "unchanged"
    stated = course.rows()[1][4]
    pair = course.answer(None, "Sim")[1]
    assert course.run(options={"dry_run": True}).status == "dry-run"
    done = course.run()
    assert team_of(done) == swapped(course.before, pair)
    gain = 1 - (measures(team_of(done)).ss_between / measures(course.before).ss_between) ** 0.5
    assert f"the whole class's by {gain:.0%}." in stated
    assert book.text("Changes").count("A suggested swap was accepted") == 2
    assert not any(row[ACCEPT] for row in course.rows())
    assert not any(row["Pinned"] for row in book.records("Teams"))
    assert course.run().status == "unchanged"


def test_any_subset_keeps_sections_rules_and_dominance_and_adds_up(excel):
    columns = {
        "Section": lambda n: "AB"[n % 2],
        "Gender": lambda n: "FMM"[n % 3],
        "Grade": lambda n: n * 7 % 11,
    }
    rules = {"never_alone": ["Gender"], "balance": {"Grade": 1}}
    course = Course(excel, 80, columns, rules=rules)
    (a, b), (c, _), (d, _), *_ = course.answer()
    mate = next(n for n in groups(course.before)[course.before[b]] if n != b)
    partner = next(n for n in groups(course.before)[course.before[d]] if n != d)
    excel.set_rules(("apart", [a, mate]), ("together", [d, partner]))
    excel.edit_teams({c: {"Pinned": "yes"}})
    offered = course.run()
    pairs, gains = course.answer(), [one.share_of_class for one in offered.plan.suggestions]
    assert len(pairs) >= 3
    assert gains == sorted(gains, reverse=True)
    assert all(n % 2 == m % 2 and c not in (n, m) for n, m in pairs)
    old = measures(course.before)
    for chosen in itertools.product((0, 1), repeat=len(pairs)):
        teams = swapped(course.before, *itertools.compress(pairs, chosen))
        assert teams[a] != teams[mate]
        assert teams[d] == teams[partner]
        new = measures(teams)
        assert 1 - new.ss_between / old.ss_between == pytest.approx(np.dot(gains, chosen), abs=1e-3)
        assert new.dominance_pairs <= old.dominance_pairs
        assert new.complete_teams >= old.complete_teams
    course.answer(*["yes"] * len(pairs))
    done = course.run()
    assert team_of(done) == swapped(course.before, *pairs)
    for was, now in zip(offered.plan.checks, done.plan.checks, strict=True):
        assert now.broken_in <= was.broken_in


@pytest.mark.parametrize("profiles", [["CO", "SH"], ["PL", "ME", "TW"]])
def test_no_subset_adds_dominance_where_it_is_common(excel, profiles):
    course = Course(excel, 60, profiles=profiles, rescale=False)
    scores, pairs = [member.student.scores for member in course.first.plan.members], course.answer()
    assert len(pairs) > 1
    counts = []
    for chosen in itertools.product((0, 1), repeat=len(pairs)):
        teams = swapped(course.before, *itertools.compress(pairs, chosen))
        counts.append(evaluate(scores, [int(team[-2:]) for team in teams.values()]).dominance_pairs)
    assert max(counts) == counts[0]


def test_the_tab_comes_with_the_announcement_and_suggests_nothing_trivial(book):
    book.start(classes.responses(24))
    book.run(on="2026-12-31", **SETTINGS)
    assert TAB not in dict(book.tabs())
    assert findings(book.run(**SETTINGS), "Swaps") == []
    assert "No swap would improve" in book.text(TAB)


def test_held_teams_get_suggestions(excel):
    excel.start(classes.responses(24))
    excel.run()
    excel.run(options={"restore": 1})
    assert TAB in dict(excel.tabs())


def test_a_swap_is_no_optional_move_and_no_optional_move_undoes_it(excel):
    course = Course(excel)
    pair = course.answer("yes")[0]
    course.enrol(range(25))
    reasons = [change.reason for change in course.run(max_moves=2).plan.changes]
    assert (reasons.count(Reason.SWAP_ACCEPTED), reasons.count(Reason.EVENING_OUT)) == (2, 2)
    # With these answers, the two are better off where they were.
    course.enrol(range(26))
    answers = {pair[0]: response(pair[1])[3:], pair[1]: response(pair[0])[3:]}
    rows = ([*classes.who(n), *answers.get(n, response(n)[3:])] for n in range(26))
    excel.put("Responses", [HEADER, *rows])
    later = team_of(course.run(on="2027-02-02", max_moves=26))
    assert [later[n] for n in pair] == [course.before[n] for n in reversed(pair)]


def test_no_stays_and_quiets_attention_until_it_is_cleared(book):
    course = Course(book)
    count = len(course.answer(*["no"] * 5))
    assert findings(course.run(), "Swaps") == []
    assert [row[ACCEPT] for row in course.rows()] == ["no"] * count
    assert course.run().status == "unchanged"
    course.answer(None)
    assert "1 swap would" in findings(course.run(), "Swaps")[0].what


def test_an_unclear_entry_is_reported_and_kept_in_changes(book):
    course = Course(book)
    course.answer("ask Ana")
    outcome = course.run()
    assert (refusals(outcome), team_of(outcome)) == ([Code.SWAP_UNCLEAR], course.before)
    assert "ask Ana" in book.text("Attention")
    assert "ask Ana" in book.text("Changes")
    assert course.run().status == "unchanged"


def test_whole_rows_may_be_sorted_and_teams_renamed(excel):
    course = Course(excel)
    pair = course.answer("yes")[0]
    course.write(course.rows()[::-1])
    renamed = dict.fromkeys(groups(course.before)[course.before[pair[0]]], "Owls")
    excel.edit_teams({n: {"Team": team} for n, team in renamed.items()})
    assert team_of(course.run()) == swapped(course.before | renamed, pair)


def test_a_column_sorted_alone_swaps_nobody(book):
    course = Course(book)
    course.answer("yes")
    first, second, *rest = course.rows()
    first[0], second[0] = second[0], first[0]
    course.write([first, second, *rest])
    outcome = course.run()
    assert (refusals(outcome), team_of(outcome)) == ([Code.SWAP_NOT_OFFERED], course.before)
    assert course.run().status == "unchanged"


@pytest.mark.parametrize(
    ("meanwhile", "code"),
    [
        ("left", Code.SWAP_STUDENT_MOVED),
        ("swapped by hand", Code.SWAP_STUDENT_MOVED),
        ("new rule", Code.SWAP_OUTDATED),
        ("new answers", Code.SWAP_OUTDATED),
        ("regroup", Code.SWAP_SUPERSEDED),
        ("restore", Code.SWAP_SUPERSEDED),
        ("state lost", Code.SWAP_NOT_OFFERED),
    ],
)
def test_a_stale_swap_is_refused(excel, meanwhile, code):
    course = Course(excel)
    a, b = course.answer("yes")[0]
    if meanwhile == "left":
        course.enrol([n for n in range(24) if n != a])
    elif meanwhile == "swapped by hand":
        excel.edit_teams({a: {"Team": course.before[b]}, b: {"Team": course.before[a]}})
    elif meanwhile == "new rule":
        excel.set_rules(("together", groups(course.before)[course.before[a]]))
    elif meanwhile == "new answers":
        others = (response(n) for n in range(24) if n != a)
        excel.put("Responses", [HEADER, *others, [*classes.who(a), *response(b)[3:]]])
    elif meanwhile == "state lost":
        excel.delete("_teamloom")
    outcome = course.run(options={meanwhile: 1} if meanwhile in ("regroup", "restore") else {})
    assert refusals(outcome) == [code]
    assert Reason.SWAP_ACCEPTED not in [change.reason for change in outcome.plan.changes]
    assert "Not swapped" in excel.text("Changes")
    assert [name for name, _ in excel.tabs() if TAB in name] == [TAB]


def test_a_swap_is_not_half_made_when_one_of_its_teams_must_close(excel):
    course = Course(excel, min_size=4, max_size=5)
    a, b = course.answer("yes")[0]
    mate = min(groups(course.before)[course.before[a]] - {a})
    course.enrol([n for n in range(24) if n != mate])
    outcome = course.run()
    assert refusals(outcome) == [Code.SWAP_OUTDATED]
    assert team_of(outcome)[b] == course.before[b]


def test_like_a_hand_edit_a_swap_accepted_before_the_freeze_is_made_after_it(book):
    course = Course(book)
    pair = course.answer("yes")[0]
    assert team_of(course.run(on=FROZEN)) == swapped(course.before, pair)
    assert "No swaps are suggested" in book.text(TAB)
    assert course.run(on=FROZEN).status == "unchanged"


def test_an_answer_outlasts_a_run_that_stops(excel):
    course = Course(excel)
    pair = course.answer("yes")[0]
    excel.set_rules(("together", [1, 2]), ("apart", [1, 2]))
    with pytest.raises(InputError):
        course.run()
    excel.set_rules()
    assert team_of(course.run()) == swapped(course.before, pair)


def test_a_fresh_download_does_not_replay_a_swap(book):
    course = Course(book)
    pair = course.answer("yes")[0]
    course.run()
    rows, roster = book.rows("Responses"), book.rows("Roster")
    if book.location.endswith(".xlsx"):
        classes.write_xlsx(book.location, rows, Roster=roster)
    else:
        book.import_over(rows, Roster=roster)
    outcome = course.run()
    assert (team_of(outcome), outcome.plan.changes) == (swapped(course.before, pair), ())
    assert (refusals(outcome), course.run().status) == ([], "unchanged")


def test_a_write_that_landed_unanswered_swaps_once(google, sheets):
    course = Course(google)
    pair = course.answer("yes")[0]
    sheets.faults = [("POST", lambda call: sheets.answer(call) and DROP)]
    course.run()
    assert team_of(course.run()) == swapped(course.before, pair)
    assert google.text("Changes").count("A suggested swap was accepted") == 2


def test_a_config_may_give_that_name_to_another_tab(book):
    course = Course(book, tabs={"balance": TAB})
    assert "typical gap" in book.text(TAB)
    assert f"{TAB} (Teamloom)" in findings(course.first, "Swaps")[0].advice
    assert course.run().status == "unchanged"
