"""Hard rules that contradict each other, found before the search so that they can be named."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from teamloom.errors import InputError
from teamloom.intake.model import Person
from teamloom.intake.team_rules import Kind, TeamRule
from teamloom.wording import listed


@dataclass
class _Bundle:
    """Students who must share a team, and the rules that say so."""

    people: set[Person] = field(default_factory=set)
    teams: set[str] = field(default_factory=set)
    rules: list[TeamRule] = field(default_factory=list)


def conflict_error(reasons: Iterable[str]) -> InputError:
    """The error that stops a course whose hard rules cannot all hold."""
    opening = "The rules cannot all be met, so the teams stay as they were. Change or delete one:"
    lines = [opening, *dict.fromkeys(reasons)]
    if any(f'"{Kind.PIN}"' in line for line in lines):
        lines.append("Moving a student by hand pins them. To undo that, clear Pinned in their row.")
    return InputError("\n  ".join(lines))


def refuse_contradictions(
    rules: Sequence[TeamRule],
    section_of: Mapping[Person, str | None],
    team_sections: Mapping[str, str | None],
    largest: Mapping[str | None, int],
) -> None:
    """Raise if together, apart, pins, sections and sizes cannot all hold."""
    bundles = _bundles(rules)
    reasons = [
        f"{listed(map(str, bundle.rules))}: {reason}."
        for bundle in bundles
        for reason in _faults(bundle, section_of, team_sections, largest)
    ]
    for rule in (rule for rule in rules if rule.kind == Kind.APART):
        for bundle in bundles:
            if len(bundle.people.intersection(rule.people)) > 1:
                reasons.append(f"{rule} contradicts {listed(map(str, bundle.rules))}.")
    if reasons:
        raise conflict_error(reasons)


def _bundles(rules: Sequence[TeamRule]) -> list[_Bundle]:
    bundle_of: dict[Person | str, _Bundle] = defaultdict(_Bundle)
    for rule in (rule for rule in rules if rule.kind in (Kind.TOGETHER, Kind.PIN)):
        merged = _Bundle(set(rule.people), {rule.team} if rule.kind == Kind.PIN else set(), [rule])
        for other in _distinct(bundle_of[part] for part in _parts(merged)):
            merged.people |= other.people
            merged.teams |= other.teams
            merged.rules[:0] = other.rules
        bundle_of.update(dict.fromkeys(_parts(merged), merged))
    return _distinct(bundle_of.values())


def _parts(bundle: _Bundle) -> list[Person | str]:
    return [*sorted(bundle.people, key=repr), *sorted(bundle.teams)]


def _distinct(bundles: Iterable[_Bundle]) -> list[_Bundle]:
    return list({id(bundle): bundle for bundle in bundles}.values())


def _faults(
    bundle: _Bundle,
    section_of: Mapping[Person, str | None],
    team_sections: Mapping[str, str | None],
    largest: Mapping[str | None, int],
) -> Iterator[str]:
    own = {section_of[person] for person in bundle.people}
    sections = own | {team_sections[team] for team in bundle.teams if team in team_sections}
    if len(bundle.teams) > 1:
        yield f"the same students would be in {listed(sorted(bundle.teams))}"
    if len(sections) > 1:
        yield f"one team would span the sections {listed(sorted(s or '(none)' for s in sections))}"
    elif len(bundle.people) > (limit := largest[own.pop()]):
        yield f"that is {len(bundle.people)} students in one team, and max_size is {limit}"
