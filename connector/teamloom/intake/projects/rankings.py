"""Each student's ranking of the projects. A student's slip is a finding, and stops nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from teamloom.intake.contents import FEWEST_TO_JUDGE
from teamloom.intake.downloads import as_answered
from teamloom.intake.headers import Column, HeadedTable
from teamloom.intake.projects import ranks
from teamloom.intake.projects.lists import ProjectLists
from teamloom.intake.projects.shapes import Question, Shape
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.identity import Identity
from teamloom.model.projects import ProjectNames
from teamloom.support import cells
from teamloom.support.cells import Unreadable
from teamloom.support.errors import InputError
from teamloom.support.places import Place, letter
from teamloom.support.wording import closest, counted, quoted

_TOO_MANY_FOR_A_SLIP = 3
"""A name or a label that so many students give is the form's."""


class Rankings(NamedTuple):
    """The names of projects, best first, by row."""

    by_row: Mapping[int, tuple[str, ...]]
    findings: Sequence[Finding] = ()


class _Mention(NamedTuple):
    name: str
    place: Place
    student: Identity


def read_rankings(
    sheet: HeadedTable, question: Question, names: ProjectNames, students: Mapping[int, Identity]
) -> Rankings:
    """Read the rows of ``students``. Raises InputError for a fault of the form or of the tab."""
    reader = _Reader(sheet, question, names)
    by_row = {row: reader.ranking(row, student) for row, student in sorted(students.items())}
    _refuse_ratings(reader.findings, sum(map(bool, by_row.values())))
    _refuse_reversed_scale(reader.ones_called_worst)
    ranked = {name for ranking in by_row.values() for name in ranking}
    unknown = [
        finding
        for mentions in reader.unknown.values()
        for finding in _on_unknown(mentions, names.all, ranked, question)
    ]
    columns, place = [letter(one.index) for one in question.columns], sheet.table.where()
    facts = {"shape": question.shape.value, "passed_over": question.passed_over or None}
    how = Finding.of(Code.RANKING_READ, place, columns=columns, **facts)
    return Rankings(by_row, [how, *unknown, *reader.findings])


class _Reader:
    """Reads row after row, and collects what is amiss."""

    def __init__(self, sheet: HeadedTable, question: Question, names: ProjectNames) -> None:
        self._table, self._question, self._names = sheet.table, question, names
        self._lists, self._header_row = ProjectLists(names), max(sheet.header_rows, default=0)
        self.findings: list[Finding] = []
        self.unknown: dict[str, list[_Mention]] = defaultdict(list)
        self.ones_called_worst: list[tuple[Place, str]] = []

    def ranking(self, row: int, student: Identity) -> tuple[str, ...]:
        read = self._by_project if self._question.shape == Shape.BY_PROJECT else self._by_name
        ranking: dict[str, None] = {}
        for mention in read(row, student):
            name = self._names.find(mention.name)
            if name is None:
                self.unknown[cells.canonical(mention.name)].append(mention)
            elif name in ranking:
                self._note(Code.PROJECT_REPEATED, mention.place, student, project=name)
            else:
                ranking[name] = None
        return tuple(ranking)

    def _by_name(self, row: int, student: Identity) -> Iterator[_Mention]:
        for _, text, place in self._filled(row, student):
            items = self._lists.items(text) if self._question.shape == Shape.ONE_CELL else [text]
            yield from (_Mention(item, place, student) for item in items)

    def _by_project(self, row: int, student: Identity) -> Iterator[_Mention]:
        by_rank: dict[int, list[_Mention]] = defaultdict(list)
        for column, text, place in self._filled(row, student):
            name, rank = self._question.projects[column], ranks.in_cell(text)
            if rank is None:
                self._note(Code.RANK_UNREADABLE, place, student, shown=quoted(text))
                continue
            if ranks.calls_one_the_worst(text):
                self.ones_called_worst.append((place, text))
            if tied := by_rank[rank]:
                facts = {"rank": rank, "first": tied[-1].name, "second": name}
                self._note(Code.RANK_REPEATED, place, student, **facts)
            # The name is in the header, so that is where an unknown one is to be seen.
            header = self._table.where(self._header_row, column.index)
            tied.append(_Mention(name, place if self._names.find(name) else header, student))
        for rank in sorted(by_rank):
            yield from by_rank[rank]

    def _filled(self, row: int, student: Identity) -> Iterator[tuple[Column, str, Place]]:
        for column in self._question.columns:
            value = self._table.cell(row, column.index)
            if isinstance(value, Unreadable):
                place = self._table.where(row, column.index)
                self._note(Code.RANK_UNREADABLE, place, student, shown=str(value))
            elif not cells.is_placeholder(text := cells.text(value)):
                yield column, as_answered(text), self._table.where(row, column.index)

    def _note(self, code: Code, place: Place, student: Identity, **facts: object) -> None:
        self.findings.append(Finding.of(code, place, student, **facts))


def _on_unknown(
    mentions: Sequence[_Mention], projects: Sequence[str], ranked: set[str], question: Question
) -> Iterator[Finding]:
    name, place, _ = mentions[0]
    if question.shape != Shape.BY_PROJECT and len(mentions) < _TOO_MANY_FOR_A_SLIP:
        likeliest = closest(name, projects)
        for one in mentions:
            yield Finding.of(
                Code.PROJECT_UNKNOWN, one.place, one.student, name=one.name, likeliest=likeliest
            )
        return
    if misspelt := closest(name, (one for one in projects if one not in ranked)):
        raise InputError(
            f"{place}: {counted(len(mentions), 'student')} ranked {quoted(name)}, which is not in "
            f"the Projects tab, and nobody ranked its {quoted(misspelt)}. If they are the same, "
            "spell it there as the form does. If not, add it there, with 0 teams to withdraw it."
        )
    yield Finding.of(Code.PROJECT_NOT_LISTED, place, name=name, count=len(mentions))


def _refuse_ratings(findings: Sequence[Finding], rankings: int) -> None:
    """In a grid of ratings the highest number may be the best, which would reverse every wish."""
    ties = [one for one in findings if one.code == Code.RANK_REPEATED]
    students = len({one.place.row for one in ties if one.place})
    if students >= FEWEST_TO_JUDGE and students > rankings / 2:
        raise InputError(
            f"{ties[0].place}: {counted(students, 'student')} gave several projects the same "
            "number, so these look like ratings, not ranks. Ask for a ranking, in which 1 is the "
            "best and each number is used once."
        )


def _refuse_reversed_scale(ones_called_worst: Sequence[tuple[Place, str]]) -> None:
    """Read as ranks, such numbers would give students the projects that they want least."""
    if len(ones_called_worst) >= _TOO_MANY_FOR_A_SLIP:
        place, text = ones_called_worst[0]
        raise InputError(
            f"{place} holds {quoted(text)}, so in this form 1 is the worst. Ask for a ranking in "
            "which 1 is the best, and renumber the answers that you already have."
        )
