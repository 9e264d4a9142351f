"""One time limit for several jobs in a row."""

import math
import time
from collections.abc import Iterator

from slscc_core import checks


def time_shares(time_limit: float | None, jobs: int) -> Iterator[float | None]:
    """The seconds for each job as its turn comes: an equal share of what the earlier ones left."""
    if time_limit is None or time_limit == math.inf:
        yield from [None] * jobs
        return
    left = checks.amount(time_limit, "time_limit")
    for waiting in range(jobs, 0, -1):
        share, started = left / waiting, time.perf_counter()
        yield share
        # A job is never charged more than its share, as imports and compilation are off the clock.
        left -= min(share, time.perf_counter() - started)
