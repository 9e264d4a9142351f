"""Choose the scenarios to cover by hand, and see how far the plan is from the optimum."""

from dataclasses import dataclass

import numpy as np

from slscc_core.common.arrays import Mask
from slscc_core.common.words import listed, percent, quantity
from slscc_core.methods.base import GAP_TOLERANCE
from slscc_core.methods.solving import solve
from slscc_core.methods.wagner_whitin import plan_for
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.result import Result, Status
from slscc_core.runtime.progress import UNWATCHED, Watch

FEW_SCENARIOS = 13  # enumeration answers these at once, with nothing to compile
MOST_TICKS = 60


@dataclass(frozen=True, eq=False)
class Attempt:
    """The plan for a set of scenarios chosen by hand: whether it is allowed, and how far from the optimum."""

    plan: Evaluation
    probability: float  # of the scenarios ticked
    allowed: bool  # whether that reaches the service level
    excess: float  # over the optimum; below zero only when not allowed
    optimal: bool
    verdict: str


def obstacle(case: Case) -> str | None:
    """Why the scenarios of a case cannot be chosen by hand."""
    if case.rules:
        return "The sandbox plans without plant rules."
    if len(case.scenarios) > MOST_TICKS:
        return f"Your case has too many scenarios to tick by hand: the sandbox takes {MOST_TICKS}."
    return None


def optimum(case: Case, watch: Watch = UNWATCHED) -> Result:
    """The result that attempts are held against: a solve to gap 0, for at most a minute."""
    return solve(case, "enumerate" if len(case.weights) <= FEW_SCENARIOS else "auto", 0, 60, watch=watch)


def attempt(case: Case, covered: Mask, best: Result) -> Attempt:
    """The S-subproblem for a set of at least one scenario, beside the optimum."""
    assert best.cost is not None
    plan, probability = plan_for(case, covered), float(case.weights[covered].sum())
    room = case.risk_budget - float(case.weights[~covered].sum())
    excess = plan.cost - best.cost
    optimal = room >= 0 and excess <= GAP_TOLERANCE * best.cost
    goal = "the optimum" if best.status is Status.OPTIMAL else "the best plan found"
    if room < 0:
        verdict = (
            f"These scenarios add up to {percent(probability)}, short of the service level of "
            f"{percent(case.service_level)}. Cover more."
        )
    elif optimal:
        verdict = f"This is {goal}."
    else:
        spare = [case.scenarios.names[j] for j in np.flatnonzero(covered & (case.weights <= room))]
        hint = f"There is still room to give up any one of {listed(spare)}." if len(spare) > 1 else ""
        hint = hint or (f"There is still room to give up {spare[0]}." if spare else "Try a swap.")
        verdict = f"This reaches the service level, but costs {quantity(excess)} more than {goal}. {hint}"
    return Attempt(plan, probability, room >= 0, 0.0 if optimal else excess, optimal, verdict)
