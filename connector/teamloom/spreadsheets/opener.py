"""Opening a spreadsheet by its location."""

from pathlib import Path

from teamloom.config.services import Google
from teamloom.spreadsheets.local import LocalFile
from teamloom.spreadsheets.tabs import Spreadsheet


class Opener:
    """Opens the spreadsheets of one config."""

    def __init__(self, google: Google) -> None:
        self._google = google

    def open(
        self,
        location: str,
        *,
        encoding: str | None = None,
        create: bool = False,
        writing: bool = False,
    ) -> Spreadsheet:
        """Return a handle. Nothing is read yet."""
        return LocalFile(Path(location), encoding=encoding, create=create, writing=writing)
