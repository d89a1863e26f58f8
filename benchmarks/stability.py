"""What it costs in balance to keep announced teams, over several simulated terms."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from itertools import islice
from statistics import mean
from typing import NamedTuple

from benchmarks import terms
from benchmarks.terms import Day
from benchmarks.timing import Rows, warm_up
from teamloom.actions import settings
from teamloom.intake import row_owners
from teamloom.intake.cohort import read_cohort
from teamloom.intake.team_rules import read_team_rules
from teamloom.intake.teams_tab import read_teams_tab
from teamloom.language.languages import Language
from teamloom.model.directory import Register
from teamloom.model.history import History
from teamloom.model.plan import Plan
from teamloom.model.projects import ProjectNames
from teamloom.planning import planner
from teamloom.planning.edits import apply_edits
from teamloom.planning.settings import RunOptions
from teamloom.report.analysis import Analysis
from teamloom.spreadsheets.tables import Table
from tests.support.classes import HEADER, config, who

SEEDS, POLICIES = range(6), (0, 2, 6)
DAYS_BEFORE, DAYS_AFTER = 7, 14
ANNOUNCEMENT = datetime(2027, 2, 8, 4, tzinfo=UTC)
RULES = [
    ["Rule", "Student", "Student"],
    ["together", *(who(student)[0] for student in terms.TOGETHER)],
    ["apart", *(who(student)[0] for student in terms.APART)],
]


@dataclass(frozen=True)
class _Published:
    """What a night leaves in the spreadsheet."""

    history: History = field(default_factory=History)
    teams: dict[int, str] = field(default_factory=dict)


class _Figures(NamedTuple):
    moves: int
    ss_between: float
    share_of_random: float
    dominated_teams: int


def cost_of_stability() -> Rows:
    """The means of several terms, two weeks after the announcement."""
    yield "Policy", "Moves", "SS_B", "Least and most", "SS_B ÷ random teams", "Dominated teams"
    names = [*(f"max_moves = {policy}" for policy in POLICIES), "regrouping on the last night"]
    warm_up()
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as processes:
        figures = list(processes.map(_term, SEEDS))
    for name, *by_term in zip(names, *figures, strict=True):
        moves, ss_between, shares, dominated = zip(*by_term, strict=True)
        yield (
            name,
            f"{mean(moves):.0f}",
            f"{mean(ss_between):,.0f}",
            f"{min(ss_between):,.0f}, {max(ss_between):,.0f}",
            f"{mean(shares):.2f}",
            f"{mean(dominated):.1f}",
        )


def _term(seed: int) -> list[_Figures]:
    """The figures of each policy, and then of regrouping. All start from the same last draft."""
    eve, *days = islice(terms.days(seed), DAYS_BEFORE - 1, DAYS_BEFORE + DAYS_AFTER)
    options = RunOptions(ANNOUNCEMENT - timedelta(days=1), confirm_removals=True)
    draft = _published(_plan(eve, _Published(), 0, options))
    figures = []
    for max_moves in POLICIES:
        published, moves, yesterday = draft, 0, eve
        for number, day in enumerate(days):
            edited = _with_hand_move(published, day)
            options = replace(options, now=ANNOUNCEMENT + timedelta(days=number))
            plan = _plan(day, edited, max_moves, options)
            published = _published(plan)
            stayers = dict(day.section_of.items() & yesterday.section_of.items())
            moves += sum(published.teams[student] != edited.teams[student] for student in stayers)
            yesterday = day
        figures.append(_figures(plan, moves))
    afresh = _plan(days[-1], published, 0, replace(options, regroup=True))
    return [*figures, _figures(afresh, len(afresh.changes))]


def _with_hand_move(published: _Published, day: Day) -> _Published:
    if day.hand_move is None:
        return published
    student, host = day.hand_move
    return replace(published, teams=published.teams | {student: published.teams[host]})


def _plan(day: Day, published: _Published, max_moves: int, options: RunOptions) -> Plan:
    """Take in and plan as a run does. Files and reports would take most of the time."""
    sizes = {"team_size": 5, "min_size": 4, "max_size": 6}
    (course,) = config(announce=ANNOUNCEMENT.date(), max_moves=max_moves, **sizes).course
    history = published.history
    cohort = read_cohort(
        [_table("Responses", day.responses)],
        [_table("Roster", day.roster)],
        history,
        settings.for_intake(course, None, history, ()),
    )
    register = Register(cohort.students, history, course.domains)
    rows = [["Team", "ID", *HEADER[1:3]], *([t, *who(n)] for n, t in published.teams.items())]
    tab = read_teams_tab(_table("Teams", rows), None, ProjectNames(()))
    owners = row_owners.owners(tab, register, history)
    edited = apply_edits(history, owners, cohort.students, Language(course.language))
    rules = read_team_rules(_table("Team rules", RULES), register, ()).rules
    return planner.plan(cohort, edited, rules, settings.for_planning(course), options)


def _table(name: str, rows: list[list[object]]) -> Table:
    return Table("class.xlsx", name, [list(map(str, row)) for row in rows])


def _published(plan: Plan) -> _Published:
    return _Published(plan.history, {int(one.identity.id): one.team for one in plan.members})


def _figures(plan: Plan, moves: int) -> _Figures:
    analysis = Analysis(plan)
    ours, at_random = analysis.measures, analysis.random.ss_between
    return _Figures(moves, ours.ss_between, ours.ss_between / at_random, ours.dominated_teams)
