"""Deciding when two records are the same person."""

import difflib
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from teamloom.intake.cells import canonical, words
from teamloom.intake.model import Person

Handle = tuple[str, str]


def handles(person: Person, domains: Collection[str] = ()) -> list[Handle]:
    """What identifies someone beyond doubt. ``domains`` are equivalent email domains."""
    found = [("id", canonical(person.id))] if person.id else []
    for account in filter(None, (person.email, person.login)):
        user, _, domain = canonical(account).partition("@")
        found.append(("account", user if domain in domains else canonical(account)))
    return list(dict.fromkeys(found))


class Directory:
    """Finds people in a list by ID or email, and by name only where there is nothing else."""

    def __init__(self, people: Sequence[Person], domains: Collection[str] = ()) -> None:
        self._people = people
        self._domains = domains
        self._by_handle: dict[Handle, list[int]] = {}
        for index, person in enumerate(people):
            for handle in (*handles(person, domains), _name_handle(person)):
                if handle[1]:  # having no name is not a name that people share
                    self._by_handle.setdefault(handle, []).append(index)

    def candidates(self, person: Person) -> list[int]:
        """Everyone whom this person's ID or email points to."""
        found = [self._by_handle.get(handle, []) for handle in handles(person, self._domains)]
        votes = Counter(index for indexes in found for index in indexes)
        return [index for index, count in votes.items() if count == max(votes.values())]

    def find(self, person: Person) -> int | None:
        """The one entry for a person that we ourselves recorded or published."""
        found = self.candidates(person)
        named = self._by_handle.get(_name_handle(person), [])
        if len(found) > 1:
            found = [index for index in found if index in named]
        elif not found and person.label:
            found = [
                n for n in named if not (person.is_identified and self._people[n].is_identified)
            ]
        return found[0] if len(found) == 1 else None

    def look_up(self, written: str) -> list[int]:
        """Everyone whom the admin could mean by an ID, an email or a name."""
        by_name = self._by_handle.get(_name_handle(Person(name=written)), [])
        return self.candidates(Person(id=written, email=written)) or by_name


def pair_up(
    people: Sequence[Person], known: Sequence[Person], domains: Collection[str]
) -> dict[int, int]:
    """Match each person to at most one known person, and no known person twice."""
    exact = {person: index for index, person in reversed(list(enumerate(known)))}
    pairs = {n: exact.pop(person) for n, person in enumerate(people) if person in exact}
    if len(pairs) < len(people):
        directory, taken = Directory(known, domains), set(pairs.values())
        for n, person in enumerate(people):
            if (
                n not in pairs
                and (found := directory.find(person)) is not None
                and found not in taken
            ):
                pairs[n] = found
                taken.add(found)
    return pairs


def likeliest(person: Person, others: Iterable[Person]) -> Person | None:
    """Whom a person most resembles, as a suggestion for the admin."""

    def features(one: Person) -> list[str]:
        name = " ".join(sorted(words(one.name or "").split()))
        return [
            canonical(one.id or ""),
            canonical(one.email or one.login or "").split("@")[0],
            name,
        ]

    mine = features(person)
    best, best_likeness = None, 0.5
    for other in others:
        pairs = zip(mine, features(other), strict=True)
        ratios = [difflib.SequenceMatcher(a=a, b=b).ratio() for a, b in pairs if a and b]
        likeness = (max(ratios) + sum(ratios) / len(ratios)) / 2 if ratios else 0
        if likeness > best_likeness:
            best, best_likeness = other, likeness
    return best


def group(people: Sequence[Person], domains: Collection[str]) -> tuple[list[list[int]], set[int]]:
    """Group records that share an ID or email. Also return those that share one but clash.

    Records clash when they differ in their other identifier and in name as well, which
    is what a mistyped ID looks like. Merging them would drop a student.
    """
    leader = list(range(len(people)))

    def root(index: int) -> int:
        while leader[index] != index:
            index = leader[index]
        return index

    clashing: set[int] = set()
    holders: dict[Handle, list[int]] = {}
    for index, person in enumerate(people):
        for handle in handles(person, domains):
            known = holders.setdefault(handle, [])
            same = [other for other in known if not _clash(person, people[other], domains)]
            if same:
                leader[root(index)] = root(same[0])
            else:
                clashing |= {index, *known[:1]} if known else set()
                known.append(index)
    groups: dict[int, list[int]] = {}
    for index in range(len(people)):
        groups.setdefault(root(index), []).append(index)
    return list(groups.values()), clashing


def are_strangers(one: Person, other: Person) -> bool:
    """Whether two records share no part of a name, or, without names, have different emails."""
    if one.name and other.name:
        return (
            set(words(one.name).split()).isdisjoint(words(other.name).split())
            and one.name != other.name
        )
    return bool(one.email and other.email and canonical(one.email) != canonical(other.email))


def combined(records: Iterable[Person]) -> Person:
    """One person from several records, the most trusted first."""
    fields = zip(*((one.id, one.email, one.name, one.login) for one in records), strict=True)
    return Person(*(next(filter(None, values), None) for values in fields))


def tagged(people: Sequence[Person], rows: Sequence[int]) -> list[Person]:
    """Give a tag to those whom nothing else tells apart. Earlier namesakes keep their name."""
    seen: Counter[str] = Counter()
    result = []
    for person, row in zip(people, rows, strict=True):
        tag = None
        if not person.is_identified and not person.name:
            tag = f"Row {row + 1}"
        elif not person.is_identified and person.name:
            seen[name := canonical(person.name)] += 1
            tag = f"{person.name} ({seen[name]})" if seen[name] > 1 else None
        result.append(replace(person, tag=tag) if tag else person)
    return result


def _name_handle(person: Person) -> Handle:
    return ("name", canonical(person.shown_name or ""))


def _clash(one: Person, other: Person, domains: Collection[str]) -> bool:
    mine, theirs = set(handles(one, domains)), set(handles(other, domains))
    differing = {kind for kind, _ in mine - theirs} & {kind for kind, _ in theirs - mine}
    if not (differing and one.name and other.name):
        return False
    names = sorted((set(words(one.name).split()), set(words(other.name).split())), key=len)
    return not names[0] <= names[1]
