"""The XML of one of our tabs."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

from teamloom.spreadsheets.tabs import Area, DropDown, HeatScale, Tab
from teamloom.spreadsheets.xlsx import strings
from teamloom.spreadsheets.xlsx.areas import reference
from teamloom.spreadsheets.xlsx.package import MAIN, OFFICE
from teamloom.spreadsheets.xlsx.styles import StyleTable
from teamloom.support import limits
from teamloom.support.cells import Formatted
from teamloom.support.places import address, letter

FOOTER = "&L&A&R&P / &N"
_MOST_PAGE_BREAKS = 1023


def render(tab: Tab, styles: StyleTable) -> bytes:
    """Build a worksheet part."""
    last = address(max(len(tab.rows), 1) - 1, tab.column_count - 1)
    parts = [
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n',
        f'<worksheet xmlns="{MAIN}" xmlns:r="{OFFICE}">',
        f'<sheetPr><pageSetUpPr fitToPage="{int(tab.landscape)}"/></sheetPr>',
        f'<dimension ref="A1:{last}"/>',
        _view(tab),
        '<sheetFormatPr defaultRowHeight="15"/>',
        _group("cols", list(_columns(tab)), counted=False),
        "<sheetData>",
        *_rows(tab, styles),
        "</sheetData>",
        f'<autoFilter ref="{reference(tab.filter)}"/>' if tab.filter else "",
        _group("mergeCells", [f'<mergeCell ref="{reference(area)}"/>' for area in tab.merges]),
        *(_heat(scale, priority) for priority, scale in enumerate(tab.heat, 1)),
        _group("dataValidations", [drop_down(one) for one in tab.drop_downs]),
        *_page(tab),
        "</worksheet>",
    ]
    return "".join(parts).encode()


def drop_down(one: DropDown) -> str:
    """The XML of a drop-down."""
    return (
        f'<dataValidation type="list" allowBlank="1" sqref="{reference(one.area)}">'
        f"<formula1>{escape(choices_of(one))}</formula1></dataValidation>"
    )


def choices_of(one: DropDown) -> str:
    """The formula that gives a drop-down its choices."""
    if one.source is None:
        return f'"{",".join(one.choices)}"'
    sheet, column = one.source
    return reference(Area(1, column, limits.ROWS, column), sheet)


def _rows(tab: Tab, styles: StyleTable) -> Iterator[str]:
    letters = [letter(column) for column in range(tab.column_count)]
    looks = {id(None): ""}  # by identity, since hashing a style for every cell is slow
    for index, row in enumerate(tab.rows):
        number, height = index + 1, tab.heights.get(index)
        cells = [f'<row r="{number}"' + (f' ht="{height}" customHeight="1">' if height else ">")]
        for column, (value, style) in enumerate(row):
            if style is not None and id(style) not in looks:
                looks[id(style)] = f' s="{styles.index(style)}"'
            start = f'<c r="{letters[column]}{number}"{looks[id(style)]}'
            if value is None or value == "":
                cells.append(f"{start}/>" if style else "")
            elif isinstance(value, str):
                cells.append(f'{start} t="inlineStr"><is>{_text(value)}</is></c>')
            elif isinstance(value, bool):
                cells.append(f'{start} t="b"><v>{int(value)}</v></c>')
            elif isinstance(value, Formatted):
                stored, look = styles.formatted(value, styles.index(style) if style else 0)
                cells.append(f'<c r="{letters[column]}{number}" s="{look}"><v>{stored}</v></c>')
            else:
                cells.append(f"{start}><v>{value}</v></c>")
        yield "".join(cells) + "</row>"


def _text(text: str) -> str:
    safe = strings.encoded(text)
    keep_spaces = ' xml:space="preserve"' if "\n" in safe or safe != safe.strip() else ""
    return f"<t{keep_spaces}>{escape(safe)}</t>"


def _view(tab: Tab) -> str:
    pane = ""
    if tab.frozen_rows:
        pane = (
            f'<pane ySplit="{tab.frozen_rows}" topLeftCell="{address(tab.frozen_rows, 0)}" '
            'activePane="bottomLeft" state="frozen"/>'
        )
    view = f'<sheetView showGridLines="0" workbookViewId="0">{pane}</sheetView>'
    return f"<sheetViews>{view}</sheetViews>"


def _columns(tab: Tab) -> Iterator[str]:
    for column, width in enumerate(tab.widths):
        yield f'<col min="{column + 1}" max="{column + 1}" width="{width:g}" customWidth="1"/>'


def _heat(scale: HeatScale, priority: int) -> str:
    values = "".join(f'<cfvo type="num" val="{value}"/>' for value, _ in scale.stops)
    colours = "".join(f'<color rgb="FF{colour}"/>' for _, colour in scale.stops)
    return (
        f'<conditionalFormatting sqref="{reference(scale.area)}">'
        f'<cfRule type="colorScale" priority="{priority}">'
        f"<colorScale>{values}{colours}</colorScale></cfRule></conditionalFormatting>"
    )


def _page(tab: Tab) -> Iterator[str]:
    yield '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.3"/>'
    orientation = "landscape" if tab.landscape else "portrait"
    yield f'<pageSetup paperSize="9" orientation="{orientation}" fitToWidth="1" fitToHeight="0"/>'
    yield f"<headerFooter><oddFooter>{escape(FOOTER)}</oddFooter></headerFooter>"
    if rows := tab.page_breaks[:_MOST_PAGE_BREAKS]:
        breaks = "".join(f'<brk id="{row}" max="16383" man="1"/>' for row in rows)
        yield f'<rowBreaks count="{len(rows)}" manualBreakCount="{len(rows)}">{breaks}</rowBreaks>'


def _group(tag: str, items: list[str], *, counted: bool = True) -> str:
    count = f' count="{len(items)}"' if counted else ""
    return f"<{tag}{count}>{''.join(items)}</{tag}>" if items else ""
