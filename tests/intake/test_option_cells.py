from itertools import combinations, product

import pytest

from teamloom.intake.options import slot_cells, value_cells

OPTIONS = ["Coding", "Design, drawing and layout", "Maths (algebra, logic)", "R&D", "Writing"]
TICKED = [ticks for count in (1, 2, 3) for ticks in combinations(OPTIONS, count)]
TOOLS = {
    "google": ", ".join,
    "google csv": ";".join,
    "microsoft": lambda ticks: "".join(f"{one};" for one in ticks),
    "qualtrics": ",".join,
    "canvas": lambda ticks: ",".join(one.replace(",", "\\,") for one in ticks),
    "moodle service": "\n".join,
    "moodle download": lambda ticks: "   ".join(ticks).replace("&", "&amp;"),
}


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tools_cells_give_the_options_that_were_ticked(tool):
    expected = {TOOLS[tool](ticks): ticks for ticks in TICKED}
    assert value_cells.read(list(expected)).values == expected


@pytest.mark.parametrize(
    "texts",
    [
        ["Engineering, Civil", "Engineering, Mechanical", "Engineering", "Law"],
        ["Smith, Jane", "Smith, John", "Thomas, James", "James, Anna", "Doe, Jane"],
        ["Thomas, James", "James, Thomas"],
        ["Yes, a lot", "Yes, a little", "Yes", "No", "No, never"],
        ["3,5", "3", "5", "4,5", "4", "1,000"],
        ["Lisbon, Portugal", "Porto, Portugal", "Portugal", "Spain"],
        ["Arts; humanities", "Law", ",", ";"],
    ],
    ids=lambda texts: texts[0],
)
def test_a_value_that_merely_contains_a_separator_stays_whole(texts):
    assert value_cells.read(texts).values == {text: (text,) for text in texts}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["A, B", "B, C", "A, C"], ("A", "B")),
        (["1,3", "1,2,3", "1", "2", "3"], ("1", "3")),
        (["Coding, juggling", "Coding", "Writing", "Coding, Writing"], ("Coding", "juggling")),
        (["Coding; Writing", "Coding", "Writing", "Coding, Writing"], ("Coding", "Writing")),
        (["Art, fine, Law", "Art", "Art, fine", "Law", "Art, Law"], ("Art, fine", "Law")),
    ],
)
def test_the_other_cells_decide_where_the_first_is_cut(texts, expected):
    assert value_cells.read(texts).values[texts[0]] == expected


def test_too_little_evidence_is_doubted_until_the_admin_adds_to_it():
    texts = ["Writing", "Writing, Coding"]
    assert value_cells.read(texts).doubtful == "Writing, Coding"
    assert value_cells.read(texts, named=["coding"]).values[texts[1]] == ("Writing", "Coding")
    assert value_cells.read(texts, listed=["Writing"]).values[texts[1]] == ("Writing", "Coding")


def test_a_character_reference_that_is_too_long_to_be_one_stays_as_typed():
    typed = f"&#{'1' * 5000};"
    assert value_cells.read([typed, "Law", "Art"]).values[typed] == (typed,)


def test_the_halves_of_a_value_typed_without_quotes_are_no_evidence():
    texts = ["Engineering, Civil", "Engineering, Naval", "Law"]
    values = value_cells.read(texts, named=["Engineering", "Civil"]).values
    assert values == {text: (text,) for text in texts}


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    "slots",
    [
        [", ".join(slot) for slot in product(["Monday", "Tuesday"], ["9am", "2pm"])],
        ["Mon, 3 May, early", "Mon, 3 May, late", "Tue, 4 May, early", "Tue, 4 May, late"],
        ["9-10", "10-11", "13:00", "14:00"],
        ["Mon | 9am", "Mon | 2pm", "Tue | 9am", "Tue | 2pm"],
    ],
    ids=lambda slots: slots[0],
)
def test_time_slots_keep_their_own_commas_and_no_others(tool, slots):
    expected = {TOOLS[tool](t): t for count in (1, 2, 3) for t in combinations(slots, count)}
    assert slot_cells.read(list(expected)) == (expected, None)


@pytest.mark.parametrize(
    "texts",
    [
        ["Mon, Tue", "Mon, Wed"],
        ["Mon, Tue; Wed", "Wed"],
        ["Mon, 9am, Mon, 2pm", "Mon", "9am", "2pm"],
    ],
    ids=["never apart", "cut unevenly", "one option twice"],
)
def test_options_that_may_be_cut_wrongly_are_doubted(texts):
    assert slot_cells.read(texts).doubtful == texts[0]


@pytest.mark.parametrize(
    ("texts", "slots"),
    [
        (["Mon, Tue, Fri", "Mon, Wed", "Thu"], ("Mon", "Tue", "Fri")),
        (["Mon 9:00,Tue 9:00", "Wed 9:00,Fri 14:00"], ("Mon 9:00", "Tue 9:00")),
        (["Mon, early", "Tue, late"], ("Mon, early",)),
        (["Mon, AM", "Mon, AM, Mon, PM"], ("Mon, AM",)),
        (["Mon, AM", "Mon, PM; Tue, AM", "Never"], ("Mon, AM",)),
    ],
)
def test_in_doubt_a_comma_ends_a_time_slot_unless_the_cells_suggest_otherwise(texts, slots):
    assert slot_cells.read(texts).values[texts[0]] == slots
