"""Plain text, to print or to copy into a survey tool that has no format here."""

import textwrap
from collections.abc import Iterator

from teamloom.forms.form import Form, Format, Style

_WIDTH = 78
_BOXES = {Style.POINTS: "  [    ]  ", Style.PICK: "  [ ]  "}


def _build(form: Form) -> bytes:
    return ("\n\n".join(_blocks(form)) + "\n").encode()


def _blocks(form: Form) -> Iterator[str]:
    yield from map(_wrapped, (form.title, *form.instructions))
    for question in form.identity:
        label = form.language.say("{question}:", question=question)
        yield f"{label} ".ljust(_WIDTH, "_")
    is_pick = form.style is Style.PICK
    for section in form.sections:
        statements = (
            _wrapped(one.option if is_pick else one.question, _BOXES[form.style])
            for one in section.statements
        )
        yield "\n".join([_wrapped(section.title), _wrapped(section.task), *statements])


def _wrapped(text: str, box: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=box, subsequent_indent=" " * len(box))


def _steps(form: Form) -> list[str]:
    cell = "a 1 for each tick" if form.style is Style.PICK else "its points"
    return [
        "Print it in a fixed-width font.",
        "Type the answers into a spreadsheet, a row for each student. Give each statement a "
        f"column, headed as in {form.sections[0].statements[0].label}, with {cell}.",
    ]


FORMAT = Format("paper", "questionnaire.txt", _build, _steps)
