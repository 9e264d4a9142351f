"""The worker processes that all visitors share."""

import os
import threading
from functools import cache

from slscc_core.methods.warm_up import load_kernels
from slscc_core.runtime.pool import Pool

_creating = threading.Lock()


def shared_pool() -> Pool:
    """The server's one pool."""
    with _creating:
        return _pool()


@cache
def _pool() -> Pool:
    # More workers than cores, so that a few long solves do not hold up everyone's short ones.
    setting = os.environ.get("SLSCC_WORKERS", "")
    size = max(1, int(setting)) if setting.isdecimal() else min(16, max(6, os.cpu_count() or 1))
    return Pool(size, load_kernels)
