"""One night's plan: regroup, settle or stand still, section by section."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from teamloom.config.course import Course
from teamloom.errors import InputError
from teamloom.intake.model import Cohort, Notice, about
from teamloom.intake.team_rules import TeamRule
from teamloom.planning import checking, frozen, journal, names, placing, sizes, wishes
from teamloom.planning.edits import Published, restored
from teamloom.planning.enrolment import Enrolment, enrol, refuse_mass_loss, with_current_sections
from teamloom.planning.memory import Memory
from teamloom.planning.model import Member, Phase, Plan, as_teams
from teamloom.planning.sections import Section

_SIZE_SETTINGS = {"team_size", "teams", "sizes", "min_size", "max_size"}
_GROUPING_SETTINGS = {*_SIZE_SETTINGS, "objective", "seed", "rules"}


@dataclass(frozen=True)
class Orders:
    """What a run is told, beyond its config."""

    now: datetime
    dry_run: bool = False
    nightly: bool = False
    regroup: bool = False
    restore: int | None = None
    confirm_removals: bool = False
    progress: Callable[[float], None] | None = None


def plan(
    cohort: Cohort, published: Published, rules: Sequence[TeamRule], course: Course, orders: Orders
) -> Plan:
    """Work out tonight's teams."""
    now = orders.now.astimezone(course.schedule.zone)
    phase = Phase.on(now.date(), course)
    if orders.restore is not None:
        published = restored(published, orders.restore, is_frozen=phase == Phase.FROZEN)
    enrolment = enrol(cohort, published, rules, course)
    _refuse_unsafe(enrolment, published, course, phase, orders)

    memory = with_current_sections(published.memory, enrolment)
    inputs = _fingerprint(enrolment, rules, course)
    is_first = not any(record.listed and record.team for record in memory.records)
    # Hand edits are not inputs: moving one student must not reshuffle the others.
    may_regroup = not (phase.is_public or memory.held) and memory.inputs not in ("", inputs)
    afresh = is_first or orders.regroup or may_regroup

    is_frozen = phase == Phase.FROZEN and not afresh
    if is_frozen:
        enrolment = frozen.keep_leavers(enrolment, has_teams_tab=bool(published.rows))
    groups = (frozen.by_team_section if is_frozen else placing.by_own_section)(enrolment, memory)
    kept = {} if afresh else _kept_limits(groups, memory, course, orders, is_frozen)
    sections = _sections(groups, kept, enrolment, cohort, course, orders)
    if not is_frozen:
        sections = placing.place(sections, enrolment, memory, afresh=afresh)
    members = [member for section in sections for member in section.members]
    checks, notices = checking.check(sections)
    if phase == Phase.FROZEN:
        notices += frozen.to_do(sections, enrolment)

    is_held = memory.held and not (orders.regroup or phase.is_public)
    changes = journal.changes(sections, enrolment, memory)
    teams = tuple(team for section in sections for team in as_teams(section.members, section.name))
    return Plan(
        phase=phase,
        profiles=cohort.profiles,
        teams=teams,
        waiting=tuple(member for member in members if member.team is None),
        strays=published.strays,
        checks=tuple(checks),
        notices=(*notices, *enrolment.notices, *_remarks(cohort, published, course, is_held)),
        events=tuple(_events(members, published, course, afresh)),
        changes=(*published.changes, *(() if is_first else changes)),
        memory=replace(
            journal.remember(memory, members, enrolment.gone, f"{now:%Y-%m-%d %H:%M}"),
            sections={**memory.sections, **{team.name: team.section for team in teams}},
            limits={s.name or "": (s.sizing.smallest, s.sizing.largest) for s in sections},
            sizing=_settings(course, _SIZE_SETTINGS),
            inputs=inputs,
            announced=phase.is_public,
            held=is_held,
        ),
    )


def _refuse_unsafe(
    enrolment: Enrolment, published: Published, course: Course, phase: Phase, orders: Orders
) -> None:
    if published.memory.announced and not (phase.is_public or course.announce or orders.regroup):
        raise InputError(
            f"The teams of {course.name} have been announced, and this run has no announce date, "
            "so it could reshuffle them. Run the course's config instead, or add --regroup to "
            "form new teams."
        )
    if published.is_lost and phase.is_public and not orders.regroup:
        raise InputError(
            f"The announced teams of {course.name} cannot be found: the Teams tab and the hidden "
            "state are both gone or renamed. Put Teams back, from a backup if need be, or add "
            "--regroup to form new teams."
        )
    if not enrolment.members:
        raise InputError(f"Team rules leaves out every student of {course.name}. Delete a rule.")
    if not orders.confirm_removals:
        refuse_mass_loss(enrolment, published, course)


def _fingerprint(enrolment: Enrolment, rules: Sequence[TeamRule], course: Course) -> str:
    """Names and emails are left out, so that correcting a spelling regroups nobody."""
    students = [
        (m.person.id or m.person.email or m.person.label, m.student.scores, m.student.section)
        for m in enrolment.members
    ]
    columns = [
        name for name, setting in course.trait_columns().items() if setting.startswith("rules")
    ]
    traits = [[member.student.traits.get(name) for member in enrolment.members] for name in columns]
    written = sorted((r.kind.value, sorted(p.label for p in r.people), r.team) for r in rules)
    settings = _settings(course, _GROUPING_SETTINGS)
    return hashlib.sha256(ascii((students, traits, written, settings)).encode()).hexdigest()


def _settings(course: Course, keys: set[str]) -> str:
    return course.model_dump_json(include=keys, exclude_defaults=True)


def _kept_limits(
    groups: dict[str | None, list[Member]],
    memory: Memory,
    course: Course,
    orders: Orders,
    is_frozen: bool,
) -> dict[str | None, tuple[int, int]]:
    """The limits of teams that stay. They change only when the admin changes the sizes."""
    is_same = memory.sizing == _settings(course, _SIZE_SETTINGS)
    kept = {}
    for name, members in groups.items():
        present = Counter(member.team for member in members if member.team).values()
        if orders.restore is None and is_same and (name or "") in memory.limits and present:
            kept[name] = memory.limits[name or ""]
        elif is_frozen or (
            present and (orders.restore is not None or is_same or not memory.sizing)
        ):
            # Restored, rebuilt or renamed: the teams as they stand show what is acceptable.
            fewest = min(present, default=2)
            smallest = course.min_size or sizes.default_minimum(fewest, fewest)
            kept[name] = (
                smallest,
                course.max_size or max(*present, smallest, course.team_size or 0) + 1,
            )
    return kept


def _sections(
    groups: dict[str | None, list[Member]],
    kept_limits: dict[str | None, tuple[int, int]],
    enrolment: Enrolment,
    cohort: Cohort,
    course: Course,
    orders: Orders,
) -> list[Section]:
    order = sorted(groups, key=lambda name: (names.natural(name), name or ""))
    sizing = sizes.by_section(course, {name: len(groups[name]) for name in order}, kept_limits)

    def progress_within(number: int) -> Callable[[float], None] | None:
        report = orders.progress
        return report and (lambda share: report((number + share) / len(order)))

    return [
        Section(
            name,
            groups[name],
            sizing[name],
            course,
            enrolment.rules,
            len(cohort.profiles),
            progress_within(n),
        )
        for n, name in enumerate(order)
    ]


def _remarks(
    cohort: Cohort, published: Published, course: Course, is_held: bool
) -> Iterator[Notice]:
    if is_held:
        what = "These teams were restored, so they are kept as if announced."
        yield Notice("Restored", "", what, "To regroup freely again, run once with --regroup.")
    yield from wishes.gaps(course.rules, cohort.students)
    if any(student.section for student in cohort.students):
        what = "Has no section, so is grouped with others who have none."
        for student in cohort.students:
            if student.section is None:
                yield about(student.person, "No section", what, "Fill in the section.")
    for row in published.strays:
        if row.team and row.person.label:
            what = "Has an extra row at the end of Teams, which is kept but does not count."
            yield about(row.person, "Extra row", what, "Add them to the class, or delete the row.")


def _events(
    members: Sequence[Member], published: Published, course: Course, afresh: bool
) -> Iterator[Notice]:
    """Say so where an edit did not do what the admin may have expected."""
    if not afresh and published.memory.sizing not in ("", _settings(course, _SIZE_SETTINGS)):
        what = "The sizes have changed, but the teams are kept as far as the new limits allow."
        yield Notice("Sizes", "", what, "To form new teams, run once with --regroup.")
    for member in members if published.rows else ():
        was_placed = member.record and member.record.listed and member.record.team
        if was_placed and not (member.row and member.row.team):
            what = "Was deleted from Teams or had their team cleared, and has been put back."
            advice = 'To remove a student, take them off the roster or use the rule "leave out".'
            yield about(member.person, "Put back", what, advice)
