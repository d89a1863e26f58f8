"""What both back ends promise."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from teamloom.actions.settings import opener_for
from teamloom.spreadsheets.tables import named
from teamloom.spreadsheets.tabs import Cell, Placement, Tab, TabUpdate
from teamloom.storage.state_tab import FORMAT_VERSION
from teamloom.support.errors import InputError
from tests.support.classes import config, findings, responses, team_of

pytestmark = pytest.mark.full_save

VISIBLE = [
    "Responses",
    "Teams",
    "Team sheets",
    "Balance",
    "Profiles",
    "Attention",
    "Changes",
    "Team info",
    "Team rules",
    "Settings",
]


def test_a_run_adds_our_tabs_and_leaves_the_admins(book):
    book.start(responses(12))
    outcome = book.run(team_size=4)
    assert book.tabs() == [*((name, False) for name in VISIBLE), ("_teamloom", True)]
    assert book.rows("Responses") == responses(12)
    assert book.rows("Teams")[0][:4] == ["Team", "Name", "Email", "ID"]
    assert {int(row["ID"]): row["Team"] for row in book.records("Teams")} == team_of(outcome)
    assert book.run(team_size=4).status == "unchanged"


def test_no_old_rows_charts_or_heat_maps_linger(book):
    book.start(responses(20))
    book.run(team_size=2)
    book.put("Responses", responses(17))
    book.run(team_size=6)
    assert len(book.records("Teams")) == len(book.records("Profiles")) == 17
    assert "Student 020" not in book.text("Team sheets")
    assert book.decorations("Balance") == (1, 8)


def test_the_admins_tab_with_one_of_our_names_is_never_overwritten(book):
    book.start(responses(6), teams=[["Football"]])
    for size in (2, 3):
        assert "Teams (Teamloom)" in findings(book.run(team_size=size), "Tab name")[0].what
    assert book.rows("teams") == [["Football"]]
    assert len(book.records("Teams (Teamloom)")) == 6


def test_tabs_can_be_renamed_in_place_and_added_for_each_team(book):
    book.start(responses(9))
    book.run(team_size=3, tabs={"per_team": True})
    assert book.text("Team 03").count("@example.edu") == 3
    book.run(team_size=3, tabs={"teams": "It's Groups"})
    assert [name for name, _ in book.tabs()] == [
        "Responses",
        "It's Groups",
        *VISIBLE[2:],
        "_teamloom",
    ]


def test_a_deleted_tab_comes_back(book):
    book.start(responses(6))
    before = team_of(book.run())
    book.delete("Teams")
    assert team_of(book.run()) == before
    assert len(book.records("Teams")) == 6


def test_names_that_look_like_formulas_or_numbers_stay_text(book):
    names = [
        "=1+1",
        "+1",
        "@SUM(A1)",
        "#N/A",
        "1e3",
        "TRUE",
        "<b>&amp;",
        "_x0041 'quoted'",
        "学生 😀",
    ]
    rows = responses(len(names))
    for row, name in zip(rows[1:], names, strict=True):
        row[1] = name
    book.start(rows)
    book.run()
    assert sorted(row["Name"] for row in book.records("Teams")) == sorted(names)
    assert book.formulas() == []
    assert book.run().status == "unchanged"


@settings(max_examples=25)
@given(names=st.lists(st.text(min_size=1), min_size=1, max_size=8))
@example(names=["_x0041_", "_x005F_x0041_", "a\r\nb", " padded ", "\x00\x0b", "\uffff", "]]>"])
def test_any_text_survives_a_write_and_a_read(book, names):
    book.start([["Something"]])
    spreadsheet = opener_for(config().google).open(book.location)
    spreadsheet.read()
    spreadsheet.publish(
        TabUpdate([Placement(Tab("names", [[Cell(name)] for name in names]), "Names", None)])
    )
    assert [row[0] for row in named(spreadsheet.read(), "Names").rows] == names


def test_state_from_a_newer_format_is_refused_untouched(book):
    book.start(responses(6))
    book.run()
    state = book.rows("_teamloom")
    state[1][1] = FORMAT_VERSION + 1
    book.put("_teamloom", state)
    book.put("Responses", responses(7))
    with pytest.raises(InputError, match="newer Teamloom"):
        book.run()
    assert len(book.records("Teams")) == 6


@pytest.mark.parametrize("harm", ["deleted", "emptied", "cut short"])
def test_lost_state_is_rebuilt_from_teams(book, harm):
    book.start(responses(12))
    before = team_of(book.run(team_size=4))
    book.edit_teams({1: {"Pinned": "yes"}})
    state = book.rows("_teamloom")
    state[3][1] = state[3][1][:-8]
    if harm == "deleted":
        book.delete("_teamloom")
    else:
        book.put("_teamloom", state if harm == "cut short" else [["Oops"]])
    outcome = book.run(team_size=4, seed=5)
    assert (team_of(outcome), outcome.plan.changes) == (before, ())
    assert findings(outcome, "State rebuilt")
    assert [row["ID"] for row in book.records("Teams") if row["Pinned"]] == ["00001"]
    assert len(book.tabs()) == len(VISIBLE) + 1
    assert book.run(team_size=4, seed=5).status == "unchanged"
