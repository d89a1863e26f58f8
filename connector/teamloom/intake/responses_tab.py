"""Finding the tab that holds the responses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from teamloom.intake import vocabulary
from teamloom.intake.answer_columns import AnswerColumns, no_scores_error
from teamloom.intake.answers import AnswerKind, Answers
from teamloom.intake.headers import HeadedTable
from teamloom.intake.projects.shapes import ranking_question
from teamloom.intake.settings import IntakeSettings
from teamloom.intake.spellings import labels_from
from teamloom.model.projects import ProjectNames
from teamloom.spreadsheets.tables import Table, refuse_unread, require_tab
from teamloom.support.errors import InputError
from teamloom.support.remedies import name_the_right_one
from teamloom.support.wording import listed, quoted


class _Likelihood(NamedTuple):
    """Sorts tabs by how likely they are to be the responses."""

    has_scores: bool = False
    has_people: bool = False
    is_visible: bool = False
    has_rows: bool = False
    fits_the_named_key: bool = False
    is_not_ticks: bool = False
    has_section_codes: bool = False


def find_answers(tables: Sequence[Table], settings: IntakeSettings) -> Answers:
    """Locate the responses among the admin's tabs. Raises InputError unless one stands out."""
    finder = AnswerColumns(settings)
    if settings.responses is not None and tables[0].name is not None:
        tables = [require_tab(tables, settings.responses, "responses")]
    sheets = [finder.sheet(table) for table in tables]
    sheet = sheets[0] if len(sheets) == 1 else _likeliest(sheets, finder, settings)
    refuse_unread(sheet.table)
    # First, as a range that takes in the scores by mistake would otherwise only hide them.
    names, question = ProjectNames(settings.projects), settings.ranking
    ranking = ranking_question(sheet, question, names) if question else None
    found = finder.answers(sheet.setting_aside(ranking.columns) if ranking else sheet)
    ready_made = {} if found.key else dict(zip(found.profiles, found.sources, strict=True))
    answers = replace(found, labels=labels_from(settings, ready_made), ranking=ranking)
    if answers.kind is AnswerKind.TICKS_BY_SECTION or settings.columns.items:
        return answers
    unused = (one for one in map(finder.picks, sheets) if one and one.with_ticks)
    return replace(
        answers, findings=tuple(one.unused(answers.sheet, answers.score_columns) for one in unused)
    )


def _likeliest(
    sheets: Sequence[HeadedTable], finder: AnswerColumns, settings: IntakeSettings
) -> HeadedTable:
    likelihoods = [_likelihood(sheet, finder, settings) for sheet in sheets]
    highest, file = max(likelihoods), sheets[0].table.file
    best = [sheet for sheet, one in zip(sheets, likelihoods, strict=True) if one == highest]
    names = [quoted(sheet.table.name or "") for sheet in best]
    if not any(highest):
        for sheet in sheets:
            refuse_unread(sheet.table)
        raise no_scores_error(f"{file} (tabs {listed(names)})")
    if len(best) > 1:
        raise InputError(
            f"{file}: the tabs {listed(names)} could each hold the responses. ",
            name_the_right_one("responses", best[0].table.name or ""),
        )
    return best[0]


def _likelihood(sheet: HeadedTable, finder: AnswerColumns, settings: IntakeSettings) -> _Likelihood:
    has_scores = finder.has_scores(sheet)
    picks = None if has_scores else finder.picks(sheet)
    if not has_scores and not (picks and picks.with_ticks):
        return _Likelihood(has_section_codes=picks is not None)
    has_people = any(column.fields.keys() & set(vocabulary.IDENTITY) for column in sheet.columns)
    return _Likelihood(
        has_scores=True,
        has_people=has_people,
        is_visible=not sheet.table.hidden,
        has_rows=bool(sheet.rows),
        fits_the_named_key=settings.key is not None and finder.has_items(sheet),
        is_not_ticks=has_scores,
    )
