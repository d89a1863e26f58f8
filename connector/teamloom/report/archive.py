"""The tab that keeps a round's teams. It is written once, and is the admin's from then on."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from teamloom.intake import teams_tab
from teamloom.intake.team_info_tab import TEAM, TITLE
from teamloom.intake.teams_tab import TeamsTab
from teamloom.model.names import team_order
from teamloom.planning.team_info import TeamInfo
from teamloom.report import theme
from teamloom.report.page import Page, fitted_widths
from teamloom.spreadsheets.tabs import Area, Cell, Tab, Writable

_HEADER_ROW, _LONGEST_UNWRAPPED = 4, 40


def archive_tab(
    kind: str, title: str, notes: tuple[str, str], teams: TeamsTab, info: TeamInfo
) -> Tab:
    """Every column of Teams, team by team, and below it the filled rows of Team info."""
    table, below = _table(_teams_rows(teams, info)), _table(_info_rows(info))
    widths = zip_longest(fitted_widths(table), fitted_widths(below), fillvalue=0.0)
    page = Page([max(both) for both in widths])
    page.add(Cell(title, theme.TITLE))
    for note in notes:
        page.line(note, theme.NOTE)
    page.gap(6)
    for row in table:
        page.add(*row)
    if len(below) > 1:
        page.gap()
        page.add(Cell(TITLE, theme.HEADING))
        for row in below:
            page.add(*row)
    tab = page.tab(kind, landscape=True, frozen_rows=_HEADER_ROW + 1, repeated_row=_HEADER_ROW)
    last_row, last_column = _HEADER_ROW + len(table) - 1, len(table[0]) - 1
    return replace(tab, filter=Area(_HEADER_ROW, 0, last_row, last_column))


def _teams_rows(teams: TeamsTab, info: TeamInfo) -> list[Sequence[Writable]]:
    if not teams.rows:  # the tab was deleted
        members = ((team.name, one.identity) for team in info.teams for one in team.members)
        listed = ([team, who.shown_name, who.email, who.id] for team, who in members)
        return [teams_tab.OUR_COLUMNS[:4], *listed]
    columns = range(len(teams.headers))
    in_order = sorted(teams.rows, key=lambda row: (not row.team, team_order(row.team)))
    return [
        teams.headers,
        *([teams.table.kept(r.index, n) for n in columns] for r in in_order),
    ]


def _info_rows(info: TeamInfo) -> list[Sequence[Writable]]:
    tab = info.tab
    filled = [row for row in tab.rows if row.texts]
    columns = sorted({*tab.headers, *(n for row in filled for n in row.texts)})
    return [
        [TEAM, *(tab.headers.get(n, "") for n in columns)],
        *([info.labels[r.index], *(tab.table.kept(r.index, n) for n in columns)] for r in filled),
    ]


def _table(rows: Sequence[Sequence[Writable]]) -> list[list[Cell]]:
    header, *others = rows
    return [theme.header(*map(str, header)), *(list(map(_cell, row)) for row in others)]


def _cell(value: Writable) -> Cell:
    """In a cell formatted as text, a mark would stop being a number when it is edited."""
    is_short_text = isinstance(value, str) and len(value) <= _LONGEST_UNWRAPPED
    return Cell(value, theme.TEXT if is_short_text else theme.WRAPPED)
