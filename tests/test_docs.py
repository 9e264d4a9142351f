"""The manual's commands and examples run, and its links lead somewhere."""

import doctest
import inspect
import re
import shlex
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

import slscc_core
from slscc_core import solve
from slscc_core.cli import main
from slscc_core.reading.case_file import case_in, json_in
from slscc_core.storage.folders import ROOT, SAMPLES

PAGES = {path: path.read_text("utf-8") for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}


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


@pytest.mark.parametrize("example", blocks("python"), ids=lambda text: text.splitlines()[-1][:40])
def test_python_examples(example, checkout, capsys):
    exec(example, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("name", [name for name in slscc_core.__all__ if name != "InputError"])
def test_the_api_documents_every_argument_and_has_an_example(name, checkout):
    thing = getattr(slscc_core, name)
    for argument in inspect.signature(thing).parameters:
        assert re.search(rf"^\s+\**{argument}: ", thing.__doc__, re.M), argument
    test = doctest.DocTestParser().get_doctest(thing.__doc__, {name: thing}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert tried and not failed


def test_the_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "sales_to_plan.ipynb", as_version=4)
    NotebookClient(notebook, timeout=None, startup_timeout=600).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = [output.get("data", {}) for output in outputs]
    assert any("fresh demand paths" in data.get("text/html", "") for data in shown)
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) >= 2


def test_case_file_example():
    (example,) = blocks("json")
    assert solve(case_in(json_in(example))).covered == ["Base"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", PAGES[target].lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
