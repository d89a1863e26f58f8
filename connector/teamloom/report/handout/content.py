"""From teams to their handouts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

from teamloom.language import role_guide
from teamloom.language.languages import Language
from teamloom.model.profile_labels import ProfileLabels
from teamloom.model.student import StudentKey
from teamloom.model.teams import Team
from teamloom.report.handout.contacts import withholds_emails
from teamloom.report.handout.leanings import Leanings, leanings
from teamloom.report.handout.sharing import share_roles
from teamloom.report.handout.texts import Texts, texts_in
from teamloom.support.wording import distinct


class HandoutSettings(NamedTuple):
    """What handouts need to know of a course."""

    course_name: str
    language: Language
    covers_profiles: bool
    is_draft: bool
    round: int = 1


class Role(NamedTuple):
    """A profile as students read of it."""

    name: str
    meaning: str
    advice: str
    """How to make up for lacking it."""


class Member(NamedTuple):
    """A student as their team-mates see them."""

    key: StudentKey
    name: str
    email: str | None
    roles: Sequence[Role]


@dataclass(frozen=True)
class Handout:
    """One team's page."""

    team: str
    info: Sequence[tuple[str, str]]
    """Its project and its cells in Team info, each with its header."""
    course: str
    """With the team's section, if it has one."""
    members: Sequence[Member]
    holders: Sequence[tuple[Role, str]]
    """Every role, and who is suggested for it."""
    leans_towards: Sequence[Role]
    lacking: Sequence[Role]


@dataclass(frozen=True)
class Handouts:
    """A course's pages, and what they have in common."""

    course: str
    language: Language
    texts: Texts
    roles: Sequence[Role]
    pages: Sequence[Handout]

    @property
    def info_headers(self) -> list[str]:
        """The columns of Team info that any team has filled in, in the admin's order."""
        fullest_first = sorted(self.pages, key=lambda page: -len(page.info))
        return list(dict.fromkeys(header for page in fullest_first for header, _ in page.info))


def handouts(
    teams: Sequence[Team], profiles: Sequence[str], labels: ProfileLabels, settings: HandoutSettings
) -> Handouts:
    """The handout of each team. Give it the whole class, which says what counts as strong."""
    language, course = settings.language, settings.course_name
    if settings.round > 1:  # team names start afresh in each
        course = language.say("{course}, round {number}", course=course, number=settings.round)
    if settings.is_draft:
        course = language.say("{course} (draft)", course=course)
    if has_projects := any(team.project for team in teams):
        teams = _with_projects_in_info(teams, language)
    by_profile = {profile: _role(profile, labels, language) for profile in profiles}
    pages = [
        _handout(team, leaning, by_profile, course, language)
        for team, leaning in zip(teams, leanings(teams, profiles), strict=True)
    ]
    has_answers = any(member.student.scores for team in teams for member in team.members)
    texts = texts_in(
        language,
        has_answers=has_answers,
        covers_profiles=settings.covers_profiles,
        has_projects=has_projects,
    )
    return Handouts(course, language, texts, list(by_profile.values()), pages)


def names_of(some: Sequence[Role]) -> str:
    """Roles as a list for one cell."""
    return ", ".join(role.name for role in some)


def _role(profile: str, labels: ProfileLabels, language: Language) -> Role:
    return Role(
        labels.for_students(profile, language),
        role_guide.meaning_of(profile, language),
        role_guide.advice_on(profile, language),
    )


def _with_projects_in_info(teams: Sequence[Team], language: Language) -> list[Team]:
    """The project comes first. A column of Team info with its header is numbered in every team."""
    title = language.say("Project")
    headers = distinct({header: header for team in teams for header, _ in team.info}, [title])

    def info(team: Team) -> Iterator[tuple[str, str]]:
        if team.project is not None:
            yield title, team.project
        yield from ((headers[header], text) for header, text in team.info)

    return [replace(team, info=tuple(info(team))) for team in teams]


def _handout(
    team: Team, leaning: Leanings, by_profile: dict[str, Role], course: str, language: Language
) -> Handout:
    students = [member.student for member in team.members]
    every_role = list(by_profile.values())
    gets_role = share_roles(students, len(every_role))
    shows_emails = not withholds_emails(team)
    members = [
        Member(
            student.key,
            student.label,
            student.identity.email if shows_emails else None,
            list(compress(every_role, own)),
        )
        for student, own in zip(students, gets_role, strict=True)
    ]
    holders = [
        (role, language.listed(member.name for member in compress(members, held)))
        for role, held in zip(every_role, gets_role.T, strict=True)
    ]
    if team.section:
        course = language.say("{course}, section {section}", course=course, section=team.section)
    return Handout(
        team=team.name,
        info=team.info,
        course=course,
        members=members,
        holders=holders,
        leans_towards=[by_profile[profile] for profile in leaning.towards],
        lacking=[by_profile[profile] for profile in leaning.lacking],
    )
