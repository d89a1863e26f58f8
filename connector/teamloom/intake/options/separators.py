"""What stands between options, and how to keep a cut away from those inside one."""

import re
from collections.abc import Collection, Sequence

from teamloom.intake.downloads import as_answered
from teamloom.support import cells

SEPARATORS = "\n;|,"
CANVAS_COMMA = "\\,"
"""How Canvas writes a comma inside an option."""

# From the surest to the least sure. Qualtrics and Canvas write a bare comma, and Google a space.
PLAIN_SEPARATOR = re.compile(r"([;|\r\n]+)")
BARE_COMMA = re.compile(r"(,(?!\s))")
SPACED_COMMA = re.compile(r"(,\s+)")
ANY_SEPARATOR = re.compile(f"([{SEPARATORS}])")

# A separator inside an option is hidden as a private-use character while the cell is cut.
_HIDE = str.maketrans(",;|", "\ue000\ue001\ue002")
_SHOW = {hidden: shown for shown, hidden in _HIDE.items()}
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def hide_inner(
    texts: Collection[str], known: Sequence[str], *inside: re.Pattern[str]
) -> dict[str, str]:
    """Each cell, without the separators in brackets, a known option or a match of ``inside``."""
    whole = sorted(filter(ANY_SEPARATOR.search, known), key=len, reverse=True)
    patterns = [_IN_BRACKETS, *inside, *map(_as_a_whole_option, whole)]

    def hide(text: str) -> str:
        text = as_answered(text).replace(CANVAS_COMMA, ",".translate(_HIDE))
        for pattern in patterns:
            text = pattern.sub(lambda found: found[0].translate(_HIDE), text)
        return text

    return {text: hide(text) for text in texts}


def _as_a_whole_option(option: str) -> re.Pattern[str]:
    loosely = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", option)))
    return re.compile(rf"(?<!\w){loosely}(?=\s*(?:{ANY_SEPARATOR.pattern}|$))", re.IGNORECASE)


def shown(part: str) -> str:
    """A part with its own separators again."""
    return part.translate(_SHOW).strip()


def key_of(part: str) -> str:
    """What a part is compared by."""
    return cells.canonical(shown(part))


def keys_of(parts: Sequence[str]) -> frozenset[str]:
    """The same of several."""
    return frozenset(map(key_of, parts))


def pieces_of(separator: re.Pattern[str], text: str) -> list[str]:
    """A text cut at every separator of one kind."""
    return list(filter(None, map(str.strip, separator.split(text)[::2])))
