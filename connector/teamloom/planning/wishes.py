"""Students' wishes, as the search weighs them and as finished teams meet them."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.student import Student, StudentKey
from teamloom.model.teams import Assignment
from teamloom.model.wishes import Share, WishTally
from teamloom_solver import Rule

# At a weight of 1, where a random team's imbalance is about 1. Half of it grants nearly as many,
# but lets balance put one student's second wish before another's first.
FRIEND_WORTH = 3.0
# Above 1, so that a mutual pair beats two one-sided wishes. Below 2, so that as a second wish of
# both, at a quarter each, it does not beat someone else's first.
MUTUAL_FACTOR = 1.5


def friend_worths(students: Sequence[Student], weight: float) -> list[tuple[int, int, float]]:
    """The solver's ``wishes``. A wish for someone who avoids the wisher is worth nothing."""
    row_of = {student.key: row for row, student in enumerate(students)}
    worths = []
    for row, student in enumerate(students):
        for other in sorted(row_of[key] for key in student.friends if key in row_of):
            if student.key not in students[other].avoided:
                factor = MUTUAL_FACTOR if student.key in students[other].friends else 1
                worths.append((row, other, FRIEND_WORTH * weight * factor))
    return worths


def avoid_rule(students: Sequence[Student]) -> Rule | None:
    """The soft rule that parts each two of whom one avoids the other, if there are any."""
    row_of = {student.key: row for row, student in enumerate(students)}
    pairs = {
        tuple(sorted((row, row_of[key])))
        for row, student in enumerate(students)
        for key in student.avoided
        if key in row_of
    }
    return Rule(sorted(pairs), at_most=1) if pairs else None


def has_any(members: Iterable[Assignment]) -> bool:
    """Whether anyone has a wish."""
    return any(member.student.friends or member.student.avoided for member in members)


def without_any(members: Iterable[Assignment]) -> list[Assignment]:
    """The members as if nobody had a wish."""
    return [
        replace(one, student=replace(one.student, friends=frozenset(), avoided=frozenset()))
        for one in members
    ]


def only_those_met(members: Sequence[Assignment], teams: Sequence[Hashable]) -> list[Assignment]:
    """The members with just the wishes that some teams meet. No move from there can gain one."""
    team_of = {member.key: team for member, team in zip(members, teams, strict=True)}

    def with_those_met(student: Student) -> Student:
        named = student.friends | student.avoided
        mates = {key for key in named if team_of.get(key) == team_of[student.key]}
        return replace(student, friends=student.friends & mates, avoided=student.avoided - mates)

    return [replace(member, student=with_those_met(member.student)) for member in members]


def is_broken_by(leaving: Student, joining: Student, staying: Iterable[Student]) -> bool:
    """Whether a change in a team parts friends, or brings in someone to be avoided."""
    return any(
        one.key in leaving.friends
        or leaving.key in one.friends
        or one.key in joining.avoided
        or joining.key in one.avoided
        for one in staying
    )


def tally(members: Sequence[Assignment]) -> WishTally | None:
    """How the wishes between those who have a team fared, or None if there are none."""
    placed = _placed(members)
    # By wisher and the one who is named: whether the wish is met.
    friends, avoided = {}, {}
    for key, member in placed.items():
        for other in member.student.friends & placed.keys():
            friends[key, other] = placed[other].team == member.team
        for other in member.student.avoided & placed.keys():
            avoided[key, other] = placed[other].team != member.team
    if not (friends or avoided):
        return None
    mutual = [is_met for (a, b), is_met in friends.items() if a < b and (b, a) in friends]
    wishers = {key for key, _ in friends}
    with_a_friend = {key for (key, _), is_met in friends.items() if is_met}
    return WishTally(
        friends=Share(sum(friends.values()), len(friends)),
        mutual_pairs=Share(sum(mutual), len(mutual)),
        students=Share(len(with_a_friend), len(wishers)),
        avoided=Share(sum(avoided.values()), len(avoided)),
    )


def unmet_avoidances(members: Sequence[Assignment]) -> Iterator[Finding]:
    """Name everyone who is in a team with someone whom they asked to avoid."""
    placed = _placed(members)
    for member in placed.values():
        for key in sorted(member.student.avoided & placed.keys()):
            if placed[key].team == member.team:
                facts = {"other": placed[key].identity, "team": member.team}
                yield Finding.of(Code.AVOIDANCE_NOT_MET, None, member.identity, **facts)


def _placed(members: Sequence[Assignment]) -> dict[StudentKey, Assignment]:
    return {member.key: member for member in members if member.team and member.enrolled}
