"""The admin's formulas in a tab of ours, when its rows move."""

import re

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from teamloom.spreadsheets.tabs import RowMoves

_REFERENCE = re.compile(r"(\$?[A-Z]{1,3}\$?)(\d+)(?:(:\$?[A-Z]{1,3}\$?)(\d+))?")


def moved_formula(formula: str, moves: RowMoves, tab_name: str) -> str:
    """Keep a formula pointing at the same students. References to other tabs stay as they are."""
    try:
        tokens = Tokenizer(formula).items
    except TokenizerError:
        return formula
    result, position = "", 0
    for token in (t for t in tokens if t.type == Token.OPERAND):
        start = formula.index(token.value, position)
        sheet, mark, cells = token.value.rpartition("!")
        is_ours = token.subtype == Token.RANGE and sheet.strip("'").replace("''", "'") in (
            "",
            tab_name,
        )
        result += (
            formula[position:start]
            + sheet
            + mark
            + (moved_area(cells, moves) if is_ours else cells)
        )
        position = start + len(token.value)
    return result + formula[position:]


def moved_area(reference: str, moves: RowMoves) -> str:
    """Where cells of one row went. An area that held every student still does."""
    match = _REFERENCE.fullmatch(reference)
    if match is None:
        return reference
    top, bottom = int(match[2]) - 1, int(match[4] or match[2]) - 1
    if top == bottom:
        top = bottom = moves.rows.get(top, top)
    elif top <= moves.first_before and bottom >= moves.last_before:
        is_exact = bottom == moves.last_before
        top, bottom = (
            min(moves.rows.get(top, 1), 1),
            moves.last_after if is_exact else max(bottom, moves.last_after),
        )
    return f"{match[1]}{top + 1}" + (f"{match[3]}{bottom + 1}" if match[3] else "")
