"""Splitting a cell such as ``a. text, c. text`` into the statements that were ticked.

A statement can itself hold a separator, or what looks like a code: "try plan b. then rest". So a
cell is cut at every possible code, and each cut is then judged: by the key's wording, or else by
the other students' cells, in which the same statement always has the same words.
"""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from teamloom.intake.options.separators import CANVAS_COMMA, SEPARATORS
from teamloom.intake.questionnaire import Questionnaire
from teamloom.intake.statements import wordings
from teamloom.support import cells

_SPACE = " "
_BETWEEN = rf"[\s{SEPARATORS}]"
# The rest of "d. h.", "z. B." or "p. ex.".
_ABBREVIATED = r"\s(?:[^\W\d_]|ex|ej)\.(?!\w)"


class Statement(NamedTuple):
    """A code in lower case, and the plain words that follow it, if any."""

    code: str
    words: str


class Split(NamedTuple):
    """What a cell holds. It has no statements if it is not wholly made of them."""

    statements: tuple[Statement, ...] = ()
    is_doubtful: bool = False


class _Piece(NamedTuple):
    """What lies between one possible code and the next."""

    separator: str
    statement: Statement
    text: str


class _Guess(NamedTuple):
    """Whether a piece starts a statement."""

    is_new: bool
    is_sure: bool


class Splitter:
    """Splits the cells of one section, given all of them and the export's usual separator."""

    def __init__(
        self, key: Questionnaire, section: str, texts: Iterable[str], separator: str
    ) -> None:
        self._key, self._separator = key, separator
        self._known = _known(key, section)
        self._pieces = {text: _cut(key, text) for text in set(texts)}
        self._openings = {pieces[0].statement for pieces in self._pieces.values() if pieces}
        self._followers: dict[Statement, set[Statement | None]] = {}
        for pieces in self._pieces.values():
            found = [piece.statement for piece in pieces]
            for one, following in zip_longest(found, found[1:]):
                self._followers.setdefault(one, set()).add(following)
        every_piece = [piece for pieces in self._pieces.values() for piece in pieces]
        self._uses = Counter(piece.statement for piece in every_piece)
        likely = self._openings | {p.statement for p in every_piece if p.separator == separator}
        self._wordings_seen = Counter(one.code for one in likely)
        self._splits = {text: self._split(text) for text in self._pieces}

    def split(self, text: str) -> Split:
        """One of the cells that it was given."""
        return self._splits[text]

    def _split(self, text: str) -> Split:
        if found := _codes_alone(self._key, text) or _wording_alone(self._known, text):
            return Split(found)
        pieces = self._pieces[text]
        if not pieces or any(map(self._has_stray_text, pieces)):
            return Split()
        statements, is_doubtful = [pieces[0].statement], False
        for previous, piece in pairwise(pieces):
            is_new = self._is_shown_to_be_new(statements[-1], previous.statement, piece.statement)
            if is_new is None:
                is_new, is_sure = self._guess(piece)
                is_doubtful |= not is_sure
            if is_new:
                statements.append(piece.statement)
            else:
                statements[-1] = _joined(statements[-1], piece.statement)
        return Split(tuple(statements), is_doubtful)

    def _is_shown_to_be_new(
        self, so_far: Statement, previous: Statement, piece: Statement
    ) -> bool | None:
        """Whether a piece starts a statement, or None if no wording and no other cell tells."""
        longer = _joined(so_far, piece)
        if any(_begins_with(known, longer) for known in self._known):
            return False
        is_known = so_far in self._known or piece in self._known
        is_seen_apart = piece in self._openings or len(self._followers[previous]) > 1
        return True if is_known or is_seen_apart else None

    def _guess(self, piece: _Piece) -> _Guess:
        """Go by the separator before it. A mere space may well be inside a statement."""
        follows_a_space = piece.separator == _SPACE
        if piece.separator != self._separator:
            return _Guess(is_new=False, is_sure=follows_a_space)
        if self._wordings_seen[piece.statement.code] == 1:
            return _Guess(is_new=True, is_sure=not follows_a_space)
        # Its code has another wording. If that happens once, a student may have changed language.
        happens_once = self._uses[piece.statement] == 1
        return _Guess(is_new=happens_once and not follows_a_space, is_sure=False)

    def _has_stray_text(self, piece: _Piece) -> bool:
        """Whether something follows a whole statement, as an answer to "Other" would."""
        code = piece.statement.code
        ends = (found.start() for found in re.finditer(f"[{SEPARATORS}]", piece.text))
        starts = {Statement(code, cells.words(piece.text[:end])) for end in ends}
        is_followed = not self._followers.keys().isdisjoint(starts - {piece.statement})
        return is_followed and piece.statement not in self._known


def usual_separator(key: Questionnaire, texts: Iterable[str]) -> str:
    """What most of an export's cells have between their statements."""
    cut = [pieces for text in texts if (pieces := _cut(key, text))]
    openings = {pieces[0].statement for pieces in cut}
    later = [piece for pieces in cut for piece in pieces[1:]]
    sure = Counter(piece.separator for piece in later if piece.statement in openings)
    # Statements are full of spaces, so those count only before what is surely a statement.
    possible = Counter(piece.separator for piece in later if piece.separator != _SPACE)
    return max(_SPACE + SEPARATORS, key=lambda one: (sure[one], possible[one]))


def first_code(key: Questionnaire, section: str, text: str) -> str | None:
    """That of the statement that a cell starts with, or None if it does not look like ticks."""
    whole = _codes_alone(key, text) or _wording_alone(_known(key, section), text)
    statements = whole or [piece.statement for piece in _cut(key, text)]
    return statements[0].code if statements else None


def _cut(key: Questionnaire, text: str) -> list[_Piece]:
    """Nothing, unless the cell starts with a code."""
    first, later = _code_patterns(key)
    plain = _plain(text)
    if not (start := first.match(plain)):
        return []
    marks = [start, *later.finditer(plain, start.end())]
    pieces = []
    for mark, end in zip(marks, [*(one.start() for one in marks[1:]), len(plain)], strict=True):
        separator = next((one for one in SEPARATORS if one in mark[1]), _SPACE)
        body = plain[mark.end() : end]
        pieces.append(_Piece(separator, Statement(mark[2].casefold(), cells.words(body)), body))
    return pieces


def _plain(text: str) -> str:
    """Moodle escapes HTML up to twice, and Canvas writes a statement's own commas as ``\\,``."""
    unescaped = html.unescape(html.unescape(text)).replace(CANVAS_COMMA, " ").replace("\r", "\n")
    return unicodedata.normalize("NFKC", unescaped)


@cache
def _code_patterns(key: Questionnaire) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """For a cell's first code and for its others. They also find codes that the key lacks."""
    own = "|".join(sorted({re.escape(item.code) for item in key.items}))
    other = r"\d\d?" if key.items[0].code.isdigit() else "[a-z]"
    code = rf"\(?({own}|{other})[.)](?=\s)"
    later = rf"(?<!{_BETWEEN})({_BETWEEN}+){code}(?!{_ABBREVIATED})"
    return re.compile(f"(){code}", re.IGNORECASE), re.compile(later, re.IGNORECASE)


def _codes_alone(key: Questionnaire, text: str) -> tuple[Statement, ...]:
    """``a, c``, as typed in from paper. Numbers do not count, as they may be a tool's own."""
    codes = [one.rstrip(".)").casefold() for one in re.split(f"{_BETWEEN}+", text) if one]
    own = {item.code.casefold() for item in key.items if not item.code.isdigit()}
    return tuple(Statement(code, "") for code in codes) if own.issuperset(codes) else ()


def _wording_alone(known: tuple[Statement, ...], text: str) -> tuple[Statement, ...]:
    """Statements that have lost their codes, if the cell holds nothing else."""
    found, rest = [], f"{cells.words(_plain(text))} "
    while rest.strip():
        fitting = [one for one in known if rest.startswith(f"{one.words} ")]
        if not fitting:
            return ()
        found.append(max(fitting, key=lambda one: len(one.words)))
        rest = rest[len(found[-1].words) + 1 :]
    return tuple(found)


@cache
def _known(key: Questionnaire, section: str) -> tuple[Statement, ...]:
    pairs = ((words, item) for words, items in wordings(key).items() for item in items)
    return tuple(
        Statement(item.code.casefold(), words) for words, item in pairs if item.section == section
    )


def _begins_with(whole: Statement, start: Statement) -> bool:
    return whole.code == start.code and f"{whole.words} ".startswith(f"{start.words} ")


def _joined(start: Statement, rest: Statement) -> Statement:
    """One statement, in which what looked like a second code is a word."""
    return Statement(start.code, " ".join(filter(None, (start.words, rest.code, rest.words))))
