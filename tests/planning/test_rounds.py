"""A second round keeps the first, repeats no team-mate, and can be undone."""

import json
from itertools import combinations
from pathlib import Path

import pytest

from teamloom.actions import run as run_action
from teamloom.support.errors import ChangedMeanwhileError, InputError
from tests.support.classes import (
    HEADER,
    findings,
    groups,
    response,
    responses,
    team_of,
    teamloom,
    teamloom_json,
    write_config,
)

NEXT = {"next_round": True}
FIRST_DATES = {"announce": "2027-01-10", "freeze": "2027-01-20"}


def pairs(outcome):
    teams = groups(team_of(outcome)).values()
    return {pair for team in teams for pair in combinations(sorted(team), 2)}


def codes(outcome):
    return {finding.code.name for finding in findings(outcome, "Round")}


def by_id(book):
    return {int(row["ID"]): row for row in book.records("Teams")}


def test_a_round_is_archived_and_comes_back_whole(book):
    book.start(responses(16))
    first = book.run(team_size=4, **FIRST_DATES)
    tigers = groups(team_of(first))["Team 01"]
    edits = {n: {"Mark": n + 0.5} | ({"Team": "Tigers"} if n in tigers else {}) for n in range(17)}
    edits[1] |= {"Pinned": "yes", "Remark": "=late"}
    book.edit_teams(edits)
    book.put("Team info", [["Team", "Room"], ["Team 01", "B12"], ["Team 02", 7]])
    book.set_settings({"next_round": "yes"})
    before = by_id(book)

    second = book.run(team_size=4, **FIRST_DATES)
    assert pairs(first).isdisjoint(pairs(second))
    assert (second.plan.phase, codes(second)) == ("draft", {"ROUND_BEGAN", "ROUND_AWAITS_DATES"})
    assert set(team_of(second).values()) == {f"Team 0{n}" for n in (1, 2, 3, 4)}
    assert {(r["Mark"], r["Remark"], r["Pinned"]) for r in by_id(book).values()} == {(None,) * 3}
    assert "B12" not in book.text("Team info") + book.text("Team sheets")
    assert "Team 01 IS101, round 2 (draft)" in book.text("Team sheets")
    assert "No team-mate from an earlier round Met in every team" in book.text("Balance")
    archive = book.rows("Round 1")
    kept = [dict(zip(archive[4], [*row, None, None], strict=False)) for row in archive[5:21]]
    assert {int(row["ID"]): row for row in kept} == before
    assert [row[:2] for row in archive[-3:]] == [
        ["Team", "Room"],
        ["Tigers", "B12"],
        ["Team 02", 7],
    ]
    assert book.run(team_size=4, **FIRST_DATES).status == "unchanged"

    book.edit_teams({2: {"Mark": 99}})
    book.set_settings({"restore": "Run 1, 2027-02-01 04:00, round 1"})
    back = book.run(team_size=3, announce="2027-03-01")
    assert (by_id(book), back.plan.history.round.number) == (before, 1)
    assert (back.plan.phase, str(back.course.freeze)) == ("frozen", "2027-01-20")
    assert "Tigers B12\nTeam 02 7" in book.text("Team info")
    assert (book.rows("Round 1"), "99" in book.text("Round 2 (undone)")) == (archive, True)
    assert book.run(team_size=3, announce="2027-03-01").status == "unchanged"

    again = book.run(team_size=4, announce="2027-03-01", options={"restore": 2})
    assert (team_of(again), by_id(book)[2]["Mark"]) == (team_of(second), 99)


def test_every_earlier_round_counts_also_for_a_regrouping_and_for_one_who_returns(excel):
    excel.start(responses(16))
    seen = pairs(excel.run(team_size=4))
    seen |= pairs(excel.run(team_size=4, options=NEXT))
    excel.put("Responses", responses(15))
    third = excel.run(team_size=3, min_size=2, max_size=4, options=NEXT)
    assert seen.isdisjoint(pairs(third))
    excel.put("Responses", responses(16))
    regrouped = excel.run(team_size=2, options={"regroup": True})
    assert seen.isdisjoint(pairs(regrouped))
    assert regrouped.plan.history.keys_given == 16


def test_repeats_that_cannot_be_helped_are_fewest_and_named(excel):
    excel.start(responses(12))
    first = excel.run(team_size=6)
    excel.set_rules(("together", min(pairs(first))))
    second = excel.run(team_size=6, options=NEXT)
    assert len(pairs(first) & pairs(second)) == 12  # three and three in each team
    assert codes(second) == {"ROUND_BEGAN", "MATES_REPEATED", "RULE_REPEATS_MATES"}


@pytest.mark.parametrize("lost", [["_teamloom", "Round 1"], ["_teamloom", "Balance"]])
def test_the_round_and_its_want_of_dates_outlast_the_state(excel, lost):
    excel.start(responses(9))
    excel.run(team_size=3, **FIRST_DATES)
    excel.run(team_size=3, options=NEXT, **FIRST_DATES)
    for tab in lost:
        excel.delete(tab)
    after = excel.run(team_size=3, **FIRST_DATES)
    assert (after.plan.history.round.number, after.plan.phase) == (2, "draft")
    assert "ROUNDS_FORGOTTEN" in codes(after)
    assert excel.run(team_size=3, announce="2027-02-01").plan.phase == "announced"


def test_a_write_whose_answer_is_lost_begins_one_round(excel, monkeypatch):
    excel.start(responses(9))
    with pytest.raises(InputError, match="no round to end"):
        excel.run(options=NEXT)
    excel.run(team_size=3)
    publish = run_action._publish

    def landing_unseen(*arguments):
        publish(*arguments)
        monkeypatch.setattr(run_action, "_publish", publish)
        raise ChangedMeanwhileError("class.xlsx")

    monkeypatch.setattr(run_action, "_publish", landing_unseen)
    assert excel.run(team_size=3, options=NEXT).plan.history.round.number == 2
    assert excel.run(team_size=3, options=NEXT).plan.history.round.number == 3


def test_import_files_of_two_rounds_share_no_group(excel):
    excel.start(responses(9))
    config = write_config('team_size = 3\n[course.export]\ngroup_codes = { "Team 01" = "G1" }')
    formats = ("canvas", "moodle", "blackboard", "brightspace")

    def exported():
        for name in formats:
            teamloom("export", config, "--format", name, "--output", "out", check=True)
        return {path.name: path.read_text() for path in Path("out").iterdir()}

    assert teamloom_json("run", config)[0]["round"] == 1
    first = exported()
    assert teamloom_json("run", config, "--next-round")[0]["round"] == 2
    both = exported()
    assert (first.items() < both.items(), len(both)) == (True, 10)
    for name in both.keys() - first.keys():
        assert all("round2" in row or "(round 2)" in row for row in both[name].splitlines()[1:])
        assert not any(old in both[name] for old in ("G1", "UNENROLL", ",Teamloom,"))


def test_a_command_given_the_spreadsheet_names_the_settings_that_it_misses(excel):
    excel.start(responses(9))
    teamloom("run", write_config('team_size = 3\nlanguage = "pt"\nmax_moves = 0'), check=True)
    assert "as it sets language." in teamloom("run", "class.xlsx").stdout
    exported = teamloom("export", "class.xlsx", "--format", "students")
    assert "teamloom.toml. Give the command that config instead" in exported.stderr
    assert "as it sets language." in excel.text("Attention")
    assert "as it sets" not in teamloom("run", "teamloom.toml").stdout + excel.text("Attention")


def test_a_second_course_is_refused_and_a_renamed_one_is_not(excel):
    excel.start(responses(9), Others=[HEADER, *map(response, range(20, 29))])

    def run(file, name, text='responses = "Responses"'):
        Path(file).write_text(write_config(text, name).read_text())
        return teamloom("run", file, "--json")

    assert run("a.toml", "First").returncode == 0
    before = excel.snapshot()
    assert "a course in" in run("b.toml", "Second").stderr
    assert "9 of its 9 students" in run("a.toml", "Second", 'responses = "Others"').stderr
    assert "names for the tabs" in run("a.toml", "Second", 'tabs.teams = "Teams 2"').stderr
    other_sizes = 'responses = "Responses"\nteam_size = 3'
    assert "whose team sizes" in run("a.toml", "Second", other_sizes).stderr
    assert excel.snapshot() == before
    assert json.loads(run("a.toml", "Again").stdout)["courses"][0]["changes"] == []
    assert run("a.toml", "Renamed", 'responses = "Responses"\nteams = 2').returncode == 0
    assert '"Renamed" is taken to be the same course' in excel.text("Attention")
    excel.delete("Others")
    assert teamloom("run", "class.xlsx").returncode == run("a.toml", "Renamed").returncode == 0
