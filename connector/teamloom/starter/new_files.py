"""Making new files, and never overwriting one."""

import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill

from teamloom.intake.questionnaire import Questionnaire
from teamloom.report import theme
from teamloom.support import files
from teamloom.support.places import letter

Tabs = Mapping[str, tuple[Sequence[str], Iterable[Sequence[object]]]]

_TEXT_COLUMNS = ("Student ID", "Section")


def create(path: Path, content: bytes) -> bool:
    """Write a file unless there is one, and say whether it was written."""
    with files.explained(path, "create"):
        if path.exists() or path.is_symlink():
            return False
        path.parent.mkdir(parents=True, exist_ok=True)
        files.replace(path, content)
    return True


def item_headers(key: Questionnaire) -> list[str]:
    """A header for each statement, starting with its code."""
    return [f"{item.section}{item.code}. {item.text}" for item in key.items]


def workbook(tabs: Tabs) -> bytes:
    """A new workbook, given each tab's header and rows."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, (header, rows) in tabs.items():
        sheet = book.create_sheet(name)
        for row in (header, *rows):
            sheet.append(list(row))
        for index, cell in enumerate(sheet[1]):
            cell.font = Font(name="Calibri", bold=True, color=theme.WHITE)
            cell.fill = PatternFill("solid", fgColor=theme.NAVY)
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            column = sheet.column_dimensions[letter(index)]
            column.width = 30 if cell.value == "Email" else 20
            if cell.value in _TEXT_COLUMNS:  # so that typing 00123 keeps its zeros
                column.number_format = "@"
        sheet.freeze_panes = "A2"
    return as_bytes(book)


def as_bytes(book: Workbook) -> bytes:
    """A new workbook as the content of its file."""
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
