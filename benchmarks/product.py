"""The whole product: files, rules and nights."""

import contextlib
import io
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks.timing import Rows, apart, megabytes, warm_up
from teamloom import cli
from teamloom.config.loading import load
from teamloom.daemon.nights import Nights, utc_now
from teamloom.intake import questionnaire
from teamloom.planning import sections
from teamloom.starter import demo_class, new_files
from teamloom.storage.run_records import RunRecords
from teamloom_solver import Result
from tests.support import classes
from tests.support.server import Call
from tests.support.sheets import Sheets
from tests.support.sheets_book import Book

KEY = questionnaire.built_in("teamloom")
COURSES, CLASS_SIZE = 50, 150


def large_files() -> Rows:
    """Item-level responses in a workbook, read, scored and written, with the search left out."""
    yield "Responses", "Time", "Peak memory"
    with scratch():
        results = []
        for count in (5_000, 50_000):
            _write_class(Path(f"{count}.xlsx"), _item_rows(count))
            results.append(apart(_run_without_search, f"{count}.xlsx"))
    (small, small_memory), (large, large_memory) = results
    yield "5,000", f"{small:.1f} s", f"{small_memory} MB"
    yield "50,000", f"{large:.1f} s ({large / small:.1f} times)", f"{large_memory} MB"


def typical_rules() -> Rows:
    """The installed command on 300 students with every kind of rule."""
    random = np.random.default_rng(0)
    slots = [
        f"{day} {half}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for half in ("am", "pm")
    ]
    rows = [[*classes.HEADER, "Programme", "Gender", "Grade", "Old team", "Free"]]
    for n in range(300):
        free = ", ".join(slot for slot in slots if random.random() < 0.65)
        traits = (
            f"P{random.integers(4)}",
            "FM"[random.random() > 0.3],
            random.normal(14, 2),
            n // 5,
            free,
        )
        rows.append([*classes.response(n), *traits])
    rules = [[("together", "apart")[n % 2], f"{n:05d}", f"{n + 100:05d}"] for n in range(16)]
    settings = """[course.rules]
spread = "Programme"
never_alone = "Gender"
earlier_teams = "Old team"
balance = { Grade = 1.0 }
free_slots = { column = "Free", at_least = 2 }"""
    yield "Seed", "Time", "Dominated teams", "Rules not met"
    for seed in range(3):
        with scratch():
            classes.write_xlsx(
                "class.xlsx", rows, **{"Team rules": [["Rule", "Student", "Student"], *rules]}
            )
            began = time.perf_counter()
            done = classes.installed(
                "run", classes.write_config(settings), "--seed", seed, "--json"
            )
            seconds = time.perf_counter() - began
        (course,) = json.loads(done.stdout)["courses"]
        dominated, unmet = (
            course["balance"]["dominated_teams"],
            sum("not met" in w for w in course["warnings"]),
        )
        yield seed, f"{seconds:.1f} s", dominated, unmet


def a_night() -> Rows:
    """The installed daemon on 50 courses of 150 item-level responses."""
    yield "Back end", "Night", "Time", "Requests in the busiest minute"
    with scratch():
        for number in range(COURSES):
            _write_class(Path(f"{number}.xlsx"), _item_rows(CLASS_SIZE, number))
        for night in ("all new", "nothing changed"):
            seconds = _serve([f"{number}.xlsx" for number in range(COURSES)])
            yield "Workbooks", night, f"{seconds:.1f} s", ""
    with (
        scratch(),
        Sheets(time.monotonic) as server,
        mock.patch.dict(os.environ, TEAMLOOM_SHEETS_URL=server.url),
    ):
        server.books = {f"{number:040d}": Book() for number in range(COURSES)}
        for night, count in (("all new", CLASS_SIZE), ("a newcomer in each", CLASS_SIZE + 1)):
            for number, book in enumerate(server.books.values()):
                book.put("Responses", [[str(a), *rest] for a, *rest in _item_rows(count, number)])
            server.calls, server.counted = [], {"GET": [], "POST": []}
            seconds = _serve(list(server.books), count, "announce = 2020-01-01")
            reads, writes = server.sent("GET"), server.sent("POST")
            yield (
                "Sheets stand-in",
                f"{night}: {len(reads)} reads, {len(writes)} writes",
                f"{seconds:.1f} s",
                f"{_busiest_minute(reads)} reads, {_busiest_minute(writes)} writes",
            )


def _busiest_minute(calls: list[Call]) -> int:
    return max(sum(first.time <= one.time < first.time + 60 for one in calls) for first in calls)


def an_idle_round() -> Rows:
    """A running daemon's round of a department's 50 workbooks, of which none has changed."""
    with scratch():
        names = [f"{number}.xlsx" for number in range(COURSES)]
        for number, name in enumerate(names):
            _write_class(Path(name), _item_rows(CLASS_SIZE, number))
        rows = [[f"C{number}", name] for number, name in enumerate(names)]
        classes.write_xlsx("department.xlsx", Courses=[["Course", "Spreadsheet"], *rows])
        config = Path("teamloom.toml")
        config.write_text(
            '[schedule]\ncron = "*/10 * * * *"\ntimezone = "UTC"\n'
            '[department]\nspreadsheet = "department.xlsx"'
        )
        now = utc_now().replace(hour=12)
        nights = Nights(load(config), RunRecords(config), lambda: now)

        def one_round(after: timedelta) -> tuple[float, float]:
            nonlocal now
            now += after
            began, cpu_began = time.perf_counter(), time.process_time()
            assert not nights.is_idle()
            assert not any(map(nights.serve, nights.courses))
            return time.perf_counter() - began, time.process_time() - cpu_began

        with mock.patch.object(sections, "solve", _in_order):  # no round that is timed searches
            one_round(timedelta())
        written = Path("department.xlsx").read_bytes()
        idle = [one_round(timedelta(minutes=10)) for _ in range(9)]
        assert Path("department.xlsx").read_bytes() == written
        first = one_round(timedelta(days=1))
    yield "Round", "Time", "CPU time"
    yield "The first of a day", *(f"{seconds:.2f} s" for seconds in first)
    medians = map(statistics.median, zip(*idle, strict=True))
    yield "A later one, median of 9", *(f"{seconds:.2f} s" for seconds in medians)
    yield "The slowest of those", *(f"{seconds:.2f} s" for seconds in max(idle))


def memory_over_runs() -> Rows:
    """One daemon process serving 200 nights, each with a changed response."""
    with scratch():
        readings = apart(_serve_nights)
    yield "After run", *readings
    yield "Memory", *(f"{reading} MB" for reading in readings.values())


@contextlib.contextmanager
def scratch() -> Iterator[None]:
    """Work in an empty folder, with the solver loaded."""
    warm_up()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.dict(os.environ, TEAMLOOM_HOME=folder),
    ):
        yield


def _item_rows(count: int, seed: int = 0) -> list[list[object]]:
    random, opening = np.random.default_rng(seed), datetime(2026, 9, 1)
    header = ["Timestamp", *classes.HEADER[:3], *new_files.item_headers(KEY)]
    return [
        header,
        *(
            [opening + timedelta(minutes=n), *classes.who(n), *demo_class.answers(KEY, random)]
            for n in range(count)
        ),
    ]


def _write_class(path: Path, rows: list[list[object]]) -> None:
    path.write_bytes(new_files.workbook({"Responses": (rows[0], rows[1:])}))


def _in_order(_, sizes, **__):
    return Result(np.repeat(np.arange(len(sizes)), sizes))


def _run_without_search(file: str) -> tuple[float, int]:
    warm_up()
    command = mock.patch.object(sys, "argv", ["teamloom", "run", file])
    no_search, quiet = (
        mock.patch.object(sections, "solve", _in_order),
        contextlib.redirect_stdout(io.StringIO()),
    )
    with command, no_search, quiet, contextlib.suppress(SystemExit):
        began = time.perf_counter()
        cli.main()
    assert Path("teamloom-backups").exists()
    return time.perf_counter() - began, megabytes()


def _serve(locations: list[str], students: int = CLASS_SIZE, settings: str = "") -> float:
    courses = (
        f'[[course]]\nname = "C{n}"\nspreadsheet = "{one}"\n{settings}\n'
        for n, one in enumerate(locations)
    )
    Path("teamloom.toml").write_text("".join(courses))
    fresh_record = os.environ | {"TEAMLOOM_HOME": tempfile.mkdtemp(dir=".")}
    began = time.perf_counter()
    done = classes.installed("daemon", "teamloom.toml", "--once", env=fresh_record, check=True)
    assert done.stderr.count(f"{students} students") == len(locations)
    return time.perf_counter() - began


def _serve_nights() -> dict[int, int]:
    now, readings = utc_now(), {}
    rows, config = (
        _item_rows(CLASS_SIZE + 200),
        classes.write_config("announce = 2020-01-01", spreadsheet="class.csv"),
    )
    nights = Nights(load(config), RunRecords(config), lambda: now)
    for night in range(1, 201):
        classes.write_csv("class.csv", [rows[0], *rows[night : night + CLASS_SIZE]])
        nights.serve(nights.config.course[0])
        assert RunRecords(config).get("IS101").status == "written"
        now += timedelta(days=1)
        if night in (10, 50, 100, 150, 200):
            readings[night] = megabytes("VmRSS")
    return readings
