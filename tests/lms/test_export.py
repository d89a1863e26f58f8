import csv
import shutil
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
import pytest

from teamloom.actions import hand_out
from teamloom.actions.settings import opener_for
from teamloom.model.codes import Code
from teamloom.support.errors import InputError
from tests.support.classes import (
    HEADER,
    config,
    editing,
    groups,
    parts,
    response,
    responses,
    rows_of,
    team_of,
    teamloom,
    who,
    write_config,
)
from tests.support.lms_admin import SWAP, canvas_only, command, night, rename
from tests.support.sheets import ADDRESS


@pytest.fixture
def teams(excel):
    excel.start([[*HEADER, "Username"], *([*response(n), f"User{n}"] for n in range(1, 9))])
    return team_of(excel.run(team_size=4))


def export(kind, **settings):
    loaded = config(export=settings)
    course = loaded.course[0]
    published = hand_out.published_teams(course, opener_for(loaded.google), datetime.now(UTC))
    paths, warnings = hand_out.export(kind, published, Path("out"), datetime.now(UTC))
    tables = [list(csv.reader(p.read_text().splitlines())) for p in paths if p.suffix == ".csv"]
    return tables, [str(one) for one in warnings if one.code != Code.HANDED_OUT]


def test_canvas_through_the_command_has_hand_edits_that_no_run_has_seen(excel, teams):
    excel.edit_teams({1: {"Team": "2"}})
    before = excel.rows("Teams")
    done = teamloom("export", write_config(), "--format", "canvas", "--output", "out")
    header, *rows = csv.reader(Path("out/IS101-canvas.csv").read_text().splitlines())
    assert (done.returncode, header) == (0, ["user_id", "group_name"])
    assert dict(rows) == {f"{n:05d}": team for n, team in (teams | {1: "Team 02"}).items()}
    assert excel.rows("Teams") == before


def test_moodle(teams):
    ((header, first, *_),), warnings = export("moodle", moodle_course="IS-27")
    assert (header, first) == (["username", "course1", "group1"], ["user1", "IS-27", "Team 01"])
    assert ["manual enrolment" in warning for warning in warnings] == [True]


def test_blackboard_has_two_files_whose_headers_can_be_changed(teams):
    (group_rows, member_rows), _ = export(
        "blackboard", headers={"Title": "Name", "Group Set*": "Set"}, members_header_row=False
    )
    assert group_rows[:2] == [
        ["Group Code*", "Name", "Description", "Set", "Self Enroll*"],
        ["TeamloomTeam01", "Team 01", "", "Teamloom", "N"],
    ]
    assert (member_rows[0], len(member_rows)) == (["TeamloomTeam01", "User1"], 8)


def test_brightspace_takes_a_moved_student_out_of_their_old_group(excel, teams):
    codes = {"Team 01": "G1", "Team 02": "G2"}
    (first,), _ = export("brightspace", group_codes=codes)
    assert first[1] == ["ENROLL", "User1", "00001", "Team 01", "G1"]
    excel.edit_teams({1: {"Team": "Team 02"}})
    for _ in range(2):
        (rows,), _ = export("brightspace", group_codes=codes)
        assert [row for row in rows if row[1] == "User1"] == [
            ["UNENROLL", "User1", "00001", "Team 01", "G1"],
            ["ENROLL", "User1", "00001", "Team 02", "G2"],
        ]


def test_a_student_without_the_identifier_is_reported(excel, teams):
    rows = excel.rows("Responses")
    rows[3][-1], rows[4][-1] = None, "=cmd()"
    excel.put("Responses", rows)
    (exported,), warnings = export("canvas", identifier="Username", canvas_column="login_id")
    assert (exported[0][0], len(exported)) == ("login_id", 7)
    assert sorted(warning[:11] for warning in warnings) == ["Student 003", "Student 004"]


def test_no_file_is_written_that_would_lack_most_of_the_class(excel, teams):
    rows = excel.rows("Responses")
    excel.put("Responses", [*rows[:4], *(row[:-1] for row in rows[4:])])
    with pytest.raises(InputError, match="no usable login for 5 of its 8 students"):
        export("moodle")
    assert not Path("out").exists()


@pytest.mark.parametrize("kind", ["canvas", "moodle", "blackboard", "brightspace"])
def test_names_cannot_become_formulas(excel, teams, kind):
    excel.edit_teams({n: {"Team": "=1+1;@x"} for n in groups(teams)["Team 01"]})
    cells = {cell for rows in export(kind)[0] for row in rows for cell in row}
    assert {cell for cell in cells if "1+1" in cell} == {"'=1+1;'@x"}


def test_there_is_nothing_to_export_before_the_first_run(excel):
    excel.start(responses(4))
    with pytest.raises(InputError, match="no teams yet"):
        export("canvas")


def test_the_students_workbook_is_safe_to_hand_out(teams):
    export("students")
    export("students")
    assert openpyxl.load_workbook("out/IS101-students.xlsx").sheetnames[:2] == ["Teams", "Roles"]
    header, first, *_ = rows = rows_of("out/IS101-students.xlsx", "Teams")
    assert header == ["Team", "Name", "Email", "The team is strong in", "Suggested role"]
    assert first[:3] == ["Team 01", "Student 001", "s001@example.edu"]
    assert all(isinstance(value, str) for row in rows for value in row)
    assert b"00001" not in b"".join(parts("out/IS101-students.xlsx").values())


def test_a_second_workbook_gets_the_copy_from_the_announcement_on(excel, teams):
    settings = {"team_size": 4, "announce": "2027-02-08", "student_copy": "students.xlsx"}
    excel.run(on="2027-02-07", **settings)
    assert not Path("students.xlsx").exists()
    assert excel.run(on="2027-02-08", **settings).deliveries
    assert not excel.run(on="2027-02-09", **settings).deliveries
    assert len(rows_of("students.xlsx", "Teams")) == 9


def test_a_google_sheet_can_be_the_copy(excel, teams, google):
    google.start([["Welcome"]])
    for _ in range(2):
        excel.run(team_size=4, announce="2027-01-01", student_copy=ADDRESS)
    assert google.tabs() == [
        ("Responses", False),
        ("Teams", False),
        ("Roles", False),
        ("_teamloom_headers", True),
    ]
    assert (len(google.records("Teams")), len(google.server.sent("POST"))) == (8, 1)


def test_a_column_added_to_the_copy_stays_with_its_students(excel, teams):
    settings = {"team_size": 4, "announce": "2027-01-01", "student_copy": "students.xlsx"}
    excel.run(**settings)
    with editing("students.xlsx") as book:
        book["Teams"]["F1"], book["Teams"]["F2"] = "Room", "B12"
    assert not excel.run(**settings).deliveries
    excel.edit_teams({1: {"Team": "Team 02"}})
    assert excel.run(**settings).deliveries
    assert [row[1] for row in rows_of("students.xlsx", "Teams") if row[5] == "B12"] == [
        "Student 001"
    ]


def test_a_mistyped_team_is_not_exported(excel, teams):
    excel.edit_teams({1: {"Team": "Taem 02"}})
    with pytest.raises(InputError, match=r'no team "Taem 02"\. Did you mean "Team 02"'):
        export("canvas")


def test_canvas_is_told_that_an_email_is_a_login(teams):
    assert export("canvas", identifier="email")[0][0][:2] == [
        ["login_id", "group_name"],
        ["s001@example.edu", "Team 01"],
    ]


def with_columns(excel, **columns):
    """Form teams from responses that have other identity columns than the usual."""
    header = [title.replace("_", " ") for title in columns]
    rows = [[*(make(n) for make in columns.values()), *response(n)[3:]] for n in range(1, 9)]
    excel.start([[*header, *HEADER[3:]], *rows])
    excel.run(team_size=4)


def name(number):
    return who(number)[1]


def email(number):
    return who(number)[2]


@pytest.mark.parametrize(
    ("columns", "identifier", "header"),
    [
        ({"Email": email}, None, "email"),
        ({"Email": email}, "Email", "email"),
        ({"Username": email}, None, "email"),
        ({"Username": email}, "login", "username"),
        ({"Email": email, "Username": email}, None, "username"),
    ],
)
def test_moodle_gets_emails_under_email(excel, columns, identifier, header):
    with_columns(excel, Name=name, **columns)
    (rows,), warnings = export("moodle", moodle_course="IS", identifier=identifier)
    assert (rows[0][0], rows[1][0]) == (header, "s001@example.edu")
    assert any("Match on email address" in text for text in warnings) == (header == "email")


@pytest.mark.parametrize(
    ("column", "identifier", "header"),
    [
        ("LMS_ID", "LMS ID", "canvas_user_id"),
        ("ID", "ID", "canvas_user_id"),
        ("Campus_card", "Campus card", "user_id"),
    ],
)
def test_canvas_is_told_which_ids_are_its_own(excel, column, identifier, header):
    sis = {"SIS_User_ID": lambda n: who(n)[0]}
    with_columns(excel, Name=name, **sis, **{column: lambda n: 4000 + 7 * n})
    assert export("canvas", identifier=identifier)[0][0][:2] == [
        [header, "group_name"],
        ["4007", "Team 01"],
    ]


def test_a_canvas_gradebook_without_sis_ids_gives_canvas_its_own(excel):
    with_columns(excel, Student=name, ID=lambda n: 4000 + 7 * n, SIS_Login_ID=lambda n: f"u{n}")
    assert export("canvas")[0][0][:2] == [["canvas_user_id", "group_name"], ["4007", "Team 01"]]


@canvas_only
def test_a_canvas_roster_without_sis_ids_gives_canvas_its_own(excel, lms):
    lms.shown = {"email"}
    lms.enrolled.append(13)
    night(excel, lms, nightly=False)
    assert command(lms, "export", "--format", "canvas").exit_code == 0
    header, *rows = csv.reader(Path("IS101-canvas.csv").read_text().splitlines())
    assert header[0] == "canvas_user_id"
    assert sorted(int(row[0]) - 1000 for row in rows) == lms.enrolled


def test_a_name_that_moodle_would_cut_short_is_pointed_out(excel, teams):
    rename(excel, {"Team 01": "We <3 Data", "Team 02": "A < B"})
    assert export("moodle", moodle_course="IS")[1][0].startswith('Moodle shows "We <3 Data" cut')


def test_blackboard_has_the_vendors_headers(teams):
    (group_rows, member_rows), _ = export("blackboard")
    assert group_rows[0] == ["Group Code*", "Title*", "Description", "Group Set*", "Self Enroll*"]
    assert member_rows[0] == ["Group Code", "User Name"]


def test_brightspace_can_go_without_a_header(teams):
    (rows,), _ = export("brightspace", members_header_row=False)
    assert [row[0] for row in rows] == ["ENROLL"] * 8


@pytest.mark.parametrize("has_run", [False, True])
def test_brightspace_has_no_row_for_someone_who_left(excel, teams, has_run):
    export("brightspace")
    excel.edit_teams({1: {"Team": "Team 02"}})
    export("brightspace")
    excel.put("Responses", [row for row in excel.rows("Responses") if row[-1] != "User1"])
    if has_run:
        excel.run(team_size=4)
    (rows,), _ = export("brightspace")
    assert sorted(row[1] for row in rows[1:]) == [f"User{n}" for n in range(2, 9)]


def codes(kind, **settings):
    """Each student's group code, and the warnings."""
    tables, warnings = export(kind, **settings)
    if kind == "blackboard":
        return {user: code for code, user in tables[1][1:]}, warnings
    assert {row[0] for row in tables[0][1:]} == {"ENROLL"}
    return {row[1]: row[4] for row in tables[0][1:]}, warnings


@pytest.mark.parametrize("kind", ["blackboard", "brightspace"])
@pytest.mark.parametrize("lost", ["files", "state"])
@pytest.mark.parametrize("names", [SWAP, {"Team 01": "Owls"}], ids=["swap", "rename"])
def test_a_renamed_team_keeps_its_code(excel, teams, kind, lost, names):
    before, _ = codes(kind)
    rename(excel, names)
    if lost == "files":
        shutil.rmtree("out")
    else:
        excel.delete("_teamloom")
    assert codes(kind)[0] == before
    excel.run(team_size=4)
    assert codes(kind)[0] == before


def test_a_french_default_name_keeps_its_first_letter_in_a_code(excel):
    excel.start(responses(8))
    excel.run(team_size=4, language="fr")
    assert set(codes("brightspace")[0].values()) == {"Equipe01", "Equipe02"}


def test_a_listed_code_stays_with_its_team_under_either_name(excel, teams):
    listed = {"Team 01": "G1", "Team 02": "G2"}
    before, _ = codes("brightspace", group_codes=listed)
    rename(excel, SWAP)
    shutil.rmtree("out")
    after, warnings = codes("brightspace", group_codes=listed)
    assert (after, "Team 02 keeps the code G1" in " ".join(warnings)) == (before, True)
    excel.run(team_size=4)
    rename(excel, {"Team 02": "Owls"})
    assert codes("brightspace", group_codes=listed) == (before, [])
    assert codes("brightspace", group_codes={"Owls": "G1", "Team 02": "G2"}) == (before, [])


def test_a_code_that_the_config_changes_is_pointed_out(teams):
    export("blackboard")
    _, warnings = codes("blackboard", group_codes={"Team 01": "G1"})
    assert [text.partition(".")[0] for text in warnings] == [
        "Team 01 had the code TeamloomTeam01 in the last file, and now has G1"
    ]


def test_another_blackboard_group_set_has_codes_of_its_own(teams):
    export("blackboard")
    assert set(codes("blackboard", group_set="Labs")[0].values()) == {"LabsTeam01", "LabsTeam02"}
