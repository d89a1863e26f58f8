import csv
import html
from pathlib import Path

import pytest

from teamloom.cli.options import FormFormat, FormStyle
from teamloom.config.loading import load
from teamloom.forms import FORMATS
from teamloom.forms.form import Style
from teamloom.forms.wording import form_of
from teamloom.intake import questionnaire, vocabulary
from teamloom.language import languages
from teamloom.language.languages import Language
from tests.support import survey_tools
from tests.support.classes import read, teamloom, write_csv

OURS = questionnaire.built_in("teamloom")
OWN = r"""
title = "Roles <b>&</b> {x}"
instructions = "First.\n\nSecond, $form\u0001."
points = 20

[sections.1]
prompt = "Our <i>plan</i>\nfails [2] times. I…"
1 = { profile = "Maker", text = "say \"a < b & c\" |\t[[PageBreak]]\n{sum(1)}, &amp; >>>>> é" }
2 = { profile = "Talker", text = "talk" }
3 = { profile = "Maker", text = "=1+1" }

[sections.Last]
prompt = "A teammate is late. I…"
a = { profile = "Talker", text = "call" }
b = { profile = "Maker", text = "build" }
c = { profile = "Maker", text = "wait" }
"""
AWKWARD = 'say "a < b & c" | [[PageBreak]] {sum(1)}, &amp; >>>>> é'
IMPORTS = [(kind, style) for kind in survey_tools.EXPORTS for style in FORMATS[kind].styles]


def written(kind, *options):
    teamloom("questionnaire", "--format", kind, "--output", "out", *options, check=True)
    return Path("out", FORMATS[kind].file_name).read_bytes()


def scored(rows, **settings):
    cohort = read(write_csv("export.csv", rows), **settings)
    (student,) = cohort.students
    assert student.identity.name == survey_tools.NAME
    assert {student.identity.id, student.identity.email} & set(survey_tools.TYPED)
    return dict(zip(cohort.profiles, student.scores, strict=True))


def test_the_command_offers_every_format_and_style():
    assert (list(FormFormat), list(FormStyle)) == (list(FORMATS), list(Style))


@pytest.mark.parametrize(("kind", "style"), IMPORTS)
def test_a_tools_export_of_our_form_is_scored_with_no_settings_in_every_language(kind, style):
    # Five points each for statements a and h of the seven sections.
    expected = {
        "president": 5,
        "strategist": 15,
        "intellectual": 5,
        "monitor": 5,
        "operative": 15,
        "team_worker": 10,
        "prospector": 10,
        "finisher": 5,
    }
    for code in languages.codes():
        content = FORMATS[kind].build(form_of(OURS, Language(code), style))
        assert scored(survey_tools.export(kind, content, 10)) == expected, code


@pytest.mark.parametrize(("kind", "style"), IMPORTS)
def test_an_own_key_keeps_its_text_and_its_export_is_scored(kind, style):
    Path("own.toml").write_text(OWN, "utf-8")
    content = written(kind, "--key", "own.toml", "--style", style, "--language", "de")
    rows = survey_tools.export(kind, content, 20)
    text = " ".join(str(cell) for row in rows for cell in row).replace("\\,", ",")
    if (kind, style) == ("moodle", "pick"):  # its download escapes the ticked statements
        text = html.unescape(text)
    assert AWKWARD in (text.replace("{ sum(1) }", "{sum(1)}") if kind == "limesurvey" else text)
    assert scored(rows, questionnaire="own.toml") == {"Maker": 30, "Talker": 10}


@pytest.mark.parametrize("code", languages.codes())
def test_intake_knows_the_identity_questions(code):
    identity = form_of(OURS, Language(code), Style.POINTS).identity
    fields = [vocabulary.known_fields(question) for question in identity]
    assert fields == [{"name": 0}, {"id": 0}, {"email": 0}]


def test_french_paper_has_a_space_before_a_colon():
    assert "\nNom complet\xa0: __" in written("text", "--language", "fr").decode()


def test_paper_has_an_own_keys_title_instructions_and_points():
    Path("own.toml").write_text(OWN, "utf-8")
    paper = written("text", "--key", "own.toml").decode()
    assert paper.startswith("Roles <b>&</b> {x}\n\nFirst.\n\nSecond, $form .\n\nFull name: __")
    assert "Spread exactly 20 points" in paper
    assert f"  [    ]  1_1. {AWKWARD}\n" in paper


@pytest.mark.parametrize(
    ("style", "limits"),
    [
        ("points", {"equals_num_value": "10", "value_range_allows_missing": "0"}),
        ("pick", {"min_answers": "2", "max_answers": "3"}),
    ],
)
def test_limesurvey_enforces_each_sections_limits(style, limits):
    lines = written("limesurvey", "--style", style).decode("utf-8-sig").splitlines()
    questions = [row for row in csv.DictReader(lines, delimiter="\t") if row["class"] == "Q"]
    assert [row["name"] for row in questions if limits.items() <= row.items()] == [*OURS.sections]


def test_moodle_gets_the_one_declaration_that_it_accepts():
    assert written("moodle").startswith(b'<?xml version="1.0" encoding="UTF-8" ?>')


def test_a_file_is_never_overwritten():
    first = written("canvas")
    assert written("canvas") == first
    done = teamloom("questionnaire", "--format", "canvas", "--style", "pick", "--output", "out")
    assert (done.returncode, Path("out/canvas-qti.zip").read_bytes()) == (2, first)
    assert "is there already" in done.stderr


@pytest.mark.parametrize(
    ("options", "key", "message"),
    [
        ("text --key belbin-1981", "", "has no wording for its statements"),
        ("text --key own.toml", OWN.replace('"talk"', '" "'), "has no wording for 1 2,"),
        ("text --key own.toml", OWN.replace("\nb =", "\nA ="), "could not be found again"),
        ("text --key own.toml", OWN.replace("sections.Last", 'sections."]]"'), "Use letters"),
        ("text --key own.toml", "title = 1", "title: must be text"),
        ("moodle --key own.toml", OWN.replace("talk", "x" * 260), "by 5 characters"),
        ("text --key missing.toml", "", "a key file that exists"),
        ("text --language xx", "", "--language must be en, de"),
        ("microsoft-forms --style points", "", "Use --style pick"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_asked_is_refused_and_nothing_is_written(options, key, message):
    Path("own.toml").write_text(key, "utf-8")
    done = teamloom("questionnaire", "--output", "out", "--format", *options.split())
    assert (done.returncode, Path("out").exists()) == (2, False)
    assert message in done.stderr


def test_init_takes_a_format_and_a_language():
    done = teamloom("init", "--format", "moodle", "--language", "pt", "--style", "pick", check=True)
    assert "Record user names" in done.stdout
    assert Path("moodle-feedback.xml").read_bytes() == written(
        "moodle", "--language", "pt", "--style", "pick"
    )
    assert load(Path("teamloom.toml")).course[0].language == "pt"
