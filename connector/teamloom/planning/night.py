"""What a run may do to the teams: form them afresh, keep them, or stand still."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from teamloom.model.codes import Code
from teamloom.model.cohort import Cohort
from teamloom.model.findings import Finding
from teamloom.model.history import History, Hold
from teamloom.model.phases import Phase
from teamloom.planning.assign import Freedom
from teamloom.planning.edits import EditedTeams
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.fingerprint import fingerprint
from teamloom.planning.settings import PlanningSettings, RunOptions


@dataclass(frozen=True)
class Night:
    """A run that is safe to go ahead."""

    cohort: Cohort
    edited: EditedTeams
    history: History
    enrolment: Enrolment
    phase: Phase
    settings: PlanningSettings
    options: RunOptions

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that a draft's teams depend on."""
        return fingerprint(self.enrolment, self.settings, self.cohort.projects)

    @cached_property
    def freedom(self) -> Freedom:
        """A free draft is formed afresh when its inputs change, and any teams are on request."""
        if not self.history.has_teams:
            return Freedom.AFRESH
        if self.options.regroup:
            return Freedom.OTHER_TEAMS
        has_other_inputs = self.history.fingerprint not in (None, self.fingerprint)
        is_outdated = has_other_inputs or self._has_other_sizes
        return Freedom.AFRESH if is_outdated and self._is_a_free_draft else Freedom.KEEP

    @property
    def keeps_teams(self) -> bool:
        """Whether tonight starts from the teams that there are."""
        return self.freedom == Freedom.KEEP

    @property
    def stands_still(self) -> bool:
        """Whether only the admin may move anyone."""
        return self.phase == Phase.FROZEN and self.keeps_teams

    @property
    def regroupings(self) -> int:
        """How often other teams have been asked for, tonight included."""
        return self.history.regroupings + (self.freedom == Freedom.OTHER_TEAMS)

    @property
    def hold(self) -> Hold | None:
        """Why a draft is still being kept as it is, if it is."""
        is_over = not self.keeps_teams or self.phase.is_public
        return None if is_over else self.history.hold

    @property
    def is_announced(self) -> bool:
        """Teams stay announced while they are kept, even if the date is put off."""
        return self.phase.is_public or (self.history.announced and self.keeps_teams)

    @property
    def moves_earlier_today(self) -> int:
        """The optional moves that today's earlier runs made."""
        return self.history.optional_moves_on(self.options.now.date())

    def surprises(self, *, has_moves: bool) -> Iterator[Finding]:
        """Say so where the run did not do what the admin may have expected."""
        if self.hold:
            yield Finding.of(Code.RESTORED if self.hold == Hold.RESTORED else Code.HANDED_OUT)
        if self.is_announced and not self.phase.is_public:
            yield Finding.of(Code.ANNOUNCED_EARLIER, announce=self.settings.announce)
        if self.freedom == Freedom.OTHER_TEAMS and not has_moves:
            yield Finding.of(Code.NO_OTHER_TEAMS)
        if self.keeps_teams and self._has_other_sizes:
            yield Finding.of(Code.SIZES_CHANGED)
        is_upgraded = self.history.fingerprint is None and self.history.size_settings is not None
        if self.keeps_teams and is_upgraded and self._is_a_free_draft:
            yield Finding.of(Code.KEPT_THROUGH_UPGRADE)

    @property
    def _is_a_free_draft(self) -> bool:
        """Whether nobody relies on the teams yet."""
        return not (self.phase.is_public or self.history.announced or self.history.hold)

    @property
    def _has_other_sizes(self) -> bool:
        return self.history.size_settings not in (None, self.settings.sizes)
