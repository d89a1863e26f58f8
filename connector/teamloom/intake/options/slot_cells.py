"""Reading cells of time slots. They are tick boxes, so only their commas are in question."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import partial

from teamloom.intake.options.cutting import Cutter, Parts, Reading, cut_further, has_several
from teamloom.intake.options.separators import (
    ANY_SEPARATOR,
    BARE_COMMA,
    PLAIN_SEPARATOR,
    SPACED_COMMA,
    hide_inner,
    keys_of,
    pieces_of,
)

_IN_A_SLOT = re.compile(r" \| ")  # as in "Mon | 9am"


def read(texts: Iterable[str], listed: Sequence[str] = ()) -> Reading:
    """Read the cells. The slots that the admin has ``listed`` are kept whole."""
    counts = Counter(texts)
    hidden = hide_inner(counts, listed, _IN_A_SLOT)
    # People put a space after a comma, so one without it is then the survey tool's.
    has_spaced_commas = any(map(SPACED_COMMA.search, counts))
    cutter = Cutter(hidden, counts, listed, is_sure=bool(listed))
    parts = cutter.cut(at_every_bare_comma=has_spaced_commas)
    doubtful = _perhaps_cut_wrongly(parts)
    if doubtful and not _suggest_own_commas(hidden.values()):
        parts = cut_further(parts, partial(pieces_of, ANY_SEPARATOR))
    return Reading.of(parts, doubtful)


def _perhaps_cut_wrongly(parts: Parts) -> str | None:
    """A cell with one option twice, or with commas that the column does not bear out."""
    commas = {text: {part.count(",") for part in own} for text, own in parts.items()}
    # Options such as "Monday, 9am" are built alike, and some cell shows two of them apart.
    are_alike = len(set().union(*commas.values())) == 1
    are_borne_out = are_alike and has_several(parts)
    with_commas = [] if are_borne_out else [text for text in parts if max(commas[text])]
    with_twins = [text for text, own in parts.items() if len(keys_of(own)) < len(own)]
    return min(with_twins or with_commas, key=lambda text: (-max(commas[text]), text), default=None)


def _suggest_own_commas(texts: Collection[str]) -> bool:
    """Whether anything speaks against the usual case, that each comma ends an option."""
    kinds = (PLAIN_SEPARATOR, BARE_COMMA, SPACED_COMMA)
    has_two_separators = sum(any(map(kind.search, texts)) for kind in kinds) > 1
    lists = [pieces for text in texts if len(pieces := pieces_of(ANY_SEPARATOR, text)) > 1]
    has_twins = any(len(keys_of(pieces)) < len(pieces) for pieces in lists)
    # "Monday, 9am" and "Monday, early" begin their halves differently, but "Mon, Tue" does not.
    unlike = sum(len({unicodedata.category(one[0]) for one in pieces}) > 1 for pieces in lists)
    return has_two_separators or has_twins or 2 * unlike > len(lists)
