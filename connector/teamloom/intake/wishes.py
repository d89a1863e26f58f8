"""The columns in which students name friends, and people to avoid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from teamloom.intake.attributes import columns_in, locate
from teamloom.intake.classmates import Classmates
from teamloom.intake.headers import Column, HeadedTable
from teamloom.intake.settings import IntakeSettings
from teamloom.intake.vocabulary import IDENTITY, PHRASE_TIER
from teamloom.model.codes import Code
from teamloom.model.directory import Register
from teamloom.model.findings import Finding
from teamloom.model.student import Student, StudentKey, WantedColumn
from teamloom.support import cells
from teamloom.support.places import Place
from teamloom.support.remedies import Setting

Named = dict[StudentKey, Place]
"""Classmates, each with the cell that names them."""


class Rows(NamedTuple):
    """Where a student's cells are."""

    response: int | None
    roster: int | None


def wish_columns(sheet: HeadedTable, settings: IntakeSettings, *, is_roster: bool) -> set[Column]:
    """A table's columns of wishes, which say nothing of who a row is about.

    The only column headed Name or the like is not one, so a mistyped letter loses no student.
    """
    wanted = (*settings.friends, *settings.avoid)
    found = {column for one in wanted for column in columns_in(sheet, one, is_roster=is_roster)}
    elsewhere = {field for one in sheet.columns if one not in found for field in _headed_as(one)}
    return {column for column in found if _headed_as(column) <= elsewhere}


def _headed_as(column: Column) -> set[str]:
    return {field for field in IDENTITY if column.fields.get(field, PHRASE_TIER) < PHRASE_TIER}


def with_wishes(
    register: Register,
    rows: Sequence[Rows],
    responses: HeadedTable,
    roster: HeadedTable | None,
    settings: IntakeSettings,
) -> tuple[list[Student], list[Finding]]:
    """Give the register's students their wishes. ``rows`` are theirs, in the same order."""
    students = list(register.students.values())
    if not (settings.friends or settings.avoid):
        return students, []
    reader = _Reader(register, rows, responses, roster)
    friends, avoided = reader.read(settings.friends), reader.read(settings.avoid)
    wishing = [reader.wishing(*each) for each in zip(students, friends, avoided, strict=True)]
    return wishing, reader.findings


class _Reader:
    """Notes every wish that it cannot use."""

    def __init__(
        self,
        register: Register,
        rows: Sequence[Rows],
        responses: HeadedTable,
        roster: HeadedTable | None,
    ) -> None:
        self._students, self._classmates = register.students, Classmates(register)
        self._rows, self._sheets = rows, (responses, roster)
        self.findings: list[Finding] = []

    def read(self, wanted: Sequence[WantedColumn]) -> list[Named]:
        """Whom each student names in some columns."""
        everyone: list[Named] = [{} for _ in self._rows]
        students = list(self._students.values())
        for number, text, place in self._cells(wanted):
            everyone[number] |= dict.fromkeys(self._meant(students[number], text, place), place)
        if wanted and not any(everyone):
            facts = {"columns": [one.name for one in wanted], "setting": Setting(wanted[0].setting)}
            self.findings.append(Finding.of(Code.NO_WISHES, **facts))
        return everyone

    def wishing(self, student: Student, friends: Named, avoided: Named) -> Student:
        """The student with those of their wishes that teams could grant."""
        possible = set()
        for key, place in friends.items():
            other = self._students[key]
            if key in avoided:
                self._note(Code.WISH_BOTH_WAYS, place, student, other=other.identity)
            elif other.section != student.section:
                self._note(Code.WISH_ACROSS_SECTIONS, place, student, other=other.identity)
            else:
                possible.add(key)
        return replace(student, friends=frozenset(possible), avoided=frozenset(avoided))

    def _cells(self, wanted: Sequence[WantedColumn]) -> Iterator[tuple[int, str, Place]]:
        """Each filled cell, after the number of its student."""
        found = locate(wanted, *self._sheets).found
        sources = ((one.sheet.table, c.index, one.in_roster) for one in found for c in one.columns)
        for table, column, in_roster in sources:
            for number, rows in enumerate(self._rows):
                row = rows.roster if in_roster else rows.response
                if row is not None and (text := cells.identifier(table.cell(row, column))):
                    yield number, text, table.where(row, column)

    def _meant(self, student: Student, cell: str, place: Place) -> Iterator[StudentKey]:
        for text, keys, is_partial in self._classmates.mentions(cell):
            meant = [self._classmates.identities[key] for key in keys]
            if not keys:
                likeliest = self._classmates.likeliest(text)
                self._note(Code.WISH_UNKNOWN, place, student, text=text, likeliest=likeliest)
            elif not any(key in self._students for key in keys):
                self._note(Code.WISH_FOR_LEAVER, place, student, text=text)
            elif len(keys) > 1:
                self._note(Code.WISH_AMBIGUOUS, place, student, text=text, candidates=meant)
            elif keys != (student.key,):
                if is_partial:
                    self._note(Code.WISH_BY_PART_OF_NAME, place, student, text=text, other=meant[0])
                yield keys[0]

    def _note(self, code: Code, place: Place, student: Student, **facts: object) -> None:
        self.findings.append(Finding.of(code, place, student.identity, **facts))
