"""What the stand-in for Google Sheets checks requests with: ranges, field masks and refusals."""

from functools import lru_cache

from tests.support import discovery


class InvalidError(Exception):
    pass


def require(condition, message):
    if not condition:
        raise InvalidError(message)


def span(area, axis):
    return range(area.get(f"start{axis}Index", 0), area.get(f"end{axis}Index", 10**7))


def overlap(one, other):
    pairs = ((span(one, axis), span(other, axis)) for axis in ("Row", "Column"))
    return all(max(a.start, b.start) < min(a.stop, b.stop) for a, b in pairs)


def cell_range(row, column):
    return {
        "startRowIndex": row,
        "endRowIndex": row + 1,
        "startColumnIndex": column,
        "endColumnIndex": column + 1,
    }


mask_tree = lru_cache(discovery.mask_tree)
