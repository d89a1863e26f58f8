import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamloom.support.errors import InputError
from tests.support.classes import (
    CODES,
    HEADER,
    findings,
    read,
    response,
    responses,
    run,
    team_of,
    who,
    write_csv,
    write_xlsx,
)

POINTS = response(1)[3:]


def labels(rows, header, **settings):
    cohort = read(
        write_xlsx("class.xlsx", [[*header, *CODES], *([*row, *POINTS] for row in rows)]),
        **settings,
    )
    return sorted(student.identity.label for student in cohort.students)


def test_ids_are_text_but_a_whole_number_has_one_spelling():
    assert labels([["00123"], ["123"], [123], [123.0], ["123.0"], ["12e3"]], ["ID"]) == [
        "00123",
        "123",
        "12e3",
    ]


def test_two_students_with_one_name_stay_two():
    assert labels([["1", "Same Name"], ["2", "Same Name"]], ["ID", "Name"]) == ["Same Name"] * 2
    assert labels([["Same Name"], ["Same Name"]], ["Name"]) == ["Same Name", "Same Name (2)"]
    assert run().status == "written"
    assert run().status == "unchanged"


def test_a_mistyped_id_does_not_swallow_another_student():
    rows = [["1", "Student One", "one@example.edu"], ["1", "Student Two", "two@example.edu"]]
    assert labels(rows, HEADER[:3]) == ["Student One", "Student Two"]
    assert len(findings(run(), "Shared ID")) == 2
    assert run().status == "unchanged"


def test_a_student_who_answers_from_two_addresses_is_one():
    rows = [["1", "Student One", "one@example.edu"], ["1", "student one", "one@example.org"]]
    assert labels(rows, HEADER[:3]) == ["student one"]


def test_a_question_about_someone_else_is_not_an_identity():
    header = ["What is your email address?", "Email of a preferred teammate"]
    assert labels([["one@example.edu", "two@example.edu"]], header) == ["one@example.edu"]


def test_two_candidate_columns_that_disagree_need_the_config():
    rows, header = [["a@example.edu", "b@example.edu"]], ["Email", "Email"]
    with pytest.raises(
        InputError, match=r'A \("Email"\) and B.*differ in row 2.*columns.email = "A"'
    ):
        labels(rows, header)
    assert labels(rows, header, columns={"email": "B"}) == ["b@example.edu"]


def test_two_candidate_tabs_need_the_config():
    write_xlsx("class.xlsx", Spring=responses(3), Autumn=responses(4))
    with pytest.raises(InputError, match=r'"Spring" and "Autumn".*responses = "Spring"'):
        read("class.xlsx")
    assert len(read("class.xlsx", responses="autumn").students) == 4
    with pytest.raises(InputError, match='Did you mean "Autumn"'):
        read("class.xlsx", responses="Autum")


def test_sections_are_text():
    rows = [[*HEADER, "Section"], [*response(1), "1.1"], [*response(2), "1.10"]]
    assert [s.section for s in read(write_csv("class.csv", rows)).students] == ["1.1", "1.10"]
    assert read("class.csv", columns={"section": False}).students[0].section is None


@pytest.fixture
def enrolled():
    roster = [HEADER[:3], *map(who, (1, 2, 3))]
    return lambda *rows, **settings: read(
        write_xlsx("class.xlsx", [HEADER, *([*row, *POINTS] for row in rows)], Roster=roster),
        roster="Roster",
        **settings,
    )


def test_responses_match_the_roster_by_id_or_email_whatever_the_case(enrolled):
    rows = [[" 00001 ", None, None], [None, None, "S002 @Alumni.Example.edu"]]
    cohort = enrolled(*rows, email_domains=["example.edu", "alumni.example.edu"])
    assert [student.scores is not None for student in cohort.students] == [True, True, False]
    assert [finding.about.email for finding in findings(cohort, "No answers")] == [
        "s003@example.edu"
    ]


def test_a_response_that_matches_nobody_is_listed_and_never_guessed(enrolled):
    cohort = enrolled([None, "Student 002", "s002@exampel.edu"])
    assert [student.scores for student in cohort.students] == [None] * 3
    assert (
        "likeliest entry is Student 002 (00002, s002@example.edu)"
        in findings(cohort, "Not on the roster")[0].what
    )


def test_an_id_and_an_email_that_point_to_different_students_are_not_guessed(enrolled):
    cohort = enrolled(["00001", None, "s002@example.edu"])
    assert [student.scores for student in cohort.students] == [None] * 3
    assert "Could be Student 001" in findings(cohort, "Not on the roster")[0].what


@settings(max_examples=10)
@given(st.permutations(range(1, 21)), st.permutations(range(len(HEADER))))
def test_the_order_of_rows_and_columns_does_not_change_the_teams(row_order, column_order):
    rows = responses(20)
    shuffled = [[rows[r][c] for c in column_order] for r in (0, *row_order)]
    teams = [
        team_of(run(write_csv("class.csv", one), options={"dry_run": True}))
        for one in (rows, shuffled)
    ]
    assert teams[0] == teams[1]


def test_rows_that_share_only_an_id_count_as_one_but_are_questioned():
    assert labels([["104", "First Person"], ["104", "Second Human"]], ["ID", "Name"]) == [
        "Second Human"
    ]
    assert "though it is from First Person" in findings(read("class.xlsx"), "Shared ID")[0].what


def test_a_column_that_would_merge_the_class_is_refused():
    with pytest.raises(InputError, match=r"different people.*columns\.id = false"):
        labels([["IS101", name] for name in ("One", "Two", "Three", "Four")], ["ID", "Name"])
    with pytest.raises(InputError, match=r"cell A2: the ID 2\.02E\+11 has been rounded"):
        labels([["2.02E+11"]], ["ID"])


def test_a_consent_question_or_the_admins_complete_column_changes_nothing():
    header = ["Name", "I agree that my student number is stored", "Lecturer email", "Complete"]
    assert labels([[name, "Yes", "x@example.edu", "No"] for name in "AB"], header) == ["A", "B"]


@pytest.mark.parametrize(
    "label", ["Average score", "Class total", "Max", "Média da turma", "Total (n=2)", 0]
)
def test_summary_rows_are_not_students(label):
    assert labels([["1", "Max"], [None, label]], ["ID", "Name"]) == ["Max"]


@pytest.mark.parametrize("line", [["-----", "====="], ["```", None]])
def test_a_ruled_line_is_no_student(line):
    rows = [["ID", "Name", *CODES], ["a", "One", *POINTS], line, ["b", "Two", *POINTS]]
    cohort = read(write_xlsx("class.xlsx", rows))
    assert [student.label for student in cohort.students] == ["One", "Two"]
    assert len(findings(cohort, "Row left out")) == 1


def test_a_namesake_without_an_id_is_flagged():
    labels([["1", "Same Name"], [None, "Same Name"]], ["ID", "Name"])
    assert len(findings(read("class.xlsx"), "Same name")) == 1


def test_responses_with_only_names_match_the_roster_by_name(enrolled):
    assert [s.scores is not None for s in enrolled([None, "student 002", None]).students] == [
        False,
        True,
        False,
    ]


def test_a_pasted_export_with_another_order_of_columns_is_refused():
    rows = [*responses(2), [*HEADER[:3], *CODES[::-1]], response(3)]
    with pytest.raises(InputError, match="cell D4 repeats the header"):
        read(write_csv("class.csv", rows))
    assert len(read(write_csv("class.csv", [*responses(2), HEADER, response(3)])).students) == 3


def test_a_tab_without_people_is_not_taken_for_the_responses():
    uncoded = [["ID", *(f"Statement {n}" for n in range(56))], ["7", *[10, *[0] * 7] * 7]]
    write_xlsx("class.xlsx", uncoded, Key=[["Part", *CODES], ["I", *range(8)]])
    assert read("class.xlsx", questionnaire="belbin-1981").students[0].identity.id == "7"


def test_the_likely_owner_of_a_stray_response_is_not_simply_reminded(enrolled):
    advice = {
        n.who: n.advice
        for n in findings(enrolled([None, "Student 002", "x@example.org"]), "No answers")
    }
    assert "row 2 is theirs" in advice["Student 002"]
    assert advice["Student 003"] == "Send a reminder."


def test_a_roster_tab_that_is_not_switched_on_is_pointed_out(enrolled):
    enrolled(who(1))
    assert 'roster = "Roster"' in findings(read("class.xlsx"), "Roster")[0].advice


def test_a_missing_name_matches_nobody():
    roster = [["ID", "Name"], ["1", "Student One"], ["2", None]]
    rows = [
        ["Email", "Name", *CODES],
        ["x@example.edu", None, *POINTS],
        [None, "Student One", *POINTS],
    ]
    cohort = read(write_xlsx("class.xlsx", rows, Roster=roster), roster="Roster")
    assert [student.scores is not None for student in cohort.students] == [True, False]
