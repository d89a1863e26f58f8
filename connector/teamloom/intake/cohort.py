"""Putting the class together from its responses and, if there is one, its roster."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from teamloom.intake import duplicates, retakes, scoring, tick_boxes, time_slots, wishes
from teamloom.intake.absentees import likely_statuses
from teamloom.intake.attributes import Attributes, locate
from teamloom.intake.matching import match
from teamloom.intake.people import SourceRow
from teamloom.intake.projects.rankings import read_rankings
from teamloom.intake.recognition import Sighting, recognise
from teamloom.intake.respondents import differing_only_in_domain, respondents
from teamloom.intake.responses import Response, Responses, read_responses
from teamloom.intake.responses_tab import find_answers
from teamloom.intake.roster import Roster, read_roster
from teamloom.intake.settings import IntakeSettings
from teamloom.intake.unused import unused_columns
from teamloom.model.codes import Code
from teamloom.model.cohort import Cohort
from teamloom.model.directory import Register
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.identity import Identity, combined
from teamloom.model.projects import ProjectNames
from teamloom.model.student import Scores, Student, StudentKey, answers_digest
from teamloom.spreadsheets.tables import Table
from teamloom.support import cells
from teamloom.support.errors import InputError
from teamloom.support.places import Place
from teamloom.support.remedies import Remedy, Setting


@dataclass(frozen=True)
class _Rows:
    """The rows that are about one student."""

    identity: Identity
    in_roster: SourceRow | None
    response: Response | None
    ranking: tuple[str, ...] = ()

    @property
    def scores(self) -> Scores | None:
        return self.response.scored.scores if self.response else None

    @property
    def numbers(self) -> wishes.Rows:
        response, listed = self.response, self.in_roster
        return wishes.Rows(response.row if response else None, listed.row if listed else None)


def read_cohort(
    tables: Sequence[Table],
    roster_tables: Sequence[Table],
    history: History,
    settings: IntakeSettings,
) -> Cohort:
    """Read the class, and give each student their key from the history or a new one.

    ``tables`` are the admin's own tabs, less the roster. Raises InputError if they hold no
    responses that can be read without guessing.
    """
    responses = read_responses(
        find_answers(tables, settings), settings, has_roster=bool(roster_tables)
    )
    roster = read_roster(roster_tables, settings) if roster_tables else None
    if roster:
        everyone, findings = _enrolled(roster, responses, history, settings)
    else:
        everyone, findings = _respondents(responses, settings)
    if not everyone:
        raise InputError(
            f"{responses.table.where()} has no responses that count yet. ",
            Remedy(
                "Run again when students have answered, or add a roster to place them without "
                "answers.",
                "Teams will be formed once students have answered. To place them without "
                "answers, name a roster in {0}.",
                Setting("roster"),
            ),
        )
    everyone = _on_common_total(everyone, responses, settings)
    findings += [
        one.response.scored.finding.concerning(one.identity)
        for one in everyone
        if one.response and one.response.scored.finding
    ]
    everyone, on_rankings = _with_rankings(everyone, responses, settings)
    findings += on_rankings

    everyone.sort(key=_canonical_order)
    sightings = [Sighting(one.identity, answers_digest(one.scores)) for one in everyone]
    recognition = recognise(sightings, history, settings.domains)
    students = _students(everyone, recognition.keys, responses, roster, settings)
    students, on_tick_boxes = tick_boxes.with_values(students, settings)
    students, on_slots = time_slots.with_slots(students, settings)
    findings += [*on_tick_boxes, *on_slots]
    students, on_wishes = wishes.with_wishes(
        Register(students, history, settings.domains),
        [one.numbers for one in everyone],
        responses.answers.sheet,
        roster.people.sheet if roster else None,
        settings,
    )
    findings += on_wishes
    findings += differing_only_in_domain([student.identity for student in students])
    findings += unused_columns(responses, roster, students, settings)
    sources = [responses.people.use("Responses", responses.answers.score_columns)]
    return Cohort(
        students=tuple(students),
        profiles=responses.answers.profiles,
        labels=responses.answers.labels,
        findings=(*findings, *responses.findings, *recognition.findings),
        sources=(*sources, roster.people.use("Roster", None, roster.membership.columns))
        if roster
        else tuple(sources),
        response_count=len(responses.rows),
        newest_response=responses.newest,
        projects=settings.projects,
    )


def _respondents(
    responses: Responses, settings: IntakeSettings
) -> tuple[list[_Rows], list[Finding]]:
    found, findings = respondents(responses, settings.domains)
    everyone = []
    for identity, own in found:
        response, passed_over = retakes.latest(identity, own, responses)
        everyone.append(_Rows(identity, None, response))
        findings += passed_over
    return everyone, findings


def _enrolled(
    roster: Roster, responses: Responses, history: History, settings: IntakeSettings
) -> tuple[list[_Rows], list[Finding]]:
    matches = match(roster, responses, history, settings.domains)
    findings = list(matches.findings)
    pairs = zip(roster.listed, matches.responses, strict=True)
    in_class = [(one.source, own) for one, own in pairs if one.is_in_class]
    tagged = duplicates.tagged([r.identity for r, _ in in_class], [r.row for r, _ in in_class])
    everyone = []
    for identity, (listed, own) in zip(tagged, in_class, strict=True):
        if own:
            response, passed_over = retakes.latest(identity, own, responses)
            fuller = replace(combined([identity, response.identity]), tag=identity.tag)
            everyone.append(_Rows(fuller, listed, response))
            findings += passed_over
        else:
            everyone.append(_Rows(identity, listed, None))
            suspect = matches.suspects.get(listed.identity)
            findings.append(_no_response(identity, roster.table.where(listed.row), suspect))
    answered = {listed.row for listed, own in in_class if own}
    return everyone, [*findings, *roster.findings, *likely_statuses(roster, answered)]


def _no_response(student: Identity, place: Place, suspect_row: int | None) -> Finding:
    if suspect_row is None:
        return Finding.of(Code.NO_RESPONSE, place, student)
    return Finding.of(Code.NO_RESPONSE_MATCHED, place, student, row=suspect_row)


def _on_common_total(
    everyone: list[_Rows], responses: Responses, settings: IntakeSettings
) -> list[_Rows]:
    scored = {one.response.row: one.response.scored for one in everyone if one.response}
    changed = scoring.on_common_total(responses.answers, scored, rescale=settings.rescale)
    return [
        replace(one, response=replace(one.response, scored=changed[one.response.row]))
        if one.response and one.response.row in changed
        else one
        for one in everyone
    ]


def _with_rankings(
    everyone: list[_Rows], responses: Responses, settings: IntakeSettings
) -> tuple[list[_Rows], Sequence[Finding]]:
    sheet, question = responses.answers.sheet, responses.answers.ranking
    if question is None:
        return everyone, ()
    students = {one.response.row: one.identity for one in everyone if one.response}
    by_row, findings = read_rankings(sheet, question, ProjectNames(settings.projects), students)
    return [
        replace(one, ranking=by_row[one.response.row]) if one.response else one for one in everyone
    ], findings


def _students(
    everyone: Sequence[_Rows],
    keys: Sequence[StudentKey],
    responses: Responses,
    roster: Roster | None,
    settings: IntakeSettings,
) -> list[Student]:
    roster_sheet = roster.people.sheet if roster else None
    attributes = locate(settings.wanted_columns, responses.answers.sheet, roster_sheet)
    # A section that only some students typed in must not split a roster's class.
    typed_counts = roster is None or bool(settings.columns.section)
    sections = _with_one_spelling([_section(one, typed_counts) for one in everyone])
    return [
        _student(key, one, section, attributes)
        for key, one, section in zip(keys, everyone, sections, strict=True)
    ]


def _student(key: StudentKey, rows: _Rows, section: str | None, attributes: Attributes) -> Student:
    texts, ticks = attributes.of(*rows.numbers)
    return Student(key, rows.identity, rows.scores, section, texts, ticks, ranking=rows.ranking)


def _section(rows: _Rows, typed_counts: bool) -> str | None:
    listed = rows.in_roster.section if rows.in_roster else None
    return listed or (rows.response.section if rows.response and typed_counts else None)


def _with_one_spelling(sections: list[str | None]) -> list[str | None]:
    written = sorted(set(filter(None, sections)), reverse=True)
    spelling = {cells.canonical(section): section for section in written}
    return [section and spelling[cells.canonical(section)] for section in sections]


def _canonical_order(rows: _Rows) -> tuple[object, ...]:
    who = rows.identity
    identifiers = (cells.canonical(text or "") for text in (who.id, who.email, who.login))
    return (*identifiers, who.name or "", rows.scores or (), who.tag or "")
