"""The Projects tab, and rankings in every shape."""

import pytest

from teamloom.model.codes import Code
from teamloom.support.errors import InputError
from tests.support import classes

A, B, C = NAMES = ["Water, energy", "Plant", "C++"]
TAB = [["Supervisor", "Project", "Teams"], ["X", A, 2], ["Y", B, None], ["Z", C, "0"]]
GRID = [f"Rank them [{name}]" for name in NAMES]
CHOICES = ["Rank them [Top choice]", "Rank them [Choice 2]", "Rank them [Choice 3]"]


def read(header, *rows, ranking="Rank them", tab=TAB):
    """The question's columns start at L."""
    responses = [[*classes.response(n), *row] for n, row in enumerate(rows, 1)]
    tabs = {"Projects": tab} if tab else {}
    classes.write_xlsx("class.xlsx", [[*classes.HEADER, *header], *responses], **tabs)
    return classes.read("class.xlsx", projects={"ranking": ranking})


def rankings(cohort):
    return [list(student.ranking) for student in cohort.students]


def slips(cohort):
    found = (one for one in cohort.findings if one.code != Code.RANKING_READ)
    return [(one.code, one.where.split()[-1]) for one in found]


@pytest.mark.parametrize(
    ("ranking", "header", "whole", "partial"),
    [
        ("Rank them", ["Rank them"], [f"{B};{C};{A};"], [A]),
        ("L", ["Rank them"], [f"plant, c++, {A}"], [f"{A},"]),
        ("Rank", ["Rank them"], [f"1. {B}\n2. {C}\n3. {A}"], ["Water energy"]),
        ("Rank", ["Rank them"], [f"{B}   {C}   {A}"], ["Water &amp; energy"]),  # from Moodle
        ("Rank them", [*CHOICES, "Rank them: why?"], [B, C, A, "Fun"], [A, "n/a"]),
        ("L:N", ["3rd choice", "Second choice", "1st choice"], [A, C, B], [None, None, A]),
        ("Rank them", GRID, [3, 1, 2], [1]),
        (GRID[1], GRID, ["3rd", "1st choice", "Choice 2"], ["2nd"]),
        ("Q7", [f"Q7 - {name}" for name in NAMES], ["3", "1 (best)", "2"], [1]),
        ("L:N", NAMES, [3, 1, 2], [1]),
    ],
)
def test_every_shape_gives_the_same_rankings(ranking, header, whole, partial):
    cohort = read(header, whole, partial, [], ranking=ranking)
    assert rankings(cohort) == [[B, C, A], [A], []]
    assert [(one.name, one.teams) for one in cohort.projects] == [(A, 2), (B, 1), (C, 0)]
    assert [one.code for one in cohort.findings] == [Code.RANKING_READ]
    assert list(cohort.students[0].scores) == classes.response(1)[3:]


def test_projects_that_look_like_sections_or_go_by_numbers_are_neither():
    tab = [["Project", "Teams"], ["Section 1"], ["Section 2"]]
    cohort = read(["Rank them"], *[["Section 1"], ["Section 2"]] * 4, tab=tab)
    assert {student.section for student in cohort.students} == {None}
    tab = [["Project", "Teams"], [1], [2], [3]]
    assert rankings(read(CHOICES, [3, 1, 2], tab=tab)) == [["3", "1", "2"]]
    with pytest.raises(InputError, match="could be ranks or projects"):
        read([f"Rank them [{n}]" for n in (1, 2, 3)], [3, 1, 2], tab=tab)


def test_a_column_that_holds_no_ranking_keeps_its_own_meaning():
    cohort = read([*GRID, "Section"], [3, 1, 2, "Mon"], [1, 2, 3, "Tue"], ranking="L:O")
    assert [student.section for student in cohort.students] == ["Mon", "Tue"]
    assert cohort.findings[0].what.endswith('No ranking was found in O ("Section").')


def test_a_slip_has_its_cell_and_the_rest_counts():
    cohort = read(["Rank them"], [f"C#; {B}"], [f"{C}; {A}; {C}"])
    assert rankings(cohort) == [[B], [C, A]]
    assert slips(cohort) == [(Code.PROJECT_UNKNOWN, "L2"), (Code.PROJECT_REPEATED, "L3")]
    cohort = read([*GRID, "Rank them [Moon]"], [2, 2, 1], ["?", 2, None, 1])
    assert rankings(cohort) == [[C, A, B], [B]]
    assert slips(cohort) == [
        (Code.PROJECT_NOT_LISTED, "O1"),
        (Code.RANK_REPEATED, "M2"),
        (Code.RANK_UNREADABLE, "L3"),
    ]


@pytest.mark.parametrize(
    ("header", "row", "changes", "message"),
    [
        (["Rank them"], [f"Plants; {A}"], {}, 'L2: 5 students ranked "Plants".* its "Plant"'),
        (GRID, [5, 5, 1], {}, "M2: .* ratings, not ranks"),
        (GRID, ["3 (most wanted)", 2, "1 (least wanted)"], {}, "N2 .* 1 is the worst"),
        (GRID, ["1 - Le moins souhaité", 2, 3], {}, "L2 .* 1 is the worst"),
        (["Rank them"], [A], {"ranking": "D:K"}, "D1:K1: no ranking of the projects"),
        (["Rank them"], [A], {"ranking": "Rank then"}, 'Did you mean "Rank them"'),
        (["Rank them"], [A], {"tab": None}, 'no tab "Projects".* "Project" in A1'),
        (["Rank them"], [A], {"tab": [*TAB, ["", "plant"]]}, "B5: .* twice .* cell B3"),
        (["Rank them"], [A], {"tab": [*TAB, ["", "Moon", 1.5]]}, 'C5 holds "1.5"'),
    ],
)
def test_a_fault_of_the_form_or_the_tab_stops_the_run(header, row, changes, message):
    with pytest.raises(InputError, match=message):
        read(header, *[row] * 5, **changes)
