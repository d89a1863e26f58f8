"""Whatever the admin adds to our tabs on Google stays where it is, beside the same student."""

import copy

import pytest

from teamloom.spreadsheets.google import batches
from teamloom.support.errors import InputError
from tests.support.classes import response, responses, team_of
from tests.support.server import DROP
from tests.support.sheets import KEY, error
from tests.support.sheets_book import Book

COPY_KEY = "synthetic-students-copy-key-0123456789"
MARK = 7
YELLOW = {"backgroundColorStyle": {"rgbColor": {"red": 1, "green": 1}}}
LINK = {"link": {"uri": "https://example.edu/essay"}}
GRADES = {"condition": {"type": "ONE_OF_LIST", "values": [{"userEnteredValue": "A"}]}}
CHIP = [{"chip": {"personProperties": {"email": "tutor@example.edu"}}}]


class Course:
    """Twelve students in three teams, and one of the two tabs that list them."""

    def __init__(self, google, key):
        self.google, self.key = google, key
        google.start(responses(12))
        google.server.books[COPY_KEY] = Book()
        google.server.books[COPY_KEY].put("Welcome", [["Hello"]])
        self.run()

    @property
    def book(self):
        return self.google.server.books[self.key]

    @property
    def tab(self):
        return self.book["Teams"]

    def run(self, team_size=4, **options):
        return self.google.run(
            team_size=team_size,
            announce="2027-01-01",
            student_copy=f"https://docs.google.com/spreadsheets/d/{COPY_KEY}/edit",
            options={"confirm_removals": True, **options},
        )

    def enrol(self, numbers):
        self.google.put("Responses", [*responses(0), *map(response, numbers)])

    def students(self):
        """Each row's student, or None."""
        names = [[*row, "", ""][1] for row in self.tab.rows()[1:]]
        return [int(name[-3:]) if name.startswith("Student") else None for name in names]

    def teams(self):
        rows = zip(self.students(), self.tab.rows()[1:], strict=True)
        return {student: row[0] for student, row in rows if student and row[0]}

    def is_sorted(self):
        return list(self.teams().values()) == sorted(self.teams().values())


@pytest.fixture(params=[KEY, COPY_KEY], ids=["Teams", "copy"])
def course(google, request):
    return Course(google, request.param)


@pytest.fixture
def staff(google):
    return Course(google, KEY)


@pytest.mark.parametrize("largest_request", [batches.LARGEST_REQUEST_BYTES, 9_000])
def test_formulas_read_the_same_marks_after_a_drop_a_newcomer_and_a_regroup(
    course, monkeypatch, largest_request
):
    monkeypatch.setattr(batches, "LARGEST_REQUEST_BYTES", largest_request)
    course.tab.properties["gridProperties"]["columnCount"] = 10
    for row, mark in enumerate(["Mark", *[90] * 4, *[40] * 8]):
        course.tab.type(row, MARK, mark)
    course.tab.type(1, MARK + 1, "=AVERAGE(H2:H5)", 90)
    course.tab.type(2, MARK + 1, "=$H$5", 90)
    theirs = copy.deepcopy({at: cell for at, cell in course.tab.cells.items() if at[1] >= MARK})
    order = course.students()
    stayers = [n for n in order if n != order[1]]
    if course.key == COPY_KEY:
        order[1] = None
    for enrolled, team_size, rows in [
        (stayers, 4, order),
        ([*stayers, *range(13, 53)], 4, [*order, *range(13, 53)]),
        ([*stayers, *range(13, 53)], 3, [*order, *range(13, 53)]),
    ]:
        course.enrol(enrolled)
        outcome = course.run(team_size, regroup=team_size == 3)
        assert course.teams() == team_of(outcome)
        assert course.students()[:12] == rows[:12]
        assert set(course.students()[12:]) == set(rows[12:])
        assert {at: c for at, c in course.tab.cells.items() if at[1] >= MARK and c} == theirs
        assert course.tab.extras["basicFilter"]["range"] == course.tab.area(0, 0, len(rows), 8)
    assert course.run(3).status == "unchanged"


def in_cell(**fields):
    return lambda book, tab: tab.cells[2, 1].update(fields)


def on_tab(feature, make):
    return lambda book, tab: tab.add(feature, make(tab.area(2, 1, 2, 1)))


def elsewhere(formula):
    return lambda book, tab: book.put("Marks", [[(formula, 1)]])


def made_bold(book, tab):
    look = tab.cells[2, 1]["userEnteredFormat"]
    tab.cells[2, 1]["userEnteredFormat"] = look | {
        "textFormat": look["textFormat"] | {"bold": True}
    }


def charted_elsewhere(book, tab):
    book.put("Marks", [["Chart"]])
    book["Marks"].add("charts", {"chartId": 5, "spec": {"sources": [tab.area(1, 1, 4, 1)]}})


ADDITIONS = {
    "note": in_cell(note="Extension granted"),
    "link": in_cell(userEnteredFormat={"textFormat": LINK}),
    "text runs": in_cell(textFormatRuns=[{"startIndex": 2, "format": LINK}]),
    "chip": in_cell(chipRuns=CHIP),
    "fill": in_cell(userEnteredFormat=YELLOW),
    "bold": made_bold,
    "drop-down": in_cell(dataValidation=GRADES),
    "formula": lambda book, tab: tab.type(2, 1, '=HYPERLINK("x")', tab.rows()[2][1]),
    "blank formula": lambda book, tab: tab.type(2, 5, '=IF(A3="",1,"")', ""),
    "comment": on_tab("commentAnchors", lambda area: {"anchorId": "a", "range": area}),
    "conditional format": on_tab("conditionalFormats", lambda area: {"ranges": [area]}),
    "colour scale": on_tab("conditionalFormats", lambda a: {"ranges": [a], "gradientRule": {}}),
    "protection": on_tab("protectedRanges", lambda area: {"range": area}),
    "merge": lambda book, tab: tab.add("merges", tab.area(20, 0, 20, 1)),
    "banding": on_tab("bandedRanges", lambda area: {"range": area}),
    "chart": on_tab("charts", lambda area: {"chartId": 5}),
    "slicer": on_tab("slicers", lambda area: {"spec": {"dataRange": area}}),
    "filter view": on_tab("filterViews", lambda area: {"range": area}),
    "tab colour": lambda book, tab: tab.properties.update(tabColorStyle={"themeColor": "ACCENT1"}),
    "hidden row": lambda book, tab: tab.sizes["ROWS", 2].update(hiddenByUser=True),
    "named range": lambda book, tab: book.named_ranges.append({"range": tab.area(1, 1, 4, 1)}),
    "cell read elsewhere": elsewhere("=teams!$B$5"),
    "rows read elsewhere": elsewhere("=COUNTA('Teams'!B2:B5)"),
    "column mirrored elsewhere": elsewhere("=ARRAYFORMULA(Teams!B2:B)"),
    "indirect": elsewhere('=INDIRECT("Teams"&"!B5")'),
    "chart elsewhere": charted_elsewhere,
}
# The same code looks for additions in the students' copy, so it gets one of each sort.
IN_THE_COPY = ["note", "fill", "drop-down", "formula", "conditional format", "cell read elsewhere"]


@pytest.mark.parametrize(
    ("key", "addition"),
    [pytest.param(KEY, one, id=f"Teams-{one}") for one in ADDITIONS]
    + [pytest.param(COPY_KEY, one, id=f"copy-{one}") for one in IN_THE_COPY],
)
def test_anything_of_the_admins_keeps_the_rows_in_place_and_is_kept(google, key, addition):
    course = Course(google, key)
    ADDITIONS[addition](course.book, course.tab)
    order, before = course.students(), copy.deepcopy(course.tab)
    outcome = course.run(3, regroup=True)
    assert (course.students(), course.teams()) == (order, team_of(outcome))
    assert not course.is_sorted()
    assert course.tab.cells[2, 1] == before.cells[2, 1]
    assert (course.tab.extras, course.tab.properties) == (before.extras, before.properties)


@pytest.mark.parametrize(
    "formula",
    ["=VLOOKUP(A2,Teams!B:C,2,FALSE)", '=COUNTIF(Teams!$A$2:$A,"x")', "='Old Teams'!B5", "=1"],
)
def test_a_tab_that_was_only_sorted_or_looked_up_is_sorted_by_team_again(course, formula):
    elsewhere(formula)(course.book, course.tab)
    header, *rows = course.tab.rows()
    course.tab.set_rows([header, *sorted(rows, key=lambda row: row[1])])
    course.tab.extras["basicFilter"]["sortSpecs"] = [{"dimensionIndex": 1}]
    outcome = course.run(3, regroup=True)
    assert course.teams() == team_of(outcome)
    assert course.is_sorted()


def test_rows_stay_in_place_if_google_will_not_show_comments(staff, sheets):
    order = staff.students()
    sheets.faults = [("GET", None), ("GET", error(400, "INVALID_ARGUMENT"))]
    outcome = staff.run(3, regroup=True)
    assert (staff.students(), staff.teams()) == (order, team_of(outcome))


def test_a_spilling_formula_is_not_blocked_even_by_a_student_who_comes_back(staff):
    staff.tab.type(0, MARK, "Length")
    staff.tab.type(1, MARK, '=ARRAYFORMULA(IF(B2:B="","",LEN(B2:B)))', 11, [11] * 11)
    leaver = staff.students()[-1]
    staff.enrol(n for n in range(1, 13) if n != leaver)
    staff.run()
    for column in range(MARK):
        staff.tab.cells.pop((12, column), None)
    staff.tab.cells[1, MARK]["userEnteredValue"]["spill"][-1] = ""
    staff.run()
    staff.enrol(range(1, 13))
    staff.run()
    assert staff.students()[-1] == leaver
    assert [at for at, c in staff.tab.cells.items() if at[1] == MARK and c] == [
        (0, MARK),
        (1, MARK),
    ]
    assert staff.tab.rows()[1][MARK] == 11


def test_a_formula_that_fills_our_own_column_is_explained_and_left_alone(staff):
    first, *others = (row[0] for row in staff.tab.rows()[1:])
    for row in range(2, 13):
        del staff.tab.cells[row, 0]["userEnteredValue"]
    staff.tab.type(1, 0, "=ARRAYFORMULA(Plan!A1:A12)", first, others)
    before = staff.tab.rows()
    with pytest.raises(InputError, match=r"Teams.*A\d+.* is filled by a formula"):
        staff.run(3, regroup=True)
    assert staff.tab.rows() == before


def test_stale_banding_goes_and_new_rows_get_our_look_and_drop_down(staff):
    plain, drop_down = (
        staff.tab.cells[1, 0][key] for key in ("userEnteredFormat", "dataValidation")
    )
    assert staff.tab.cells[5, 0]["userEnteredFormat"] != plain
    staff.tab.cells[6, 0].update(userEnteredFormat=YELLOW, dataValidation=GRADES)
    staff.enrol(range(1, 14))
    staff.run()
    cells = staff.tab.cells
    others = [row for row in range(1, 14) if row != 6]
    assert all(cells[r, c]["userEnteredFormat"] == plain for r in others for c in range(6))
    assert all(cells[r, 0]["dataValidation"] == drop_down for r in others)
    assert (cells[6, 0]["userEnteredFormat"], cells[6, 0]["dataValidation"]) == (YELLOW, GRADES)


def test_the_filter_grows_and_keeps_its_criteria(course):
    specs = [{"filterCriteria": {"hiddenValues": ["Team 02"]}}]
    course.tab.extras["basicFilter"] |= {"filterSpecs": specs, "sortSpecs": [{"dimensionIndex": 1}]}
    order, right = course.students(), len(course.tab.rows()[0]) - 1
    course.enrol(range(1, 14))
    course.run()
    assert course.students() == [*order, 13]
    area = course.tab.area(0, 0, 13, right)
    assert course.tab.extras["basicFilter"] == {"range": area, "filterSpecs": specs}


def test_marks_merged_down_a_team_leave_no_filter_that_would_sort_without_them(staff):
    staff.tab.type(1, MARK, 90)
    staff.tab.add("merges", staff.tab.area(1, MARK, 4, MARK))
    assert staff.teams() != team_of(outcome := staff.run(3, regroup=True))
    assert staff.teams() == team_of(outcome)
    assert staff.tab.extras["merges"] == [staff.tab.area(1, MARK, 4, MARK)]
    assert "basicFilter" not in staff.tab.extras


def test_a_table_grows_to_take_in_a_newcomer(course):
    course.tab.convert_to_table()
    order, right = course.students(), len(course.tab.rows()[0]) - 1
    course.enrol(range(1, 14))
    outcome = course.run()
    assert (course.students(), course.teams()) == ([*order, 13], team_of(outcome))
    assert course.tab.extras["tables"][0]["range"] == course.tab.area(0, 0, 13, right)
    assert "basicFilter" not in course.tab.extras


@pytest.mark.parametrize("largest_request", [batches.LARGEST_REQUEST_BYTES, 20_000])
def test_every_tab_of_ours_can_be_converted_to_a_table(staff, google, monkeypatch, largest_request):
    monkeypatch.setattr(batches, "LARGEST_REQUEST_BYTES", largest_request)
    ours = staff.book.titles()[1:]
    for name in ours:
        staff.book[name].convert_to_table()
    staff.enrol(range(1, 16))
    outcome = staff.run()
    assert staff.teams() == team_of(outcome)
    assert [len(staff.book[name].extras["tables"]) for name in ours] == [1] * len(ours)
    assert staff.book["Profiles"].extras["tables"][0]["range"]["endRowIndex"] == 16
    assert len(google.records("Profiles")) == google.text("Team sheets").count("@") == 15


def test_changes_grows_at_the_end_once_it_has_a_note(staff, google):
    staff.book["Changes"].cells[1, 7]["note"] = "Told the class"
    before = google.rows("Changes")
    staff.enrol(range(1, 14))
    staff.run()
    assert google.rows("Changes")[:2] == before
    assert "Student 013" in [row[2] for row in google.rows("Changes")[2:]]


def test_a_large_patch_never_shows_half_written(staff, google, sheets, monkeypatch):
    monkeypatch.setattr(batches, "LARGEST_REQUEST_BYTES", 20_000)
    staff.tab.cells[2, 1]["chipRuns"] = CHIP
    old, shown = google.rows("Teams"), []
    sheets.after_write = lambda: shown.append(google.rows("Teams"))
    staff.enrol(range(1, 61))
    outcome = google.run(team_size=4, announce="2027-01-01")
    assert len(shown) > 3
    assert shown[:-1] == [old] * (len(shown) - 1)
    assert (staff.teams(), staff.tab.cells[2, 1]["chipRuns"]) == (team_of(outcome), CHIP)


def test_a_patch_costs_two_reads_and_one_write(staff, google, sheets):
    staff.tab.type(0, MARK, "Late")
    staff.tab.type(1, MARK, '=IF(A2="",1,"")', "")
    staff.enrol(range(1, 14))
    sheets.calls.clear()
    google.run(team_size=3, announce="2027-01-01")
    assert [call.method for call in sheets.calls] == ["GET"] * 2 + ["POST"]
    sheets.calls.clear()
    assert google.run(team_size=3, announce="2027-01-01").status == "unchanged"
    assert [call.method for call in sheets.calls] == ["GET"]


def test_a_patch_of_the_copy_that_landed_unanswered_is_not_sent_again(google, sheets):
    course = Course(google, COPY_KEY)
    course.tab.cells[2, 1]["note"] = "Rep"
    sheets.calls.clear()
    sheets.faults = [("POST", None), ("POST", lambda call: sheets.answer(call) and DROP)]
    outcome = course.run(3, regroup=True)
    assert (course.teams(), len(sheets.sent("POST"))) == (team_of(outcome), 2)


def test_rows_sorted_during_the_search_are_not_patched_in_their_old_places(staff, sheets):
    def sort(_):
        header, *rows = staff.tab.rows()
        staff.tab.set_rows([header, *sorted(rows, key=lambda row: row[1])])

    staff.tab.cells[2, 1]["note"] = "Rep"
    sheets.faults = [("GET", None), ("GET", sort)]
    outcome = staff.run(3, regroup=True)
    assert (staff.students(), staff.teams()) == (list(range(1, 13)), team_of(outcome))
