"""Starting and killing a process together with its children, on every system."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

_NEW_PROCESS_GROUP = 0x200  # `subprocess` has a name for it only on Windows


def child_environment() -> dict[str, str]:
    """This process's environment, with which a child Python finds this very copy of SLSCC."""
    paths = filter(None, [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH")])
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}


def own_group() -> dict[str, Any]:
    """The `Popen` arguments that give a process a group of its own, out of reach of the terminal's Ctrl-C."""
    return {"creationflags": _NEW_PROCESS_GROUP} if sys.platform == "win32" else {"start_new_session": True}


def kill_with_children(pid: int) -> None:
    """Kill a process that was started with `own_group`, and whatever it has started."""
    if sys.platform == "win32":
        _kill_tree(pid)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def _kill_tree(pid: int) -> None:
    """Windows cannot kill a group. The root goes last, as it may be the caller."""
    import psutil

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (*root.children(recursive=True), root):
            with suppress(psutil.Error):
                process.kill()
