"""One time limit for several jobs in a row."""

import math
import time
from collections.abc import Iterator

from slscc_core.common import checks


class TimeBudget:
    """The seconds that are left of a time limit; infinite when there is none."""

    def __init__(self, time_limit: float | None) -> None:
        unlimited = time_limit in (None, math.inf)
        self.remaining = math.inf if unlimited else checks.amount(time_limit, "time_limit")

    def spend(self, seconds: float) -> None:
        """Take a job's time off the budget."""
        self.remaining = max(0.0, self.remaining - seconds)

    def shares(self, jobs: int) -> Iterator[float]:
        """The seconds for each job as its turn comes: an equal share of what the earlier ones left."""
        for waiting in range(jobs, 0, -1):
            share, started = self.remaining / waiting, time.perf_counter()
            yield share
            # A job is never charged more than its share, as imports and compilation are off the clock.
            self.spend(min(share, time.perf_counter() - started))
