"""From a course's config to what each stage needs of it."""

from datetime import datetime

from teamloom.config.course import FROM_LMS, Course
from teamloom.config.services import Google
from teamloom.intake.questionnaire import Questionnaire
from teamloom.intake.settings import IntakeSettings
from teamloom.language.languages import Language
from teamloom.lms.roster import LMS_ID
from teamloom.model.history import History
from teamloom.model.phases import Phase
from teamloom.model.projects import Project
from teamloom.model.rounds import RoundSettings
from teamloom.model.sizes import SizeSettings
from teamloom.model.student import WantedColumn
from teamloom.planning import soft_rules
from teamloom.planning.settings import PlanningSettings
from teamloom.report.handout.content import HandoutSettings
from teamloom.spreadsheets.credentials import GoogleFiles
from teamloom.spreadsheets.opener import Opener


def google_files(google: Google) -> GoogleFiles:
    """The credentials that a config names."""
    return GoogleFiles(google.service_account, google.oauth_client)


def opener_for(google: Google) -> Opener:
    """An opener that signs in as a config says."""
    return Opener(google_files(google))


def phase_at(now: datetime, course: Course) -> Phase:
    """A course's phase at a moment, by the date in its time zone."""
    day = now.astimezone(course.schedule.zone).date()
    return Phase.on(day, course.announce, course.freeze, awaits_dates=course.awaits_dates)


def of_round(course: Course) -> RoundSettings:
    """The settings that each round has for itself."""
    group_set = course.lms.group_set if course.lms else None
    return RoundSettings(course.announce, course.freeze, group_set)


def for_intake(
    course: Course, key: Questionnaire | None, history: History, projects: tuple[Project, ...]
) -> IntakeSettings:
    """``key`` is the scoring key that the config names, already read."""
    wanted = [rule.wanted_column for rule in soft_rules.from_config(course.rules)]
    if column := course.export.identifier_column:
        wanted.append(WantedColumn(column, "export.identifier"))
    if course.roster == FROM_LMS:
        wanted.append(LMS_ID)
    return IntakeSettings(
        responses=course.responses,
        header_row=course.header_row,
        key=key,
        profiles=tuple(course.profiles or ()),
        columns=course.columns,
        roster_columns=course.roster_columns,
        rescale=course.rescale,
        since=course.since,
        date_order=course.date_order,
        domains=course.domains,
        wanted_columns=tuple(wanted),
        friends=_wish_columns(course.rules.friends, "rules.friends"),
        avoid=_wish_columns(course.rules.avoid, "rules.avoid"),
        ranking=course.projects.ranking,
        projects=projects,
        only=course.only,
        exclude=course.exclude,
        tick_boxes=course.tick_boxes,
        may_infer_sections=_may_infer_sections(history),
        may_infer_members=not history.is_read_by_headers,
    )


def _wish_columns(names: list[str], setting: str) -> tuple[WantedColumn, ...]:
    """Like tick boxes, they may be a grid, which is named by its question."""
    return tuple(WantedColumn(name, setting, as_ticks=True) for name in dict.fromkeys(names))


def _may_infer_sections(history: History) -> bool:
    """Splitting a class that has teams moves most of it, which no guess or upgrade may do."""
    is_settled = history.announced or history.hold or history.is_read_by_headers or history.shelved
    return not is_settled or any(past.section for past in history.students.values())


def for_handouts(course: Course, history: History, *, is_draft: bool) -> HandoutSettings:
    """What students are told of the course, and in which language."""
    language, number = Language(course.language), history.round.number
    return HandoutSettings(course.name, language, course.cover_profiles, is_draft, number)


def for_planning(course: Course) -> PlanningSettings:
    """The sizes, rules and dates."""
    exact = tuple(course.sizes) if course.sizes else None
    return PlanningSettings(
        course_name=course.name,
        sizes=SizeSettings(course.team_size, course.teams, exact, course.min_size, course.max_size),
        objective=course.objective,
        cover_profiles=course.cover_profiles,
        seed=course.seed,
        soft_rules=soft_rules.from_config(course.rules),
        tick_boxes=course.tick_boxes,
        friends_weight=course.rules.friends_weight,
        announce=course.announce,
        freeze=course.freeze,
        awaits_dates=course.awaits_dates,
        max_moves=course.max_moves,
        given=frozenset(course.model_fields_set),
        projects_weight=course.projects.weight,
    )
