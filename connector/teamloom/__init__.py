"""Balanced student teams from a spreadsheet of questionnaire answers.

The public surface is the ``teamloom`` command, its config file and its JSON output.
Every submodule is internal. For a library, see ``teamloom_solver``.
"""

from importlib.metadata import version

__version__ = version("teamloom")

__all__ = ["__version__"]
