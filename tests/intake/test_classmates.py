import pytest

from teamloom.intake.classmates import Classmates
from teamloom.model.codes import Code
from teamloom.model.directory import Register
from teamloom.model.history import History
from teamloom.model.identity import Identity
from teamloom.model.student import Student
from tests.support.classes import CODES, HEADER, read, response, who, write_xlsx

NAMES = [
    *("Ana Reis", "Ana Lima", "Rui Costa e Silva", "João Pedro Sá", "Marie Thomas"),
    *("Thomas Berg", "Li Na", "Eva Novak", "Eva Novak"),
]


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("ana reis; S1@example.edu\n00102", [[0], [1], [2]]),
        ("Ana Reis, Ana Lima, and Li Na.", [[0], [1], [6]]),
        ("1. Ana Reis und Li Na\n2. Rui Costa e Silva e Ana Lima", [[0], [6], [2], [1]]),
        ("Ana Lima, Lima, Ana", [[1], [1]]),
        ("Reis, Ana, Lima, Ana", [[0], [1]]),
        ("Reis, Ana <s0@example.edu>, Bob <s2@example.edu>", [[0], [2]]),
        ("Eva Novak (00107) & s0@example.edu s1@example.edu", [[7], [0], [1]]),
        ("00100,00101/102", [[0], [1], [2]]),
        ("s0@example.edu      Li Na &amp; Ana Lima", [[0], [6], [1]]),  # from Moodle
        ("Joao Sa, Rui", [[3], [2]]),
        ("None; N/A; -; ninguém; na; No one!", []),
        ("Ana; Eva Novak", [[0, 1], [7, 8]]),
        ("Ana Reis <s1@example.edu>", [[1, 0]]),
        ("Thomas, Marie", [[4, 5]]),
        ("Ana Ries; s0@example.com; Berg; anyone but Ana Reis", [[], [], [], []]),
        ("Sousa, Rui", [[], []]),
    ],
)
def test_whom_a_cell_names(cell, meant):
    students = [
        Student(n, Identity(f"{100 + n:05d}", f"s{n}@example.edu", name))
        for n, name in enumerate(NAMES)
    ]
    mentions = Classmates(Register(students, History(), ())).mentions(cell)
    assert [list(one.keys) for one in mentions] == meant


def test_wishes_that_cannot_count_are_listed_with_their_cells():
    typed = {
        0: ["Student 001", "s002@example.edu", "Student 000"],
        1: ["Studnet 002", "", ""],
        2: ["Student 007", "", ""],
        3: ["Student 004", "", "00004"],
    }
    rows = [[*response(n), "AB"[n // 6], *typed.get(n, ())] for n in range(12)]
    write_xlsx("class.xlsx", [[*HEADER, "Section", "Pick 1", "Pick 2", "Not with"], *rows])
    cohort = read("class.xlsx", rules={"friends": "M:N", "avoid": "Not with"})
    keys = [student.key for student in cohort.students]
    assert [set(one.friends) for one in cohort.students[:4]] == [{*keys[1:3]}, *[set()] * 3]
    assert [one.avoided for one in cohort.students if one.avoided] == [{keys[4]}]
    assert [(one.code, one.where[-2:]) for one in cohort.findings] == [
        (Code.WISH_UNKNOWN, "M3"),
        (Code.WISH_ACROSS_SECTIONS, "M4"),
        (Code.WISH_BOTH_WAYS, "M5"),
    ]
    assert "Is it Student 002" in cohort.findings[0].advice


@pytest.mark.parametrize("header", ["Email", "Zeta"])
def test_a_column_of_wishes_is_not_taken_for_the_students_own(header):
    rows = [[who(n ^ 1)[2], who(n)[2], *response(n)[3:]] for n in range(12)]
    write_xlsx("class.xlsx", [[header, header if header == "Email" else "Eta", *CODES], *rows])
    first, second, *_ = read("class.xlsx", rules={"friends": "A"}).students
    assert (first.identity.email, first.scores) == (who(0)[2], tuple(response(0)[3:]))
    assert first.friends == {second.key}


def test_naming_the_students_own_column_by_mistake_loses_nobody():
    write_xlsx("class.xlsx", [HEADER, *map(response, range(6))])
    cohort = read("class.xlsx", rules={"friends": "C"})
    assert cohort.students[0].identity.email == who(0)[2]
    assert [one.code for one in cohort.findings] == [Code.NO_WISHES]
