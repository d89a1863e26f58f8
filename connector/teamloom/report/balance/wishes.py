"""The students' wishes in Balance. It gets printed, so it names no student and no team."""

from collections.abc import Iterator

from teamloom.model.plan import Plan
from teamloom.model.wishes import Share, WishCost
from teamloom.report.analysis import Analysis
from teamloom.report.balance.results import Result
from teamloom.report.points import Points
from teamloom.support.wording import counted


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
