"""The part of state format 2 that holds cells of the admin's."""

from datetime import datetime

from teamloom.model.rounds import RowCells
from teamloom.support.cells import Formatted

Row = dict[str, str | float | bool | tuple[float | datetime, str]]
"""By column. A pair is a number or a date with its number format."""


def read(stored: Row) -> RowCells:
    """Convert to the model."""
    return {name: Formatted(*c) if isinstance(c, tuple) else c for name, c in stored.items()}


def write(row: RowCells) -> Row:
    """Convert from the model."""
    return {name: (c.value, c.format) if isinstance(c, Formatted) else c for name, c in row.items()}
