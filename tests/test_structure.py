"""What is defined once must be complete."""

import re
import typing
from pathlib import Path

import pytest

import teamloom
from teamloom.cli.commands import Format
from teamloom.config.rules import Rules
from teamloom.config.services import Lms
from teamloom.config.tabs import Tabs
from teamloom.exports import FORMATS
from teamloom.lms.clients import CLIENTS
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.identity import Identity
from teamloom.planning import soft_rules
from teamloom.storage.tab_kinds import TabKind

PACKAGE = Path(teamloom.__file__).parent


def test_every_key_of_the_config_has_its_rule_client_or_tab():
    wishes = {"friends", "friends_weight", "avoid"}
    assert soft_rules.KINDS.keys() == Rules.model_fields.keys() - wishes
    assert tuple(CLIENTS) == typing.get_args(Lms.model_fields["kind"].annotation)
    assert Tabs().names().keys() <= set(TabKind)


def test_the_command_offers_every_export_format():
    assert list(Format) == list(FORMATS)


def test_every_kind_of_finding_is_made_somewhere():
    source = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    assert set(re.findall(r"\bCode\.([A-Z_]+)", source)) == set(Code.__members__)
    assert len(Code) == len(Code.__members__)


@pytest.mark.parametrize("package", ["model", "intake", "planning", "report"])
def test_the_pure_stages_read_no_clock(package):
    source = "".join(path.read_text("utf-8") for path in (PACKAGE / package).rglob("*.py"))
    assert re.findall(r"\.now\(|\.today\(|\.astimezone\(|import time\b", source) == []


def test_a_finding_drops_the_sentences_that_it_has_nothing_for_and_keeps_text_as_it_is():
    def sentence(likeliest):
        return Finding.of(Code.NOT_ON_ROSTER, likeliest=likeliest).what

    assert sentence(None) == "Matches nobody on the roster, so it is not counted."
    assert sentence(Identity(id="7", name="A. {B}")).endswith("entry is A. {B} (7).")
    with pytest.raises(TypeError, match="NOT_ON_ROSTER"):
        Finding.of(Code.NOT_ON_ROSTER)
