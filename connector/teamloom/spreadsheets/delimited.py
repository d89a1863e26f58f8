"""Text tables: CSV and its relatives, in any common encoding."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Literal

from teamloom.errors import InputError
from teamloom.spreadsheets import limits
from teamloom.spreadsheets.tables import Table

_DELIMITERS = ",;\t|"
_SAMPLE_ROWS = 50
# UTF-32's marks begin like UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAVE_AGAIN = 'Save it again as "CSV UTF-8" or as .xlsx.'
# Western text read as Windows-1252 has none of these; other code pages and broken UTF-8 soon do.
_NOT_WESTERN = re.compile(r"[¡-ÿ]{4}|[^\W\d][³¹¼½¾£¥¯¿†‡‰ƒˆ˜¤¦¨¸‚„‹›][^\W\d]|Ã[¡-¿][a-z]")


def decode(content: bytes, file: str, encoding: str | None = None) -> str:
    """Decode by the byte-order mark, else as UTF-8, else as told, else as Windows-1252."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for candidate in (marked,) if marked else ("utf-8", encoding or "cp1252"):
        try:
            text = content.decode(candidate)
        except UnicodeError:
            continue
        guessed = candidate == "cp1252" and encoding is None
        if "\0" not in text and not (guessed and _NOT_WESTERN.search(text)):
            return text.lstrip("\ufeff")
    if marked or 0 in content:
        raise InputError(f"{file} is not readable text or a spreadsheet. {_SAVE_AGAIN}")
    raise InputError(
        f"{file} is in a text encoding that cannot be told for sure. {_SAVE_AGAIN} Or name the "
        'encoding in the config, such as encoding = "cp1251" (Cyrillic) or "cp1250" (Central '
        "European)."
    )


def read(content: bytes, file: str, encoding: str | None) -> Table:
    """Read a text table, working out its delimiter."""
    text = decode(content, file, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(f"{file} is a web page or XML, not a spreadsheet. {_SAVE_AGAIN}")
    hint = re.match(r'"?sep=(.)"?[\r\n]', text)
    delimiter = hint[1] if hint else max(_DELIMITERS, key=lambda one: _regularity(text, one))
    try:
        rows = _rows(text, file, delimiter, csv.QUOTE_MINIMAL)
    except InputError:
        if delimiter != "\t":
            raise
        rows = _rows(text, file, delimiter, csv.QUOTE_NONE)  # tabs seldom need quoting
    is_guess = (
        encoding is None and not text.isascii() and text.encode("cp1252", "ignore") == content
    )
    return Table(file, None, rows, guessed_encoding="Windows-1252" if is_guess else None)


def _rows(text: str, file: str, delimiter: str, quoting: Literal[0, 3]) -> list[list[str]]:
    rows: list[list[str]] = []
    width = 0
    lines = io.StringIO(text, newline="")
    try:
        for row in csv.reader(lines, delimiter=delimiter, quoting=quoting, strict=True):
            rows.append(row)
            width = max(width, len(row))
            if reason := limits.refusal(len(rows), width):
                raise InputError(f"{file} is too large: {reason}")
            if max(map(len, row), default=0) > limits.CELL_CHARACTERS:
                raise csv.Error
    except csv.Error as error:
        # Reading on would let an open quote swallow the rows after it.
        raise InputError(
            f"{file}, row {len(rows) + 1}: a quotation mark is out of place, or a cell has more "
            f"than {limits.CELL_CHARACTERS:,} characters. Correct that row."
        ) from error
    return rows


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """How many early rows share one width when split this way, and that width.

    Decimal commas split rows too, but not evenly and not the header.
    """
    reader = csv.reader(io.StringIO(text[: 2**20], newline=""), delimiter=delimiter)
    try:
        widths = Counter(len(row) for row in islice(reader, _SAMPLE_ROWS) if len(row) > 1)
    except csv.Error:
        return (0, 0)
    return max(((rows * (width - 1), width) for width, rows in widths.items()), default=(0, 0))
