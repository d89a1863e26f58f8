"""An independent check of a spliced workbook, before it replaces the admin's."""

import io
from collections.abc import Callable, Collection, Iterator
from typing import cast

from lxml import etree
from openpyxl.formula.translate import Translator
from openpyxl.utils.cell import coordinate_to_tuple
from python_calamine import CalamineWorkbook

from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Patch, TabUpdate
from teamloom.spreadsheets.xlsx.package import CONTENT_TYPES, Element, Package, links_part
from teamloom.spreadsheets.xlsx.workbook import Workbook
from teamloom.support import cells, limits
from teamloom.support.cells import Formatted, Value
from teamloom.support.errors import TeamloomError
from teamloom.support.places import address

_Cells = dict[tuple[int, int], tuple[object, str]]
"""By position: what a cell holds, and its style."""


def verify(
    original: bytes | None, spliced: bytes, update: TabUpdate, patched: Collection[str], file: str
) -> None:
    """Raise unless the admin's parts and cells are intact and another reader can read our tabs."""

    def faults() -> Iterator[str]:
        after = Package(spliced, file)
        before = Package(original, file) if original else None
        yield from _dangling(after) - (_dangling(before) if before else set())
        yield from _unreadable(spliced, update, patched)
        if before is None:
            return
        yield from _harmed(before, after, _changeable(before, update, patched))
        for tab, name, replaces in update.placements:
            if tab.patch and replaces and (name in patched or tab.patch.is_required):
                yield from _strayed(_cells(before, replaces), _cells(after, name), tab.patch, name)

    _judge(faults, file)


def verify_additions(original: bytes, merged: bytes, file: str) -> None:
    """Raise unless adding tabs to a workbook left all that it had intact."""

    def faults() -> Iterator[str]:
        before, after = Package(original, file), Package(merged, file)
        yield from _dangling(after) - _dangling(before)
        links = before.links(Workbook(before).part)
        authors = {link.target.lower() for link in links if link.kind == "person"}
        yield from _harmed(before, after, _changeable(before, TabUpdate([]), ()) | authors)

    _judge(faults, file)


def _judge(find_faults: Callable[[], Iterator[str]], file: str) -> None:
    try:
        faults = set(find_faults())
    except Exception as error:
        faults = {f"it cannot be read back ({error})"}
    if faults:
        raise TeamloomError(
            f"The new version of {file} failed its check ({min(faults)}), so the file was left "
            "as it was. This is a fault in Teamloom; please report it."
        )


def _unreadable(spliced: bytes, update: TabUpdate, patched: Collection[str]) -> Iterator[str]:
    with CalamineWorkbook.from_filelike(io.BytesIO(spliced)) as workbook:
        for tab, name, _ in update.placements:
            sheet = workbook.get_sheet_by_name(name)
            written = sum(any(isinstance(v, str) and v for v, _ in row) for row in tab.rows)
            if tab.patch and name in patched:
                rows = cast(list[list[Value]], sheet.to_python(skip_empty_area=False))
                yield from _unwritten(Table("", name, rows), tab.patch)
            elif sheet.height < written:
                yield f"rows are missing from {name}"


def _unwritten(table: Table, patch: Patch) -> Iterator[str]:
    for (row, column), value in patch.values.items():
        if column in patch.own_columns and isinstance(value, str | None):
            wanted = (value or "")[: limits.CELL_CHARACTERS]
            if cells.text(table.cell(row, column)) != cells.text(wanted):
                yield f"{address(row, column)} of {table.name} was not written"


def _strayed(before: _Cells, after: _Cells, patch: Patch, name: str) -> Iterator[str]:
    own_rows = patch.own_rows | {patch.table.top}
    for row, column in before.keys() | after.keys():
        old, old_style = before.get((row, column), (None, None))
        new, new_style = after.get((row, column), (None, None))
        is_ours = row in own_rows and column in patch.own_columns
        brings_its_format = isinstance(patch.values.get((row, column)), Formatted)
        may_restyle = old_style is None or is_ours or brings_its_format
        if old != new and (row, column) not in patch.values:
            yield f"{address(row, column)} of {name} was altered"
        elif old_style != new_style and not may_restyle:
            yield f"{address(row, column)} of {name} was restyled"


def _cells(package: Package, name: str) -> _Cells:
    root = package.xml(Workbook(package).sheets()[name].link.target)
    found: _Cells = {}
    shared: dict[str | None, Translator] = {}
    number = 0
    for row in root.iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 1)), 0
        for cell in row.iterfind("{*}c"):
            column = coordinate_to_tuple(named)[1] if (named := cell.get("r")) else column + 1
            position = (number - 1, column - 1)
            found[position] = (_contents(cell, position, shared), cell.get("s", "0"))
    return found


def _contents(
    cell: Element, position: tuple[int, int], shared: dict[str | None, Translator]
) -> object:
    """A filled-down formula counts as what it means in this cell, however it is stored."""
    if not len(cell):
        return None
    contents: list[object] = [cell.get("t"), cell.get("cm"), cell.get("vm")]
    for element in cell.iter("*"):
        text, attributes = element.text, dict(element.attrib)
        if attributes.get("t") == "shared":
            if text:
                shared[element.get("si")] = Translator(f"={text}", address(*position))
            elif first := shared.get(element.get("si")):
                text = first.translate_formula(address(*position))[1:]
            attributes = {k: v for k, v in attributes.items() if k not in ("t", "si", "ref")}
        if element is not cell:
            contents.append((etree.QName(element).localname, text, attributes))
    return contents


def _dangling(package: Package) -> set[str]:
    return {
        f"{link.target} is missing"
        for part in package.reachable("")
        for link in package.links(part)
        if link.target and link.target not in package
    }


def _changeable(before: Package, update: TabUpdate, patched: Collection[str]) -> set[str]:
    workbook = Workbook(before)
    ours = {*update.retired, *(placed.replaces for placed in update.placements)}
    in_place = {placed.replaces for placed in update.placements if placed.name in patched}
    sheets = workbook.sheets().values()
    changeable = {workbook.part.lower(), CONTENT_TYPES.lower()}
    for link in before.links(workbook.part):
        if link.kind in ("styles", "calcChain"):
            changeable.add(link.target.lower())
    for sheet in sheets:
        if sheet.name in in_place:
            changeable |= _with_tables(before, sheet.link.target)
        elif sheet.name in ours:
            changeable |= before.reachable(sheet.link.target)
    for sheet in sheets:
        if sheet.name not in ours:
            changeable -= before.reachable(sheet.link.target)
    return changeable | {links_part(part) for part in changeable}


def _with_tables(package: Package, part: str) -> set[str]:
    return {
        part.lower(),
        *(one.target.lower() for one in package.links(part) if one.kind == "table"),
    }


def _harmed(before: Package, after: Package, changeable: set[str]) -> set[str]:
    return {
        f"{part} was altered"
        for part in before
        if part.lower() not in changeable
        and (part not in after or after.read(part) != before.read(part))
    }
