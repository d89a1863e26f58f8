"""What each survey tool would export once it had imported our file and a student had answered.

Moodle's layout was seen on a real site. The others follow their tool's source or documentation.
"""

import csv
import html
import io
import json
import re
import zipfile
from typing import NamedTuple

import lxml.html
from lxml import etree

NAME, STUDENT_ID, EMAIL = "Student 001", "00001", "s001@example.edu"
TYPED = (NAME, STUDENT_ID, EMAIL)


class Question(NamedTuple):
    """A question of the file, with the texts that a student sees."""

    kind: str
    text: str
    options: list[str]


def shown(markup):
    return lxml.html.fragment_fromstring(markup, create_parent="div").text_content()


def ticked(options, separator):
    """The student ticks the first and the last statement of each section."""
    return separator.join([options[0], options[-1]])


def spread(count, points):
    """Or shares the points between those two."""
    return [points / 2, *[""] * (count - 2), points / 2]


def google_forms(content, points):
    script = content.decode()
    form, sections = map(json.loads, re.findall(r"(?ms)^const \w+ = (.*?^[\]}]);", script))
    (layout,) = re.findall(r"(?m)^    (add\w+)\(form, section\);", script)
    columns = [("Email Address", EMAIL), *zip(form["identity"], TYPED, strict=False)]
    for section in sections:
        title, rows = section["title"], section["rows"]
        if layout == "addTickBoxes_":
            columns.append((title, ticked(rows, ", ")))
        else:
            headers = [f"{title} [{row}]" for row in rows] if layout == "addGrid_" else rows
            columns += zip(headers, spread(len(rows), points), strict=True)
    return columns


def microsoft_forms(content, points):
    document = etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml"))
    lines = [one.findtext(".//{*}t", "") for one in document.iter("{*}p")]
    columns, typed = [("ID", 1), ("Email", EMAIL), ("Name", NAME)], iter(TYPED)
    for block in "\n".join(lines).split("\n\n")[1:]:
        title, *options = (line.split(". ", 1)[1] for line in block.split("\n"))
        columns.append((title, f"{ticked(options, ';')};" if options else next(typed)))
    return columns


def moodle(content, points):
    columns, numbers = [("User full name", NAME), ("Groups", ""), ("Email address", EMAIL)], []
    for item in [*etree.fromstring(content).iter("ITEM"), None]:
        if item is None or item.get("TYPE") == "label":
            columns += zip(numbers, spread(len(numbers), points), strict=False)
            numbers = []
            continue
        header = f"({item.findtext('ITEMLABEL')}) {shown(item.findtext('ITEMTEXT'))}"
        if item.get("TYPE") == "numeric":
            numbers.append(header)
        else:
            _, options = item.findtext("PRESENTATION").split(">>>>>")
            cell = ticked([*map(shown, options.split("|"))], "   ")
            columns.append((header, html.escape(cell).replace("&#x27;", "&#039;")))
    return columns


def canvas(content, points):
    archive = zipfile.ZipFile(io.BytesIO(content))
    manifest = etree.fromstring(archive.read("imsmanifest.xml"))
    path = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
    items = list(etree.fromstring(archive.read(path)).iter("{*}item"))
    is_number = [item.find(".//{*}render_fib") is not None for item in items]
    columns = [("name", NAME), ("id", 4711), ("sis_id", STUDENT_ID)]
    for n, item in enumerate(items):
        html, *options = (one.text for one in item.iter("{*}mattext"))
        if options:
            answer = ticked([option.replace(",", "\\,") for option in options], ",")
        else:
            is_inner = is_number[n - 1 : n + 2] == [True] * 3
            answer = points / 2 if is_number[n] and not is_inner else ""
        columns += [(f"{900 + n}: {shown(html)}", answer), ("0.0", "0.0")]
    return columns


def qualtrics(content, points):
    columns, typed = [], iter(TYPED)
    for block in content.decode().split("[[Question:")[1:]:
        kind, code, html, *rest = block.split("\n\n")[0].splitlines()
        code, text, options = code[5:-2], shown(html), [*map(shown, rest[1:])]
        if kind.startswith("TE"):
            columns.append((code, text, '{"ImportId":"QID1_TEXT"}', next(typed)))
        elif kind.startswith("MC"):
            columns.append((code, text, '{"ImportId":"QID2"}', ticked(options, ",")))
        elif kind.startswith("CS"):
            answers = zip(options, spread(len(options), points), strict=True)
            columns += [
                (f"{code}_{n}", f"{text} - {option}", '{"ImportId":"QID2_1"}', answer or 0)
                for n, (option, answer) in enumerate(answers, 1)
            ]
    return columns


def limesurvey(content, points):
    questions = []
    for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter="\t"):
        if row["class"] == "Q":
            questions.append(Question(row["type/scale"], shown(row["text"]), []))
        elif row["class"] == "SQ":
            questions[-1].options.append(shown(row["text"]))
    columns, typed = [("Response ID", 1)], iter(TYPED)
    for kind, text, options in questions:
        if not options:
            columns.append((text, next(typed)))
        for option, answer in zip(options, spread(len(options), points), strict=False):
            columns.append(
                (f"{text} [{option}]", ("Yes" if answer else "No") if kind == "M" else answer)
            )
    return columns


EXPORTS = {
    "google-forms": google_forms,
    "microsoft-forms": microsoft_forms,
    "moodle": moodle,
    "canvas": canvas,
    "qualtrics": qualtrics,
    "limesurvey": limesurvey,
}


def export(kind, content, points):
    """The header's rows, and then the student's."""
    return list(zip(*EXPORTS[kind](content, points), strict=True))
