"""Reading a local file of any supported kind, judged by its content and not its name."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import cast

from lxml import etree
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from teamloom.spreadsheets import delimited, opendocument
from teamloom.spreadsheets.padding import Formats, show_zeros
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.xlsx import prescan
from teamloom.spreadsheets.xlsx.package import Package
from teamloom.support import files, limits
from teamloom.support.cells import Value
from teamloom.support.errors import InputError
from teamloom.support.faults import Fault
from teamloom.support.remedies import RUN_AGAIN

ZIP_SIGNATURE = b"PK\x03\x04"
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
# A label that encrypts is stored like a password, but with one of these: in .xlsx, and in .xls.
_LABEL_PARTS = [name.encode("utf-16-le") for name in ("DRMEncryptedDataSpace", "\tDRMDataSpace")]
DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    etree.LxmlError,
    EOFError,
    KeyError,
    NotImplementedError,
    ValueError,
)


def load(path: Path) -> bytes:
    """Read a file's bytes, within the size limit."""
    with files.explained(path, "read"):
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(
                f"{path.name} is larger than the limit of {limits.FILE_BYTES // 2**20} MB. "
                "Copy the responses to a new file."
            )
        return files.patiently(path.read_bytes)


def parse(content: bytes, file: str, encoding: str | None = None) -> list[Table]:
    """Read every tab of a workbook, or the one table of a text file."""
    if not content.strip():
        raise InputError(f"{file} is empty. Export or download it again.")
    if not content.startswith((ZIP_SIGNATURE, _OLE_SIGNATURE)):
        return [delimited.read(content, file, encoding)]
    if content.startswith(_OLE_SIGNATURE):
        _refuse_encrypted(content, file)
    with damage_explained(file):
        prescans: dict[str, prescan.Prescan] = {}
        if content.startswith(ZIP_SIGNATURE):
            prescans = _prescan_archive(Package(content, file), file)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
            return list(_tables(workbook, file, prescans))


@contextmanager
def damage_explained(file: str) -> Iterator[None]:
    """Turn the parsers' many ways of choking on a file into one message."""
    try:
        yield
    except DAMAGE as error:
        if "password" in str(error).lower():
            raise _password_error(file) from error
        raise InputError(
            f"{file} is damaged or is not a spreadsheet. Open it in Excel or LibreOffice and save "
            "it as .xlsx, or download it again. If it is a .zip file, unpack it first.",
            fault=Fault.FILE_DAMAGED,
        ) from error


def _prescan_archive(package: Package, file: str) -> dict[str, prescan.Prescan]:
    if "content.xml" not in package:
        return prescan.of_workbook(package)
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise _password_error(file)
    return opendocument.of_document(package, file)


def _tables(
    workbook: CalamineWorkbook, file: str, prescans: dict[str, prescan.Prescan]
) -> Iterator[Table]:
    for sheet in workbook.sheets_metadata:
        found = prescans.get(sheet.name, prescan.Prescan())
        rows: list[list[Value]] = []
        formats: Formats = {}
        if sheet.typ == SheetTypeEnum.WorkSheet and found.refusal is None:
            cells = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = cast(list[list[Value]], cells)
            found.amend(rows)
            formats = show_zeros(rows, found.formats)
        hidden = sheet.visible != SheetVisibleEnum.Visible
        refusal = found.refusal or limits.refusal_of(rows)
        rows = [] if refusal else rows
        yield Table(file, sheet.name, rows, found.kind, hidden, refusal, formats=formats)


def _refuse_encrypted(content: bytes, file: str) -> None:
    if any(part in content for part in _LABEL_PARTS):
        raise InputError(
            f"{file} is encrypted by a sensitivity label or by rights management. In Excel, "
            "choose a label that does not encrypt (Home > Sensitivity), or ask your IT "
            "department for one, and ",
            RUN_AGAIN,
            fault=Fault.FILE_ENCRYPTED,
        )
    if _ENCRYPTED in content:
        raise _password_error(file)


def _password_error(file: str) -> InputError:
    return InputError(
        f"{file} is protected by a password. Remove it in Excel (File > Info > Protect Workbook "
        "> Encrypt with Password) and ",
        RUN_AGAIN,
        fault=Fault.FILE_ENCRYPTED,
    )
