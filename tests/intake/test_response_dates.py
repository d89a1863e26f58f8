"""The dates in an export decide which response counts."""

from datetime import datetime

import pytest

from teamloom.support.errors import InputError
from tests.intake.helpers import (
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
    ("time", "email", "earlier", "later"),
    [
        ("Timestamp", "Username", "2027/02/07 11:48:34AM EST", "2027/02/07 3:48:34PM EST"),
        (
            "Carimbo de data/hora",
            "Nome de usuário",
            "2027/02/07 12:10:16 AM GMT-3",
            "2027/02/07 1:10:16 AM GMT-3",
        ),
        (
            "Carimbo de data/hora",
            "Endereço de email",
            "2027/02/07 9:00:00 da manhã GMT",
            "2027/02/07 2:00:00 da tarde GMT",
        ),
        (
            "Marca temporal",
            "Dirección de correo electrónico",
            "2027/06/20 9:39:29 a.\xa0m. EEST",
            "2027/06/20 5:39:29 p.\u202fm. EEST",
        ),
        (
            "Horodateur",
            "Adresse e-mail",
            "2027/10/31 2:40:00 AM UTC+2",
            "2027/10/31 2:10:00 AM UTC+1",
        ),
        (
            "Zeitstempel",
            "E-Mail-Adresse",
            "2027/10/31 2:53:02 AM MESZ",
            "2027/10/31 2:03:02 AM MEZ",
        ),
        ("Tijdstempel", "E-mailadres", "28-1-2027 10:00:00", "3-2-2027 9:00:00"),
        ("Timestamp", "Email Address", "1/28/2027 0:06:16", "2/3/2027 0:06:16"),
        ("Zeitstempel", "E-Mail-Adresse", "07.02.2027 00:13:31", "02.07.2027 00:13:31"),
        ("Timestamp", "Email Address", 46400.25, 46400.5),
        (
            "Date",
            "Email address",
            "Tuesday, 30 March 2027, 9:05 PM",
            "Friday, 2 April 2027, 9:05 AM",
        ),
        ("Date", "Adresse de courriel", "mardi 2 février 2027, 09:05", "lundi 1 mars 2027, 09:05"),
    ],
)
def test_google_forms_in_any_language_by_time_and_not_by_row(time, email, earlier, later):
    header = ["My notes", time, email, *items("Section {s} [{c}. A statement]")]
    rows = [
        header,
        ["", later, ONE, *NEW],
        ["", earlier, TWO, *OTHER],
        ["", earlier, f" {ONE.upper()}", *OLD],
    ]
    cohort = read(write_csv("form.csv", rows))
    assert seen(cohort, "email") == expect([ONE], [TWO])
    assert [finding.where for finding in findings(cohort, "Earlier response")] == [
        "form.csv, row 4"
    ]


def test_dates_that_can_be_read_both_ways_stop_the_run_only_when_it_matters():
    header = ["Timestamp", "Email", *items("{s}{c}")]
    rows = [header, ["03/02/2027 10:00", ONE, *NEW], ["02/03/2027 10:00", TWO, *OTHER]]
    assert len(read(write_csv("form.csv", rows)).students) == 2
    write_csv("form.csv", [*rows, ["02/03/2027 10:00", ONE, *OLD]])
    with pytest.raises(InputError, match=r'cell A4: "02/03/2027 10:00".*date_order = "day-first"'):
        read("form.csv")
    assert seen(read("form.csv", date_order="month-first"), "email") == expect([ONE], [TWO])


def test_last_years_responses_are_cut_off():
    header = ["Timestamp", "Email", *items("{s}{c}")]
    write_xlsx(
        "form.xlsx", [header, [datetime(2026, 2, 1), TWO, *OLD], [datetime(2027, 1, 15), ONE, *NEW]]
    )
    cohort = read("form.xlsx", since="2027-01-15")
    assert (seen(cohort, "email"), cohort.newest_response) == (
        [(ONE, NEW_SCORES)],
        datetime(2027, 1, 15),
    )


def test_dates_that_a_spreadsheet_has_half_converted_are_refused_when_it_matters():
    rows = [
        ["Timestamp", "Email", *items("{s}{c}")],
        [datetime(2027, 10, 2), ONE, *OLD],
        ["14/02/2027", ONE, *NEW],
    ]
    with pytest.raises(InputError, match="some times in this column are dates and some are text"):
        read(write_xlsx("form.xlsx", rows))
