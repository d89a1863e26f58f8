"""The whole flow of one course: read, take in, plan, report, publish, hand over."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from teamloom.actions import one_course, requests, rounds, settings, troubles
from teamloom.actions.book import Book
from teamloom.actions.deliver import deliver, destinations
from teamloom.actions.load import Standing, take_in, team_info
from teamloom.actions.read import Sources, read
from teamloom.config.course import Course
from teamloom.model.cohort import Cohort
from teamloom.model.deliveries import Delivery, Destination, UndeliveredError
from teamloom.model.findings import Finding
from teamloom.model.phases import Phase
from teamloom.model.plan import Plan
from teamloom.model.run_record import Status
from teamloom.model.troubles import as_findings
from teamloom.planning import planner
from teamloom.planning.settings import RunOptions
from teamloom.report import choices
from teamloom.report.analysis import Analysis, analyse
from teamloom.report.team_info import TeamInfoList
from teamloom.report.teams import TeamsList
from teamloom.report.update import Report
from teamloom.spreadsheets.opener import Opener
from teamloom.spreadsheets.tabs import Spreadsheet
from teamloom.storage.tab_kinds import TabKind
from teamloom.support import waiting
from teamloom.support.errors import ChangedMeanwhileError, TeamloomError, as_failure


@dataclass(frozen=True)
class Outcome:
    """A run that brought the spreadsheet up to date, whatever became of its deliveries."""

    course: Course
    """With the settings of its Settings tab."""
    status: Status
    output: str
    cohort: Cohort
    plan: Plan
    analysis: Analysis | None
    """The same that Balance was made from, so that nothing is worked out twice."""
    findings: tuple[Finding, ...]
    teams_changed: bool
    deliveries: tuple[Delivery, ...]
    """Those that changed something or failed."""

    @property
    def undelivered(self) -> UndeliveredError | None:
        """The deliveries that failed, as one error."""
        failed = [delivery for delivery in self.deliveries if delivery.failure]
        return UndeliveredError(failed) if failed else None


def run_course(course: Course, opener: Opener, options: RunOptions) -> Outcome:
    """Bring a course's teams up to date, planning again if someone edits it meanwhile.

    The course's deadline ends a search or a request, but never a write to a local file.
    """
    show_progress = options.progress

    def progress(share: float) -> None:
        waiting.check()
        if show_progress:
            show_progress(share)

    options = replace(options, now=options.now.astimezone(course.schedule.zone), progress=progress)
    with waiting.deadline(course.schedule.deadline_minutes * 60):
        return waiting.redone_if_edited(lambda: _run_or_show_why_not(course, opener, options))


def _run_or_show_why_not(config: Course, opener: Opener, options: RunOptions) -> Outcome:
    book = Book.open(config, opener, writing=not options.dry_run)
    try:
        return _run_once(book, opener, options)
    except (ChangedMeanwhileError, one_course.NotTheOwnerError):
        raise
    except Exception as error:
        if options.shows_failure and not options.dry_run:
            with suppress(TeamloomError):  # the first failure is the one to tell
                troubles.show_stop(book, as_failure(error), opener, options.now)
        raise


def _run_once(book: Book, opener: Opener, options: RunOptions) -> Outcome:
    one_course.refuse_by_config(book)
    sources = read(book, opener)
    standing = take_in(sources)
    asked = rounds.once_only(requests.asked(book, standing.edited.history, options), book)
    options = asked.options
    if not options.confirm_removals:
        one_course.refuse_by_class(book, standing)
    one_course.refuse_to_drop_projects(book, standing)
    if turn := rounds.turn(sources, standing, options):
        sources, standing = turn.sources, turn.standing
    course, cohort, edited = sources.course, standing.cohort, standing.edited
    plan = planner.plan(cohort, edited, standing.rules, settings.for_planning(course), options)
    if not options.confirm_removals:
        one_course.refuse_by_sizes(book, edited.history, plan)
    report = _report(turn.recorded_in(plan, options) if turn else plan, standing, sources, asked)
    if turn:
        report = replace(report, ownership=book.ownership, round_change=turn.change)
    plan = report.plan
    with rounds.unconfirmed_meanwhile(book, options):
        status = _publish(report, book.spreadsheet, options)
    if not options.dry_run:
        one_course.note_config(book.config)
    deliveries = tuple(deliver(report, standing.register, course, opener, options))

    is_written = status == Status.WRITTEN
    outcome = Outcome(
        course=course,
        status=status,
        output=book.spreadsheet.location,
        cohort=cohort,
        plan=plan,
        analysis=report.analysis,
        findings=(*report.cleared, *report.findings) if is_written else report.findings,
        teams_changed=is_written and plan.history.runs != edited.history.runs,
        deliveries=deliveries,
    )
    tried = destinations(plan, course, options)
    _show_deliveries(outcome, tried, report, book.config, opener, options)
    unmended = {to: trouble for to, trouble in report.troubles.items() if to not in tried}
    return replace(outcome, findings=(*as_findings(unmended), *outcome.findings))


def _report(plan: Plan, standing: Standing, sources: Sources, asked: requests.Asked) -> Report:
    book, course = sources.book, sources.course
    info, info_findings = team_info(plan.teams, standing, sources)
    on_course = (*rounds.findings(plan, sources, standing), *one_course.findings(book))
    plan = replace(
        plan,
        teams=info.teams,
        findings=(*plan.findings, *info_findings, *on_course),
        history=replace(
            plan.history,
            written_info=info.written,
            round=plan.history.round.having_seen(settings.of_round(book.configuration.course)),
            owner=one_course.owner_after(book, standing),
        ),
    )
    return Report(
        plan=plan,
        analysis=analyse(plan),
        covers_profiles=course.cover_profiles,
        cohort=standing.cohort,
        teams_list=TeamsList(
            plan, standing.teams_tab, standing.edited.rows, bool(standing.cohort.projects)
        ),
        info_list=TeamInfoList(info, is_there=book.ownership.tab(TabKind.TEAM_INFO) is not None),
        settings=book.settings_sheet(plan.history, asked.done),
        settings_findings=(*asked.findings, *book.configuration.findings()),
        choices=choices.after_a_run(plan, standing.cohort, sources.own_tabs),
        troubles=troubles.lasting(book, course),
        ownership=book.ownership,
        course_name=course.name,
        tabs=course.tabs,
        handout_settings=settings.for_handouts(
            course, plan.history, is_draft=plan.phase == Phase.DRAFT
        ),
    )


def _publish(report: Report, output: Spreadsheet, options: RunOptions) -> Status:
    if options.dry_run:
        return Status.DRY_RUN
    if report.is_published:
        output.keep_spare()
        return Status.UNCHANGED
    output.publish(report.update(options.now))
    return Status.WRITTEN


def _show_deliveries(
    outcome: Outcome,
    tried: Sequence[Destination],
    report: Report,
    config: Course,
    opener: Opener,
    options: RunOptions,
) -> None:
    """If this write fails, the next run delivers again, finds nothing to do, and writes it."""
    deliveries = [one.worded_for(report.settings.cells) for one in outcome.deliveries]
    left = troubles.after_deliveries(report.troubles, tried, deliveries, options.now)
    pushed = troubles.push_record(deliveries) if options.push and tried else None
    if pushed or left != report.troubles:
        with suppress(TeamloomError, waiting.Stopped):
            book = Book.open(config, opener, writing=True)
            troubles.show_deliveries(
                book, left, outcome.findings, pushed, options.push, options.now
            )
