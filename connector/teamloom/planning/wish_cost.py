"""What the students' wishes cost in balance, found by forming the teams again without them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from teamloom.model.history import Baseline
from teamloom.model.teams import as_teams
from teamloom.model.wishes import WishCost
from teamloom.planning import baseline, wishes
from teamloom.planning.assign import Placed
from teamloom.planning.sections import Section
from teamloom.support.errors import InputError


def measured(
    before: Sequence[Section],
    after: Sequence[Section],
    place: Callable[[Sequence[Section]], Placed],
) -> WishCost | None:
    """``place`` made ``after`` from ``before``. None if there is nothing to compare."""
    if not any(wishes.has_any(section.members) for section in before):
        return None
    # The progress shown stays at its end, but the search can still be stopped through it.
    report = before[-1].progress
    at_the_end = report and (lambda _: report(1.0))
    plain = [
        replace(section, members=wishes.without_any(section.members), progress=at_the_end)
        for section in before
    ]
    try:
        with_wishes, without = _balance(after), _balance(place(plain).sections)
    except InputError:  # tight hard rules can defeat one search and not another
        return None
    return WishCost(with_wishes.gap, without.gap) if with_wishes and without else None


def _balance(sections: Sequence[Section]) -> Baseline | None:
    return baseline.measured([team for one in sections for team in as_teams(one.members, one.name)])
