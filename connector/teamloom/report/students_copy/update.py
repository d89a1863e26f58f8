"""All of the copy's tabs together."""

from collections.abc import Sequence
from functools import cached_property

from teamloom.language.languages import Language, codes
from teamloom.model.directory import Register
from teamloom.report import theme
from teamloom.report.handout.content import Handouts
from teamloom.report.shared_table import SharedTable
from teamloom.report.students_copy import headers, roles
from teamloom.report.students_copy.students import students_tab
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Placement, Tab, TabUpdate
from teamloom.storage.ownership import Ownership
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import cells
from teamloom.support.wording import distinct


class StudentsCopy:
    """Tonight's copy, beside the tables of the spreadsheet that it is for."""

    def __init__(self, handouts: Handouts, register: Register, tables: Sequence[Table]) -> None:
        self._handouts, self._register, self._tables = handouts, register, tables

    @property
    def is_new(self) -> bool:
        """Whether the spreadsheet has no list of ours yet."""
        return self._ownership.tab(TabKind.STUDENTS) is None

    @property
    def is_published(self) -> bool:
        """Whether the spreadsheet already says all of this."""
        return self._ownership.present() == self._names and all(map(self._is_current, self._tabs))

    @property
    def has_their_cells(self) -> bool:
        """Whether the spreadsheet has a tab, row or column that we did not write."""
        has_their_tabs = len(self._tables) > len(self._ownership.present())
        return has_their_tabs or any(tab.patch and tab.patch.is_required for tab in self._tabs)

    def update(self) -> TabUpdate:
        """Every tab."""
        present = self._ownership.present()
        placements = [Placement(t, self._names[t.kind], present.get(t.kind)) for t in self._tabs]
        return TabUpdate(placements, palette=theme.PALETTE)

    @cached_property
    def _tabs(self) -> list[Tab]:
        handouts, old = self._handouts, self._ownership.tab
        students = old(TabKind.STUDENTS)
        table = headers.find(students, old(TabKind.STUDENTS_HEADERS)) if students else None
        wanted = headers.wanted(handouts.language, handouts.info_headers)
        titles = distinct(wanted, _their_headers(table) if table else ())
        return [
            students_tab(handouts, titles, self._register, table),
            roles.roles_tab(handouts, old(TabKind.STUDENTS_ROLES)),
            headers.record_tab(titles),
        ]

    @cached_property
    def _ownership(self) -> Ownership:
        """The tab of roles is found under its name in whichever language it was written."""
        options = (Ownership(self._tables, _wanted_names(Language(code))) for code in codes())
        return max(options, key=lambda ownership: len(ownership.present()))

    @cached_property
    def _names(self) -> dict[str, str]:
        return self._ownership.names_for(_wanted_names(self._handouts.language))

    def _is_current(self, tab: Tab) -> bool:
        old = self._ownership.tab(tab.kind)
        return not tab.patch.values if tab.patch else old is not None and tab.has_values(old.rows)


def _wanted_names(language: Language) -> dict[str, str]:
    return {
        TabKind.STUDENTS: "Teams",
        TabKind.STUDENTS_ROLES: language.say(roles.TAB_NAME),
        TabKind.STUDENTS_HEADERS: "_teamloom_headers",
    }


def _their_headers(table: SharedTable) -> list[str]:
    others = set(range(table.old.width)) - set(table.columns.values())
    return [cells.text(table.old.cell(table.header_row, column)) for column in others]
