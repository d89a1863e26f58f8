"""A cell as Google reads it back, which is not quite as it was written."""

import pickle
import re
from functools import cache

_ERRORS = {"#REF!": "REF", "#N/A": "N_A", "#DIV/0!": "DIVIDE_BY_ZERO"}
_LEGACY = {
    "backgroundColorStyle": "backgroundColor",
    "foregroundColorStyle": "foregroundColor",
    "colorStyle": "color",
}


def extended(value):
    kinds = {str: "stringValue", bool: "boolValue"}
    return {kinds.get(type(value), "numberValue"): value}


def as_read(cell, shown):
    """``shown`` is its effective value, which a cell filled by an array formula has too."""
    read = dict(cell)
    if formula := cell.get("userEnteredValue", {}).get("formulaValue"):
        read["userEnteredValue"] = {"formulaValue": formula}
    if shown is not None:
        read["effectiveValue"] = _effective(shown) if formula else extended(shown)
    if "userEnteredFormat" in cell:
        read["userEnteredFormat"] = dict(_look_as_read(pickle.dumps(cell["userEnteredFormat"])))
    if link := cell.get("userEnteredFormat", {}).get("textFormat", {}).get("link"):
        read["hyperlink"] = link["uri"]
    elif re.fullmatch(r"\S+@\S+\.\w+", str(shown)):
        read["hyperlink"] = f"mailto:{shown}"
        look = read.setdefault("userEnteredFormat", {})
        look["textFormat"] = look.get("textFormat", {}) | {"link": {"uri": read["hyperlink"]}}
        look["hyperlinkDisplayType"] = "LINKED"
    return read


def _effective(result):
    error = re.fullmatch(r"(#\S+) \((.*)\)", str(result))
    if error:
        return {"errorValue": {"type": _ERRORS[error[1]], "message": error[2]}}
    return extended(result)


@cache
def _look_as_read(pickled):
    """Thousands of cells share a few looks."""
    return _normalised(pickle.loads(pickled))


def _normalised(look):
    """Colours have eight bits and no zeroes, and deprecated fields are filled in."""
    read = {}
    for key, value in look.items():
        if key == "rgbColor":
            read[key] = {name: round(int(v * 255) / 255, 8) for name, v in value.items() if v}
        else:
            read[key] = _normalised(value) if isinstance(value, dict) else value
        if key in _LEGACY:
            read[_LEGACY[key]] = read[key].get("rgbColor", {})
    return read | ({"width": 1} if look.get("style") == "SOLID" else {})
