"""The one way to read a cell: as text, as a number, or as something to compare."""

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

_INVISIBLE = "\u200b\u200e\u200f\ufeff"
# -99 is the code that Qualtrics users choose for "seen but not answered".
_BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "n/d", "-99"}
_NUMBER = re.compile(
    r"'?([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,2})?) ?"
    r"(?:%|points?|pts?\.?|pontos?|puntos?|punkte?|punt(?:en)?)?"
)
_LARGEST_NUMBER = 1e15

DAY_ZERO = datetime(1899, 12, 30)
"""Spreadsheets count days from here, so a time alone falls on this day."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that looks empty but is not: an error, or a formula never calculated."""

    error: str | None

    def __str__(self) -> str:
        return f"the error {self.error}" if self.error else "a formula with no stored result"


Value = str | float | bool | datetime | date | time | timedelta | Unreadable
"""An empty cell is the empty string."""


@dataclass(frozen=True)
class Formatted:
    """A number, date or time of the admin's, with the number format that shows it."""

    value: float | datetime
    format: str

    def __str__(self) -> str:
        if not isinstance(self.value, datetime):
            return text(self.value)
        if self.value.date() == DAY_ZERO.date():
            return f"{self.value:%H:%M}"
        return f"{self.value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")

    @property
    def number(self) -> float:
        """What a spreadsheet stores for it."""
        value = self.value
        return (value - DAY_ZERO) / timedelta(days=1) if isinstance(value, datetime) else value


Kept = str | float | bool | Formatted
"""A filled cell as it can be stored, and written back unchanged."""


def text(value: Value | Formatted) -> str:
    """A cell as trimmed text. Whole numbers have no decimals, so 123.0 is ``123``."""
    if isinstance(value, str):
        return value.strip().strip(_INVISIBLE).strip()
    if isinstance(value, Unreadable):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value.isoformat() if isinstance(value, date | time) else str(value)


def identifier(value: Value) -> str:
    """A cell as an ID: text, less the ``.0`` that some exports add to whole numbers."""
    written = text(value)
    return written[:-2] if written.endswith(".0") and written[:-2].isdigit() else written


def number(value: Value) -> float | None:
    """A cell as a number, or None if it is blank. Raises ValueError for anything else."""
    if type(value) is float or type(value) is int:
        parsed: float | None = value
    else:
        parsed = _parse_number(value) if isinstance(value, str) else math.nan
    if parsed is not None and not abs(parsed) < _LARGEST_NUMBER:
        raise ValueError(value)
    return None if parsed == -99 else parsed


def is_number(value: Value) -> bool:
    """Whether a cell holds a number, in any spelling."""
    try:
        return number(value) is not None
    except ValueError:
        return False


def is_placeholder(written: str) -> bool:
    """Whether text only says that there is nothing."""
    return written.casefold() in _BLANKS


@lru_cache(maxsize=8192)
def words(written: str) -> str:
    """Lower-case words without accents or punctuation, for matching headers loosely."""
    plain = unicodedata.normalize("NFKD", written.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", plain)))


def squashed(written: str) -> str:
    """A header's letters and digits alone."""
    return words(written).replace(" ", "")


def canonical(written: str) -> str:
    """Text without case or spaces, for matching IDs, emails and categories."""
    return "".join(unicodedata.normalize("NFKC", written).casefold().split())


@lru_cache(maxsize=4096)
def _parse_number(written: str) -> float | None:
    plain = " ".join(unicodedata.normalize("NFKC", text(written)).casefold().split())
    if plain in _BLANKS:
        return None
    match = _NUMBER.fullmatch(plain.replace("−", "-"))
    return float(match[1].replace(",", ".")) if match else math.nan
