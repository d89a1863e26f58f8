"""Settings that last from one run to the next until they are given again.

Otherwise a run without last time's --team-size or --seed would regroup everyone.
"""

from collections import Counter
from dataclasses import replace

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.sizes import SIZING_KEYS, SizeSettings
from teamloom.planning.settings import PlanningSettings
from teamloom.planning.sizes import DEFAULT_TEAM_SIZE
from teamloom.support.remedies import Setting

REMEMBERED_KEYS = frozenset({*SIZING_KEYS, "objective", "seed"})


def with_remembered(
    settings: PlanningSettings, history: History, head_count: int
) -> tuple[PlanningSettings, list[Finding]]:
    """The settings with the last run's in place of defaults, and a finding if that matters."""
    result, taken = settings, []
    if history.size_settings and settings.given.isdisjoint(SIZING_KEYS):
        old = _fitting(history.size_settings, head_count)
        sizes = replace(settings.sizes, team_size=old.team_size, teams=old.teams, sizes=old.sizes)
        result = replace(result, sizes=sizes)
        if old.team_size != DEFAULT_TEAM_SIZE:
            taken += [name for name in SIZING_KEYS if getattr(old, name)]
    if "objective" not in settings.given and history.objective not in (None, settings.objective):
        result, taken = replace(result, objective=str(history.objective)), [*taken, "objective"]
    if "seed" not in settings.given and history.seed not in (None, settings.seed):
        result, taken = replace(result, seed=history.seed or 0), [*taken, "seed"]
    held = [Setting(key) for key in taken]
    return result, [Finding.of(Code.SETTINGS_REMEMBERED, settings=held)] if held else []


def _fitting(old: SizeSettings, head_count: int) -> SizeSettings:
    """Exact sizes stop adding up when the class changes. Their usual size still serves."""
    if old.sizes and sum(old.sizes) != head_count:
        return SizeSettings(team_size=Counter(old.sizes).most_common(1)[0][0])
    return old
