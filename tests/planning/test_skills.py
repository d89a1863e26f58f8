import pytest

from teamloom.intake.options import value_cells
from tests.support.classes import HEADER, findings, groups, response, team_of

DESIGN = "Design, drawing and layout"
CODERS = ["Coding", "Coding, Writing", f"Coding, {DESIGN}", f"Coding, {DESIGN}, Writing"]
OTHERS = ["Writing", DESIGN, f"{DESIGN}, Writing", ""]


def start(book, coders):
    """Forty students, of whom the first are the coders."""
    rows = [[*response(n), (CODERS if n < coders else OTHERS)[n % 4]] for n in range(40)]
    book.start([[*HEADER, "Skills"], *rows])


def without_a_coder(outcome, coders):
    return sorted(name for name, team in groups(team_of(outcome)).items() if min(team) >= coders)


@pytest.mark.parametrize("rules", [{"spread": "Skills"}, {"at_least_one": {"Skills": "coding"}}])
def test_every_team_gets_a_coder_whatever_else_they_ticked(excel, rules):
    start(excel, coders=8)
    outcome = excel.run(rules=rules)
    assert without_a_coder(outcome, 8) == []
    assert "Met in every team" in excel.text("Balance")
    (told,) = findings(outcome, "Ticks")
    assert sorted(told.arguments["options"]) == ["Coding", DESIGN, "Writing"]


def test_too_few_are_spread_and_the_teams_without_are_named(excel):
    start(excel, coders=5)
    outcome = excel.run(rules={"at_least_one": {"Skills": ["Coding"]}})
    first, second, third = without_a_coder(outcome, 5)
    (finding,) = findings(outcome, "Rule")
    assert f"not met in {first}, {second} and {third}." in finding.what
    assert "only 5 students" in finding.advice
    assert f"Not met in {first}, {second} and {third}" in excel.text("Balance")


CROSSED = [["Monday, 9am", "Tuesday, 2pm"], ["Monday, 2pm", "Tuesday, 9am"]]


@pytest.mark.parametrize(
    ("free", "listed", "told"),
    [
        *(
            ([separator.join(slots) for slots in CROSSED], None, "SLOTS_READ")
            for separator in (";", ",", "|", "   ")
        ),
        ([", ".join(slots) for slots in CROSSED], [*CROSSED[0], *CROSSED[1]], None),
        (["Monday, 9am", "Monday, 2pm"], None, "SLOTS_UNCLEAR"),
        (["Monday, 9am", "Monday, 2pm"], ["Monday, 9am", "Monday, 2pm"], None),
    ],
)
def test_a_time_slot_with_a_comma_is_one_slot(excel, free, listed, told):
    """The two halves of the class share a day, but no slot."""
    excel.start([[*HEADER, "Free"], *([*response(n), free[n % 2]] for n in range(20))])
    options = {"tick_boxes": {"Free": listed}} if listed else {}
    outcome = excel.run(rules={"free_slots": {"column": "Free"}}, **options)
    assert [len({n % 2 for n in team}) for team in groups(team_of(outcome)).values()] == [1] * 4
    assert [one.code.name for one in findings(outcome, "Ticks")] == [told] * bool(told)


def test_slots_that_start_with_a_yes_are_doubted_until_they_are_listed(excel):
    free, rules = ["Yes, Monday", "Yes, Tuesday"], {"free_slots": {"column": "Free"}}
    excel.start([[*HEADER, "Free"], *([*response(n), free[n % 2]] for n in range(20))])
    (doubt,) = findings(excel.run(rules=rules), "Ticks")
    assert doubt.what.endswith('"Yes, Monday" counts as "yes".')
    outcome = excel.run(rules=rules, tick_boxes={"Free": free})
    assert [len({n % 2 for n in team}) for team in groups(team_of(outcome)).values()] == [1] * 4


@pytest.mark.parametrize(("typed", "meant"), [("Codeing", "Coding"), ("Design", DESIGN)])
def test_a_value_that_nobody_has_is_said_with_the_nearest(excel, typed, meant):
    start(excel, coders=8)
    outcome = excel.run(rules={"at_least_one": {"Skills": [typed]}})
    assert f'Did you mean "{meant}"?' in findings(outcome, "Rule")[0].advice


def test_settings_take_a_value_in_quotes_and_can_overrule_the_reading(book):
    start(book, coders=8)
    book.run()
    book.set_settings({"rules.at_least_one": f'Skills: Coding, "{DESIGN}"'})
    book.run()
    assert book.text("Balance").count("Met in every team") == 2
    book.set_settings({"tick_boxes": "Skills:"})
    book.run()
    assert "only 2 students" in book.text("Attention")
    assert "read as tick boxes" not in book.text("Attention")


def test_a_draft_keeps_its_teams_when_its_column_comes_to_be_read_as_tick_boxes(excel, monkeypatch):
    start(excel, coders=8)
    with monkeypatch.context() as earlier:
        earlier.setattr(value_cells, "read", lambda texts, *_: ({t: (t,) for t in texts}, None))
        before = excel.run(rules={"spread": "Skills"})
    after = excel.run(rules={"spread": "Skills"})
    assert team_of(after) == team_of(before)
    assert not before.plan.checks[0].broken_in
    assert after.plan.checks[0].broken_in >= set(without_a_coder(after, 8)) > set()


def test_exclude_leaves_out_whoever_has_the_value_among_others(excel):
    start(excel, coders=8)
    assert sorted(team_of(excel.run(exclude={"Skills": ["Coding"]}))) == list(range(8, 40))


def test_tick_boxes_that_no_rule_reads_are_pointed_out(excel):
    start(excel, coders=8)
    outcome = excel.run(rules={"spread": "Skills"}, tick_boxes={"Skils": []})
    assert any('"Skils"' in one.what for one in findings(outcome, "Ticks"))
