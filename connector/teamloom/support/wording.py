"""Small helpers for messages and reports."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from itertools import count
from typing import TypeVar

_Column = TypeVar("_Column")


def counted(number: int, singular: str, plural: str | None = None) -> str:
    """``1 team``, ``3 teams``."""
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def listed(items: Iterable[str], most: int = 6, last: str = "and") -> str:
    """``a, b and c``, cut short with ``and 4 more`` when there are many."""
    words = list(items)
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def quoted(text: str, longest: int = 60) -> str:
    """A user's text in quotes, on one line and of a readable length."""
    line = " ".join(text.split())
    return f'"{line if len(line) <= longest else line[: longest - 1] + "…"}"'


def distinct(headers: Mapping[_Column, str], taken: Collection[str] = ()) -> dict[_Column, str]:
    """The headers, numbered as in ``Room (2)`` where another column already has the same one."""
    used, result = {header.casefold() for header in taken}, {}
    for column, header in headers.items():
        options = (f"{header} ({number})" if number > 1 else header for number in count(1))
        result[column] = next(one for one in options if one.casefold() not in used)
        used.add(result[column].casefold())
    return result


def did_you_mean(word: str, options: Iterable[str]) -> str:
    """A sentence suggesting the closest option, with a space before it, or nothing."""
    likeliest = closest(word, options)
    return "" if likeliest is None else f" Did you mean {quoted(likeliest)}?"


def closest(word: str, options: Iterable[str]) -> str | None:
    """The option that is spelt most like a word, if any is close."""
    by_folded = {option.casefold(): option for option in options}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    return by_folded[close[0]] if close else None
