"""Finding the columns that hold the answers, in whichever way a form asked for them."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from teamloom.intake import coded_columns, leftovers, pick_columns, questionnaire
from teamloom.intake.answers import AnswerKind, Answers
from teamloom.intake.headers import Column, HeadedTable, Source, find_header
from teamloom.intake.number_columns import USUAL_ITEM_COUNT, number_columns
from teamloom.intake.pick_columns import SectionColumns
from teamloom.intake.profile_columns import ProfileColumns
from teamloom.intake.projects.columns import ranking_columns
from teamloom.intake.questionnaire import Questionnaire
from teamloom.intake.settings import IntakeSettings
from teamloom.model.profiles import BUILT_IN_KEYS
from teamloom.spreadsheets.tables import Table
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.places import Place, letter
from teamloom.support.remedies import Remedy, Setting


class AnswerColumns:
    """Knows answers by the settings, by their headers and by their cells."""

    def __init__(self, settings: IntakeSettings) -> None:
        self._settings = settings
        self._named_key = key = settings.key
        self._keys = [*filter(None, [key]), *map(questionnaire.built_in, BUILT_IN_KEYS)]
        self._profiles = ProfileColumns(settings)

    def sheet(self, table: Table) -> HeadedTable:
        """The table under the header that names the most answers."""
        sheet = self._headed(table, self._recognise)
        if self.has_scores(sheet):
            return sheet
        # Section codes such as A and I turn up in ordinary cells, so they are tried last.
        by_sections = self._headed(table, self._recognise_section)
        return by_sections if self.picks(by_sections) else sheet

    def picks(self, sheet: HeadedTable) -> SectionColumns | None:
        """The columns of a key's sections, if they hold ticks or can hardly be anything else."""
        taken = coded_columns.every_column(coded_columns.find(sheet, self._keys))
        for key in self._keys:
            found = pick_columns.section_columns(sheet, key, taken)
            # Only a key with wording has been made into a form by Teamloom.
            is_likely = key is self._named_key or any(item.text for item in key.items)
            if found and (found.with_ticks or is_likely):
                return found
        return None

    def answers(self, sheet: HeadedTable) -> Answers:
        """Settings count first, then headers, then cells. Raises InputError if none tells."""
        key, columns = self._named_key, self._settings.columns
        picks = self.picks(sheet)
        if columns.items:
            spans = [sheet.span(reference, "columns.items") for reference in columns.items]
            return self._as_listed(sheet, [column for span in spans for column in span], picks)
        if not columns.scores and (coded := coded_columns.find(sheet, self._keys)):
            # A form that was changed to tick boxes leaves its old columns behind.
            old = coded_columns.every_column(coded)
            if picks and picks.with_ticks and not any(any(sheet.texts(c)) for c in old):
                return self._by_section(picks)
            return self._as_ticks_or_numbers(self._by_code(sheet, coded))
        numeric = number_columns(sheet)
        enough_numbers = len(numeric) >= self._item_count
        fits_the_named_key = key is not None and enough_numbers
        if columns.scores or (self._profiles.are_in(sheet) and not fits_the_named_key):
            return self._profiles.answers(sheet)
        may_be_answers = enough_numbers or (key and len(numeric) > self._item_count / 2)
        if picks and (picks.with_ticks or not may_be_answers):
            return self._by_section(picks)
        if may_be_answers:
            return replace(self._by_position(sheet, numeric), is_guessed=True)
        raise no_scores_error(sheet.table.where(), sheet)

    def has_scores(self, sheet: HeadedTable) -> bool:
        """Whether it has a column for each statement, or for each profile."""
        return self._profiles.are_in(sheet) or self.has_items(sheet)

    def has_items(self, sheet: HeadedTable) -> bool:
        """Whether it has a column for each statement."""
        return (
            bool(coded_columns.find(sheet, self._keys))
            or len(number_columns(sheet)) >= self._item_count
        )

    @property
    def _item_count(self) -> int:
        return len(self._named_key.items) if self._named_key else USUAL_ITEM_COUNT

    def _headed(self, table: Table, recognise: Callable[[Column], object]) -> HeadedTable:
        """Ranks look like points, and a project may be called Plant or Section 2."""
        sheet = find_header(table, recognise, self._settings.header_row)
        ranking = self._settings.ranking
        return sheet.setting_aside(ranking_columns(sheet, ranking)) if ranking else sheet

    def _recognise(self, column: Column) -> object:
        if column.has_known_header or not column.title:
            return None
        items = (
            (key.name, n)
            for key in self._keys
            if (n := coded_columns.item_of(key, column)) is not None
        )
        return self._profiles.profile_of(column) or next(items, None)

    def _recognise_section(self, column: Column) -> object:
        names = (key.section_named_by(top) for key in self._keys for top in column.labels[:1])
        return next(filter(None, names), None)

    def _by_section(self, picks: SectionColumns) -> Answers:
        key = coded_columns.key_among(picks.sheet, [picks.key], self._named_key)
        return _joined_ticks(picks.sheet, key, picks.sources())

    def _as_listed(
        self, sheet: HeadedTable, columns: list[Column], picks: SectionColumns | None
    ) -> Answers:
        """The columns that a setting lists: one for each statement, or for each section."""
        key = self._named_key or (picks.key if picks else None)
        if key and len(columns) == len(key.sections) != len(key.items):
            of_section = dict(zip(key.sections, columns, strict=True))
            return _joined_ticks(sheet, key, tuple((of_section[i.section],) for i in key.items))
        return self._as_ticks_or_numbers(self._by_position(sheet, columns))

    def _as_ticks_or_numbers(self, answers: Answers) -> Answers:
        sheet, key, rescale = answers.sheet, answers.key, self._settings.rescale
        if key and pick_columns.are_tick_boxes(sheet, key, answers.sources, rescale=rescale):
            return replace(answers, kind=AnswerKind.TICKS_BY_STATEMENT)
        return answers

    def _by_code(self, sheet: HeadedTable, coded: coded_columns.Coded) -> Answers:
        key = coded_columns.key_among(sheet, list(coded), self._named_key)
        answers = Answers(sheet, key.profiles, key, coded_columns.sources(sheet, key, coded))
        leftovers.refuse_extra_statements(sheet, key, answers.columns, number_columns(sheet))
        return answers

    def _by_position(self, sheet: HeadedTable, columns: list[Column]) -> Answers:
        key = self._named_key
        span = f"{letter(columns[0].index)}:{letter(columns[-1].index)}" if columns else "none"
        opening = f"{sheet.table.where()} has {len(columns)} columns of answers ({span})"
        if key is None:
            raise InputError(
                f"{opening} whose headers do not say which questionnaire they are from, and the "
                f"wrong key would give plausible but wrong scores. ",
                coded_columns.NAME_THE_KEY,
            )
        used = columns[: len(key.items)]
        leftovers.refuse_extra_statements(sheet, key, used, number_columns(sheet))
        if len(columns) != len(key.items):
            raise InputError(
                f"{opening}, but the key {key.name} has {len(key.items)} statements. Give the "
                "columns in the key's order",
                Remedy(
                    ' in the config, such as columns.items = "E:BH"',
                    ". For example, {0}.",
                    Setting("columns.items", "E:BH"),
                ),
            )
        return Answers(sheet, key.profiles, key, tuple((column,) for column in columns))


def _joined_ticks(sheet: HeadedTable, key: Questionnaire, sources: tuple[Source, ...]) -> Answers:
    pick_columns.refuse_option_numbers(sheet, sources)
    return Answers(sheet, key.profiles, key, sources, kind=AnswerKind.TICKS_BY_SECTION)


def no_scores_error(where: Place | str, sheet: HeadedTable | None = None) -> InputError:
    """Says what Teamloom looks for, or why the answers that are there cannot be used."""
    if sheet and _has_lists_of_numbers(sheet):
        return InputError(
            f"{where} holds several answers in each cell. Such exports drop blank answers, so the "
            "points cannot be matched to statements. Ask each statement as a numerical question."
        )
    return InputError(
        f"{where} has no score columns. Every course needs them, even one with project rankings "
        "or wishes. Teamloom looks for a column per profile (President, Shaper, CO, SH, …), a "
        "column per statement (A1 … G8, I a … VII h, TL1a … TL7h) or a "
        "column of ticks per section (TL1 … TL7). Correct the headers, or name the columns",
        Remedy(
            ' in the config: columns.items = "E:BH", or columns.scores.president = "C" for each '
            "profile.",
            ". For example, {0}. Or {1}, and likewise for each profile.",
            Setting("columns.items", "E:BH"),
            Setting("columns.scores", {"president": "C"}),
        ),
    )


def _has_lists_of_numbers(sheet: HeadedTable) -> bool:
    first_cells = (text for column in sheet.columns for text in islice(sheet.texts(column), 5))
    lists = (text.split(",") for text in first_cells)
    return any(len(parts) > 2 and all(map(cells.is_number, parts)) for parts in lists)
