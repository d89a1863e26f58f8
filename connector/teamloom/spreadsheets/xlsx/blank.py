"""A workbook with no tabs yet, to splice into when we create a file."""

import io
import zipfile

from teamloom.spreadsheets.xlsx.package import CONTENT_TYPES, MAIN, OFFICE, RELATIONSHIPS
from teamloom.spreadsheets.xlsx.styles import MINIMAL_STYLES

_TYPE = "application/vnd.openxmlformats-"
_PARTS = {
    CONTENT_TYPES: f"""<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml"
 ContentType="{_TYPE}officedocument.spreadsheetml.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{_TYPE}officedocument.spreadsheetml.styles+xml"/>
</Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{RELATIONSHIPS}">
<Relationship Id="rId1" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>
</Relationships>""",
    "xl/workbook.xml": f"""<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}">
<bookViews><workbookView/></bookViews><sheets/></workbook>""",
    "xl/_rels/workbook.xml.rels": f"""<Relationships xmlns="{RELATIONSHIPS}">
<Relationship Id="rId1" Type="{OFFICE}/styles" Target="styles.xml"/></Relationships>""",
    "xl/styles.xml": MINIMAL_STYLES,
}


def blank_workbook() -> bytes:
    """The smallest archive that becomes a valid workbook once it has a tab."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, xml in _PARTS.items():
            archive.writestr(zipfile.ZipInfo(name), xml)
    return buffer.getvalue()
