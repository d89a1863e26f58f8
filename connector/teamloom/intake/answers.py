"""Where the answers are in the responses, and what their cells hold."""

from dataclasses import dataclass, field
from enum import Enum, auto

from teamloom.intake.headers import Column, HeadedTable, Source
from teamloom.intake.projects.shapes import Question
from teamloom.intake.questionnaire import Questionnaire
from teamloom.model.cohort import ScoreColumns
from teamloom.model.findings import Finding
from teamloom.model.profile_labels import ProfileLabels


class AnswerKind(Enum):
    """What the columns of answers hold."""

    NUMBERS = auto()
    TICKS_BY_STATEMENT = auto()
    TICKS_BY_SECTION = auto()
    """The ticked statements are joined in one cell, so those of a section share their source."""


@dataclass(frozen=True)
class Answers:
    """Where the answers are: a source for each statement of a key, or else for each profile."""

    sheet: HeadedTable
    profiles: tuple[str, ...]
    key: Questionnaire | None
    sources: tuple[Source, ...]
    is_guessed: bool = False
    """Whether the order of the statements rests on nothing but the order of the columns."""
    labels: ProfileLabels = field(default_factory=ProfileLabels)
    kind: AnswerKind = AnswerKind.NUMBERS
    findings: tuple[Finding, ...] = ()
    ranking: Question | None = None

    @property
    def columns(self) -> list[Column]:
        """Every column used."""
        return [column for source in dict.fromkeys(self.sources) for column in source]

    @property
    def score_columns(self) -> ScoreColumns:
        """What was used, for the admin to check."""
        indexes = tuple(column.index for column in self.columns)
        name = self.key.name if self.key else None
        return ScoreColumns(indexes, len(self.sources), name, self.kind is not AnswerKind.NUMBERS)
