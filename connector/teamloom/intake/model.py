"""What intake hands on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime


@dataclass(frozen=True)
class Person:
    """Who someone is. Everything is text, or None where the input has nothing."""

    id: str | None = None
    email: str | None = None
    name: str | None = None
    login: str | None = None
    tag: str | None = None
    """Tells apart people with no ID or email: ``Ana Reis (2)``, or ``Row 12``."""

    @property
    def label(self) -> str:
        """What to call them."""
        return self.tag or self.name or self.email or self.id or self.login or ""

    @property
    def shown_name(self) -> str | None:
        """What goes in a Name column. It identifies those who have no ID or email."""
        return self.tag or self.name or (None if self.id or self.email else self.login)

    @property
    def is_identified(self) -> bool:
        """Whether they have more than a name."""
        return bool(self.id or self.email or self.login)


@dataclass(frozen=True)
class Student:
    """A member of the class."""

    person: Person
    scores: tuple[float, ...] | None = None
    section: str | None = None
    traits: Mapping[str, str] = field(default_factory=dict)
    """The cells that rules or exports use, by the column's name in the config."""


@dataclass(frozen=True)
class Notice:
    """Something that the admin should know: a row of the Attention tab."""

    topic: str
    who: str
    what: str
    advice: str = ""
    where: str = ""
    email: str | None = None

    def __str__(self) -> str:
        subject = ": ".join(filter(None, (self.where, self.who, self.what)))
        return f"{subject} {self.advice}".strip()


def about(person: Person, topic: str, what: str, advice: str = "", where: str = "") -> Notice:
    """A notice about one person."""
    return Notice(topic, person.label, what, advice, where, person.email)


@dataclass(frozen=True)
class Cohort:
    """The class as read tonight, in an order that does not depend on the order of rows."""

    students: tuple[Student, ...]
    profiles: tuple[str, ...]
    notices: tuple[Notice, ...] = ()
    sources: tuple[str, ...] = ()
    """Sentences that say which tabs, columns and key were used."""
    response_count: int = 0
    newest_response: datetime | None = None
