"""The manual's commands and examples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

from slscc_core import Case, solve
from slscc_core.cli import main
from slscc_core.reading.case_file import case_from_text
from slscc_core.storage.folders import ROOT, SAMPLES

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(f"```{language}\n(.*?)```", text, re.S)]


# The browser and cluster tests run the commands that need a server.
COMMANDS = [
    line
    for block in blocks("sh")
    for line in block.splitlines()
    if line.startswith("slscc ") and not re.search("^slscc app|--scheduler", line)
]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
def test_commands(command, checkout, capsys):
    assert main(shlex.split(command, comments=True)[1:]) == 0
    assert capsys.readouterr().out


def test_python_example(checkout):
    (example,) = blocks("python")
    names = {}
    exec(example, names)
    assert isinstance(names["safer"], Case)


def test_case_file_example():
    (example,) = blocks("json")
    assert solve(case_from_text(example)).covered == ["Base"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", PAGES[target].lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
