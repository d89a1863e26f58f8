"""The admin has the last word."""

import pytest

from teamloom.support.errors import InputError
from tests.support.classes import findings, groups, responses, team_of

STABLE = {"announce": "2027-01-01", "team_size": 4}


def begin(book, **settings):
    book.start(responses(16))
    before = team_of(book.run(**({"team_size": 4} | settings)))
    return before, next(team for team in before.values() if team != before[1])


def pinned(book):
    return {int(row["ID"]): row["Pinned"] for row in book.records("Teams") if row["Pinned"]}


def test_changing_a_team_pins_the_student_until_the_pin_is_cleared(book):
    before, other = begin(book)
    book.edit_teams({1: {"Team": other.replace("Team 0", " team ")}})
    assert team_of(book.run(team_size=4)) == before | {1: other}
    assert pinned(book) == {1: "yes"}
    for count in (17, 18):
        book.put("Responses", responses(count))
        assert team_of(book.run(team_size=4))[1] == other
    book.edit_teams({1: {"Pinned": None}})
    book.run(team_size=4)
    assert pinned(book) == {}


def test_overfilling_a_team_by_hand_moves_the_fewest_others(excel):
    before, other = begin(excel, **STABLE)
    second = next(n for n in before if before[n] not in (other, before[1]))
    excel.edit_teams({1: {"Team": other}, second: {"Team": other}})
    outcome = excel.run(**STABLE)
    assert [c.why[:14] for c in outcome.plan.changes] == ["Placed by hand"] * 2 + ["To keep teams "]
    assert {1, second} < groups(team_of(outcome))[other]


def test_a_renamed_team_keeps_its_name_and_its_rules(book):
    before, _ = begin(book)
    book.set_rules(("pin", [1], before[1]))
    book.edit_teams({n: {"Team": "=Owls"} for n in groups(before)[before[1]]})
    book.put("Responses", responses(18))
    after = team_of(book.run(team_size=4))
    assert after[1] == "=Owls"
    assert before[1] not in after.values()
    assert pinned(book) == {1: "by rule"}
    assert book.run(team_size=4).status == "unchanged"


@pytest.mark.full_save
def test_the_admins_columns_stay_with_their_students_whatever_the_sorting(book):
    begin(book)
    header, *rows = book.rows("Teams")
    rows = sorted(([int(row[3]) * 1.5, *row] for row in rows), reverse=True)
    book.put("Teams", [["Mark", *header], *rows])
    assert book.run(team_size=4).status == "unchanged"
    book.put("Responses", responses(17))
    book.run(team_size=4)
    assert book.rows("Teams")[0][:2] == ["Mark", "Team"]
    assert {int(r["ID"]): r["Mark"] for r in book.records("Teams")} == {
        n: n * 1.5 for n in range(1, 17)
    } | {17: None}


def test_rows_that_the_admin_adds_are_kept_and_count_once_the_student_joins(book):
    _, other = begin(book, **STABLE)
    book.put(
        "Teams",
        [
            *book.rows("Teams"),
            [other, "Student 017", "s017@example.edu"],
            [None, "See me on Monday"],
        ],
    )
    assert findings(book.run(**STABLE), "Extra row")[0].who == "Student 017"
    assert [row[1] for row in book.rows("Teams")[-2:]] == ["Student 017", "See me on Monday"]
    book.put("Responses", responses(17))
    assert team_of(book.run(**STABLE))[17] == other
    assert len(book.records("Teams")) == 18


def test_a_mistyped_team_stops_an_announced_course(excel):
    begin(excel, **STABLE)
    excel.edit_teams({1: {"Team": "Taem 03"}})
    with pytest.raises(
        InputError,
        match=r'tab "Teams", cell A\d+: there is no team "Taem 03". Did you mean "Team 03"',
    ):
        excel.run(**STABLE)


def test_a_student_in_two_teams_or_a_lost_header_stops_the_course(excel):
    _, other = begin(excel)
    rows = excel.rows("Teams")
    excel.put("Teams", [*rows, [other, *next(row for row in rows if row[3] == "00001")[1:]]])
    with pytest.raises(InputError, match="Student 001 is in two teams"):
        excel.run(team_size=4)
    excel.put("Teams", rows[1:])
    with pytest.raises(InputError, match="lost one of its headers"):
        excel.run(team_size=4)


@pytest.mark.parametrize("settings", [{"team_size": 4}, STABLE], ids=["draft", "announced"])
def test_team_rules_hold_and_stay_out_of_the_team_sheets(book, settings):
    before, other = begin(book, **settings)
    mates = sorted(groups(before)[before[1]])
    stranger = min(groups(before)[other])
    book.set_rules(
        ("Together", ["Student 001", f"s{stranger:03d}@example.edu"]),
        ("apart", mates[1:3]),
        ("pin", [1], "4"),
        ("leave out", [mates[3]]),
        ("apart", [1, 99]),
    )
    written = book.rows("Team rules")
    outcome = book.run(**settings)
    after = team_of(outcome)
    assert after[1] == after[stranger] == "Team 04"
    assert after[mates[1]] != after[mates[2]]
    assert mates[3] not in after
    assert findings(outcome, "Rule")[0].who == "00099"
    assert book.rows("Team rules") == written
    assert "apart" not in book.text("Team sheets")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (
            [("together", [1, 2]), ("together", [2, 3]), ("apart", [1, 3])],
            r"A9:C9\) contradicts.*A7:C7.*A8:C8",
        ),
        (
            [("together", [1, 2]), ("pin", [1], "1"), ("pin", [2], "2")],
            "would be in Team 01 and Team 02",
        ),
        ([("together", [1, 2, 3, 4, 5, 6])], "6 students in one team, and max_size is 5"),
        ([("apart", [1, 2, 3, 4, 5, 6])], r"A7:E7\) could not be met"),
        ([("togther", [1, 2])], 'cell A7: "togther" is not a rule'),
        ([("pin", [1])], 'cell F7: "pin" needs a team'),
        ([("apart", [1])], "needs more students"),
    ],
)
def test_rules_that_cannot_hold_stop_the_course_and_name_their_cells(excel, rules, message):
    begin(excel)
    teams = excel.rows("Teams")
    excel.set_rules(*rules)
    with pytest.raises(InputError, match=message):
        excel.run(team_size=4)
    assert excel.rows("Teams") == teams


def test_sizes_bend_to_a_rule_within_their_limits(excel):
    begin(excel)
    excel.set_rules(("together", [1, 2, 3, 4, 5]))
    assert sorted(excel.run(team_size=4).plan.sizes) == [3, 4, 4, 5]
    with pytest.raises(InputError, match=r"(?s)A7:E7\) could not be met.*4 teams of 4"):
        excel.run(sizes="4x4")


@pytest.mark.parametrize(
    "renames",
    [
        {"Team 01": "Owls", "Team 02": "Team 01"},
        {"Team 01": "Team 02", "Team 02": "Team 01"},
        {"Team 02": "Team 2", "Team 03": "TEAM 03"},
    ],
    ids=["chain", "swap", "spelling"],
)
def test_several_renames_in_one_sitting_move_and_pin_nobody(excel, renames):
    before, _ = begin(excel, **STABLE)
    excel.edit_teams({n: {"Team": renames[team]} for n, team in before.items() if team in renames})
    assert team_of(excel.run(**STABLE)) == {
        n: renames.get(team, team) for n, team in before.items()
    }
    assert (pinned(excel), excel.run(**STABLE).status) == ({}, "unchanged")


def test_pins_outlive_their_column(excel):
    begin(excel)
    excel.edit_teams({1: {"Pinned": "yes"}})
    excel.run(team_size=4)
    excel.put("Teams", [row[:5] for row in excel.rows("Teams")])
    excel.run(team_size=4)
    assert pinned(excel) == {1: "yes"}


def test_a_leavers_cells_come_back_as_they_were_even_under_one_header(book):
    begin(book, **STABLE)
    header, *rows = ([*row, None][:6] for row in book.rows("Teams"))
    book.put(
        "Teams", [[*header, "Mark", "Mark"], *([*row, int(row[3]) + 0.5, "Pass"] for row in rows)]
    )
    for count in (15, 16):
        book.put("Responses", responses(count))
        book.run(**STABLE)
    assert [row[6:8] for row in book.rows("Teams") if row[3] == "00016"] == [[16.5, "Pass"]]


def test_the_admins_status_and_section_columns_survive_the_loss_of_the_state(excel):
    begin(excel)
    excel.edit_teams({1: {"Status": "Paid", "Section": "Left"}})
    excel.delete("_teamloom")
    excel.run(team_size=4)
    assert [row[6:] for row in excel.rows("Teams") if row[3] == "00001"] == [["Paid", "Left"]]


def test_a_column_added_on_the_left_of_changes_stays_with_its_rows(book):
    begin(book, **STABLE)
    book.put(
        "Changes",
        [[mine, *row] for mine, row in zip(["Seen", "x"], book.rows("Changes"), strict=True)],
    )
    book.put("Responses", responses(17))
    book.run(**STABLE)
    assert [(row["Seen"], row["Change"]) for row in book.records("Changes")] == [
        ("x", "Formed"),
        (None, "Joined"),
    ]


def test_an_entry_beside_a_tab_that_is_rewritten_is_reported_and_kept_in_changes(book):
    begin(book)
    book.put("Profiles", [*book.rows("Profiles"), ["Ask the tutor"]])
    assert findings(book.run(team_size=2), "Cleared")[0].where.endswith('tab "Profiles", cell A18')
    assert "Ask the tutor" in book.text("Changes")


def test_edits_that_change_nothing_are_explained_once(excel):
    before, _ = begin(excel, **STABLE)
    excel.put("Teams", [row for row in excel.rows("Teams") if row[3] != "00001"])
    outcome = excel.run(**STABLE | {"team_size": 5})
    assert team_of(outcome) == before
    assert [(finding.topic, finding.who) for finding in outcome.findings] == [
        ("Sizes", ""),
        ("Put back", "Student 001"),
    ]
    assert excel.run(**STABLE | {"team_size": 5}).status == "unchanged"


def test_a_move_for_size_is_not_blamed_on_a_rule_that_already_held(excel):
    before, other = begin(excel, **STABLE)
    excel.set_rules(*(("apart", [n, 1]) for n in groups(before)[other]))
    outsiders = [n for n in before if before[n] not in (other, before[1])][:2]
    excel.edit_teams({n: {"Team": other} for n in outsiders})
    assert "To meet a rule" not in " ".join(
        change.why for change in excel.run(**STABLE).plan.changes
    )
