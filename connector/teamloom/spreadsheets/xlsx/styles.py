"""Our cell styles in the workbook's style table: appended once, then found again."""

import copy
from collections.abc import Callable, Hashable, Iterable
from datetime import datetime
from functools import cache

from teamloom.spreadsheets.tabs import Style
from teamloom.spreadsheets.xlsx import cell_formats
from teamloom.spreadsheets.xlsx.package import (
    MAIN,
    Element,
    child,
    ensure_child,
    is_on,
    parse_xml,
    tag_of,
)
from teamloom.spreadsheets.xlsx.workbook import Workbook
from teamloom.support.cells import Formatted

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
PARTS_OF_A_STYLE = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_BUILT_IN_FORMATS = {"General": 0, "0": 1, "0.00": 2, "#,##0": 3, "#,##0.00": 4, "0%": 9, "@": 49}
_FIRST_CUSTOM_FORMAT = 164
_DAYS_BEFORE_1904 = 1462
MINIMAL_STYLES = f"""<styleSheet xmlns="{MAIN}">
<fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills>
<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


class StyleTable:
    """Gives each Style its index. Existing entries are never changed or reordered."""

    def __init__(self, workbook: Workbook) -> None:
        package = workbook.package
        link = package.linked(workbook.part, "styles") or package.add(
            workbook.part, "styles", "xl/styles{}.xml", MINIMAL_STYLES.encode()
        )
        self._root = package.edit(link.target)
        properties = workbook.root.iterfind("{*}workbookPr")
        self._counts_from_1904 = any(is_on(one, "date1904") for one in properties)
        self._reformatted: dict[tuple[int, str], int] = {}
        self._indexes: dict[Style, int] = {}
        self._known: dict[str, dict[Hashable, int]] = {}
        # Index 0 of each list is the default for the admin's cells, so it must not be ours.
        for defaults in parse_xml(MINIMAL_STYLES.encode()):
            entries = ensure_child(self._root, tag_of(defaults), _ORDER)
            if not len(entries):
                entries.extend(defaults)

    def index(self, style: Style) -> int:
        """The ``s`` attribute for cells of a style."""
        if style not in self._indexes:
            self._indexes[style] = self._register(style)
        return self._indexes[style]

    def formatted(self, value: Formatted, index: int) -> tuple[float, int]:
        """The number to store for a value, and a style like ``index`` that has its format."""
        key = (index, value.format)
        if key not in self._reformatted:
            self._reformatted[key] = self._with_format(*key)
        is_a_date = isinstance(value.value, datetime) and value.number >= _DAYS_BEFORE_1904
        skipped = _DAYS_BEFORE_1904 if is_a_date and self._counts_from_1904 else 0
        return value.number - skipped, self._reformatted[key]

    def recogniser(self, styles: Iterable[Style]) -> Callable[[int], bool]:
        """A test of whether an index looks like one of some styles, or like no style at all."""
        looks = {self._look(index) for index in (0, *map(self.index, styles))}
        return cache(lambda index: self._look(index) in looks)

    def entry(self, list_name: str, index: int) -> Element:
        """An entry of one of the lists, or the default entry if there is no such index."""
        entries = self._root.findall(f"{{*}}{list_name}/*")
        if not entries:
            raise ValueError(f"the styles have no {list_name}")
        return entries[index if index < len(entries) else 0]

    def format_code(self, number: str) -> str | None:
        """The number format that the workbook defines under a number."""
        defined = self._root.iterfind("{*}numFmts/{*}numFmt")
        return next(
            (one.get("formatCode") for one in defined if one.get("numFmtId") == number), None
        )

    def _with_format(self, index: int, code: str) -> int:
        if cell_formats.by_style(self._root).get(index) == code:
            return index
        style = copy.deepcopy(self.entry("cellXfs", index))
        style.attrib.update({"numFmtId": str(self.number_format(code)), "applyNumberFormat": "1"})
        return self.intern("cellXfs", style)

    def _look(self, index: int) -> Hashable:
        """What a cell style comes to, however the program that saved it numbers its parts."""
        style = self.entry("cellXfs", index)
        number = style.get("numFmtId", "0")
        code = self.format_code(number)
        parts = (
            self.entry(name, int(style.get(key, "0"))) for key, name in PARTS_OF_A_STYLE.items()
        )
        return (
            int(number) if code is None else _BUILT_IN_FORMATS.get(code, code),
            *map(_essence, parts),
            frozenset(filter(None, map(_essence, style.iterfind("*")))),
        )

    def _register(self, style: Style) -> int:
        font = self._intern(
            "fonts",
            f'<font>{"<b/>" if style.bold else ""}<sz val="{style.size}"/>'
            f'<color rgb="FF{style.colour}"/><name val="Calibri"/><family val="2"/></font>',
        )
        fill = border = 0
        if style.fill:
            colour = f'<fgColor rgb="FF{style.fill}"/>'
            pattern = f'<patternFill patternType="solid">{colour}</patternFill>'
            fill = self._intern("fills", f"<fill>{pattern}</fill>")
        if style.underline:
            line = f'<bottom style="thin"><color rgb="FF{style.underline}"/></bottom>'
            border = self._intern("borders", f"<border><left/><right/><top/>{line}</border>")
        layout = f'wrapText="{int(style.wrap)}" indent="{int(style.align == "left")}"'
        return self._intern(
            "cellXfs",
            f'<xf numFmtId="{self.number_format(style.number_format)}" fontId="{font}" '
            f'fillId="{fill}" borderId="{border}" xfId="0" applyNumberFormat="1" applyFont="1" '
            'applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{style.align}" vertical="center" {layout}/></xf>',
        )

    def number_format(self, code: str) -> int:
        """The number of a format, which is defined if it is new."""
        # LibreOffice gives even the built-in formats numbers of its own.
        defined = self._root.iterfind("{*}numFmts/{*}numFmt")
        known = _BUILT_IN_FORMATS | {
            one.get("formatCode", ""): int(one.get("numFmtId", "0")) for one in defined
        }
        if code not in known:
            formats = ensure_child(self._root, "numFmts", _ORDER)
            # Conditional formats define numbers of their own, elsewhere in the part.
            taken = [int(one.get("numFmtId", "0")) for one in self._root.iter("{*}numFmt")]
            known[code] = max([_FIRST_CUSTOM_FORMAT - 1, *taken]) + 1
            child(formats, "numFmt", numFmtId=str(known[code]), formatCode=code)
            formats.set("count", str(len(formats)))
        return known[code]

    def intern(self, list_name: str, entry: Element) -> int:
        """The index of an entry in one of the lists, to which it is added if it is new."""
        if list_name not in self._known:
            existing = list(enumerate(self._root.iterfind(f"{{*}}{list_name}/*")))
            self._known[list_name] = {_essence(one): n for n, one in reversed(existing)}
        known, essence = self._known[list_name], _essence(entry)
        if essence not in known:
            known[essence] = self.append(list_name, entry)
        return known[essence]

    def append(self, list_name: str, entry: Element) -> int:
        """Add an entry to one of the lists, and return its index."""
        entries = ensure_child(self._root, list_name, _ORDER)
        index = len(entries.findall("*"))
        entries.append(entry)
        entries.set("count", str(index + 1))
        return index

    def _intern(self, list_name: str, xml: str) -> int:
        return self.intern(list_name, parse_xml(f'<list xmlns="{MAIN}">{xml}</list>'.encode())[0])


# Programs that save the workbook again spell these differently without changing the look.
_NOISE_TAGS = {"bgColor", "charset", "family"}
_NOISE_ATTRIBUTES = {
    ("vertical", "bottom"),
    ("hidden", "0"),
    ("locked", "1"),
    ("horizontal", "general"),
}
_MEANINGFUL_ZEROS = {"locked", "theme", "indexed"}


def _essence(element: Element) -> Hashable:
    """What an entry means, ignoring order and attributes that restate a default."""
    attributes = {
        str(name): {"true": "1", "false": "0"}.get(value, value) for name, value in element.items()
    }
    tag = tag_of(element)
    if tag in ("b", "i", "strike"):
        return tag if attributes.get("val", "1") == "1" else None
    meaningful = frozenset(pair for pair in attributes.items() if _is_meaningful(*pair))
    children = frozenset(filter(None, map(_essence, element.iterfind("*"))))
    if tag == "patternFill" and attributes.get("patternType", "none") == "none":
        return None
    if tag in _NOISE_TAGS or not (meaningful or children or tag == "u"):
        return None
    return tag, meaningful, children


def _is_meaningful(name: str, value: str) -> bool:
    is_switched_off = value == "0" and name not in _MEANINGFUL_ZEROS
    return not (is_switched_off or name.startswith("apply") or (name, value) in _NOISE_ATTRIBUTES)
