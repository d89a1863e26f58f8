"""The teams as files to import into an LMS, or to hand out. Each format is one module.

A format takes an ``ExportJob`` and gives ``ExportFiles``, or raises InputError if no student can
be identified. docs/lms.md says which headers are unverified.
"""

from collections.abc import Callable

from teamloom.exports import blackboard, brightspace, canvas, handouts, mail_merge, moodle, students
from teamloom.exports.common import ExportFiles, ExportJob
from teamloom.support.errors import InputError
from teamloom.support.wording import did_you_mean

_MODULES = (canvas, moodle, blackboard, brightspace, students, handouts, mail_merge)

FORMATS: dict[str, Callable[[ExportJob], ExportFiles]] = {one.NAME: one.build for one in _MODULES}


def build(name: str, job: ExportJob) -> ExportFiles:
    """The files of one format."""
    known = {header for module in _MODULES for header in getattr(module, "HEADERS", ())}
    if unknown := [header for header in job.settings.headers if header not in known]:
        suggestion = did_you_mean(unknown[0], known)
        raise InputError(f"export.headers: no file has the header {unknown[0]}.{suggestion}")
    return FORMATS[name](job)
