"""Numbers, dates and times with their cells' formats. A workbook stores the two apart."""

import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal

from babel.dates import format_date
from openpyxl.styles.numbers import is_date_format

from teamloom.spreadsheets.padding import adds_zeros
from teamloom.support import cells
from teamloom.support.cells import DAY_ZERO, Formatted, Kept, Unreadable, Value

DATE, TIME = "yyyy-mm-dd", "hh:mm"
"""For formats that depend on the reader's computer. Nobody can misread these."""

PLAIN = ("General", "@")
"""The formats that add nothing to a number."""

SERIALS = range(2_958_465)
"""The numbers that can be dates, up to the year 9999."""

_LITERAL = r'"[^"]*"|[\\_*].|\[[^]]*\]'
_FIRST_SECTION = re.compile(rf"(?:{_LITERAL}|[^;])*")
_MOMENT_PARTS = re.compile(rf"{_LITERAL}|am/pm|a/p|y+|m+|d+|h+|s+|.", re.IGNORECASE)
_NUMBER_PARTS = re.compile(rf"{_LITERAL}|general|[#0][#0,]*(?:\.[#0]+)?|.", re.IGNORECASE)
_FIELD = re.compile(r"[ymdhs]+|\[(?:h+|m+|s+)]", re.IGNORECASE)
_ELAPSED = {"h": timedelta(hours=1), "m": timedelta(minutes=1), "s": timedelta(seconds=1)}
_NAMES = {"ddd": "EEE", "dddd": "EEEE", "mmm": "MMM", "mmmm": "MMMM", "mmmmm": "MMMMM"}


def as_kept(value: Value, code: str | None) -> Kept | None:
    """A cell with its format ``code``, if that matters. None if it shows nothing."""
    if (moment := _as_moment(value, code)) is not None:
        return Formatted(moment, code or _plain_format(moment))
    if type(value) is int or type(value) is float:
        return Formatted(value, code) if code else value
    if code and adds_zeros(code) and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", str(value)):
        return Formatted(float(str(value)), code)  # it was read as the text that it shows
    if isinstance(value, Unreadable):
        return value.error
    return value if isinstance(value, str | bool) and value != "" else None


def as_shown(value: Value, code: str | None, language: str) -> str:
    """``code`` is the cell's format. Days and months are named in ``language``."""
    section = _first_section(code)
    if (moment := _as_moment(value, code)) is None:
        if type(value) is int or type(value) is float:
            return _number(value, section)
        return cells.text(value)
    moment = _rounded(moment, timedelta(seconds=1))
    return _moment(moment, section if is_date_format(section) else _plain_format(moment), language)


def _first_section(code: str | None) -> str:
    section: str = _FIRST_SECTION.findall(code or "")[0]
    return section


def _as_moment(value: Value, code: str | None) -> datetime | None:
    """None unless it is a date or a time, or a number that is shown as one."""
    if type(value) is int or type(value) is float:
        if not (is_date_format(_first_section(code)) and int(value) in SERIALS):
            return None
        value = timedelta(days=value)
    if isinstance(value, timedelta):
        moment = DAY_ZERO + value
    elif isinstance(value, time):
        moment = datetime.combine(DAY_ZERO, value)
    elif isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    else:
        return None
    return _rounded(moment, timedelta(milliseconds=1))


def _rounded(moment: datetime, unit: timedelta) -> datetime:
    """14:00 may be stored as 13:59:59.9999."""
    return DAY_ZERO + (moment - DAY_ZERO + unit / 2) // unit * unit


def _plain_format(moment: datetime) -> str:
    if moment.date() == DAY_ZERO.date():
        return TIME
    return DATE if moment.time() == time() else f"{DATE} {TIME}"


def _moment(moment: datetime, code: str, language: str) -> str:
    parts = _MOMENT_PARTS.findall(code)
    fields = {n: part.lower() for n, part in enumerate(parts) if _FIELD.fullmatch(part)}
    units = ["", *(field.lstrip("[")[0] for field in fields.values()), ""]
    # An m is minutes after hours or before seconds, and otherwise the month.
    minutes = {n for at, n in enumerate(fields) if units[at] == "h" or units[at + 2] == "s"}
    has_twelve_hours = any(part.lower() in ("am/pm", "a/p") for part in parts)
    numbers = {
        "m": moment.month,
        "d": moment.day,
        "h": (moment.hour - 1) % 12 + 1 if has_twelve_hours else moment.hour,
        "s": moment.second,
    }

    def shown(n: int, part: str) -> str:
        if part.lower() in ("am/pm", "a/p"):
            return part.upper().split("/")[moment.hour >= 12]
        if (field := fields.get(n)) is None:
            return _literal(part)
        if field[0] == "[":
            unit = _ELAPSED[field[1]]
            return str((moment - DAY_ZERO) // unit).zfill(len(field) - 2)
        if field in _NAMES:
            return format_date(moment, _NAMES[field], language)
        if field[0] == "y":
            return f"{moment:%Y}" if len(field) > 2 else f"{moment:%y}"
        is_minutes = field[0] == "m" and n in minutes
        return str(moment.minute if is_minutes else numbers[field[0]]).zfill(len(field))

    return "".join(shown(n, part) for n, part in enumerate(parts)).strip()


def _number(value: float, code: str) -> str:
    """Fractions, exponents, conditions and the like are not imitated: they get the plain number."""
    parts, plain = _NUMBER_PARTS.findall(code), f"{value:.15g}"
    digits = [part for part in parts if part[0] in "#0" or part.lower() == "general"]
    is_unusual = any(part in "?/" or part[:2] in ("[<", "[>", "[=") for part in parts)
    if len(digits) != 1 or digits[0].endswith(",") or is_unusual or "e" in plain:
        return plain
    size = abs(Decimal(plain)) * (100 if "%" in parts else 1)
    shown = _digits(size, digits[0]) if digits[0][0] in "#0" else plain.lstrip("-")
    text = "".join(shown if part in digits else _literal(part) for part in parts).strip()
    return f"-{text}" if value < 0 else text


def _digits(size: Decimal, pattern: str) -> str:
    whole, _, decimals = pattern.partition(".")
    rounded = size.scaleb(len(decimals)).to_integral_value(ROUND_HALF_UP).scaleb(-len(decimals))
    left, _, right = format(rounded, ",f" if "," in whole else "f").partition(".")
    right = right.rstrip("0").ljust(decimals.count("0"), "0")
    return left.zfill(whole.count("0")) + (f".{right}" if right else "")


def _literal(part: str) -> str:
    """The text that a part of a format adds. Colours and padding add none."""
    if part.startswith("[$"):  # a currency and a locale, as in [$€-407]
        return part[2:-1].partition("-")[0]
    if len(part) == 1:
        return part
    return {'"': part[1:-1], "\\": part[1:]}.get(part[0], "")
