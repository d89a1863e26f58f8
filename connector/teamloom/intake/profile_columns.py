"""Finding ready-made scores: a column for each profile."""

from teamloom.intake import leftovers, profile_names
from teamloom.intake.answers import Answers
from teamloom.intake.headers import Column, HeadedTable
from teamloom.intake.number_columns import could_be_points, number_columns
from teamloom.intake.settings import IntakeSettings
from teamloom.model.profiles import STANDARD_PROFILES
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.places import letter
from teamloom.support.remedies import Remedy, Setting
from teamloom.support.wording import listed


class ProfileColumns:
    """Knows a course's profiles by their headers, or by the columns that a setting names."""

    def __init__(self, settings: IntakeSettings) -> None:
        self._settings = settings
        key = settings.key
        self._mapped = {profile_names.profile_key(p): c for p, c in settings.columns.scores.items()}
        own = [profile_names.profile_key(profile) for profile in settings.profiles]
        if not own and not self._mapped.keys() <= profile_names.PROFILES.keys():
            own = list(self._mapped)
        self._own_profiles = bool(own)
        self._profiles = tuple(own or (key.profiles if key else STANDARD_PROFILES))
        self._by_header = {cells.squashed(name): name for name in self._profiles}
        self._by_header |= {cells.squashed(c): name for name, c in self._mapped.items()}

    def profile_of(self, column: Column) -> str | None:
        """The profile that a column's header names. Its lowest row counts first."""
        for label in reversed(column.labels):
            if found := self._by_header.get(cells.squashed(label)):
                return found
            if found := profile_names.profile_of(label):
                return found
        return None

    def are_in(self, sheet: HeadedTable) -> bool:
        """Whether at least half of the profiles have a column."""
        found = self._by_profile(sheet).keys() & set(self._profiles)
        return len(found) >= len(self._profiles) / 2

    def answers(self, sheet: HeadedTable) -> Answers:
        """Raises InputError if a profile lacks a column, or if scores would go unused."""
        found = self._by_profile(sheet)
        for profile, reference in self._mapped.items():
            found[profile] = [sheet.column(reference, f"columns.scores.{profile}")]
        profiles = self._profiles
        if not self._own_profiles and self._has_ninth(sheet, found):
            profiles += ("specialist",)
        if missing := [profile for profile in profiles if profile not in found]:
            raise InputError(
                f"{sheet.table.where(sheet.header_rows[-1])} has no column for {listed(missing)}. "
                "Correct the header, or name ",
                Remedy(
                    f'it in the config: columns.scores.{missing[0]} = "K"',
                    "the column. For example, {0}.",
                    Setting("columns.scores", {missing[0]: "K"}),
                ),
            )
        sources = tuple(
            sheet.merged(
                found[profile],
                sheet.rows,
                f"the score for {profile}",
                _name_the_score(profile, letter(found[profile][0].index)),
            )
            for profile in profiles
        )
        if not self._settings.profiles:
            leftovers.refuse_unnamed_profiles(sheet, sources, number_columns(sheet))
        return Answers(sheet, profiles, None, sources)

    def _by_profile(self, sheet: HeadedTable) -> dict[str, list[Column]]:
        found: dict[str, list[Column]] = {}
        for column in sheet.columns:
            if profile := self.profile_of(column):
                found.setdefault(profile, []).append(column)
        return found

    def _has_ninth(self, sheet: HeadedTable, found: dict[str, list[Column]]) -> bool:
        if "specialist" not in found.keys() - self._profiles:
            return False
        ninth = tuple(found["specialist"])
        if "specialist" in self._mapped or not profile_names.is_everyday_word(ninth[0].title):
            return True
        # A column headed Expert may be another question, which the totals then do without.
        eight = [tuple(found.get(profile, ())) for profile in self._profiles]
        without = leftovers.share_on_one_total(sheet, eight)
        spoils_totals = without > max(0.5, leftovers.share_on_one_total(sheet, [*eight, ninth]))
        return any(map(could_be_points, sheet.texts(ninth[0]))) and not spoils_totals


def _name_the_score(profile: str, example: str) -> Remedy:
    return Remedy(
        f'Name the right one in the config: columns.scores.{profile} = "{example}"',
        "Name the right one. For example, {0}.",
        Setting("columns.scores", {profile: example}),
    )
