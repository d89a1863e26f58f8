"""Fetching everything that a course's teams depend on, and making sense of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from teamloom import files
from teamloom.config.course import ROSTER_FROM_LMS, Course, is_elsewhere
from teamloom.errors import InputError
from teamloom.intake import questionnaire
from teamloom.intake.cohort import read_cohort
from teamloom.intake.model import Cohort, Notice
from teamloom.intake.team_rules import TeamRule, read_team_rules
from teamloom.intake.teams_tab import TeamsTab, read_teams_tab
from teamloom.lms.connecting import connect
from teamloom.lms.model import roster_table
from teamloom.ownership import Ownership
from teamloom.planning.edits import Published, read_edits
from teamloom.spreadsheets import delimited, locations
from teamloom.spreadsheets.opener import Opener
from teamloom.spreadsheets.tables import Table, named, require_tab
from teamloom.spreadsheets.tabs import Spreadsheet


@dataclass(frozen=True)
class Reading:
    """A course as it stands, before any planning."""

    output: Spreadsheet
    ownership: Ownership
    cohort: Cohort
    teams_tab: TeamsTab
    published: Published
    rules: Sequence[TeamRule]


def read_course(course: Course, opener: Opener, *, writing: bool = False) -> Reading:
    """Read the responses, the roster, our own tabs and the admin's rules."""
    target = locations.output_of(course.spreadsheet)
    is_separate = target != course.spreadsheet
    source = opener.open(course.spreadsheet, encoding=course.encoding).read() if is_separate else []
    output = opener.open(target, create=is_separate, writing=writing)
    ownership = Ownership(output.read(), course.tabs.names())
    tables = source or ownership.theirs
    if not tables:
        raise InputError(
            f"{target} has only Teamloom's own tabs. Run on the file with the responses."
        )

    roster = _roster(course, opener, [*source, *ownership.theirs])
    responses = [table for table in tables if not any(table is one for one in roster)]
    stored = ownership.state
    former = [record.person for record in stored.memory.records] if stored else []
    cohort = read_cohort(responses or tables, course, _key(course), roster, former)
    people = [student.person for student in cohort.students]
    has_sections = any(student.section for student in cohort.students)
    written = stored.columns if stored else None
    teams_tab = read_teams_tab(ownership.tab("teams"), written, has_sections=has_sections)
    published = read_edits(stored.memory if stored else None, teams_tab, people, course.domains)
    published = replace(published, is_lost=ownership.has_lost_teams)
    rules, notices = read_team_rules(ownership.tab("team_rules"), people, course.domains)
    unused = named(tables, "Roster")
    if course.roster is None and unused and len(unused.rows) > 1 and len(tables) > 1:
        what = "This tab is not used, so only students who answered are placed."
        advice = 'To use it, put roster = "Roster" in the config, without a # before it.'
        notices.append(Notice("Roster", "", what, advice, unused.where()))
    cohort = replace(cohort, notices=(*notices, *cohort.notices))
    return Reading(output, ownership, cohort, teams_tab, published, rules)


def _roster(course: Course, opener: Opener, tables: list[Table]) -> list[Table]:
    if course.roster is None:
        return []
    if course.roster == ROSTER_FROM_LMS:
        return [roster_table(connect(course))]
    if is_elsewhere(course.roster):
        return opener.open(course.roster, encoding=course.encoding).read()
    return [require_tab(tables, course.roster, "roster")]


def _key(course: Course) -> questionnaire.Questionnaire | None:
    if course.questionnaire is None or course.questionnaire in questionnaire.BUILT_IN:
        return questionnaire.built_in(course.questionnaire) if course.questionnaire else None
    path = Path(course.questionnaire)
    with files.explained(path, "read"):
        return questionnaire.parse(delimited.decode(path.read_bytes(), path.name), path.name)
