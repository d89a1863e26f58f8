"""Opening a spreadsheet by its location."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from teamloom.config.services import Google
from teamloom.errors import InputError
from teamloom.spreadsheets import locations
from teamloom.spreadsheets.local import LocalFile
from teamloom.spreadsheets.tabs import Spreadsheet

if TYPE_CHECKING:
    from teamloom.spreadsheets.google.client import Client


class Opener:
    """Opens the spreadsheets of one config. Google's libraries load only if they are needed."""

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
        if not locations.is_google(location):
            return LocalFile(Path(location), encoding=encoding, create=create, writing=writing)
        key = locations.google_key(location)
        if key is None:
            raise InputError(
                f"{location} is not the address of a Google Sheet. Open the sheet itself, not the "
                "form or a published copy, and copy the address with /spreadsheets/d/ in it."
            )
        from teamloom.spreadsheets.google.sheet import GoogleSheet

        return GoogleSheet(location, key, self._client)

    @cached_property
    def _client(self) -> "Client":
        from teamloom.spreadsheets.google.client import Client

        return Client(self._google)
