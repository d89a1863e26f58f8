"""Dividing tonight's class into sections, each with its sizes and its projects."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from teamloom.model import names
from teamloom.model.sizes import SizeLimits
from teamloom.model.teams import Assignment
from teamloom.planning import assign, frozen, restoring, sizes
from teamloom.planning.enrolment import Enrolment
from teamloom.planning.night import Night
from teamloom.planning.projects import upkeep
from teamloom.planning.sections import Section
from teamloom.planning.settings import Progress
from teamloom.planning.team_scores import strong_from

BySection = Mapping[str | None, Sequence[Assignment]]


def sections_of(night: Night, enrolment: Enrolment) -> list[Section]:
    """The sections in their order, before anyone is placed."""
    if night.stands_still:
        groups = frozen.by_team_section(enrolment, night.history)
    else:
        groups = assign.by_own_section(enrolment, night.history, night.freedom)
    return _with_projects(night, _sections(night, groups))


def _sections(night: Night, groups: BySection) -> list[Section]:
    order = sorted(groups, key=lambda name: (names.natural(name), name or ""))
    counts = {name: len(groups[name]) for name in order}
    kept = _kept_limits(night, groups) if night.keeps_teams else {}
    sizing = sizes.by_section(night.settings.sizes, counts, kept, night.settings.course_name)
    rules, profiles = night.enrolment.rules, len(night.cohort.profiles)
    varied = replace(night.settings, seed=night.settings.seed + night.regroupings)
    students = (member.student for members in groups.values() for member in members)
    strong = strong_from(students) if night.settings.cover_profiles else None

    def progress_within(number: int) -> Progress | None:
        report = night.options.progress
        return report and (lambda share: report((number + share) / len(order)))

    return [
        Section(
            name, groups[name], sizing[name], varied, rules, profiles, strong, progress_within(n)
        )
        for n, name in enumerate(order)
    ]


def _kept_limits(night: Night, groups: BySection) -> dict[str | None, SizeLimits]:
    limits = {name: _limits_of(night, name, members) for name, members in groups.items()}
    return {name: kept for name, kept in limits.items() if kept is not None}


def _limits_of(
    night: Night, section: str | None, members: Sequence[Assignment]
) -> SizeLimits | None:
    settings, history, run = night.settings.sizes, night.history, night.options.restore
    if run is not None and (then := restoring.sizes_then(history, run, section)):
        return sizes.restored_limits(settings, history, section, then)
    present = Counter(member.team for member in members if member.team).values()
    return sizes.kept_limits(settings, history, section, present, is_frozen=night.stands_still)


def _with_projects(night: Night, sections: Sequence[Section]) -> list[Section]:
    projects = upkeep.carried_over(night.cohort.projects, night.history, is_kept=night.keeps_teams)
    if night.keeps_teams:
        return assign.with_projects(sections, projects)
    return [replace(section, projects=projects) for section in sections]
