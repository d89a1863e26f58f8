"""Balance's table of measures, each beside that of random teams."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from teamloom.report import theme
from teamloom.report.analysis import Analysis
from teamloom.report.balance.teams import dominators_of
from teamloom.report.page import Page
from teamloom.report.points import Points
from teamloom.spreadsheets.tabs import Cell, Style
from teamloom.support.wording import counted, listed

# A spreadsheet shows a number that does not fit as #####, and SS_W reaches millions.
NUMBER_COLUMNS, NUMBER_WIDTH = (2, 3), 12


class _Row(NamedTuple):
    name: str
    ours: Cell
    random: Cell
    reading: str


def add(page: Page, analysis: Analysis) -> None:
    """Add the table and its notes."""
    spans = (2, 1, 1, len(page.widths) - 4)
    page.gap()
    page.start_block()
    page.add(
        Cell("Measure", theme.HEADER),
        Cell("These teams", theme.HEADER_CENTRED),
        Cell("At random", theme.HEADER_CENTRED),
        Cell("How to read it", theme.HEADER),
        spans=spans,
    )
    for name, ours, random, reading in (*_in_points(analysis), *_measures(analysis)):
        page.add(Cell(name, theme.LABEL), ours, random, Cell(reading, theme.QUIET), spans=spans)
    shape = "team sizes and sections" if len(analysis.sections) > 1 else "team sizes"
    page.line(
        f"Measures count the {counted(len(analysis.scores), 'student')} who answered. At random: "
        f"the median of {analysis.random.draws} random groupings with the same {shape}."
        + _baseline(analysis),
        theme.NOTE,
    )


def _in_points(analysis: Analysis) -> Iterator[_Row]:
    cell, random = Points(analysis).gap_cell, analysis.random
    yield _Row(
        "Typical gap",
        cell(analysis.typical_gap),
        cell(random.typical_gap),
        "Lower is better. A gap is how far a team's mean is from the class's on one profile, in "
        "points. This is their root mean square, with a team counted once for each of its answers.",
    )
    yield _Row(
        "Widest gap",
        cell(np.abs(analysis.gaps).max()),
        cell(random.widest_gap),
        "Lower is better. The largest gap of any team on any profile.",
    )


def _measures(analysis: Analysis) -> Iterator[_Row]:
    def row(name: str, field: str, style: Style, reading: str) -> _Row:
        values = (getattr(one, field) for one in (analysis.measures, analysis.random))
        ours, random = (Cell("n/a" if value is None else value, style) for value in values)
        return _Row(name, ours, random, reading)

    pairs = analysis.examination.same_mean_pairs
    which = listed((f"{t} (by {dominators_of(t, analysis)})" for t in analysis.dominators), most=4)
    yield row(
        "Complete teams",
        "complete_teams",
        theme.WHOLE,
        "Higher is better. Such a team has someone strong in every profile: above the class's "
        "mean, with fewer than a third of the class scoring higher.",
    )
    yield row(
        "Dominated teams",
        "dominated_teams",
        theme.WHOLE,
        "Lower is better. A team is dominated when another's range of scores covers its own on "
        "every profile." + (f" Dominated: {which}." if which else ""),
    )
    yield row(
        "Davies-Bouldin index (DBI)",
        "dbi",
        theme.PRECISE,
        "Higher is better. It compares the variety inside teams with the distance between their "
        "averages."
        + (f" Left out: {counted(pairs, 'pair')} of teams with the same mean." if pairs else ""),
    )
    yield row(
        "Differences between teams (SS_B)",
        "ss_between",
        theme.DECIMAL,
        "Lower is better. The typical gap squared, times the students and the profiles.",
    )
    yield row(
        "Variety inside teams (SS_W)",
        "ss_within",
        theme.DECIMAL,
        "Higher is better. SS_B and SS_W add up to a fixed total.",
    )


def _baseline(analysis: Analysis) -> str:
    before = analysis.baseline
    if before is None:
        return ""
    gap = Points(analysis).gap(before.gap)
    if before.late_on is None:
        return f" At the announcement, the typical gap was {gap}."
    return (
        f" There is no figure for these teams at the announcement. On {before.late_on}, the "
        f"typical gap was {gap}."
    )
