"""Functions for workers to run."""

import os
import subprocess
import sys
import time

from slscc_core.common.errors import InputError


def double(value, watch):
    print("noise on standard output")
    watch.report(value)
    return os.getpid(), 2 * value


def until_cancelled(watch):
    watch.report(os.getpid())
    while not watch.cancelled():
        time.sleep(0.01)
    return "best so far"


def deaf(watch):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
    watch.report([os.getpid(), child.pid])
    time.sleep(120)


def fail(expected, watch):
    raise InputError("row 3") if expected else KeyError("bug")
