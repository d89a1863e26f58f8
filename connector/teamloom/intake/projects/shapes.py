"""How the ranking question is laid out, going by its headers, its cells and the projects' names."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum

from teamloom.intake.downloads import as_answered
from teamloom.intake.headers import Column, HeadedTable, mostly
from teamloom.intake.projects import ranks
from teamloom.intake.projects.columns import SETTING
from teamloom.intake.projects.lists import ProjectLists
from teamloom.model.projects import ProjectNames
from teamloom.support.errors import InputError
from teamloom.support.remedies import Setting, which_is_named_in
from teamloom.support.wording import did_you_mean, listed, quoted

_CELLS_SAMPLED = 200
_BEFORE_A_ROW = re.compile(r"\[| [-–|] |[:?.] ")


class Shape(Enum):
    """The values complete a sentence."""

    ONE_CELL = "one cell that lists the projects, best first"
    BY_RANK = "a column for each choice, which holds a project"
    BY_PROJECT = "a column for each project, which holds its rank, with 1 the best"


@dataclass(frozen=True)
class Question:
    """The columns in which students ranked the projects."""

    shape: Shape
    columns: Sequence[Column]
    """With a column for each choice, the best first."""
    projects: Mapping[Column, str] = field(default_factory=dict)
    """With a column for each project: its name, or if it is unknown, what the header calls it."""
    passed_over: Sequence[Column] = ()
    """The setting takes these in too, but they hold something else."""


def ranking_question(sheet: HeadedTable, reference: str, names: ProjectNames) -> Question:
    """The question in a table's set-aside columns. Raises InputError unless one shape fits."""
    if not sheet.set_aside:
        raise InputError(
            f"{sheet.table.where()} has no question {quoted(reference)}, ",
            which_is_named_in(SETTING),
            f".{did_you_mean(reference, (column.title for column in sheet.columns))} Give its "
            "header, the words with which all its headers start, or its columns, such as F:K.",
        )
    sheet.refuse_uncalculated(sheet.rows, sheet.set_aside)
    evidence = _Evidence(sheet, names)
    by_project, by_name = evidence.by_project(), evidence.by_name()
    if by_project and by_name and evidence.has_cells:
        raise InputError(
            f"{evidence.where}: the numbers could be ranks or projects. Reword the headers, so "
            'that each ends in its choice, as in "[Choice 2]", or give the projects names.'
        )
    if question := by_project or by_name:
        others = [one for one in sheet.set_aside if one not in question.columns]
        return replace(question, passed_over=others)
    raise evidence.misfit()


class _Evidence:
    def __init__(self, sheet: HeadedTable, names: ProjectNames) -> None:
        self._names, self._lists, self._columns = names, ProjectLists(names), sheet.set_aside
        self._samples = {
            one: list(map(as_answered, sheet.sample(one, _CELLS_SAMPLED))) for one in self._columns
        }
        self._header_ranks = _ranks_in_headers(self._columns, ranks.spelt_out_in)
        self.has_cells = any(self._samples.values())
        header_row = max(sheet.header_rows, default=0)
        self.where = sheet.table.where(header_row, *(one.index for one in self._columns))

    def by_project(self) -> Question | None:
        """A grid, if headers name projects and the cells under them are ranks."""
        known = {one: name for one in self._columns if (name := self._project_of(one))}
        texts = [text for column in known for text in self._samples[column]]
        if not known or self._header_ranks or not mostly(texts, ranks.in_cell):
            return None
        strange = [one for one in self._columns if one not in known and self._holds_ranks(one)]
        projects = known | {one: _row_of(one) for one in strange}
        return Question(Shape.BY_PROJECT, [c for c in self._columns if c in projects], projects)

    def by_name(self) -> Question | None:
        """One cell, or a column for each choice, if the cells name projects."""
        columns = [one for one in self._columns if self._holds_projects(one)]
        if not columns or (self.has_cells and not any(map(self._names_any, columns))):
            return None
        if len(columns) == 1:
            return Question(Shape.ONE_CELL, columns)
        spelt_out = _ranks_in_headers(columns, ranks.spelt_out_in)
        order = spelt_out or _ranks_in_headers(columns, ranks.ending)
        # Projects may go by numbers, but only a header that speaks of a choice shows that.
        are_numbers = self.has_cells and all(map(self._holds_ranks, columns))
        if are_numbers and not self._header_ranks and not self.by_project():
            return None
        return Question(Shape.BY_RANK, sorted(columns, key=lambda one: order.get(one, 0)))

    def misfit(self) -> InputError:
        """The error for columns in which no project is to be found."""
        column = next((one for one in self._columns if self._samples[one]), self._columns[0])
        sample = quoted("".join(self._samples[column][:1]))
        return InputError(
            f"{self.where}: no ranking of the projects was found. Column {column} holds {sample}, "
            f"and the Projects tab lists {listed(map(quoted, self._names.all), 3)}. Spell the "
            "projects there as the form does, or name the right question in ",
            Setting(SETTING),
            ".",
        )

    def _project_of(self, column: Column) -> str | None:
        """The longest ending of a header that names a project."""
        title = column.title
        starts = (0, *(match.end() for match in _BEFORE_A_ROW.finditer(title)))
        endings = (title[start:] for start in starts)
        found = (self._names.find(e.removesuffix("]")) or self._names.find(e) for e in endings)
        return next(filter(None, found), None)

    def _holds_ranks(self, column: Column) -> bool:
        return mostly(self._samples[column], ranks.in_cell)

    def _holds_projects(self, column: Column) -> bool:
        """Not so for a question beside the ranking that asks for reasons."""
        is_a_choice = ranks.spelt_out_in(column.title) or ranks.ending(column.title)
        is_like_others = bool(is_a_choice) and not self._repeats_a_choice(column)
        return is_like_others or not self._samples[column] or self._names_any(column)

    def _repeats_a_choice(self, column: Column) -> bool:
        """As "Why is that your first choice?" does."""
        uses = Counter(ranks.spelt_out_in(one.title) for one in self._columns)
        choice = ranks.spelt_out_in(column.title)
        return choice is not None and uses[choice] > 1

    def _names_any(self, column: Column) -> bool:
        items = (item for text in self._samples[column] for item in self._lists.items(text))
        return any(map(self._names.find, items))


def _ranks_in_headers(
    columns: Sequence[Column], rank_in: Callable[[str], int | None]
) -> dict[Column, int]:
    """Each column's rank, if every header has one and they are not all the question's own."""
    found = {column: rank for column in columns if (rank := rank_in(column.title))}
    return found if len(found) == len(columns) and len(set(found.values())) > 1 else {}


def _row_of(column: Column) -> str:
    """What a header has after the question."""
    label = column.labels[-1] if column.labels else ""
    if label.endswith("]") and "[" in label:
        return label.partition("[")[2][:-1]
    return label.partition(" - ")[2] or label
