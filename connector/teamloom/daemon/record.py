"""How each course's last run went, kept on this machine for the daemon and for ``status``."""

import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import TypeAdapter

from teamloom import files
from teamloom.config.schedule import Schedule
from teamloom.errors import TeamloomError
from teamloom.pipeline import Outcome, Status

# A run this late means that nothing is serving the schedule.
_OVERDUE_AFTER = timedelta(hours=1)


@dataclass(frozen=True)
class Record:
    """One course's file. Times carry their zone, except the survey's own."""

    format: int = 1
    served: datetime | None = None
    """Every slot up to this moment has had its run."""
    retry_at: datetime | None = None
    retries: int = 0
    finished: datetime | None = None
    status: str | None = None
    error: str | None = None
    newest_response: datetime | None = None

    def after(self, result: Outcome | TeamloomError, now: datetime) -> "Record":
        """The record with the result of one more run."""
        if isinstance(result, TeamloomError):
            return replace(self, finished=now, status=Status.FAILED.value, error=str(result))
        newest = result.cohort.newest_response
        return Record(
            served=self.served, finished=now, status=result.status.value, newest_response=newest
        )

    def next_run(self, schedule: Schedule, now: datetime) -> datetime | None:
        """When the course is next due, which is in the past if a run was missed."""
        slot = next(schedule.slots(self.served or now), None)
        return min(filter(None, (slot, self.retry_at)), default=None)

    def is_overdue(self, schedule: Schedule, now: datetime) -> bool:
        """Whether a run should have happened a good while ago."""
        due = self.next_run(schedule, now)
        return due is not None and now - due > _OVERDUE_AFTER


_ADAPTER = TypeAdapter(Record)


class Records:
    """The records of one config file's courses."""

    def __init__(self, config: Path) -> None:
        self.folder = files.home() / "runs" / _digest(os.fsencode(config.resolve()))

    def get(self, course: str) -> Record:
        """A course's record; a blank one if there is none or it is damaged."""
        path = self._path(course)
        with files.explained(path, "read"):
            try:
                return _ADAPTER.validate_json(path.read_bytes())
            except (FileNotFoundError, ValueError):
                return Record()

    def update(self, course: str, change: Callable[[Record], Record]) -> Record:
        """Change a course's record, one process at a time."""
        path = self._path(course)
        with (
            files.sole_writer(self.folder / "records.lock", str(path)),
            files.explained(path, "write"),
        ):
            record = change(self.get(course))
            files.replace(path, _ADAPTER.dump_json(record, indent=2), private=True)
        return record

    def _path(self, course: str) -> Path:
        return self.folder / f"{_digest(course.encode())}.json"


def _digest(name: bytes) -> str:
    return hashlib.sha256(name).hexdigest()[:16]
