"""What a planner should know about a plan beyond its figures."""

from slscc_core.assumption import speculative_periods
from slscc_core.case import Case
from slscc_core.evaluate import Evaluation
from slscc_core.words import listed


def notes_on(case: Case, plan: Evaluation) -> tuple[str, ...]:
    return tuple(filter(None, [_speculation(case)]))


def _speculation(case: Case) -> str | None:
    periods = [case.periods[t] for t in speculative_periods(case)]
    if not periods:
        return None
    return (
        f"The unit cost rises by more than the holding cost after period {listed(periods)} (the paper's "
        "Assumption 1 fails there), so it can pay to make stock early. The plan and its bound allow "
        "for that; only the proof may take longer."
    )
