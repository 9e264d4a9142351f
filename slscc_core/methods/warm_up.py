"""What a new worker process does before its first job."""

import subprocess
import sys

# The pause leaves the cores to the first screen, which needs no compiled code.
_COMPILE = """
import time
time.sleep(5)
from slscc_core.methods import compact, lot_path
lot_path.warm_up()
compact.warm_up()
"""


def load_kernels() -> bool:
    """Load the solver's compiled code if it is cached, and say whether it was."""
    from slscc_core.methods import lot_path

    return lot_path.is_warm()


def load_or_compile_kernels() -> None:
    """Load the solver's compiled code, or let a child process compile it, so that no job waits."""
    if not load_kernels():
        subprocess.Popen([sys.executable, "-P", "-c", _COMPILE])
