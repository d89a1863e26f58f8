"""Where a team's project shows, and setting it by hand."""

from pathlib import Path

import pytest

from teamloom.model.run_record import Status
from teamloom.support.errors import InputError
from tests.support import classes

SETTINGS = {"team_size": 3, "announce": "2027-01-01", "projects": {"ranking": "Rank"}}
TAB = [["Project", "Teams"], ["Bridge"], ["=Dam"], ["Kiln"], ["Mill"]]
WANTED = dict.fromkeys((1, 2, 3), "Bridge") | dict.fromkeys((4, 5, 6), "=Dam")


def start(book):
    rows = [[*classes.response(n), f"{first}; Kiln"] for n, first in WANTED.items()]
    book.start([[*classes.HEADER, "Rank"], *rows], Projects=TAB)


def shown(book, column="Project"):
    return {int(row["ID"]): row[column] for row in book.records("Teams")}


def test_a_project_is_shown_set_by_hand_and_let_go(book):
    start(book)
    teams = classes.team_of(book.run(**SETTINGS))
    assert shown(book) == WANTED
    assert "6 of the 6 students with a ranking got their first choice" in book.text("Balance")
    assert 'Not running: "Kiln" and "Mill"' in book.text("Balance")
    assert book.run(**SETTINGS).status == Status.UNCHANGED

    book.edit_teams({1: {"Project": "kiln"}, 4: {"Team": teams[1]}})
    assert book.run(**SETTINGS).plan.history.fixed_projects == {teams[1]}
    assert shown(book) == WANTED | dict.fromkeys((1, 2, 3, 4), "Kiln")
    assert 'now has "Kiln", set by hand. It had "Bridge".' in book.text("Changes")

    book.edit_teams({n: {"Team": "Owls"} for n in (1, 2, 3, 4)})
    assert book.run(**SETTINGS).plan.history.fixed_projects == {"Owls"}
    book.edit_teams({2: {"Project": None}})
    assert not book.run(**SETTINGS).plan.history.fixed_projects
    assert shown(book)[2] == "Kiln"


def test_an_unknown_project_or_two_in_a_team_stop_the_run(excel):
    start(excel)
    excel.run(**SETTINGS)
    excel.edit_teams({1: {"Project": "Kilm"}})
    with pytest.raises(InputError, match=r'cell B\d: there is no project "Kilm". Did you mean'):
        excel.run(**SETTINGS)
    excel.edit_teams({1: {"Project": "Kiln"}, 2: {"Project": "Mill"}})
    with pytest.raises(InputError, match="two projects"):
        excel.run(**SETTINGS)


def test_the_admins_own_column_stays_theirs(excel):
    start(excel)
    excel.run(team_size=3)
    excel.edit_teams({1: {"Project": "Mine"}})
    for settings in ({"team_size": 3}, SETTINGS, SETTINGS):
        outcome = excel.run(**settings)
        assert shown(excel)[1] == "Mine"
    projects = {int(m.identity.id): t.project for t in outcome.plan.teams for m in t.members}
    assert shown(excel, "Allocated project") == projects


def test_projects_outlast_the_state_and_their_column_goes_blank_without_the_setting(excel):
    start(excel)
    excel.run(**SETTINGS)
    excel.edit_teams({1: {"Project": "Mill"}})
    excel.run(**SETTINGS)
    excel.delete("_teamloom")
    excel.run(**SETTINGS)
    assert shown(excel) == WANTED | dict.fromkeys((1, 2, 3), "Mill")
    excel.run(team_size=3, announce="2027-01-01")
    assert set(shown(excel).values()) == {None}
    excel.run(**SETTINGS)
    assert all(shown(excel).values())


def test_a_run_without_the_config_takes_no_project_away(excel):
    start(excel)
    classes.teamloom("run", classes.write_config('team_size = 3\nprojects.ranking = "Rank"'))
    before, refused = excel.snapshot(), classes.teamloom("run", excel.location)
    assert (refused.returncode, excel.snapshot()) == (2, before)
    assert "Give the command that config" in refused.stderr


def test_students_are_told_their_project_and_no_ranking(excel):
    start(excel)
    config = classes.write_config('team_size = 3\nlanguage = "pt"\nprojects.ranking = "Rank"')
    students = classes.teamloom_json("run", config)[0]["students"]
    assert {int(one["id"]): one["project"] for one in students} == WANTED
    excel.edit_teams({1: {"Project": "Mill"}})
    for name in ("handouts", "mail-merge", "students", "blackboard"):
        classes.teamloom("export", config, "--format", name, "--output", "out", check=True)
    copy = classes.records_of("out/IS101-students.xlsx", "Teams")
    assert sorted(row["Projeto"] for row in copy) == ["=Dam"] * 3 + ["Mill"] * 3
    for ending in ("handouts.html", "mail-merge.csv", "blackboard-groups.csv"):
        text = Path(f"out/IS101-{ending}").read_text("utf-8")
        assert "Mill" in text
        assert "Kiln" not in text
    assert "Projeto Bridge" in excel.text("Team sheets")
    assert "As preferências de projeto da turma" in excel.text("Team sheets")


def test_a_project_set_by_hand_ends_with_its_round_and_comes_back_with_it(excel):
    start(excel)
    team = classes.team_of(excel.run(**SETTINGS))[1]
    excel.edit_teams({1: {"Project": "Mill"}})
    last_run = excel.run(**SETTINGS).plan.history.runs[0].number
    by_hand = shown(excel)

    second = excel.run(**SETTINGS, options={"next_round": True}).plan
    assert shown(excel) == WANTED
    assert not second.history.fixed_projects
    assert excel.text("Round 1").count(f"{team} Mill") == 3
    assert "Project rankings come first" in excel.text("Attention")
    assert excel.run(**SETTINGS).status == Status.UNCHANGED

    first = excel.run(**SETTINGS, options={"restore": last_run}).plan
    assert shown(excel) == by_hand
    assert first.history.fixed_projects == {team}
    assert "Project rankings come first" not in excel.text("Attention")


def test_edits_made_as_a_round_ends_are_archived_and_come_back(book):
    start(book)
    teams = classes.team_of(book.run(**SETTINGS))
    book.edit_teams({1: {"Project": "Mill"}, 2: {"Team": teams[4]}})
    book.run(**SETTINGS, options={"next_round": True})
    assert "Bridge" not in book.text("Round 1")

    first = book.run(**SETTINGS, options={"restore": 1}).plan
    assert shown(book) == WANTED | {1: "Mill", 2: "=Dam", 3: "Mill"}
    assert first.history.fixed_projects == {teams[1]}
