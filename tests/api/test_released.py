"""Scripts that were written against a release still find its flags, arguments and attributes."""

import inspect
import json
import re

import pytest

import slscc_core
from slscc_core import Case, solve
from slscc_core.cli import main
from slscc_core.storage.folders import ROOT

RELEASED = json.loads((ROOT / "tests/stored/interface_1.json").read_text())


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    offered = re.findall(r"^  (?:-h, )?(--[\w-]+)", capsys.readouterr().out, re.M)
    assert set(RELEASED["flags"][command].split()) <= set(offered)


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_arguments(name):
    released, now = (
        RELEASED["arguments"][name].split(),
        inspect.signature(getattr(slscc_core, name)).parameters,
    )
    assert set(released) <= set(now)
    by_position = [key for key in now if now[key].kind is inspect.Parameter.POSITIONAL_OR_KEYWORD]
    assert by_position == released[: len(by_position)]


def test_attributes():
    case = Case([10], holding_cost=1)
    for thing in (case, solve(case)):
        assert set(RELEASED["attributes"][type(thing).__name__].split()) <= set(dir(thing))
