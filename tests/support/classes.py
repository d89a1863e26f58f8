"""Synthetic classes, the files that hold them, and running the product on those files."""

import csv
import io
import json
import re
import subprocess
import sys
import zipfile
from collections import defaultdict
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from unittest import mock

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from teamloom import cli
from teamloom.actions.load import load
from teamloom.actions.run import run_course
from teamloom.actions.settings import opener_for
from teamloom.config.loading import Config
from teamloom.planning.settings import RunOptions
from teamloom.spreadsheets.xlsx.package import Package
from teamloom.spreadsheets.xlsx.workbook import Workbook

CODES = ["CO", "SH", "PL", "ME", "IMP", "TW", "RI", "CF"]
HEADER = ["Student ID", "Name", "Email", *CODES]
COMMAND = str(Path(sys.executable).with_name("teamloom"))


def scores(count, seed=0, profiles=8):
    random = np.random.default_rng(seed)
    return np.array(
        [random.multinomial(70, random.dirichlet([3] * profiles)) for _ in range(count)]
    )


def who(number):
    return [f"{number:05d}", f"Student {number:03d}", f"s{number:03d}@example.edu"]


def response(number):
    return [*who(number), *scores(1, seed=number)[0].tolist()]


def responses(count):
    return [HEADER, *(response(number) for number in range(1, count + 1))]


def write_xlsx(path, rows=None, **tabs):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (({"Responses": rows} if rows else {}) | tabs).items():
        fill(book.create_sheet(name), content)
    book.save(path)
    return Path(path)


def fill(sheet, rows):
    """Replace a tab's rows. Text is text, even if it starts with =."""
    for merged in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(merged.coord)
    sheet.delete_rows(1, sheet.max_row)
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, value)
            if isinstance(value, str):
                cell.data_type = "s"


def write_csv(path, rows, encoding="utf-8", **dialect):
    with Path(path).open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return Path(path)


@contextmanager
def editing(path="class.xlsx"):
    """Edit a workbook in another program, which saves it all anew."""
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def resave(path):
    """Have LibreOffice open a workbook, calculate it and save it anew."""
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", path]
    subprocess.run(command, check=True, capture_output=True, env={"PATH": "/usr/bin:/bin"})
    Path("saved", Path(path).name).replace(path)


def opened(path):
    """A workbook for reading only. It is loaded again only if the file has changed."""
    return _loaded(Path(path).read_bytes())


@lru_cache(maxsize=2)
def _loaded(content):
    # openpyxl would go through every tab in search of a stated size, which may be wrong anyway.
    with mock.patch.object(ReadOnlyWorksheet, "_get_size"):
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True)


def rows_of(path, tab):
    rows = [list(row) for row in opened(path)[tab].iter_rows(values_only=True)]
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    return [row + [None] * (width - len(row)) for row in rows]


def records_of(path, tab):
    header, *rows = rows_of(path, tab)
    return [dict(zip(header, row, strict=True)) for row in rows]


def text_of(path, tab):
    return "\n".join(" ".join(str(v) for v in row if v is not None) for row in rows_of(path, tab))


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, content):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            archive.writestr(name, data)


def sheet_parts(path):
    """The name of the part that holds each tab."""
    sheets = Workbook(Package(Path(path).read_bytes(), "")).sheets()
    return {tab: sheet.link.target for tab, sheet in sheets.items()}


def sheet_part(path, tab):
    return sheet_parts(path)[tab]


def replace_xml(path, part, *changes):
    """Make ``(pattern, replacement)`` changes that openpyxl cannot."""
    content = parts(path)
    for pattern, replacement in changes:
        content[part], count = re.subn(pattern.encode(), replacement.encode(), content[part])
        assert count, pattern
    write_parts(path, content)


def config(spreadsheet="class.xlsx", **settings):
    course = {"name": "IS101", "spreadsheet": str(spreadsheet), **settings}
    return Config.model_validate({"course": [course]})


def run(spreadsheet="class.xlsx", *, on="2027-02-01", options=None, **settings):
    """Run one course in this process, on a given day."""
    loaded = config(spreadsheet, schedule={"timezone": "UTC"}, **settings)
    now = datetime.fromisoformat(on).replace(hour=4, tzinfo=UTC)
    return run_course(
        loaded.course[0], opener_for(loaded.google), RunOptions(now, **(options or {}))
    )


def read(spreadsheet, **settings):
    loaded = config(spreadsheet, **settings)
    return load(loaded.course[0], opener_for(loaded.google)).cohort


def team_of(outcome):
    """Each student's team, by their number."""
    return {int(member.identity.id): member.team for member in outcome.plan.members}


def groups(teams):
    members = defaultdict(set)
    for student, team in teams.items():
        members[team].add(student)
    return dict(members)


def findings(source, topic):
    return [finding for finding in source.findings if finding.topic == topic]


def installed(*arguments, **options):
    """Run the installed command."""
    return subprocess.run(
        [COMMAND, *map(str, arguments)], capture_output=True, text=True, **options
    )


def teamloom(*arguments, check=False):
    """Run the command's entry point in this process, which saves the seconds that a start takes."""
    command, out, err = ["teamloom", *map(str, arguments)], io.StringIO(), io.StringIO()
    with (
        mock.patch.multiple(sys, argv=command, stdin=io.StringIO(), stdout=out, stderr=err),
        pytest.raises(SystemExit) as ended,
    ):
        cli.main()
    done = subprocess.CompletedProcess(command, ended.value.code, out.getvalue(), err.getvalue())
    assert not (check and done.returncode), done.stderr
    return done


def teamloom_json(*arguments):
    return json.loads(teamloom(*arguments, "--json", check=True).stdout)["courses"]


def write_config(text="", name="IS101", spreadsheet="class.xlsx", before=""):
    course = f'{before}\n[[course]]\nname = "{name}"\nspreadsheet = "{spreadsheet}"\n{text}\n'
    Path("teamloom.toml").write_text(course)
    return Path("teamloom.toml")
