"""Number formats that add zeros, which tell an ID such as 00123, or section 1.10 from 1.1."""

import re
from collections.abc import Mapping

from teamloom.support.cells import Value

Formats = Mapping[tuple[int, int], str]
"""Number formats, by row and column."""

_ADDS_ZEROS = re.compile(r"00+|0\.00+")


def adds_zeros(code: str) -> bool:
    """Whether a format is like 00000 or 0.00. Files and Google spell these so in every locale."""
    return _ADDS_ZEROS.fullmatch(code) is not None


def show_zeros(rows: list[list[Value]], formats: Formats) -> Formats:
    """Turn numbers into the text that is shown, unless that would round them.

    Returns the formats that have an effect, which those of cells that were text already do not.
    """
    formats = {at: code for at, code in formats.items() if not isinstance(cell_at(rows, *at), str)}
    for (row, column), code in formats.items():
        number = cell_at(rows, row, column)
        if adds_zeros(code) and (type(number) is int or type(number) is float):
            decimals = len(code.partition(".")[2])
            shown = f"{number:0{len(code)}.{decimals}f}"
            if float(shown) == number and not (decimals and number == int(number)):
                rows[row][column] = shown
    return formats


def cell_at(rows: list[list[Value]], row: int, column: int) -> Value:
    """The cell at a position, which may lie beyond the rows."""
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
