"""An LMS's surveys, rosters and gradebooks give the same students as a clean file."""

import pytest

from teamloom.support.errors import InputError
from tests.intake.helpers import (
    NEW,
    OLD,
    ONE,
    OTHER,
    TWO,
    expect,
    items,
    seen,
)
from tests.support.classes import read, write_csv


def test_moodle_feedback():
    when = "Monday, 1 March 2027, 9:05 AM"
    header = ["User full name", "Groups", "Email address", "Date", *items("({s}{c}) A statement")]
    rows = [header, ["Student One", "", ONE, when, *NEW], ["Student Two", "", TWO, when, *OTHER]]
    assert seen(read(write_csv("f.csv", rows)), "name") == expect(["Student One"], ["Student Two"])


@pytest.mark.parametrize("spelling", ["Q{n:02d}_{s}{c}", "Q01_{s}->{c}. A statement"])
def test_moodle_questionnaire(spelling):
    header = [
        "Response",
        "Submitted on:",
        "Group",
        "Full name",
        "Username",
        "Complete",
        *items(spelling),
    ]
    rows = [
        header,
        [1, "14/02/2027 10:00:00", "", "Student One", "one", "y", *NEW],
        [2, "03/02/2027 10:00:00", "", "Student One", "one", "y", *OLD],
        [3, "03/02/2027 10:00:00", "", "Student Two", "two", "y", *OTHER],
        [4, "15/02/2027 10:00:00", "", "Student Two", "two", "n", *OLD],
    ]
    assert seen(read(write_csv("q.csv", rows)), "login") == expect(["one"], ["two"])


@pytest.mark.parametrize(
    ("spelling", "key"),
    [("2288{n}: {s}{c} A statement", None), ("2288{n}: Text", "fraser-neville")],
)
def test_canvas_student_analysis(spelling, key):
    def row(name, number, time, points):
        marked = (value for point in points for value in (point, "0.0"))
        return [
            name,
            7000 + number,
            f"00{number}",
            "IS101 A",
            14,
            f"2027-02-01 {time} UTC",
            1,
            *marked,
            3,
            6,
            1.0,
        ]

    questions = (header for item in items(spelling) for header in (item, "1.0"))
    rows = [
        [
            "name",
            "id",
            "sis_id",
            "section",
            "section_id",
            "submitted",
            "attempt",
            *questions,
            "n correct",
            "n incorrect",
            "score",
        ],
        row("Test Student", 9, "18:00:00", OLD),
        row("Student One", 1, "17:44:20", NEW),
        row("Student Two", 2, "17:40:00", OTHER),
        row("Student One", 1, "17:39:01", OLD),
    ]
    settings = {"questionnaire": key} if key else {}
    assert seen(read(write_csv("quiz.csv", rows), **settings), "id") == expect(["001"], ["002"])


def test_canvas_answers_joined_in_one_cell_are_refused_with_the_reason():
    with pytest.raises(InputError, match="several answers in each cell"):
        read(write_csv("quiz.csv", [["name", "1: Section A"], ["Student One", "5,3,2"]]))


@pytest.mark.parametrize(
    "roster",
    [
        [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz (1)"],
            ["", "", "", "", "", "Manual Posting"],
            ["    Points Possible", "", "", "", "", "10.00"],
            ["One, Student", "7001", "001", "one", "A", ""],
            ["Two, Student", "7002", "002", "two", "A", ""],
            ["Student, Test", "7009", "", "f00d", "A", ""],
        ],
        [
            [
                "First name",
                "Last name",
                "ID number",
                "Institution",
                "Email address",
                "Course total (Real)",
            ],
            ["Student", "One", "001", "", ONE, "-"],
            ["Student", "Two", "002", "", TWO, "-"],
        ],
        [
            [
                "Last Name",
                "First Name",
                "Username",
                "Student ID",
                "Last Access",
                "Quiz 3 [Total Pts: 10] |664617",
            ],
            ["One", "Student", "one", "001", "2027-02-01 10:00:00", "7"],
            ["Two", "Student", "two", "002", "", ""],
        ],
        [
            ["Nom", "Prénom", "Numéro d'identification"],
            ["One", "Student", "001"],
            ["Two", "Student", "002"],
        ],
        [["Nome", "Apelido", "Nº aluno"], ["Student", "One", "001"], ["Student", "Two", "002"]],
    ],
    ids=["canvas", "moodle", "blackboard", "french", "portuguese"],
)
def test_rosters_and_gradebooks(roster):
    write_csv("form.csv", [["Matrikelnummer", *items("{s}{c}")], ["001", *NEW], ["002", *OTHER]])
    write_csv("roster.xls", roster, "utf-16", delimiter="\t")
    assert seen(read("form.csv", roster="roster.xls"), "name") == expect(
        ["Student One"], ["Student Two"]
    )
