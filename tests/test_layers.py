"""The packages are layered as docs/architecture.md lists them."""

import ast
import re
from collections import Counter

from slscc_core.storage.folders import ROOT

ROWS = re.findall(r"^\| (`slscc_.*?) \|", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.M)
RANK = {name.replace("/", "."): n for n, row in enumerate(ROWS) for name in re.findall("`(.*?)`", row)}
STAGES = ["raw", "cells", "values", "layout", "meaning"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted(ROOT.glob("slscc_*/*/**/*.py"))
}


def imports():
    """Also those inside functions, and those for type checking."""
    for module, tree in MODULES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{module} has a relative import"
                yield from ((module, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((module, alias.name) for alias in node.names)


def package(module):
    return ".".join(module.split(".")[:2])


def test_the_manual_names_every_package_and_no_module_lies_loose():
    assert {package(module) for module in MODULES} == RANK.keys()
    assert {path.name for path in ROOT.glob("slscc_*/*.py")} == {"__init__.py", "__main__.py"}


def test_no_import_runs_upwards():
    crossing = [(a, b) for a, b in imports() if b.startswith("slscc_") and package(a) != package(b)]
    assert crossing
    assert [(a, b) for a, b in crossing if RANK.get(package(b), len(ROWS)) >= RANK[package(a)]] == []


def test_no_stage_of_the_reader_imports_a_later_one():
    def stage(module):
        return next((n for n, name in enumerate(STAGES) if f"slscc_core.reading.{name}." in module), -1)

    assert [(a, b) for a, b in imports() if 0 <= stage(a) < stage(b)] == []


def test_streamlit_and_numba_each_have_one_home():
    assert all(a.startswith("slscc_ui") for a, b in imports() if b.startswith("streamlit"))
    assert {a for a, b in imports() if b.startswith("numba")} == {"slscc_core.methods.jit"}


def test_a_public_class_name_means_one_thing():
    classes = [node.name for tree in MODULES.values() for node in tree.body if isinstance(node, ast.ClassDef)]
    assert [name for name, count in Counter(classes).items() if count > 1 and name[0] != "_"] == []
