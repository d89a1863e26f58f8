"""How much we are prepared to read. docs/input.md states the same figures."""

FILE_BYTES = 100 * 2**20
UNPACKED_BYTES = 500 * 2**20
ROWS = 200_000
COLUMNS = 2_000
CELLS = 20_000_000
CELL_CHARACTERS = 32_767


def refusal(rows: int, columns: int) -> str | None:
    """Why a tab whose contents reach this far is not read, or None if it is."""
    if rows <= ROWS and columns <= COLUMNS and rows * columns <= CELLS:
        return None
    return (
        f"its contents reach row {rows:,} and column number {columns:,}, and the limits are "
        f"{ROWS:,} rows, {COLUMNS:,} columns and {CELLS:,} cells. Delete stray cells far from "
        "the data, or copy the data to a new file."
    )
