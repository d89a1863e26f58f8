"""Whom a student means by the names, emails or IDs that they typed in one cell."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from teamloom.intake.downloads import as_answered
from teamloom.model.directory import Register
from teamloom.model.identity import Identity
from teamloom.model.student import StudentKey
from teamloom.support import cells

# Each of these can also stand inside a name or an ID: "Reis, Ana", "Costa e Silva", "2027/14".
_BETWEEN_NAMES = re.compile(r"([,/&]|\s(?:[+ey]|(?i:and|et|und|en|or|ou|oder))\s)")
_MOST_PIECES_IN_A_NAME = 3
_LIST_MARK = re.compile(r"^\s*(?:\d\d?[.)]|[-*•])\s+")
_PUNCTUATION = " \t.!?\"'“”<>()[]"
_NOBODY = re.compile(
    r"|0|x|n ?a|no|none|nope|nil|nothing|no ?one|nobody|any ?one|anybody|no preferences?|"
    r"(i )?(don t|dont|do not) (mind|care|know)|nao|nenhuma?|ninguem|nadie|ningun[oa]|"
    r"non|aucune?|personne|nein|keine[rn]?|niemand(en)?|egal|nee|geen|n v t|nvt"
)
_LEAST_LIKENESS_TO_SUGGEST = 0.8


class Mention(NamedTuple):
    """Some of a cell's text, and every student whom it could mean."""

    text: str
    keys: tuple[StudentKey, ...]
    is_partial: bool = False
    """Whether it is only a part of their name."""


class Classmates:
    """Reads cells in which students name one another. A near miss means nobody.

    Leavers are found too, so that a wish for one does not pass to someone with a similar name.
    """

    def __init__(self, register: Register) -> None:
        self._look_up = register.look_up_with_leavers
        self._present = {key: student.identity for key, student in register.students.items()}
        self.identities = self._present | register.leavers
        """Of everyone whom a mention can mean."""
        self._with_word: dict[str, set[StudentKey]] = defaultdict(set)
        self._with_number: dict[str, list[StudentKey]] = defaultdict(list)
        # A leaver with a student's name is most likely that student's second response, deleted.
        others = [key for key, who in register.leavers.items() if not register.look_up(who.label)]
        for key in (*self._present, *others):
            for word in self._words_of(key):
                self._with_word[word].add(key)
            if (number := self.identities[key].id or "").isdigit():
                self._with_number[number.lstrip("0")].append(key)

    def mentions(self, cell: str) -> Iterator[Mention]:
        """One for each person that a cell names."""
        for line in re.split(r"[;\r\n]", as_answered(cell)):
            found = list(self._in_line(_LIST_MARK.sub("", line)))
            # In "Sousa, Ana" with no Sousa in the class, Ana is not the Ana that we have.
            has_stranger = not all(one.keys for one in found)
            for one in found:
                is_in_doubt = one.is_partial and has_stranger and len(one.keys) == 1
                yield Mention(one.text, ()) if is_in_doubt else one

    def likeliest(self, text: str) -> Identity | None:
        """Whom a text that means nobody most resembles, as a suggestion for the admin."""
        keys = self._named(text).keys
        close = difflib.get_close_matches(
            cells.words(text), self._by_spelling, 1, _LEAST_LIKENESS_TO_SUGGEST
        )
        if len(keys) == 1:
            return self._present.get(keys[0])
        return self._by_spelling[close[0]] if close else None

    def _in_line(self, line: str) -> Iterator[Mention]:
        """Take the longest run of pieces that is one name, again and again."""
        parts = _BETWEEN_NAMES.split(line)  # pieces, with what is between them at the odd places
        while parts:
            for length in range(min(len(parts), 2 * _MOST_PIECES_IN_A_NAME - 1), 0, -2):
                found = self._in_text("".join(parts[:length]).strip())
                if length == 1 or all(one.keys for one in found):
                    break
            yield from (self._or_apart(one, parts[:length:2]) for one in found)
            del parts[: length + 1]

    def _or_apart(self, joined: Mention, pieces: list[str]) -> Mention:
        """``Thomas, Marie`` can be Marie Thomas, or Thomas and Marie."""
        apart = [self._named(piece).keys for piece in pieces]
        others = {key for keys in apart for key in keys} - set(joined.keys)
        if len(pieces) > 1 and others and all(apart):
            return joined._replace(keys=(*joined.keys, *sorted(others)))
        return joined

    def _in_text(self, text: str) -> list[Mention]:
        if keys := self._look_up(text):
            is_filler = cells.is_placeholder(text)
            return [] if is_filler else [Mention(text, tuple(keys))]
        if cells.is_placeholder(text) or _NOBODY.fullmatch(cells.words(text)):
            return []
        if (named := self._named(text)).keys:
            return [named]
        return self._with_identifiers(text) or [named]

    def _named(self, text: str) -> Mention:
        """By an ID, an email, a whole name in any order, or a first name and any other parts."""
        plain = text.strip(_PUNCTUATION)
        # A spreadsheet drops the zeros before an ID that is alone in its cell.
        if keys := self._look_up(plain) or self._with_number.get(plain):
            return Mention(text, tuple(keys))
        words = _words(plain)
        if not words or "@" in plain:
            return Mention(text, ())
        with_all = set.intersection(*(self._with_word.get(word, set()) for word in words))
        bearers = [key for key in sorted(with_all) if words <= self._words_of(key)]
        if whole := [key for key in bearers if words == self._words_of(key)]:
            return Mention(text, tuple(whole))
        has_first_name = any(self._first_name(key) in words for key in bearers)
        return Mention(text, tuple(bearers) if has_first_name else (), is_partial=True)

    def _with_identifiers(self, text: str) -> list[Mention]:
        """Emails or IDs with spaces between them, or one beside a name that agrees with it."""
        tokens = [token.strip(_PUNCTUATION) for token in re.split(r"[\s<(]+", text)]
        found = [Mention(one, tuple(self._holders(one))) for one in tokens if one]
        identifiers = [one for one in found if one.keys or "@" in one.text]
        name = " ".join(one.text for one in found if one not in identifiers)
        is_one_piece = not _BETWEEN_NAMES.search(text)
        has_one_in_brackets = len(identifiers) == 1 and re.search("[<(]", text)
        if not (is_one_piece or has_one_in_brackets):
            return []
        if not cells.words(name):
            return identifiers
        if len(identifiers) != 1 or len(identifiers[0].keys) != 1:
            return []
        (key,), named = identifiers[0].keys, self._named(name).keys
        agrees = key in named or _words(name) <= self._words_of(key)
        is_unknown_name_before_address = is_one_piece and "<" in text and not named
        if agrees or is_unknown_name_before_address:
            return [Mention(text, (key,))]
        return [Mention(text, (key, *named))] if named and is_one_piece else []

    def _holders(self, token: str) -> list[StudentKey]:
        """A username that is a plain word could as well be a part of a name."""
        return self._look_up(token) if re.search(r"[@\d]", token) else []

    def _words_of(self, key: StudentKey) -> Counter[str]:
        return _words(self.identities[key].name or "")

    def _first_name(self, key: StudentKey) -> str:
        after_surname = (self.identities[key].name or "").rpartition(",")[2]
        return cells.words(after_surname).partition(" ")[0]

    @cached_property
    def _by_spelling(self) -> dict[str, Identity]:
        everyone = self._present.values()
        return {
            cells.words(text): one for one in everyone for text in (one.name, one.email) if text
        }


def _words(name: str) -> Counter[str]:
    """Repeats count, or ``Rui Lima, Lima, Ana`` would begin with a name of three words."""
    return Counter(cells.words(name).split())
