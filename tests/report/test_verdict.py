"""What Balance and the terminal claim is true of the teams."""

import numpy as np
import openpyxl
import pytest

from tests.released import make
from tests.released.test_upgrade import RELEASES, opened
from tests.support.classes import (
    HEADER,
    findings,
    groups,
    response,
    responses,
    rows_of,
    run,
    team_of,
    teamloom,
    teamloom_json,
    text_of,
    who,
    write_xlsx,
)

ANNOUNCED = {"announce": "2027-02-05", "on": "2027-02-08"}


def verdict():
    return rows_of("class.xlsx", "Balance")[1][0]


def typical_gap(teams):
    table = {n: np.array(response(n)[3:]) for n in teams}
    mean = np.mean(list(table.values()), axis=0)
    means = {t: np.mean([table[n] for n in some], axis=0) for t, some in groups(teams).items()}
    return np.sqrt(np.mean([np.square(means[team] - mean) for team in teams.values()]))


def test_the_terminal_and_balance_give_the_gap_in_points():
    write_xlsx("class.xlsx", responses(30))
    printed = teamloom("run", "class.xlsx", check=True).stdout
    (course,) = teamloom_json("run", "class.xlsx")
    gap = typical_gap({int(one["id"]): one["team"] for one in course["students"]})
    for text in (printed, verdict()):
        assert f"is {gap:.2f} points from the class's" in text
        assert "All 6 teams are complete" in text
    assert "DBI" not in printed
    assert course["balance"]["complete_teams"] == 6
    assert 0 < course["balance"]["lower_bound"] <= course["balance"]["ss_between"]
    sheet = openpyxl.load_workbook("class.xlsx")["Balance"]
    header = sheet[int(sheet.print_title_rows.split(":")[1].strip("$"))]
    assert [header[0].value, header[-1].value] == ["Team", "Finisher"]


def test_two_complete_teams_are_both():
    rows = [[*who(n), 10 * (n % 2), 10 - 10 * (n % 2)] for n in range(4)]
    write_xlsx("class.xlsx", [[*HEADER[:3], "X", "Y"], *rows])
    run(team_size=2, profiles=["X", "Y"])
    assert "Both teams are complete" in verdict()


def test_one_team_that_is_far_off_is_named_however_good_the_average(excel):
    write_xlsx("class.xlsx", responses(100))
    excel.run()
    keenest = sorted(range(1, 101), key=lambda n: response(n)[3])[-5:]
    excel.set_rules(("together", keenest))
    team = team_of(excel.run())[keenest[0]]
    assert f"but {team} is far from the class's mean" in excel.text("Balance")
    assert "evenly matched" not in excel.text("Balance")


def test_the_gap_that_sections_force_is_told_and_is_part_of_the_bound():
    rows = [[*who(n), 10 + 8 * (n // 4), 5 + n % 2, "AB"[n // 4]] for n in range(8)]
    write_xlsx("class.xlsx", [[*HEADER[:3], "X", "Y", "Section"], *rows])
    outcome = run(team_size=2, profiles=["X", "Y"], rescale=False)
    assert verdict().startswith("The teams are alike within each section, but the sections differ")
    assert "no teams with these sizes and sections have a smaller typical gap" in verdict()
    assert outcome.analysis.lower_bound == pytest.approx(8 * 4**2)
    (shortage,) = findings(outcome, "Profiles")
    assert shortage.what == (
        "Too few are strong in X (0 students) for 2 teams to have one each. That is in section A."
    )
    assert shortage.what in text_of("class.xlsx", "Balance")


def test_decay_is_measured_from_the_last_draft(excel):
    write_xlsx("class.xlsx", responses(30))
    draft = team_of(excel.run(announce="2027-02-05"))
    leavers = [min(members) for members in groups(draft).values()][:4]
    excel.put("Responses", [HEADER, *(response(n) for n in draft if n not in leavers)])
    excel.run(**ANNOUNCED)
    said = f"decayed since the announcement, when the typical gap was {typical_gap(draft):.2f}."
    assert said in excel.text("Balance")
    assert excel.run(**ANNOUNCED).status == "unchanged"
    excel.run(**ANNOUNCED, options={"regroup": True})
    assert "decayed" not in excel.text("Balance")


def test_teams_that_a_release_announced_are_said_to_have_no_baseline(excel):
    opened(RELEASES[0], excel, "announced")
    make.night(excel, "announced")
    assert "There is no figure for these teams at the announcement" in excel.text("Balance")


@pytest.mark.parametrize(
    ("settings", "has_pool"),
    [({"team_size": 7}, True), ({"team_size": 14}, False), ({"objective": "distance"}, False)],
)
def test_the_method_names_the_pool_only_where_it_is_used(settings, has_pool):
    write_xlsx("class.xlsx", responses(42))
    run(**settings)
    assert ("beam search" in text_of("class.xlsx", "Balance")) == has_pool
