"""Undoing what Moodle does to an answer when it is downloaded."""

import html
import re

_ENTITY = re.compile(r"&(amp;)?(amp|lt|gt|quot|#\d{1,7});")
# Three spaces for a line feed, and three more for a carriage return.
_LINE_BREAK = re.compile(r"(?<=\S)(?: {3})+(?=\S)")


def as_answered(text: str) -> str:
    """A cell with its lines apart again, and without HTML, which may be escaped twice."""
    unescaped = _ENTITY.sub(lambda found: html.unescape(html.unescape(found[0])), text)
    return _LINE_BREAK.sub("\n", unescaped)
