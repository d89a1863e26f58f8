"""Looking people up by ID, email or name."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from teamloom.model.history import History
from teamloom.model.identity import Handle, Identity
from teamloom.model.student import Student, StudentKey

Entry = TypeVar("Entry", bound=Hashable)


class Directory(Generic[Entry]):
    """Finds entries by ID or email, and by name only where there is nothing else.

    An entry may be listed under several identities.
    """

    def __init__(self, entries: Iterable[tuple[Entry, Identity]], domains: Collection[str]) -> None:
        self._domains = domains
        self._identified: set[Entry] = set()
        self._by_handle: dict[Handle, list[Entry]] = {}
        for entry, identity in entries:
            if identity.is_identified:
                self._identified.add(entry)
            for handle in (*identity.handles(domains), identity.name_handle):
                if handle.text:  # having no name is not a name that people share
                    self._by_handle.setdefault(handle, []).append(entry)

    def candidates(self, identity: Identity) -> list[Entry]:
        """The entries to which most of someone's ID, email and username point."""
        handles = identity.handles(self._domains)
        votes = Counter(entry for handle in handles for entry in self._under(handle))
        most = max(votes.values(), default=0)
        return [entry for entry, count in votes.items() if count == most]

    def find(self, identity: Identity) -> Entry | None:
        """The one entry for an identity that we ourselves recorded or published."""
        found = self.candidates(identity)
        if len(found) != 1:
            named = self._under(identity.name_handle)
            if found:
                found = [entry for entry in found if entry in named]
            elif identity.is_identified:
                found = [entry for entry in named if entry not in self._identified]
            else:
                found = named
        return found[0] if len(found) == 1 else None

    def look_up(self, written: str) -> list[Entry]:
        """Everyone whom the admin could mean by an ID, an email or a name."""
        by_identifier = self.candidates(Identity(id=written, email=written))
        return by_identifier or self._under(Identity(name=written).name_handle)

    def holders_of_each(self, identity: Identity) -> list[list[Entry]]:
        """The entries that have someone's ID, those that have their email, and so on."""
        return list(map(self._under, (*identity.handles(self._domains), identity.name_handle)))

    def _under(self, handle: Handle) -> list[Entry]:
        return list(dict.fromkeys(self._by_handle.get(handle, ())))


class Register:
    """Finds a student's key from anything that they are or were called.

    Every tab, rule and LMS that names a student is read through this, so correcting a name,
    an email or an ID loses nothing.
    """

    def __init__(
        self, students: Iterable[Student], history: History, domains: Collection[str]
    ) -> None:
        self.students = {student.key: student for student in students}
        """Those who are in the class tonight."""
        self._history, self._domains = history, domains

    def owner_of_row(self, shown: Identity) -> StudentKey | None:
        """Whose row of one of our tabs this is. It shows what we last wrote, unless edited."""
        if shown in self._as_written:
            return self._as_written[shown]
        for found in self._find_everywhere(shown):
            if found is not None:
                return found
        typed = [] if shown.is_identified else self.look_up(shown.label)
        return typed[0] if len(typed) == 1 else None

    def is_mixed_up(self, shown: Identity) -> bool:
        """Whether a row's name, email and ID belong to different students."""
        if shown in self._as_written:
            return False
        then, now = (one.holders_of_each(shown) for one in (self._former, self._present))
        holders = [{*some, *more} for some, more in zip(then, now, strict=True) if some or more]
        return bool(holders) and not set.intersection(*holders)

    def look_up(self, written: str) -> list[StudentKey]:
        """The students of the class whom the admin could mean by an ID, an email or a name."""
        return self._present.look_up(written) or self._in_class(self._former.look_up(written))

    @cached_property
    def leavers(self) -> dict[StudentKey, Identity]:
        """Those who were in the class once, as they were last called."""
        pasts = self._history.students.items()
        return {key: past.identity for key, past in pasts if key not in self.students}

    def look_up_with_leavers(self, written: str) -> list[StudentKey]:
        """As ``look_up``, and failing that, among those who have left."""
        return self.look_up(written) or self._former.look_up(written)

    def first_to_bear(self, keys: Sequence[StudentKey]) -> StudentKey | None:
        """Of some namesakes, the longest known who has never been called anything else."""
        pasts = self._history.students
        steady = [
            key
            for key in keys
            if key in pasts and pasts[key].identities == (self.students[key].identity,)
        ]
        return min(steady, default=None)

    def holders(self, account: Identity) -> list[StudentKey]:
        """The students who have, or else had, the ID or email of an account elsewhere."""
        return self._present.candidates(account) or self._former.candidates(account)

    def _find_everywhere(self, shown: Identity) -> Iterable[StudentKey | None]:
        yield self._last_written.find(shown)
        yield self._present.find(shown)
        yield self._former.find(shown)

    def _in_class(self, keys: list[StudentKey]) -> list[StudentKey]:
        return [key for key in keys if key in self.students]

    @cached_property
    def _as_written(self) -> dict[Identity, StudentKey]:
        """Nearly every row is just as we wrote it, which is quick to tell."""
        pasts = self._history.students.items()
        shown = ((key, past.identity) for key, past in pasts if past.listed)
        return {Identity(who.id, who.email, who.shown_name): key for key, who in shown}

    @cached_property
    def _present(self) -> Directory[StudentKey]:
        return Directory(((key, one.identity) for key, one in self.students.items()), self._domains)

    @cached_property
    def _last_written(self) -> Directory[StudentKey]:
        pasts = self._history.students.items()
        return Directory(((key, past.identity) for key, past in pasts), self._domains)

    @cached_property
    def _former(self) -> Directory[StudentKey]:
        pasts = self._history.students.items()
        entries = ((key, identity) for key, past in pasts for identity in past.identities)
        return Directory(entries, self._domains)
