"""Replacing one tab's rows in a workbook, in a fraction of the time that saving it all takes."""

from lxml import etree
from openpyxl.utils import get_column_letter

from tests.support.classes import parts, sheet_part, sheet_parts, write_parts

_PLAIN_TYPES = {type(None), str, int, float}
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}


def is_possible(path, tab, rows):
    """Only for text and numbers in an existing tab. A date or a new tab changes other parts."""
    types = {type(value) for row in rows for value in row}
    return types <= _PLAIN_TYPES and tab in sheet_parts(path)


def retype(path, tab, rows):
    """Do to a tab what ``classes.fill`` does, and leave the rest of the file as it is."""
    content, part = parts(path), sheet_part(path, tab)
    sheet = etree.fromstring(content[part])
    etree.strip_elements(sheet, "{*}dimension", "{*}row", "{*}mergeCells", "{*}hyperlinks")
    data = sheet.find("{*}sheetData")
    for number, values in enumerate(rows, 1):
        row = _child(data, "row", r=str(number))
        for column, value in enumerate(values, 1):
            if value not in (None, ""):
                _enter(_child(row, "c", r=f"{get_column_letter(column)}{number}"), value)
    write_parts(path, content | {part: etree.tostring(sheet)})


def _enter(cell, value):
    if isinstance(value, str):
        cell.set("t", "inlineStr")
        _child(_child(cell, "is"), "t", **_KEEP_SPACES).text = value
    else:
        _child(cell, "v").text = str(value)


def _child(parent, tag, **attributes):
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)
