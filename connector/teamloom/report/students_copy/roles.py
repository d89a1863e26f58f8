"""The copy's title, and what each role means."""

from dataclasses import replace
from itertools import zip_longest

from teamloom.language import role_guide
from teamloom.language.languages import Language, codes, marked
from teamloom.report import theme
from teamloom.report.handout.content import Handouts
from teamloom.report.page import Page
from teamloom.report.shared_table import Row, SharedTable
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Cell, Patch, Tab
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import cells

TAB_NAME = marked("Roles")
ROLE, MEANING = marked("Role"), marked("What it means")
_WIDTHS = (24, 66)
_HEADER_ROW = 2


def roles_tab(handouts: Handouts, old: Table | None) -> Tab:
    """Given the old tab, it has a patch, which is empty if nothing changed."""
    language, page = handouts.language, Page(_WIDTHS)
    headers = {column: language.say(column) for column in (ROLE, MEANING)}
    title, note = (
        language.say("Teams: {course}", course=handouts.course),
        handouts.texts.about_roles,
    )
    page.line(title, theme.TITLE)
    page.line(note, theme.NOTE)
    page.add(*theme.header(*headers.values()))
    for role in handouts.roles:
        page.add(Cell(role.name, theme.WRAPPED), Cell(role.meaning, theme.WRAPPED))
    tab = page.tab(TabKind.STUDENTS_ROLES, frozen_rows=0)
    return replace(tab, patch=_patch(old, handouts, headers, (title, note))) if old else tab


def _patch(
    old: Table, handouts: Handouts, headers: dict[str, str], opening: tuple[str, str]
) -> Patch:
    """Only rows with a meaning of ours are ours, so the admin can explain a role themselves."""
    table = _find(old)
    meanings = {text for code in codes() for text in role_guide.every_meaning(Language(code))}
    ours = [row for row in table.filled_rows if table.text(row, MEANING) in meanings]
    theirs = {table.text(row, ROLE) for row in table.filled_rows if row not in ours}
    wanted = [{ROLE: r.name, MEANING: r.meaning} for r in handouts.roles if r.name not in theirs]
    rows = [Row(own or dict.fromkeys(headers), row) for own, row in zip_longest(wanted, ours)]
    patch = table.patch(rows, theme.WRAPPED, headers=headers)
    is_in_place = (table.header_row, list(table.columns.values())) == (_HEADER_ROW, [0, 1])
    above = {(row, 0): text for row, text in enumerate(opening) if is_in_place}
    changed = {at: text for at, text in above.items() if cells.text(old.cell(*at)) != text}
    is_required = _has_cells_beside_ours(old) or bool(theirs) or not is_in_place
    return replace(patch, values={**patch.values, **changed}, is_required=is_required)


def _has_cells_beside_ours(old: Table) -> bool:
    """Ours are the first column above the header, and two columns from there on."""
    beside = (row[1 if n < _HEADER_ROW else len(_WIDTHS) :] for n, row in enumerate(old.rows))
    return any(value != "" for row in beside for value in row)


def _find(old: Table) -> SharedTable:
    usual = [[Language(code).say(column) for column in (ROLE, MEANING)] for code in codes()]
    for index, row in enumerate(old.rows):
        shown = list(map(cells.text, row))
        for role, meaning in usual:
            if role in shown and meaning in shown:
                columns = {ROLE: shown.index(role), MEANING: shown.index(meaning)}
                return SharedTable(old, index, columns)
    return SharedTable(old, len(old.rows), {ROLE: 0, MEANING: 1})
