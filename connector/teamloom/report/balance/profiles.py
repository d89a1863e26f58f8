"""Balance profile by profile: a chart of our teams against random ones, and the table behind it."""

from teamloom.report import theme
from teamloom.report.analysis import Analysis
from teamloom.report.page import Page
from teamloom.report.points import Points
from teamloom.report.shortages import shortages
from teamloom.spreadsheets.tabs import Area, Cell, Chart
from teamloom.support.wording import listed

_TITLES = (
    *("Class mean", "Lowest team", "Highest team", "Gap, these teams", "Gap, at random"),
    *("Strong from", "Strong students"),
)
_NAME_COLUMNS = 2
COLUMNS = _NAME_COLUMNS + len(_TITLES)
_OUR_GAP = _NAME_COLUMNS + _TITLES.index("Gap, these teams")
_CHART_ROWS, _CHART_ROW_POINTS = 8, 18
_PIXELS_PER_CHARACTER, _PIXELS_PER_POINT = 6.8, 4 / 3
_SHORTAGES_SHOWN = 3


def add(page: Page, analysis: Analysis) -> Chart:
    """Add the table, and above it room for the chart that is returned."""
    page.gap(4)
    chart_row = len(page.rows)
    for _ in range(_CHART_ROWS):
        page.gap(_CHART_ROW_POINTS)
    page.start_block()
    top = len(page.rows)
    titles = (Cell(title, theme.HEADER_CENTRED) for title in _TITLES)
    page.add(Cell("Profile", theme.HEADER), *titles, spans=[_NAME_COLUMNS])
    _add_profiles(page, analysis)
    data = Area(top, _OUR_GAP, len(page.rows) - 1, _OUR_GAP + 1)
    _add_shortages(page, analysis)
    return Chart(
        title="How far a typical team is from the class's mean: shorter is better",
        axis_title="Gap in points",
        data=data,
        category_column=0,
        colours=(theme.CHART_OURS, theme.CHART_RANDOM),
        row=chart_row,
        width_pixels=int(_PIXELS_PER_CHARACTER * sum(page.widths)),
        height_pixels=int(_PIXELS_PER_POINT * _CHART_ROWS * _CHART_ROW_POINTS) - 8,
    )


def _add_profiles(page: Page, analysis: Analysis) -> None:
    points = Points(analysis)
    ours, random = analysis.typical_by_profile(analysis.gaps), analysis.random.typical_by_profile
    for column, label in enumerate(analysis.profile_labels):
        scores, means = analysis.scores[:, column], analysis.means[:, column]
        strong = scores[analysis.strong[:, column]]
        page.add(
            Cell(label, theme.LABEL),
            *map(points.mean_cell, (scores.mean(), means.min(), means.max())),
            *map(points.gap_cell, (ours[column], random[column])),
            points.mean_cell(strong.min()) if len(strong) else Cell("n/a", theme.WHOLE),
            Cell(len(strong), theme.WHOLE),
            spans=[_NAME_COLUMNS],
        )


def _add_shortages(page: Page, analysis: Analysis) -> None:
    found = list(shortages(analysis))
    page.start_block()
    for finding in found[:_SHORTAGES_SHOWN]:
        page.line(finding.what, theme.FLAGGED)
    if others := [str(one.arguments["section"] or "none") for one in found[_SHORTAGES_SHOWN:]]:
        page.line(f"Too few are strong in some profile in these too: {listed(others)}.", theme.NOTE)
