"""The Changes tab, which is itself the record: each run adds its lines to the earlier ones.

They go at the top, or at the end once the admin has added anything to the tab.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from teamloom.model.changes import Change
from teamloom.model.findings import Finding
from teamloom.model.plan import Plan
from teamloom.report import theme
from teamloom.report.page import listing
from teamloom.report.shared_table import Row, SharedTable
from teamloom.spreadsheets.tables import NO_TABLE, Table
from teamloom.spreadsheets.tabs import Cell, Tab
from teamloom.storage.tab_kinds import TabKind
from teamloom.support.wording import counted

_WIDTHS = {
    "When": 19,
    "Run": 9,
    "Student": 26,
    "ID or email": 28,
    "Change": 12,
    "From": 14,
    "To": 14,
    "Why": 58,
}
_MOST_LINES_KEPT = 50_000


class _Line(NamedTuple):
    """The cells after When and Run."""

    student: str | None = None
    identifier: str | None = None
    change: str | None = None
    before: str | None = None
    after: str | None = None
    why: str | None = None


def changes_tab(plan: Plan, old: Table | None, when: str, logged: Sequence[Finding]) -> Tab:
    """Tonight's changes, and the findings that must outlast Attention, with all earlier lines."""
    lines = [*map(_change_line, plan.changes), *map(_finding_line, logged)]
    if _has_no_run(SharedTable.found_in(old or NO_TABLE, _WIDTHS)) and not plan.changes:
        size = f"{counted(len(plan.members), 'student')} in {counted(len(plan.teams), 'team')}"
        lines.append(_Line(change="Formed", why=size))
    return _with_lines(old, lines, when, plan.history.runs[0].number)


def with_findings(old: Table | None, logged: Sequence[Finding], when: str) -> Tab:
    """The tab with lines for something that happened outside a run."""
    return _with_lines(old, list(map(_finding_line, logged)), when, None)


def _has_no_run(table: SharedTable) -> bool:
    """Settings may have been recorded before any run got through."""
    return all(table.text(row, "When") and not table.text(row, "Run") for row in table.filled_rows)


def _with_lines(old: Table | None, lines: Sequence[_Line], when: str, run: int | None) -> Tab:
    table = SharedTable.found_in(old or NO_TABLE, _WIDTHS)
    tonight = [(when, run, *line) for line in lines]
    earlier = [
        [table.old.kept(row, table.columns[title]) for title in _WIDTHS]
        for row in table.filled_rows[:_MOST_LINES_KEPT]
    ]
    rows = [
        theme.header(*_WIDTHS),
        *([Cell(value, theme.WRAPPED) for value in line] for line in (*tonight, *earlier)),
    ]
    tab = listing(TabKind.CHANGES, rows, list(_WIDTHS.values()))
    new_rows = [Row(dict(zip(_WIDTHS, line, strict=True))) for line in tonight]
    last_row = [Row({}, row) for row in table.filled_rows[-1:]]  # so that the filter reaches it
    return replace(tab, patch=table.patch([*last_row, *new_rows], theme.WRAPPED)) if old else tab


def _change_line(change: Change) -> _Line:
    who, kind = change.identity, change.kind.capitalize()
    return _Line(who.label, who.id or who.email, kind, change.before, change.after, change.why)


def _finding_line(finding: Finding) -> _Line:
    who, why = finding.about, ": ".join(filter(None, (finding.where, finding.what)))
    return _Line(who.label, who.id or who.email, finding.topic, why=why)
