"""The handouts as web pages that need no other file: one for each team, and one to print."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import resources
from itertools import count
from typing import TYPE_CHECKING

from teamloom.exports.common import ExportFiles, ExportJob
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.report.handout.contacts import contact_findings
from teamloom.report.handout.content import Handout, Handouts

if TYPE_CHECKING:
    from jinja2 import Template

NAME = "handouts"
_TO_PRINT, _OF_TEAM, _SUFFIX = "handouts.html", "handout-", ".html"
_LONGEST_NAME_BYTES = 80


def build(job: ExportJob) -> ExportFiles:
    """The files. Those of former teams are outdated, unless the admin has changed them."""
    handouts, course = job.handouts, job.course_name
    title = handouts.language.say("Teams: {course}", course=handouts.course)
    files = {_TO_PRINT: _sealed(_html(handouts, handouts.pages, title), course)}
    for name, page in zip(_file_names(handouts.pages), handouts.pages, strict=True):
        files[name] = _sealed(_html(handouts, [page], f"{page.team} – {page.course}"), course)
    former = [n for n in job.existing(_OF_TEAM) if n.endswith(_SUFFIX) and n not in files]
    outdated = [name for name in former if _is_untouched(job.previous(name) or b"", course)]
    kept = [Finding.of(Code.FORMER_HANDOUT, ending=n) for n in former if n not in outdated]
    return ExportFiles(files, [*contact_findings(job.teams), *kept], outdated)


def _html(handouts: Handouts, pages: Sequence[Handout], title: str) -> bytes:
    language, texts = handouts.language.code.replace("_", "-"), handouts.texts
    return _template().render(title=title, language=language, texts=texts, pages=pages).encode()


@cache
def _template() -> "Template":
    import jinja2  # slow to load, and every run imports the formats

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    source = resources.files(__package__).joinpath("handouts.html.jinja").read_text("utf-8")
    return environment.from_string(source)


def _file_names(pages: Sequence[Handout]) -> Iterator[str]:
    """The words of each name, numbered where they are the same but for case."""
    taken = set()
    for page in pages:
        words = "-".join(re.findall(r"\w+", unicodedata.normalize("NFKC", page.team)))
        stem = words.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore") or "team"
        options = (f"{stem}({number})" if number > 1 else stem for number in count(1))
        name = next(one for one in options if one.upper().casefold() not in taken)
        taken.add(name.upper().casefold())
        yield _OF_TEAM + name + _SUFFIX


def _sealed(html: bytes, course: str) -> bytes:
    """The page with a checksum as its last line, by which we know it again."""
    checksum = hashlib.sha256(course.encode() + html).hexdigest()[:16]
    return html + f"\n<!-- Teamloom {checksum} -->".encode()


def _is_untouched(content: bytes, course: str) -> bool:
    return content == _sealed(content.rpartition(b"\n")[0], course)
