"""What a planner should know about a plan beyond its figures."""

from slscc_core.common.words import listed, quantity
from slscc_core.methods.wagner_whitin import plan_for
from slscc_core.model.assumption import speculative_periods
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.lots import smallest_lot

MUCH_LEFT_OVER = 0.2  # of all that is needed
MUCH_LARGER = 2.0  # than the largest lot that the costs alone would choose


def notes_on(case: Case, plan: Evaluation) -> tuple[str, ...]:
    """Remarks for the planner, on any forced surplus and on costs that reward making stock early."""
    if not case.covers_scenarios:
        return _left_owing(case, plan)
    surplus = None if len(case.frozen_lots) else _forced_surplus(case, plan)
    return tuple(filter(None, [surplus, _speculation(case)]))


def _left_owing(case: Case, plan: Evaluation) -> tuple[str, ...]:
    if case.shortage_cost is None or case.shortage_cost[-1] > case.unit_cost[-1]:
        return ()
    owed = float(case.weights @ (-plan.stock[:, -1]).clip(0))
    text = (
        f"Owing a unit at the end costs no more than making it, so {quantity(owed)} are left owing"
        f"{' on average' * bool(len(case.scenarios))}. To have them made, "
        "raise the last period's shortage cost."
    )
    return (text,) if owed else ()


def _forced_surplus(case: Case, plan: Evaluation) -> str | None:
    smallest, made = smallest_lot(case), float(plan.production.sum())
    if not smallest or not made:
        return None
    name = "minimum lot" if (case.min_lot or 0) >= (case.lot_multiple or 0) else "lot multiple"
    rule = f"The {name} of {quantity(max(case.min_lot or 0, case.lot_multiple or 0))}"
    needed = float(case.requirement[plan.covered, -1].max())
    if made - needed > min(MUCH_LEFT_OVER * needed, smallest / 2) and made - needed > 0.05 * needed:
        return (
            f"{rule} forces much more than is needed: the plan makes {quantity(made)} where "
            f"{quantity(needed)} would do, so at least {quantity(made - needed)} is left at the end."
        )
    unforced = float(plan_for(case, plan.covered).production.max())
    if smallest > MUCH_LARGER * unforced:
        return (
            f"{rule} forces much more than is needed at a time: without it, no lot would be above "
            f"{quantity(unforced)}. The difference waits in stock."
        )
    return None


def _speculation(case: Case) -> str | None:
    periods = [case.periods[t] for t in speculative_periods(case)]
    if not periods:
        return None
    return (
        f"The unit cost rises by more than the holding cost after period {listed(periods)} (the paper's "
        "Assumption 1 fails there), so it can pay to make stock early. The plan and its bound allow "
        "for that; only the proof may take longer."
    )
