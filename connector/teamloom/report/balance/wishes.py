"""The students' wishes in Balance. It gets printed, so it names no student and no team."""

from collections.abc import Iterator
from typing import NamedTuple

from teamloom.model.plan import Plan
from teamloom.model.wishes import Share, WishCost
from teamloom.report import theme
from teamloom.report.analysis import Analysis
from teamloom.report.page import Page
from teamloom.report.points import Points
from teamloom.spreadsheets.tabs import Cell
from teamloom.support.wording import counted


class Result(NamedTuple):
    """A row of Balance, and a line of a run's summary."""

    title: str
    text: str
    is_flagged: bool = False


def add(page: Page, plan: Plan, analysis: Analysis | None) -> None:
    """Add the results, if there are any wishes."""
    if plan.wishes is None:
        return
    spans = (4, len(page.widths) - 4)
    page.gap()
    page.start_block()
    page.add(*theme.header("Wishes", "Result"), spans=spans)
    for title, text, is_flagged in results(plan, analysis):
        result = Cell(text, theme.FLAGGED if is_flagged else theme.WRAPPED)
        page.add(Cell(title, theme.LABEL), result, spans=spans)


def results(plan: Plan, analysis: Analysis | None) -> Iterator[Result]:
    """How many wishes are granted, and what that cost."""
    if (tally := plan.wishes) is None:
        return
    if tally.friends.of:
        text = f"{_share(tally.friends, 'wish', 'wishes')} granted"
        if tally.mutual_pairs.of:
            text += f", with {_share(tally.mutual_pairs, 'mutual pair')}"
        text += f". With a friend: {_share(tally.students, 'student')} who named any."
        yield Result("Friends", text)
    if tally.avoided.of:
        text = f"{_share(tally.avoided, 'wish', 'wishes')} granted."
        yield Result("People to avoid", text, is_flagged=tally.avoided.met < tally.avoided.of)
    if analysis and (cost := plan.history.wish_cost):
        yield Result("Cost in balance", _cost(cost, Points(analysis)))


def _share(share: Share, singular: str, plural: str | None = None) -> str:
    return f"{share.met:,} of {counted(share.of, singular, plural)}"


def _cost(cost: WishCost, points: Points) -> str:
    return (
        f"When the teams were formed, the typical gap was {points.gap(cost.with_wishes)} points. "
        f"Without any wishes it would have been {points.gap(cost.without)}."
    )
