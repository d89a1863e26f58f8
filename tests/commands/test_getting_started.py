import json
import re
from pathlib import Path

import numpy as np

from teamloom.config.loading import load
from teamloom.intake import questionnaire
from teamloom.starter import demo_class
from tests.support.classes import editing, installed, read, responses, teamloom, who, write_csv

KEY = questionnaire.built_in("teamloom")


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_from_init_to_teams_and_back_to_an_earlier_run():
    installed("init", "course", check=True)
    with editing("course/responses.xlsx") as book:
        for n in range(10):
            book["Responses"].append([*who(n), *demo_class.answers(KEY, np.random.default_rng(n))])
    before = files()
    checked = installed("check", "course/teamloom.toml", check=True).stdout
    for fact in (
        "Phase: open",
        "can be written",
        "key teamloom",
        "10 responses; 10 students",
        "no conflicts",
        'C "Email": email, as its header says so, and its cells fit. Sample: "s000@example.edu"',
    ):
        assert fact in checked
    assert checked.count("04:00") == 3
    assert "Wrote" not in teamloom("init", "course").stdout
    assert files() == before

    installed("run", "course/teamloom.toml", "--team-size", 5, check=True)
    teamloom("run", "course/teamloom.toml", "--team-size", 2, check=True)
    assert re.search(
        r"Run 1 .* 10 students in 2 teams", teamloom("restore", "course/teamloom.toml").stdout
    )
    assert "in 2 teams of 5" in installed("restore", "course/teamloom.toml", "--run", 1).stdout


def test_init_fills_in_what_it_detects_in_an_export():
    write_csv('my "class".csv', responses(4))
    done = teamloom("init", "course", "--from", 'my "class".csv', check=True)
    assert "8 ready-made profile scores in D:K" in done.stdout
    assert Path(load(Path("course/teamloom.toml")).course[0].spreadsheet).samefile('my "class".csv')
    assert not Path("course/responses.xlsx").exists()


def test_init_says_what_it_cannot_tell():
    write_csv("export.csv", [["ID", *(f"Statement {n}" for n in range(56))], [1, *[1] * 56]])
    assert "To be settled in the config" in teamloom("init", "export.csv", check=True).stdout
    assert load(Path("teamloom.toml")).course[0].questionnaire is None


def test_the_headers_that_the_form_script_leads_to_identify_our_key():
    teamloom("init", check=True)
    sections = json.loads(
        re.search(r"SECTIONS = (\[.*?\n\]);", Path("create-form.gs").read_text(), re.S)[1]
    )
    headers = [f"{section['title']} [{row}]" for section in sections for row in section["rows"]]
    points = [10 if item.profile == "finisher" else "" for item in KEY.items]
    write_csv(
        "form.csv",
        [
            ["Timestamp", "Email Address", "Full name", "Student ID", *headers],
            ["", *who(1)[::-1], *points],
        ],
    )
    for settings in ({}, {"questionnaire": "questionnaire.toml"}):
        (student,) = read("form.csv", **settings).students
        assert (student.identity.id, student.scores) == ("00001", (0,) * 7 + (70,))
