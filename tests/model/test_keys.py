import inspect

import pytest

from slscc_core import Case, InputError, solve
from slscc_core.methods import registry
from slscc_core.model.keys import KEYS, SETTINGS, TARGETS
from slscc_core.reading.values.heading_words import SETTING_WORDS


def test_the_table_is_what_a_case_takes():
    arguments = inspect.signature(Case).parameters
    assert arguments.keys() == {*KEYS, "probabilities"}
    assert {name: arguments[name].default for name in SETTINGS} == {
        k.name: None if k.name in TARGETS else k.default for k in SETTINGS.values()
    }
    assert Case([1]).in_use == ()


def test_every_setting_has_headings():
    assert SETTING_WORDS.keys() >= SETTINGS.keys()


@pytest.mark.parametrize("method", registry.METHODS)
def test_a_setting_that_no_method_knows_is_refused(method):
    suited = {"backlog": {"fill_rate": 0.9}, "reorder": {"policy": "reorder"}}
    case = Case([1, 2], **suited.get(method, {}))
    vars(case).update(shelf_life=3, in_use=(*case.in_use, "shelf_life"))
    with pytest.raises(InputError, match="does not model shelf_life"):
        solve(case, method)
    assert method == "auto" or "shelf_life" in registry.load(method).refusal(case)


def test_an_option_of_another_method_is_refused_by_name():
    with pytest.raises(InputError, match=r"'enumerate' has no option 'node_limit'.*'branch-and-bound'"):
        solve(Case([1, 2]), "enumerate", node_limit=5)
    with pytest.raises(InputError, match="Its options are: search, branching"):
        solve(Case([1, 2]), "branch-and-bound", serch="depth-first")
