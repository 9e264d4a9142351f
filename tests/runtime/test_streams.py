import errno
import io
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from slscc_core.cli import main
from slscc_core.cli.interrupt import cancel_on_interrupt
from slscc_core.runtime.progress import Notice, Step
from slscc_core.runtime.streams import forgiving_streams


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps({"format": 1, "name": "Ławka", "firm_demand": [5], "periods": ["Paź"]}))
    return str(path)


class Failing(io.StringIO):
    def __init__(self, code):
        super().__init__()
        self.code = code

    def write(self, _):
        raise OSError(self.code, os.strerror(self.code))


def redirected(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    return lambda: (sys.stdout.flush(), sys.stdout.buffer.getvalue().decode(encoding))[1]


@pytest.mark.parametrize(
    ("encoding", "shown"), [("cp1252", r"Pa\u017a"), ("ascii", r"Pa\u017a"), ("cp1250", "Paź")]
)
def test_a_code_page_stops_neither_the_report_nor_the_file(case, tmp_path, monkeypatch, encoding, shown):
    printed = redirected(monkeypatch, encoding)
    assert main(["solve", case, "--out", str(tmp_path / "plan.csv")]) == 0
    assert shown in printed()
    assert "Paź" in (tmp_path / "plan.csv").read_text("utf-8")


def test_signs_get_their_plain_form(monkeypatch):
    printed = redirected(monkeypatch, "ascii")
    with forgiving_streams():
        print("−5 × Ł \udcff", end="")
    assert printed() == r"-5 x \u0141 \udcff"


@pytest.mark.parametrize(("platform", "code"), [("linux", errno.EPIPE), ("win32", errno.EINVAL)])
def test_a_closed_pipe_is_no_failure(case, tmp_path, monkeypatch, platform, code):
    system = SimpleNamespace(platform=platform, stdout=Failing(code), stderr=Failing(code))
    monkeypatch.setattr("slscc_core.runtime.streams.sys", system)
    assert main(["solve", case, "--out", str(tmp_path / "plan.csv")]) == 0
    assert (tmp_path / "plan.csv").exists()


def test_a_real_closed_pipe_ends_quietly(case):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "slscc_core", "solve", case]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env=buffered)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_output_to_a_full_disk_is_a_failure(case, capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Failing(errno.ENOSPC))
        assert main(["solve", case]) == 1
    assert "cannot write the output: No space left" in capsys.readouterr().err


def test_a_notice_is_said_once_even_from_a_solve_inside_a_job(capsys):
    with cancel_on_interrupt() as watch:
        for event in (Notice("Compiling"), Step(1, 2), Notice("Compiling")):
            watch.quiet().report(event)
    assert capsys.readouterr().err == "slscc: Compiling\n"
