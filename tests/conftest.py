"""What every test gets: its own folders, no network but loopback, and a short search."""

import gc
import os
from pathlib import Path

import hypothesis
import numba
import pytest

from teamloom.report import analysis
from teamloom.spreadsheets.google import client
from teamloom.support import waiting
from teamloom_solver import bound, budget, rounds
from tests.support import backends
from tests.support.guard import sitecustomize as guard
from tests.support.sheets import Sheets

hypothesis.settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("quick")


def pytest_configure(config):
    config.addinivalue_line("markers", "full_search: use the solver's real budget")
    config.addinivalue_line("markers", "full_save: each edit in Excel saves the whole file anew")
    config.addinivalue_line("markers", "posix: needs signals, a pty, links or file modes")


def pytest_collection_finish():
    """Spare the garbage collector from going over all that has been imported, again and again."""
    gc.freeze()
    gc.set_threshold(100_000)


def pytest_runtest_setup(item):
    if "posix" in item.keywords and os.name != "posix":
        pytest.skip("needs a POSIX system")


@pytest.fixture(autouse=True)
def isolated(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.upper().startswith(("TEAMLOOM_", "GOOGLE_")) or name.upper().endswith("_PROXY"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("TEAMLOOM_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("NO_GCE_CHECK", "true")
    # Without bytecode, each command that a test starts would compile the product again.
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    # Commands that tests start load the guard as their sitecustomize.
    monkeypatch.setenv("PYTHONPATH", str(Path(guard.__file__).parent))


@pytest.fixture(autouse=True)
def short_search(request, monkeypatch):
    """Most tests are not about the last percent of balance."""
    if "full_search" not in request.keywords:
        monkeypatch.setattr(budget, "_SECONDS", tuple(min(s, 0.02) for s in budget._SECONDS))
        monkeypatch.setattr(bound, "MOST_STUDENTS", 12)
        monkeypatch.setattr(analysis, "_MOST_DRAWS", 5)


@pytest.fixture(autouse=True)
def single_walk(short_search, request, monkeypatch):
    """Outside the solver's own tests, one of a short search's four walks will do, on one thread."""
    if "full_search" not in request.keywords and request.path.parent.name != "solver":
        monkeypatch.setattr(budget, "_SECONDS", tuple(s / 4 for s in budget._SECONDS))
        # Classes from this size on get half of the walks.
        monkeypatch.setattr(rounds, "FEWER_WALKS_FROM", 0)
        monkeypatch.setattr(rounds, "WALKS", 2)
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 1)


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(waiting, "FIRST_WAIT_SECONDS", 0.001)
    monkeypatch.setattr(client, "read_pacer", waiting.Pacer(60, 0))
    monkeypatch.setattr(client, "write_pacer", waiting.Pacer(60, 0))
    monkeypatch.setattr(waiting.stop, "requested", False)


@pytest.fixture
def sheets(isolated, monkeypatch):
    with Sheets() as server:
        monkeypatch.setenv("TEAMLOOM_SHEETS_URL", server.url)
        yield server


@pytest.fixture
def excel(request):
    return backends.Excel(saves_all="full_save" in request.keywords)


@pytest.fixture
def google(sheets):
    return backends.Google(sheets)


@pytest.fixture(params=["excel", "google"])
def book(request):
    """Each back end in turn."""
    return request.getfixturevalue(request.param)
