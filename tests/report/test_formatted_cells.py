"""Wherever we write a cell of the admin's again, a date is still a date and looks the same."""

import re

from openpyxl import load_workbook
from openpyxl.utils.datetime import MAC_EPOCH, to_excel

from tests.department.helpers import Department
from tests.support import backends, classes
from tests.support.classes import responses

CELLS = [(46426, "d mmm"), (46426.375, "ddd h:mm"), (0.625, "h:mm"), (7.5, "0.00"), (0.85, "0%")]
KINDS = {"d mmm": "DATE", "ddd h:mm": "DATE_TIME", "h:mm": "TIME"}
HEADERS = ["Due", "Meeting", "Hour", "Mark", "Share"]


def type_in(book, tab, row, cells):
    """Fill columns of the admin's with numbers and their formats, from a row of ours."""
    rows = book.rows(tab)
    top = next(n for n, one in enumerate(rows) if one[:1] in (["Team"], ["Course"]))
    left = rows[top].index(HEADERS[0]) if HEADERS[0] in rows[top] else len(rows[top])
    typed = {(top, n): (header, None) for n, header in enumerate(HEADERS, left)}
    typed |= {(top + row, n): cell for n, cell in enumerate(cells, left)}
    if isinstance(book, backends.Google):
        for at, (value, pattern) in typed.items():
            book.server.book[tab].type(*at, value)
            book.server.book[tab].format_number(*at, pattern, KINDS.get(pattern, "NUMBER"))
        return
    with classes.editing() as workbook:
        for (r, c), (value, pattern) in typed.items():
            workbook[tab].cell(r + 1, c + 1, value).number_format = pattern or "General"


def numbers(book, tab):
    """Each number that has a format, as the days since 1899 if it is a date."""
    if isinstance(book, backends.Google):
        sheet = book.server.book[tab]
        values = sorted(sheet.shown().items())
        found = [(value, sheet.number_format(at).get("pattern", "General")) for at, value in values]
    else:
        cells = (c for row in load_workbook(book.location)[tab] for c in row if c.value is not None)
        found = [(to_excel(c.value) if c.is_date else c.value, c.number_format) for c in cells]
    return [(v, code) for v, code in found if isinstance(v, int | float) and code != "General"]


def test_a_round_is_archived_and_undone_with_them(book):
    book.start(responses(8))
    book.run(team_size=4)
    type_in(book, "Teams", 3, CELLS)
    type_in(book, "Team info", 2, CELLS)
    book.run(team_size=4, options={"next_round": True})
    assert (numbers(book, "Round 1"), numbers(book, "Teams")) == (CELLS * 2, [])

    type_in(book, "Teams", 3, [("soon", None)] * 5)
    book.run(team_size=4, options={"restore": 1})
    assert (numbers(book, "Teams"), numbers(book, "Team info")) == (CELLS, CELLS)
    assert "8 Feb" in book.text("Team sheets")


def test_text_in_a_padded_format_stays_text(book):
    texts = ["007", "12345678901234567890", "7.50"]
    book.start(responses(8))
    book.run(team_size=4)
    type_in(book, "Teams", 1, zip(texts, ["00000", "00000", "0.00"], strict=True))
    book.run(team_size=4, options={"next_round": True})
    assert " ".join(texts) in book.text("Round 1")
    book.run(team_size=4, options={"restore": 1})
    assert [book.records("Teams")[0][header] for header in HEADERS[:3]] == texts


def test_a_number_that_is_no_date_is_kept_whatever_its_format(excel):
    odd = [(-0.25, "h:mm"), (1.25, "h:mm"), (15, "d"), (20270123, "[h]:mm")]
    excel.start(responses(8))
    excel.run(team_size=4)
    type_in(excel, "Teams", 1, odd)
    excel.run(team_size=4, options={"next_round": True})
    xml = classes.parts(excel.location)[classes.sheet_part(excel.location, "Round 1")]
    assert list(map(float, re.findall(rb"<v>(.*?)<", xml))) == [number for number, _ in odd]


def test_an_error_is_not_archived_as_a_blank(excel):
    excel.start(responses(8))
    excel.run(team_size=4)
    type_in(excel, "Teams", 1, [("#DIV/0!", "0.00")])
    excel.run(team_size=4, options={"next_round": True})
    assert "#DIV/0!" in excel.rows("Round 1")[5]


def test_a_workbook_may_count_its_days_from_1904(excel):
    excel.start(responses(8))
    excel.run(team_size=4)
    type_in(excel, "Teams", 3, CELLS)
    with classes.editing() as workbook:
        workbook.epoch = MAC_EPOCH
    excel.run(team_size=4, options={"next_round": True})
    excel.run(team_size=4, options={"restore": 1})
    assert excel.run(team_size=4).status == "unchanged"
    assert load_workbook(excel.location).epoch == MAC_EPOCH
    assert (numbers(excel, "Round 1"), numbers(excel, "Teams")) == (CELLS, CELLS)


def test_a_student_who_returns_gets_them_back_in_a_new_row(book):
    book.start(responses(9))
    book.run(team_size=4)
    row = [one["ID"] for one in book.records("Teams")].index("00009") + 1
    type_in(book, "Teams", row, CELLS)
    book.put("Responses", responses(8))
    book.run(team_size=4)
    assert "Due: 2027-02-08, Meeting: 2027-02-08 09:00, Hour: 15:00" in book.text("Changes")
    book.put("Teams", [one for one in book.rows("Teams") if "00009" not in one])
    book.run(team_size=4)
    book.put("Responses", responses(9))
    book.run(team_size=4)
    assert numbers(book, "Teams")[-5:] == CELLS


def test_overview_carries_them_over_and_is_not_written_for_their_sake(book):
    department = Department(book)
    first, second = (["A", department.new_class("A")], ["B", department.new_class("B")])
    department.list(first, second)
    department.wake()
    type_in(book, "Overview", 1, CELLS)
    department.list([*first, None, "yes"], second)
    department.wake(minutes=10)
    assert department.overview()["A"]["Result"] == "Paused"
    assert numbers(book, "Overview")[-5:] == CELLS
    before = book.snapshot()
    department.wake(minutes=10)
    assert book.snapshot() == before
