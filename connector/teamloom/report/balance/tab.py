"""The Balance tab: the verdict, a chart, the measures, the rules, and a row per team."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from teamloom.model.names import team_order
from teamloom.model.plan import Plan
from teamloom.model.projects import Project
from teamloom.report import theme
from teamloom.report.analysis import Analysis
from teamloom.report.balance import measures, profiles, projects, wishes
from teamloom.report.balance.results import Result, add_results
from teamloom.report.balance.teams import TeamTable
from teamloom.report.page import Page
from teamloom.report.verdict import verdict
from teamloom.spreadsheets.tabs import Tab
from teamloom.storage.tab_kinds import TabKind
from teamloom.support.wording import listed
from teamloom_solver.pool import stage as pool

# In characters. This fills a landscape page without shrinking.
_PAGE_WIDTH = 134
_SPARE_COLUMN_WIDTH = 11
_TABU_SEARCH = "the tabu search of Dias & Borges (2017), doi:10.1080/03043797.2017.1296411"


def balance_tab(
    plan: Plan,
    analysis: Analysis | None,
    title: str,
    about: Sequence[str],
    on_offer: Sequence[Project],
) -> Tab:
    """Lay out the report. ``about`` are sentences on when and from what it was made."""
    teams = TeamTable(plan, analysis)
    page = Page(_filling_the_page(teams.widths))
    page.line(title, theme.TITLE)
    headline, details, is_good = verdict(analysis)
    style = theme.GOOD_NEWS if is_good else theme.WARNING
    page.line(f"{headline}\n{' '.join(details)}".strip(), style, padding=4)
    chart = None
    if analysis:
        chart = profiles.add(page, analysis)
        measures.add(page, analysis)
    if plan.checks:
        add_results(page, "Rule", _rule_results(plan))
    if plan.wishes:
        add_results(page, "Wishes", wishes.results(plan, analysis))
    if on_offer:
        projects.add(page, plan, on_offer)
    header_row, heat = teams.add(page)

    page.gap()
    page.line("About this report", theme.HEADING)
    for sentence in (*about, _method(plan)):
        page.line(sentence, theme.NOTE)
    tab = page.tab(TabKind.BALANCE, landscape=True, repeated_row=header_row)
    return replace(tab, heat=heat, chart=chart)


def _filling_the_page(widths: Sequence[float]) -> list[float]:
    """The team table sets the columns. With few profiles, the other tables need more."""
    missing = profiles.COLUMNS - len(widths)
    columns = [*widths, *[_SPARE_COLUMN_WIDTH] * missing]
    for column in measures.NUMBER_COLUMNS:
        columns[column] = max(columns[column], measures.NUMBER_WIDTH)
    stretch = max(_PAGE_WIDTH / sum(columns), 1)
    return [round(width * stretch, 1) for width in columns]


def _rule_results(plan: Plan) -> Iterator[Result]:
    for check in plan.checks:
        if teams := sorted(check.broken_in, key=team_order):
            yield Result(check.title, f"Not met in {listed(teams)}", is_flagged=True)
        else:
            yield Result(check.title, "Met in every team")


def _method(plan: Plan) -> str:
    """The stages that form teams of this objective and these sizes. Friends rule out the pool."""
    if any(team.project for team in plan.teams):
        return (
            "Method: Teamloom chooses projects by integer programming, and balances such teams by "
            f"simulated annealing and {_TABU_SEARCH}."
        )
    sizes: dict[str | None, list[int]] = defaultdict(list)
    for team in plan.teams:
        sizes[team.section].append(len(team.members))
    with_friends = {t.section for t in plan.teams if any(m.student.friends for m in t.members)}
    are_pooled = [
        pool.suits(np.array(sizes[name]), len(plan.profiles)) and name not in with_friends
        for name in sizes
    ]
    if plan.history.objective == "distance" or not any(are_pooled):
        return f"Method: Teamloom forms such teams by simulated annealing and {_TABU_SEARCH}."
    unless = " and no wishes for friends" if with_friends else ""
    some = f" (in sections with teams of up to {pool.LARGEST_TEAM}{unless})"
    where = "" if all(are_pooled) else some
    return (
        "Method: Teamloom forms such teams by simulated annealing, a beam search over a pool of "
        f"teams priced by linear programming{where}, and {_TABU_SEARCH}."
    )
