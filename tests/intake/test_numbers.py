import numpy as np
import pytest

from teamloom.model.codes import Code
from teamloom.planning.soft_rules import BalancedMean
from teamloom.support import amounts, cells
from tests.support.classes import HEADER, read, responses, who, write_csv


@pytest.mark.parametrize(
    ("written", "number"),
    [
        ("0 - not me at all", 0),
        ("10 (very like me)", 10),
        ("3 = often", 3),
        ("3: às vezes", 3),
        ("Never (0)", 0),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f350", 1350),
        ("0,350", 0.35),
        *((written, None) for written in ("3-4", "3 - or 4", "3 or so", "1. I like to lead")),
    ],
)
def test_a_number_in_a_column_of_numbers(written, number):
    assert amounts.or_none(written, None) == number


def test_a_labelled_number_does_not_make_a_header_look_like_data():
    assert not any(map(cells.is_number, ["1. I like to lead", "1 - I like to lead"]))


@pytest.mark.parametrize(
    ("others", "number", "codes"),
    [
        (["120,5", "300"], 1.35, []),
        (["120.5", "300"], 1350, [Code.MARK_INFERRED]),
        (["980", "760"], 1350, [Code.MARK_INFERRED]),
        (["12", "30"], 1.35, [Code.MARK_INFERRED]),
        (["1", "20", "300"], None, [Code.UNREADABLE_ANSWER]),
    ],
)
def test_the_score_columns_settle_the_decimal_mark(others, number, codes):
    rows = [["ID", "Maths"], *enumerate(["1,350", *others], 101)]
    cohort = read(write_csv("class.csv", rows), profiles=["Maths"], rescale=False)
    assert cohort.students[0].scores == (number and (number,))
    assert [one.code for one in cohort.findings if one.code != Code.SCORES_OFF_TOTAL] == codes


@pytest.mark.parametrize(
    ("written", "numbers", "codes"),
    [
        (["1,350", "980", "1,100"], [1350, 980, 1100], [Code.MARK_INFERRED]),
        (["1,350", "2,5", "3"], [1.35, 2.5, 3], []),
        (["1 - low", "2", "5 - high"], [1, 2, 5], []),
        (["1,200", "20", "50"], [35, 20, 50], [Code.MARK_UNCLEAR]),
    ],
)
def test_a_balanced_column_settles_its_own_mark(written, numbers, codes):
    rows = [[*row, mark] for row, mark in zip(responses(3), ["Mark", *written], strict=True)]
    students = read(write_csv("class.csv", rows), rules={"balance": {"Mark": 1}}).students
    rule = BalancedMean("Mark", 1)
    assert np.corrcoef(rule.numbers(students).values, numbers)[0, 1] == pytest.approx(1)
    assert [finding.code for finding in rule.gaps(students) if str(finding)] == codes


def test_a_slot_is_ticked_by_any_yes():
    rows = [[*HEADER, "Free [Mon]", "Free [Tue]", "Free [Wed]", "Free [Thu]"]]
    rows += [[*who(1), *[10] * 8, "✓", "Tak, 100%", "Nie", "No, sorry"]]
    cohort = read(write_csv("class.csv", rows), rules={"free_slots": {"column": "Free"}})
    assert sorted(cohort.students[0].ticks["Free"]) == [
        ("free mon", "ticked"),
        ("free tue", "ticked"),
    ]


def test_a_list_of_slots_may_begin_with_a_no():
    free = ["Free", "None, Mon", "Mon", "Mon, Tue"]
    rows = [[*row, cell] for row, cell in zip(responses(3), free, strict=True)]
    cohort = read(write_csv("class.csv", rows), rules={"free_slots": {"column": "Free"}})
    assert cohort.students[0].ticks["Free"] == {("free", "mon")}
