"""The Team info tab, on both back ends."""

from datetime import UTC, date, datetime, time, timedelta

import pytest

from teamloom.actions.hand_out import published_teams
from teamloom.actions.settings import opener_for
from teamloom.spreadsheets.number_formats import as_shown
from tests.support.backends import Google
from tests.support.classes import config, editing, findings, responses, team_of

TAB, TOP = "Team info", 5
TUTORS = [["Team", "Tutor"], ["Team 03", "Cy"], ["Team 01", "Al"], ["Team 02", "Bo"]]


def fill(book, rows):
    book.put(TAB, [*book.rows(TAB)[:TOP], *rows])


def table(book):
    rows = ([value for value in row if value is not None] for row in book.rows(TAB)[TOP:])
    return list(filter(None, rows))


def tutors(teams):
    return {team.name: dict(team.info).get("Tutor") for team in teams}


def told(outcome):
    return [(f.code.name, f.where.rpartition(" ")[2]) for f in findings(outcome, "Team info")]


def rename(book, outcome, names):
    book.edit_teams({n: {"Team": names.get(t, t)} for n, t in team_of(outcome).items()})


def settled(book, **settings):
    """A run, after which there is nothing left to write."""
    outcome = book.run(**settings)
    written = book.snapshot()
    again = book.run(**settings)
    assert [team.info for team in again.plan.teams] == [team.info for team in outcome.plan.teams]
    assert book.snapshot() == written
    return outcome


@pytest.fixture
def first(book):
    book.start(responses(12))
    book.run(team_size=4)
    assert table(book) == [["Team"], ["Team 01"], ["Team 02"], ["Team 03"]]
    fill(book, TUTORS)
    return book.run()


@pytest.mark.full_save
def test_an_edit_is_written_as_shown_and_regroups_nobody(book, first):
    fill(book, [["Team", "Tutor", "Room", "Time"], ["Team 01", "=Al", None, 14 / 24], *TUTORS[3:]])
    if isinstance(book, Google):
        book.server.book[TAB].format_number(TOP + 1, 3, None, "TIME")
    else:
        with editing() as workbook:
            workbook[TAB].cell(TOP + 2, 4).number_format = "h:mm:ss"
    outcome = settled(book)
    assert (outcome.status.name, team_of(outcome)) == ("WRITTEN", team_of(first))
    info = [(("Tutor", "=Al"), ("Time", "14:00:00")), (("Tutor", "Bo"),), ()]
    assert [team.info for team in outcome.plan.teams] == info

    book.import_over(responses(12))
    recovered = dict(book.run().plan.teams[0].info)
    assert (recovered["Tutor"], recovered["Time"][:5]) == ("=Al", "14:00")


@pytest.mark.parametrize("here_too", [False, True])
def test_rows_follow_teams_that_swap_names(book, first, here_too):
    rename(book, first, {"Team 01": "Team 02", "Team 02": "Team 01", "Team 03": "Owls"})
    after = [TUTORS[0], ["Owls", "Cy"], ["Team 02", "Al"], ["Team 01", "Bo"]]
    if here_too:
        fill(book, after)
    wanted, loaded = dict(after[1:]), config(book.location)
    handed = published_teams(loaded.course[0], opener_for(loaded.google), datetime.now(UTC))
    outcome = settled(book)
    assert tutors(handed.teams) == tutors(outcome.plan.teams) == wanted
    assert (table(book), told(outcome)) == (after, [])


def test_a_swap_is_flagged_if_an_edit_hides_whether_it_was_made_here_too(excel):
    excel.start(responses(12))
    first = excel.run(team_size=4)
    rename(excel, first, {"Team 01": "Team 02", "Team 02": "Team 01"})
    fill(excel, [TUTORS[0], ["Team 01", "Al"], ["Team 02"], ["Team 03", "Cy"]])
    assert told(excel.run()) == [("INFO_SWAP_UNSURE", "A7")]
    fill(excel, [TUTORS[0], ["Team 03", "Al"], ["Team 01"], ["Team 02", "Cy"]])
    assert told(excel.run()) == [("INFO_CHANGED_HANDS", "A7"), ("INFO_CHANGED_HANDS", "A9")]


def test_a_dissolved_teams_row_waits_for_it_but_not_for_a_namesake(book, first):
    fewer = settled(book, team_size=6)
    (gone,) = dict(TUTORS[1:]).keys() - tutors(fewer.plan.teams).keys()
    assert (table(book), [code for code, _ in told(fewer)]) == (TUTORS, ["INFO_TEAM_GONE"])
    assert tutors(book.run(options={"restore": 1}).plan.teams) == dict(TUTORS[1:])

    fewer = book.run(options={"restore": 2})
    old = fewer.plan.teams[0].name
    rename(book, fewer, {old: gone})
    assert tutors(settled(book).plan.teams)[gone] == dict(TUTORS)[old]
    assert [f"{gone} (former)", dict(TUTORS)[gone]] in table(book)


def test_rows_and_columns_that_reach_nobody_are_kept_and_named(book, first):
    rows = [["Group", "Tutor"], ["Owls", "Cy"], ["team 1", "Al", "x"], ["Team 02", "Bo"]]
    fill(book, [*rows, ["Team 02", "Di"], [None, "Ed"]])
    outcome = settled(book)
    assert tutors(outcome.plan.teams) == {"Team 01": "Al", "Team 02": "Bo", "Team 03": None}
    assert table(book) == [*rows, ["Team 02", "Di"], ["Ed"], ["Team 03"]]
    assert told(outcome) == [
        ("INFO_HEADER_RENAMED", "A6"),
        ("INFO_NO_HEADER", "C6"),
        ("INFO_TEAM_UNKNOWN", "A7"),
        ("INFO_TEAM_TWICE", "A10"),
        ("INFO_NO_TEAM", "A11"),
    ]
    rename(book, first, {"Team 03": "Owls"})
    assert tutors(settled(book).plan.teams)["Owls"] == "Cy"
    assert table(book)[-1] == ["Ed"]


def test_a_deleted_header_or_tab_is_put_back(book, first):
    fill(book, [[None, "Tutor"], *TUTORS[1:]])
    assert (told(settled(book)), table(book)) == ([("INFO_HEADER_PUT_BACK", "A6")], TUTORS)
    book.delete(TAB)
    assert (tutors(settled(book).plan.teams), table(book)) == (dict(TUTORS[1:]), TUTORS)


def test_the_admins_own_tab_of_that_name_is_not_shown_to_students(book):
    book.start(responses(12), **{TAB: TUTORS})
    outcome = settled(book)
    assert (book.rows(TAB), told(outcome)) == (TUTORS, [("INFO_TAB_IS_THEIRS", "A1")])
    assert not any(team.info for team in outcome.plan.teams)
    assert book.rows("Team info (Teamloom)")[TOP][0] == "Team"


def test_a_tutor_in_teams_is_pointed_to_team_info_but_a_mark_is_not(excel):
    excel.start(responses(12))
    teams = team_of(excel.run(team_size=4))
    excel.edit_teams({n: {"Mark": int(t[-1]), "Tutor": dict(TUTORS)[t]} for n, t in teams.items()})
    (finding,) = findings(excel.run(), "Team info")
    assert finding.arguments["headers"] == ["Tutor"]
    fill(excel, TUTORS)
    assert told(excel.run()) == []


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (time(13, 59, 59, 999_900), "h:mm", "14:00"),
        (14 / 24, "[$-409]h:mm\\ AM/PM;@", "2:00 PM"),
        (datetime(2027, 2, 8, 9, 5), 'ddd d mmmm yy "at" hh"h"mm', "Mon 8 February 27 at 09h05"),
        (date(2027, 2, 8), "DD/MM/YYYY", "08/02/2027"),
        (date(2027, 2, 8), None, "2027-02-08"),
        (timedelta(hours=25, minutes=30), "[h]:mm", "25:30"),
        (0.125, "0%", "13%"),
        (-1234.5, "#,##0.00\\ [$€-407];[Red]0", "-1,234.50 €"),
        (7.0, '"Room "000', "Room 007"),
        (0.1 + 0.2, "General", "0.3"),
        (1.5, "# ?/?", "1.5"),
    ],
)
def test_numbers_are_shown_in_their_format(value, code, shown):
    assert as_shown(value, code, "en") == shown
