"""Which tabs of a spreadsheet are ours to rewrite.

A tab is ours only if it bears our mark and has the name that we gave it. So a tab that
the admin made, copied or renamed is never overwritten, whatever it is called.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from teamloom import state
from teamloom.intake import cells, team_rules
from teamloom.intake.model import Notice
from teamloom.spreadsheets.tables import Table, named
from teamloom.spreadsheets.tabs import FORBIDDEN_IN_TAB_NAME, LONGEST_TAB_NAME


class Ownership:
    """The tabs of one spreadsheet, sorted into ours and the admin's."""

    def __init__(self, tables: Sequence[Table], wanted: Mapping[str, str]) -> None:
        self._tables = tables
        self._ours: dict[str, Table] = {}
        self.events: list[Notice] = []
        """What was found amiss tonight, and is mended by this run."""
        self.state = self._read_state()
        recorded = self.state.tabs if self.state else {}
        has_marks = any(table.role for table in tables)
        for role in {**recorded, **wanted}.keys() - {state.ROLE}:
            left = recorded.get(role, state.Written(""))
            name, corner = left.name, left.first_cell
            names = [name, *([wanted[role], _variant(wanted[role], 1)] if role in wanted else [])]
            for table in filter(None, (named(tables, one) for one in names if one)):
                # A program that drops all marks leaves the name and first cell to go by.
                if table.role == role or (
                    not has_marks and (table.name, table.cell(0, 0)) == (name, corner)
                ):
                    self._ours.setdefault(role, table)
        if "team_rules" in wanted:
            self._adopt_rules(wanted["team_rules"])
        self._note_events(recorded)

    @property
    def theirs(self) -> list[Table]:
        """The tabs that may hold the admin's data. Copies of our tabs do not."""
        ours = set(map(id, self._ours.values()))
        return [table for table in self._tables if id(table) not in ours and not table.role]

    @property
    def has_lost_teams(self) -> bool:
        """Whether we have been here before, but both Teams and the state are gone."""
        return self.state is None and "teams" not in self._ours and "team_sheets" in self._ours

    def overwritten(self) -> Iterator[Notice]:
        """What the admin typed beside or below a tab that is about to be rewritten."""
        advice = "Changes keeps a copy. Use Teams or a tab of your own for notes."
        for role, table in self._ours.items():
            left = self.state.tabs.get(role) if self.state else None
            if left is None or not left.rows:
                continue
            for row, values in enumerate(table.rows):
                start = left.columns if row < left.rows else 0
                for column, text in enumerate(map(cells.text, values[start:]), start):
                    if text:
                        what = f'Your entry "{text}" was cleared, as every run rewrites that tab.'
                        yield Notice("Cleared", "", what, advice, table.where(row, column))

    def tab(self, role: str) -> Table | None:
        """Our tab with a role."""
        return self._ours.get(role)

    def present(self) -> dict[str, str]:
        """The name of each of our tabs, by role."""
        return {role: table.name or "" for role, table in self._ours.items()}

    def names_for(self, wanted: Mapping[str, str]) -> dict[str, str]:
        """Give each role the name that it wants, or the nearest that is free."""
        present = self.present()
        taken = {(table.name or "").casefold() for table in self._tables} | {"history"}
        names = {}
        for role, name in wanted.items():
            own = present.get(role, "")
            options = (_variant(name, number) for number in count())
            free = (
                one
                for one in options
                if one.casefold() == own.casefold() or one.casefold() not in taken
            )
            # These two keep any name, because the first is the admin's and the second is linked to.
            names[role] = own if own and role in ("team_rules", state.ROLE) else next(free)
            taken.add(names[role].casefold())
        return names

    def _read_state(self) -> state.State | None:
        tables = [t for t in self._tables if t.role == state.ROLE or t.cell(0, 0) == state.HEADING]
        if not tables:
            return None
        self._ours[state.ROLE] = named(tables, state.TAB_NAME) or tables[0]
        return state.from_table(self._ours[state.ROLE])

    def _adopt_rules(self, name: str) -> None:
        """We never write to the rules, so it is safe, and vital, to follow them anywhere."""
        by_name = named(self._tables, name)
        if by_name and team_rules.header_row(by_name) is not None:
            self._ours["team_rules"] = by_name
        for table in self._tables:
            if table.role == "team_rules":
                self._ours.setdefault("team_rules", table)

    def _note_events(self, recorded: Mapping[str, state.Written]) -> None:
        if self.state is None and "teams" in self._ours:
            what = "The hidden state tab was missing or damaged, and has been rebuilt from Teams."
            self.events.append(
                Notice("State rebuilt", "", what, "Earlier runs cannot be restored.")
            )
        for table in self._tables:
            if table.role in recorded and table.role not in self._ours:
                what = f'"{table.name}" was ours but was renamed, so it is now left alone.'
                advice = "To rename a tab that we keep up to date, use [course.tabs] in the config."
                self.events.append(Notice("Tab name", "", what, advice))


def _variant(name: str, number: int) -> str:
    """``Teams``, ``Teams (Teamloom)``, ``Teams (Teamloom 2)``, each a legal name."""
    suffix = "" if number == 0 else " (Teamloom)" if number == 1 else f" (Teamloom {number})"
    stem = name[: LONGEST_TAB_NAME - len(suffix)]
    while len(stem.encode("utf-16-le")) // 2 + len(suffix) > LONGEST_TAB_NAME:
        stem = stem[:-1]  # Excel counts an emoji as two characters
    return FORBIDDEN_IN_TAB_NAME.sub("_", stem) + suffix
