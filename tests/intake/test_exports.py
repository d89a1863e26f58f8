"""Each survey tool's export, or a hand-made sheet, gives the same students as a clean file."""

from datetime import datetime

import pytest

from tests.intake.helpers import (
    ITEMS,
    NEW,
    NEW_SCORES,
    OLD,
    ONE,
    OTHER,
    TWO,
    expect,
    items,
    seen,
)
from tests.support.classes import findings, read, write_csv, write_xlsx


@pytest.mark.parametrize(
    "leading",
    [
        "ID,Start time,Completion time,Email,Name",
        "Id,Hora de início,Hora de conclusão,Email,Nome",
        "ID,Heure de début,Heure de fin,Adresse de messagerie,Nom",
        "ID,Startzeit,Fertigstellungszeit,E-Mail,Name",
        "ID,Begintijd,Tijd van voltooien,E-mail,Naam",
    ],
)
def test_microsoft_forms(leading):
    def row(number, day, email, name, points):
        when = datetime(2027, 2, day, 9)
        return [number, when, when, email, name, *map(str, points)]

    rows = [
        [*leading.split(","), *items("{s}{c}. A statement\xa0")],
        row(1, 1, ONE, "Student One", OLD),
        row(2, 2, TWO, "Student Two", OTHER),
        row(5, 3, ONE, "Student One", NEW),
    ]
    assert seen(read(write_xlsx("form.xlsx", rows)), "id", "name") == expect(
        [None, "Student One"], [None, "Student Two"]
    )


@pytest.mark.parametrize("typed_id", [True, False])
def test_microsoft_forms_without_sign_in(typed_id):
    when = datetime(2027, 2, 1)
    header = ["ID", "Start time", "Completion time", "Email", "Name", "ID2", *items("{s}{c}")]
    rows = [
        [n, when, when, "anonymous", None, f"00{n}" if typed_id else None, *p]
        for n, p in ((1, NEW), (2, OTHER))
    ]
    found = seen(read(write_xlsx("form.xlsx", [header, *rows])), "label", "email")
    assert sorted(found) == expect(
        *([label, None] for label in (("001", "002") if typed_id else ("Row 2", "Row 3")))
    )


def test_microsoft_forms_quiz_columns_are_not_answers():
    header = [
        h for item in items("{s}{c}") for h in (item, f"Points - {item}", f"Feedback - {item}")
    ]
    rows = [["Email", *header], [ONE, *(v for point in NEW for v in (point, 1, "Good"))]]
    assert seen(read(write_xlsx("form.xlsx", rows))) == [(NEW_SCORES,)]


@pytest.mark.parametrize(
    ("real", "preview", "yes", "no"),
    [("IP Address", "Survey Preview", "True", "False"), (0, 1, 1, 0)],
)
def test_qualtrics(real, preview, yes, no):
    codes = (
        "StartDate,EndDate,Status,Progress,Finished,ResponseId,RecipientLastName,"
        "RecipientFirstName,RecipientEmail,Q1"
    )
    labels = (
        "Start Date,End Date,Response Type,Progress,Finished,Response ID,Recipient Last Name,"
        "Recipient First Name,Recipient Email,Your student number"
    )

    def row(status, finished, day, name, number, points):
        when = f"2027-02-0{day} 08:28:09"
        return [when, when, status, 100, finished, f"R_{day}", name, "Student", "", number, *points]

    rows = [
        [*codes.split(","), *items("Q2_{n}7")],
        [*labels.split(","), *items("Spread 10 points - {s}{c}. A statement")],
        ['{"ImportId":"x"}'] * 66,
        row(preview, yes, 1, "Staff", "999", OLD),
        row(real, yes, 2, "One", "001", NEW),
        row(real, yes, 3, "Two", "002", OTHER),
        row(real, no, 4, "One", "001", OLD),
    ]
    cohort = read(write_csv("survey.tsv", rows, "utf-16", delimiter="\t"))
    assert seen(cohort, "id", "name") == expect(["001", "Student One"], ["002", "Student Two"])
    assert len(findings(cohort, "Row left out")) == 2


def test_legacy_qualtrics_with_two_header_rows():
    rows = [
        ["V1", "V2", "V3", *items("Q2_{n}")],
        ["ResponseID", "EmailAddress", "Finished", *items("Text {n}")],
    ]
    write_csv("survey.csv", [*rows, ["R_1", ONE, 1, *NEW], ["R_2", TWO, 1, *OTHER]], "utf-8-sig")
    assert seen(read("survey.csv", questionnaire="fraser-neville"), "email") == expect([ONE], [TWO])


@pytest.mark.parametrize(
    ("leading", "spelling"),
    [
        ("id,submitdate,lastpage,seed,firstname,lastname,email", "{s}[SQ00{c}]"),
        (
            "Response ID,Date submitted,Last page,Seed,First name,Last name,Email address",
            "Spread ten [{s}{c} Text]",
        ),
    ],
)
def test_limesurvey(leading, spelling):
    def row(number, submitted, email, points):
        return [
            number,
            submitted,
            7,
            1234,
            "Student",
            email[:3],
            email,
            *(f"{p}.0000000000" if p else "N/A" for p in points),
        ]

    when = "2027-02-01 11:51:04"
    rows = [
        [*leading.split(","), *items(spelling)],
        row(1, when, ONE, NEW),
        row(2, when, TWO, OTHER),
        row(3, "", ONE, OLD),
        [],
    ]
    cohort = read(write_csv("lime.csv", rows, "utf-8-sig", delimiter=";"))
    assert seen(cohort, "id", "name") == expect([None, "Student one"], [None, "Student two"])


def test_a_hand_made_sheet_with_titles_two_header_rows_gaps_and_totals():
    rows = [
        ["Team roles, spring term"],
        [],
        ["NAME\xa0", None, *(f"Section {s}" if c == "1" else None for s, c in ITEMS)],
        [None, "e-mail", *(int(c) for _, c in ITEMS)],
        ["One, Student", ONE, *NEW],
        [],
        ["Two, Student", TWO, *OTHER],
        ["Total", None, *(a + b for a, b in zip(NEW, OTHER, strict=True))],
    ]
    cohort = read(write_xlsx("class.xlsx", Notes=[["Nothing here"]], Data=rows))
    assert seen(cohort, "name") == expect(["Student One"], ["Student Two"])


def test_a_question_deleted_and_added_again_at_the_far_right():
    rows = [
        ["Email", *items("{s}{c}"), "Remarks", "A1"],
        [ONE, "", *NEW[1:], "None", 10],
        [TWO, *OTHER, "", ""],
    ]
    assert seen(read(write_csv("form.csv", rows)), "email") == expect([ONE], [TWO])


def test_qualtrics_suffixes_are_ids_and_not_positions():
    codes = [f"{s}_{9 - int(c)}" for s, c in ITEMS]
    rows = [
        ["Q1", *codes],
        ["Email", *items("Section {s} - {c}. Text")],
        ['{"ImportId":"x"}'] * 57,
        [ONE, *NEW],
    ]
    assert seen(read(write_csv("survey.csv", rows))) == [(NEW_SCORES,)]
