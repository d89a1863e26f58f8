"""A file to import into a Canvas group set."""

from teamloom.exports.common import ExportFiles, ExportJob, Identified, as_csv
from teamloom.support.cells import squashed
from teamloom.support.errors import InputError

NAME = "canvas"
_OWN_ID = "canvas_user_id"
_OWN_ID_HEADERS = {"lmsid", "canvasid", "canvasuserid"}
# Beside one of these, a column headed ID is Canvas's own number.
_CANVAS_HEADERS = {"sisuserid", "sisloginid", "sisid"}


def build(job: ExportJob) -> ExportFiles:
    """One row per student."""
    members, findings, column = _identify(job)
    header = [job.settings.canvas_column or _header_for(column, job), "group_name"]
    rows = [header, *([member.identifier, member.team] for member in members)]
    return ExportFiles({"canvas.csv": as_csv(rows)}, findings)


def _identify(job: ExportJob) -> Identified:
    told = job.settings.canvas_column
    if job.settings.identifier or told == "login_id":
        return job.by_username()
    # An ID that a student typed may not be the one that Canvas knows, but its own always is.
    has_sis_ids = any(use.meaning == "id" and use.sample for use in job.roster_columns)
    if job.own_id_column and (told == _OWN_ID or not (told or has_sis_ids)):
        return job.by(job.own_id_column)
    if told == _OWN_ID and not _holds_own_ids("id", job):
        raise InputError("Name the column that holds Canvas's own ids in export.identifier.")
    return job.by("id")


def _header_for(column: str, job: ExportJob) -> str:
    if column in ("login", "email"):
        return "login_id"
    return _OWN_ID if _holds_own_ids(column, job) else "user_id"


def _holds_own_ids(column: str, job: ExportJob) -> bool:
    title = column.removeprefix("roster:")
    if column == "id":
        uses = (*job.roster_columns, *job.response_columns)
        title = next((use.header for use in uses if use.meaning == "id" and use.sample), "")
    headers = {squashed(use.header) for use in (*job.roster_columns, *job.response_columns)}
    is_canvas_export = not headers.isdisjoint(_CANVAS_HEADERS)
    return squashed(title) in _OWN_ID_HEADERS or (squashed(title) == "id" and is_canvas_export)
