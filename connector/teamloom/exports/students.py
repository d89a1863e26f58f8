"""A workbook that is safe to hand out."""

from teamloom.exports.common import ExportFiles, ExportJob
from teamloom.report.handout.contacts import contact_findings
from teamloom.report.students_copy.update import StudentsCopy
from teamloom.spreadsheets import workbooks
from teamloom.spreadsheets.xlsx.splice import splice
from teamloom.support.errors import InputError

NAME = "students"
_FILE = "students.xlsx"


def build(job: ExportJob) -> ExportFiles:
    """The students' copy as a new file. Raises InputError rather than replace someone's work."""
    previous = job.previous(_FILE)
    tables = workbooks.parse(previous, _FILE) if previous else []
    if StudentsCopy(job.handouts, job.register, tables).has_their_cells:
        raise InputError(
            f"The {_FILE} of {job.course_name} in that folder holds more than Teamloom wrote. "
            "Choose another --output."
        )
    update = StudentsCopy(job.handouts, job.register, ()).update()
    return ExportFiles({_FILE: splice(None, update, _FILE)}, list(contact_findings(job.teams)))
