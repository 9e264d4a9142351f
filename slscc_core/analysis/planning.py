"""Solve a case, correct it where its generator is known, and measure the service that it delivers."""

from dataclasses import dataclass, replace
from typing import Any

from slscc_core.analysis.calibration import REPORTING, Calibration, Search
from slscc_core.analysis.solver import Solver
from slscc_core.analysis.validation import FRESH_PATHS, Basis, Validation, on_own_scenarios, replay, summarise
from slscc_core.case import Case
from slscc_core.demand.model import DemandModel
from slscc_core.result import Result
from slscc_core.watch import UNWATCHED, Watch

FREE_STOCK = "Stock costs nothing here, so the plan may make far more than is needed. Give a holding cost."


@dataclass(frozen=True, eq=False)
class Plan:
    """Calibration may give `case` other scenarios and a higher service level than `promised`."""

    case: Case
    result: Result
    promised: float
    validation: Validation | None = None  # None only when there is no plan
    calibration: Calibration | None = None
    model: DemandModel | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.model is None:
            return ()
        free = not (self.case.holding_cost.any() or self.case.unit_cost.any())
        return (*([FREE_STOCK] if free else []), *self.model.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The result object, with what is known about its service added."""
        return self.result.to_dict() | {
            "name": self.case.name,
            "periods": list(self.case.periods),
            "promised_service_level": self.promised,
            "validation": self.validation and self.validation.to_dict(),
            "calibration": self.calibration and self.calibration.to_dict(),
            "demand_model": self.model and self.model.description,
            "warnings": list(self.warnings),
        }


def plan_case(
    case: Case,
    model: DemandModel | None = None,
    *,
    calibrate: bool = True,
    method: str = "auto",
    gap: float = 1e-4,
    time_limit: float | None = None,
    seed: int = 0,
    watch: Watch = UNWATCHED,
) -> Plan:
    """`time_limit` is for all solves together. When stopped early, the best plan so far is returned."""
    sampled = model is not None and case.firm_periods < case.horizon
    solver = Solver(method, gap, time_limit, watch)
    searching = sampled and calibrate and case.service_level < 1
    first = solver.solve(case, share=1 / 3 if searching else 1, rough=searching)
    plan = Plan(case, first, case.service_level, model=model)
    if first.plan is None:
        return plan
    if model is None or not sampled:
        return replace(plan, validation=on_own_scenarios(case, first.plan))

    fresh = model.paths(case, FRESH_PATHS, (seed, REPORTING))
    before = summarise(replay(case, first.plan, fresh), Basis.FRESH)
    if not calibrate:
        return replace(plan, validation=before)
    final, verdict = Search(case, first, model, solver, seed).run()
    assert final.result.plan is not None
    after = (
        before if final.result is first else summarise(replay(case, final.result.plan, fresh), Basis.FRESH)
    )
    calibration = Calibration(
        verdict=verdict,
        promised=case.service_level,
        solved_for=final.case.service_level,
        scenarios=len(final.case.scenarios),
        solves=solver.solves,
        service_before=before.service_level,
        cost_before=before.expected_cost,
        extra_cost=after.expected_cost - before.expected_cost,
    )
    return replace(plan, case=final.case, result=final.result, validation=after, calibration=calibration)
