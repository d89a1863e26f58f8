"""The number formats of a workbook's cell styles, which the fast reader drops."""

from openpyxl.styles.numbers import BUILTIN_FORMATS

from teamloom.spreadsheets.number_formats import DATE, PLAIN
from teamloom.spreadsheets.xlsx.package import Element

# Excel shows 14 and 22 in the order of the computer's region, which the file does not record.
_BUILT_IN = {**BUILTIN_FORMATS, 14: DATE, 22: f"{DATE} h:mm"}


def by_style(styles: Element) -> dict[int, str]:
    """By the index of each cell style whose format is not plain."""
    codes = _BUILT_IN | {
        int(one.get("numFmtId", "0")): one.get("formatCode", "")
        for one in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    numbers = (int(style.get("numFmtId", "0")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    found = enumerate(map(codes.get, numbers))
    return {index: code for index, code in found if code and code not in PLAIN}
