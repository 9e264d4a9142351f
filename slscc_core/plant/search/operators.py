"""The ways to look for a better plan. Each sizes its tries by how they went, and keeps a record of them."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from slscc_core.methods.base import Monitor
from slscc_core.plant.search.annealing import COMPILER, anneal
from slscc_core.plant.search.arrays import ItemPlan
from slscc_core.plant.search.neighbourhoods import Neighbourhoods, Shape
from slscc_core.plant.search.restricted import Neighbourhood, improve

MIP_SECONDS = 1.5  # of processor time, after which a neighbourhood's MIP is cut off
EASY_SECONDS = 0.4
FIRST_STEPS, MOST_STEPS = 300, 6_000  # of the annealing, for each item and period
FIRST_MARGIN, MOST_MARGIN = 0.02, 0.12  # of a lot's time, that the annealing leaves free
LONGEST_RUN = 6e6  # steps


@dataclass(frozen=True, eq=False)
class Proposal:
    """What one try found: other plans for some items."""

    plans: list[ItemPlan]
    is_easy: bool = True
    fits: bool = True


Task = Callable[[Callable[[], bool]], Proposal]  # runs in a thread, and is told how to ask whether to stop


class Operator:
    """One way to look for a better plan. Its gains and seconds fade, so they say how it has paid of late."""

    def __init__(self, neighbourhoods: Neighbourhoods) -> None:
        self.neighbourhoods = neighbourhoods
        self.gains, self.seconds, self.tries = 0.0, 0.0, 0.0

    @property
    def odds(self) -> float:
        """How often to try it: so that its share of the time follows its gains for each second."""
        seconds = self.seconds + EASY_SECONDS
        return (self.gains + 0.3) / seconds * (self.tries + 1) / seconds

    def task(self) -> Task | None:
        """The next try; None if there is nothing to try now."""
        raise NotImplementedError

    def learn(self, proposal: Proposal, is_better: bool, seconds: float) -> None:
        """Take in how a try went."""
        self.gains = 0.85 * self.gains + is_better
        self.seconds, self.tries = 0.85 * self.seconds + max(seconds, 0.1), 0.85 * self.tries + 1


class Annealing(Operator):
    """Anneals from the best plan or from the master's, in runs that grow longer when they fail."""

    def __init__(self, neighbourhoods: Neighbourhoods) -> None:
        super().__init__(neighbourhoods)
        self.results: deque[list[ItemPlan]] = deque(maxlen=3)
        self.runs, self.steps, self.margin = 0, float(FIRST_STEPS), FIRST_MARGIN

    def task(self) -> Task | None:
        """One run, and the best of its plans; None while its moves are being compiled."""
        best, master = self.neighbourhoods.best, self.neighbourhoods.master
        if not COMPILER.wait(Monitor(time_limit=0.01)):
            return None
        self.runs += 1
        plans, prices, seed = (
            master.heaviest() if self.runs % 3 == 1 else best.plans,
            master.prices,
            self.runs,
        )
        steps = min(self.steps * best.plan.production.size, LONGEST_RUN * self.steps / MOST_STEPS * 2)
        margin = self.margin
        others = [envelope for known in master.envelopes for envelope in known.values()]

        def run(should_stop: Callable[[], bool]) -> Proposal:
            found = anneal(best.arrays, plans, others, prices, steps, margin, seed, should_stop)
            rival = best.rival(found, should_stop)
            return Proposal(rival.plans, fits=rival.plan.fits)

        return run

    def learn(self, proposal: Proposal, is_better: bool, seconds: float) -> None:
        """Keep the run's plan for recombining, and leave more room next time if it did not fit."""
        super().learn(proposal, is_better, seconds)
        self.results.append(proposal.plans)
        self.margin = self.margin * 0.7 if proposal.fits else min(2 * self.margin + 0.01, MOST_MARGIN)
        self.steps = min(self.steps * (1.2 if is_better else 1.5), MOST_STEPS)


class Recombination(Operator):
    """A MIP on the lots of the best plan and of the last runs of the annealing."""

    def __init__(self, annealing: Annealing) -> None:
        super().__init__(annealing.neighbourhoods)
        self.annealing = annealing
        self._last: list[ItemPlan] | None = None

    def task(self) -> Task | None:
        """The MIP, once for each run of the annealing."""
        rivals = list(self.annealing.results)
        if not rivals or rivals[-1] is self._last:
            return None
        self._last = rivals[-1]
        return _mip(self, self.neighbourhoods.between(rivals))


class FixAndOptimise(Operator):
    """A MIP on a neighbourhood of one shape, which grows while its MIPs are easy and shrinks if not."""

    def __init__(self, neighbourhoods: Neighbourhoods, shape: Shape) -> None:
        super().__init__(neighbourhoods)
        self.shape, self.size = shape, 100.0

    def task(self) -> Task | None:
        """The MIP of a neighbourhood drawn at random."""
        return _mip(self, self.neighbourhoods.draw(self.shape, self.size))

    def learn(self, proposal: Proposal, is_better: bool, seconds: float) -> None:
        """Resize the neighbourhood."""
        super().learn(proposal, is_better, seconds)
        is_easy = proposal.is_easy and seconds < EASY_SECONDS
        self.size = min(max(self.size * (1.0 if is_better else 1.25 if is_easy else 0.8), 20.0), 1e4)


def _mip(operator: Operator, near: Neighbourhood | None) -> Task | None:
    def run(should_stop: Callable[[], bool]) -> Proposal:
        assert near is not None
        end = time.thread_time() + MIP_SECONDS
        return Proposal(
            *improve(operator.neighbourhoods.arrays, near, lambda: should_stop() or time.thread_time() > end)
        )

    return None if near is None else run
