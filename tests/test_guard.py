"""The guard is checked by calling it, so that no test ever tries a real outside address."""

import subprocess
import sys

import pytest

from tests.support.guard.sitecustomize import refuse_outside


@pytest.mark.parametrize(
    ("event", "arguments"),
    [("socket.connect", (None, ("192.0.2.1", 80))), ("socket.getaddrinfo", ("outside.invalid",))],
)
def test_anything_but_loopback_is_refused(event, arguments):
    with pytest.raises(RuntimeError, match="only use loopback"):
        refuse_outside(event, arguments)


def test_commands_started_by_tests_are_guarded_too():
    code = "import sys; print(sys.modules['sitecustomize'].refuse_outside.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "refuse_outside\n"
