"""What students are told: the roles, and the tab and files that show them."""

import csv
import itertools
from pathlib import Path

import numpy as np
import pytest
from lxml import html

from teamloom.language.languages import Language
from teamloom.model.identity import Identity
from teamloom.model.profile_labels import ProfileLabels
from teamloom.model.profiles import STANDARD_PROFILES
from teamloom.model.student import Student
from teamloom.model.teams import Assignment, Team
from teamloom.report.handout.content import HandoutSettings, handouts
from teamloom.report.handout.sharing import share_roles
from tests.support.classes import (
    editing,
    records_of,
    responses,
    rows_of,
    scores,
    teamloom,
    who,
    write_config,
    write_xlsx,
)

COPY = {"team_size": 4, "announce": "2027-01-01", "student_copy": "copy.xlsx"}


def students(rows, first=0):
    return [
        Student(key, Identity(id=str(key), name=f"S{key}"), None if row is None else tuple(row))
        for key, row in enumerate(rows, first)
    ]


def pages(*teams, profiles=STANDARD_PROFILES):
    made = [
        Team(f"T{number}", None, tuple(map(Assignment, students(rows, 100 * number))))
        for number, rows in enumerate(teams)
    ]
    settings = HandoutSettings("IS101", Language(), covers_profiles=True, is_draft=False)
    return handouts(made, profiles, ProfileLabels(), settings).pages


def export(kind, settings=""):
    return teamloom("export", write_config(settings), "--format", kind, "--output", "out")


@pytest.mark.parametrize(("size", "role_count"), [(1, 3), (3, 5), (4, 4), (5, 3), (7, 2)])
def test_roles_are_shared_evenly_and_as_well_as_by_trying_every_way(size, role_count):
    points = scores(size, seed=size, profiles=role_count)
    shares = share_roles(students(points), role_count)
    assert all(np.ptp(shares.sum(axis)) <= 1 <= shares.sum(axis).min() for axis in (0, 1))
    table = points if size >= role_count else points.T
    many, few = table.shape
    ways = itertools.product(range(few), repeat=many)
    even = (way for way in ways if np.ptp(np.bincount(way, minlength=few)) <= 1)
    assert points[shares].sum() == max(table[range(many), way].sum() for way in even)


def test_those_who_did_not_answer_get_a_second_role_as_often_as_the_others():
    teams = (students([None, *scores(4, seed=n)], 5 * n) for n in range(200))
    loads = [share_roles(team, 8)[0].sum() for team in teams]
    assert np.mean(loads) == pytest.approx(8 / 5, abs=0.1)


def test_a_team_is_told_what_nobody_in_it_is_strong_in():
    lacks_b, lacks_a = [[9, 0, 0], [0, 0, 9]], [[0, 9, 0], [0, 0, 9]]
    made = pages(lacks_b, lacks_a, np.eye(3) * 9, profiles=("a", "b", "c"))
    assert [[role.name for role in page.lacking] for page in made] == [["B"], ["A"], []]


def test_teams_with_one_answer_or_none_read_like_any_other():
    for page in pages(scores(2), [*scores(1, seed=1), None], [None, None]):
        assert [len(member.roles) for member in page.members] == [4, 4]
        assert (len(page.leans_towards), len(page.lacking)) == (3, 2)


def test_emails_that_only_the_form_gave_do_not_show_who_did_not_answer(excel):
    excel.start(responses(7), Roster=[["ID", "Name"], *(who(n)[:2] for n in range(1, 9))])
    excel.run(roster="Roster", **COPY)
    assert excel.text("Team sheets").count("@") == 4
    assert sum(bool(row["Email"]) for row in records_of("copy.xlsx", "Teams")) == 4
    assert "no email addresses in 1 team" in excel.text("Attention")
    assert not excel.run(roster="Roster", **COPY).deliveries
    assert "no name for" not in excel.text("Attention")


def test_the_admin_is_warned_that_a_missing_name_shows_who_did_not_answer(excel):
    excel.start(responses(6), Roster=[["Email"], *([who(n)[2]] for n in range(1, 9))])
    excel.run(roster="Roster", team_size=4)
    assert "no name for 2 students without answers" in excel.text("Attention")
    done = teamloom("export", write_config('roster = "Roster"'), "--format", "handouts")
    assert "no name for 2 students without answers" in done.stderr


def test_team_sheets_have_the_course_on_every_page_and_follow_the_language(book):
    book.start(responses(8))
    book.run(team_size=4, announce="2027-01-01")
    assert [row[0] for row in book.rows("Team sheets") if "IS101" in row] == ["Team 01", "Team 02"]
    book.run(team_size=4, announce="2027-01-01", language="de")
    assert "Team worker" not in book.text("Team sheets")


def test_the_files_agree_and_keep_text_as_text(excel):
    rows = responses(8)
    rows[1][1] = name = "=<script>{{ 1 }}</script> & é"
    excel.start(rows)
    excel.run(**COPY)
    assert export("handouts").returncode == export("mail-merge").returncode == 0
    page = html.parse("out/IS101-handouts.html").getroot()
    assert (page.get("lang"), len(page.xpath("//article")), page.xpath("//script")) == ("en", 2, [])
    held = {}
    for role, _, holder in page.xpath("//dl[@class='rows roles']/div"):
        held.setdefault(holder.text_content(), []).append(role.text_content())
    shown = {holder: ", ".join(roles) for holder, roles in held.items()}
    assert shown == {row["Name"]: row["Suggested role"] for row in records_of("copy.xlsx", "Teams")}
    merged = csv.DictReader(Path("out/IS101-mail-merge.csv").read_text("utf-8-sig").splitlines())
    shown[f"'{name}"] = shown.pop(name)
    assert {row["Name"]: row["Suggested role"] for row in merged} == shown


def test_files_of_former_teams_go_unless_the_admin_changed_them(excel):
    excel.start(responses(9))
    excel.run(team_size=3)
    export("handouts")
    with Path("out/IS101-handout-Team-02.html").open("a") as file:
        file.write("Mine")
    names = {"Team 01": "../a/b", "Team 02": "A:B", "Team 03": "???"}
    excel.edit_teams({int(r["ID"]): {"Team": names[r["Team"]]} for r in excel.records("Teams")})
    assert "handout-Team-02.html is for none of the present teams" in export("handouts").stderr
    left = {path.stem.removeprefix("IS101-handout").lower() for path in Path("out").iterdir()}
    assert left == {"s", "-a-b", "-a-b(2)", "-team", "-team-02"}


def test_two_columns_of_team_info_with_one_header_both_reach_the_students(excel):
    write_xlsx("class.xlsx", responses(8))
    excel.run(**COPY)
    excel.put(
        "Team info", [["Team", "Tutor", "Tutor"], ["Team 01", "Al", "Bo"], ["Team 02", None, "Cy"]]
    )
    excel.run(**COPY)
    export("mail-merge")
    merged = csv.DictReader(Path("out/IS101-mail-merge.csv").read_text("utf-8-sig").splitlines())
    for rows in (records_of("copy.xlsx", "Teams"), merged):
        tutors = {(row["Team"], row["Tutor"] or None, row.get("Tutor (2)")) for row in rows}
        assert tutors == {("Team 01", "Al", "Bo"), ("Team 02", None, "Cy")}


def test_team_info_is_not_taken_for_the_project_of_a_team_without_one():
    teams = [
        Team("T1", None, (), project="Kiln", info=(("Project", "Old kiln"),)),
        Team("T2", None, (), info=(("Project", "Old mill"),)),
    ]
    settings = HandoutSettings("IS101", Language(), covers_profiles=True, is_draft=False)
    first, second = handouts(teams, STANDARD_PROFILES, ProfileLabels(), settings).pages
    assert dict(first.info) == {"Project": "Kiln", "Project (2)": "Old kiln"}
    assert dict(second.info) == {"Project (2)": "Old mill"}


def test_the_admins_cells_in_the_copy_outlast_changes_of_language_and_team_info(excel):
    def set_info(*cells):
        top = [row[0] for row in excel.rows("Team info")].index("Team") + 1
        with editing() as book:
            for row, text in enumerate(cells, top):
                book["Team info"].cell(row, 2).value = text

    excel.start(responses(8))
    excel.run(**COPY)
    with editing("copy.xlsx") as book:
        book["Teams"]["F1"], book["Teams"]["F2"], book["Roles"]["C4"] = "Room", "Mine", "Note"
    set_info("Room", "B12", "B13")
    excel.run(language="de", **COPY)
    header, first, *rest = rows_of("copy.xlsx", "Teams")
    german = Language("de")
    assert header[4:] == [german.say("Suggested role"), "Room", "Room (2)"]
    assert (first[5:], len(rest)) == (["Mine", "B12"], 7)
    assert not excel.run(language="de", **COPY).deliveries
    set_info(None, None, None)
    excel.run(**COPY)
    header, first, *_ = rows_of("copy.xlsx", "Teams")
    assert (header[4:], first[5:]) == (["Suggested role", "Room", None], ["Mine", None])
    title, _, _, role, *others = rows_of("copy.xlsx", "Roles")
    assert (title[0], role[0], role[2], len(others)) == ("Teams: IS101", "President", "Note", 7)


def test_a_copy_without_a_record_of_its_headers_keeps_the_admins_columns(excel):
    excel.start(responses(8))
    excel.run(**COPY)
    with editing("copy.xlsx") as book:
        del book["_teamloom_headers"], book["Roles"]
        book["Teams"]["E2"] = "Mine"
    excel.run(**COPY)
    first = records_of("copy.xlsx", "Teams")[0]
    assert first["Suggested role"] == "Mine" != first["Suggested role (2)"]


def test_an_exported_copy_that_the_admin_added_to_is_not_replaced(excel):
    write_xlsx("class.xlsx", responses(8))
    excel.run(team_size=4)
    assert export("students").returncode == export("students", 'language = "de"').returncode == 0
    with editing("out/IS101-students.xlsx") as book:
        book.worksheets[1]["A20"] = "Mine"
    assert "holds more than Teamloom wrote" in export("students").stderr
