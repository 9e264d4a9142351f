"""Solve a case, correct it where its generator is known, and measure the service that it delivers."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.demand.model import DemandModel
from slscc_core.demand.series import Series
from slscc_core.methods.solving import infeasible
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, replay
from slscc_core.model.recovery import at_reachable_level, late_periods, periods_at_risk, periods_unfilled
from slscc_core.model.result import Recovery, Result
from slscc_core.model.result_text import result_html
from slscc_core.planning.budgeted_solver import BudgetedSolver
from slscc_core.planning.calibration import (
    REPORTING,
    Calibration,
    Calibrator,
    Verdict,
    confirmed_late_periods,
)
from slscc_core.planning.routine.handover import Handover, opening_record
from slscc_core.planning.routine.lot_changes import LotChange, lot_changes
from slscc_core.planning.target_calibration import TargetCalibrator
from slscc_core.planning.validation import (
    FRESH_PATHS,
    Validation,
    on_fresh_paths,
    on_own_scenarios,
)
from slscc_core.runtime.progress import UNWATCHED, Watch

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_OF_THE_RESULT = {
    "status",
    "method",
    "cost",
    "lower_bound",
    "gap",
    "production",
    "covered",
    "service_level",
    "fill_rate",
    "policy",
    "reorder_point",
    "order_up_to",
    "expected_cost",
    "expected_demand",
    "seconds",
    "notes",
    "shortfall",
    "service_from",
    "expected_shortage",
}
SPARSE_FILL_RATE = (
    "With intermittent demand, expect less than the promised fill rate: a single order can be many times any "
    "seen before. Backtest this history, or try a shortage cost."
)
FREE_STOCK = "Stock costs nothing here, so the plan may make far more than is needed. Give a holding cost."


@dataclass(frozen=True, eq=False)
class Plan:
    """A result with the service that it delivers. The result's figures are attributes of the plan too.

    Attributes:
        case: The case solved. Calibration may give it other scenarios and a higher level than `promised`.
        result: Its solve.
        promised: The service level or the fill rate asked for; None with a shortage cost.
        validation: The service delivered, on fresh demand where there is a `model`.
        calibration: What was done to keep the promise.
        model: The generator of demand paths.
        reading_notes: What the reader said about the file, if the plan came straight from one.
        recovery: If the target is out of reach, the late plan, calibrated and validated like any
            other. It also has `service_from` and `expected_shortage`.
        series: The history or forecast, if the plan came straight from one.
        handover: How it went on from the previous run, if it did.
    """

    case: Case
    result: Result
    promised: float | None
    validation: Validation | None = None  # None only when the case is infeasible
    calibration: Calibration | None = None
    model: DemandModel | None = None
    reading_notes: tuple[str, ...] | None = None
    recovery: "Plan | None" = None
    series: Series | None = None
    handover: Handover | None = None

    @property
    def shown(self) -> "Plan":
        """The plan to follow: the recovery if there is one, else this."""
        return self.recovery or self

    def __getattr__(self, name: str) -> Any:
        if name not in _OF_THE_RESULT:
            raise AttributeError(f"a plan has no attribute {name!r}")
        return getattr(self.result, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_OF_THE_RESULT.intersection(dir(self.result))]

    def __repr__(self) -> str:
        return f"Plan({self.case.name!r}, {self.result.status}, production={self.result.production})"

    def to_frame(self) -> "pd.DataFrame":
        """The plan as a table with a row for each period, indexed by its label."""
        return self.result.to_frame()

    def plot(self, kind: str = "production") -> "Figure":
        """A Plotly figure of the plan. `kind` is "production", "supply", "stock" or "cost"."""
        return self.result.plot(kind)

    def _repr_html_(self) -> str:
        from slscc_core.planning.service_text import remarks

        return result_html(self.result, remarks(self))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to beware of in the costs and the demand."""
        if self.model is None:
            return ()
        free = not (self.case.holding_cost.any() or self.case.unit_cost.any())
        sparse = self.case.fill_rate is not None and self.model.order_size is not None
        return (*[FREE_STOCK] * free, *[SPARSE_FILL_RATE] * sparse, *self.model.warnings)

    @property
    def findings(self) -> list[dict[str, Any]]:
        """What was noticed in the history, and what was done about it."""
        return [finding.to_dict() for finding in self.model.findings] if self.model else []

    @property
    def changes(self) -> list[LotChange] | None:
        """The lots that are new, moved, resized or cancelled since the previous run; None without one."""
        if self.handover is None:
            return None
        return lot_changes(self.handover.last_plan, self.case, self.shown.production)

    def to_dict(self) -> dict[str, Any]:
        """The result object, with what is known about its service added."""
        data: dict[str, Any] = self.result.to_dict() | {
            "name": self.case.name,
            "periods": list(self.case.periods),
            "target": self.case.target,
            "promised_service_level": self.promised if self.case.target == "service_level" else None,
            "promised_fill_rate": self.promised if self.case.target == "fill_rate" else None,
            **self._service(),
            "demand_model": self.model and self.model.description,
            "findings": self.findings,
            "warnings": list(self.warnings),
            "opening": opening_record(self.case, self.series),
        }
        if self.handover:
            data["since_last_plan"] = self.handover.to_dict(self.changes or ())
        if self.recovery:
            data["recovery"] |= self.recovery._service()
        return data if self.reading_notes is None else data | {"reading_notes": list(self.reading_notes)}

    def _service(self) -> dict[str, Any]:
        return {
            "validation": self.validation and self.validation.to_dict(),
            "calibration": self.calibration and self.calibration.to_dict(),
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
    record_tree: bool = False,
    watch: Watch = UNWATCHED,
) -> Plan:
    """Solve a case, calibrate it if `model` is given, and validate it.

    `time_limit` is for all solves together. When stopped early, the best plan so far is returned.
    `record_tree` keeps the search tree of a method that can record one.
    """
    if model and case.fill_rate and case.owed and not model.expected_demand(case).any():
        # With no demand to fill, a fill rate would leave a discontinued item's last orders owed for good.
        case = case.replace(service_level=case.fill_rate)
    solver = BudgetedSolver(method, gap, time_limit, watch, record_tree)
    late = late_periods_for(case, model if calibrate else None, seed)
    plan = _validated_plan(case, model, late, calibrate and late < case.horizon, solver, seed)
    if model and plan.result.evaluation:
        evaluation = replace(plan.result.evaluation, forecast=model.expected_demand(case))
        plan = replace(plan, result=replace(plan.result, evaluation=evaluation))
    if not isinstance(plan.result, Recovery):
        return plan
    return Plan(case, infeasible(case, plan.result), case.promise, model=model, recovery=plan)


def late_periods_for(case: Case, model: DemandModel | None, seed: int = 0) -> int:
    """The periods that pass before the target holds. With a model, its tuning paths must confirm that."""
    late = late_periods(case)
    if late and model and case.firm_periods < case.horizon and case.promise != 1:
        confirmed = confirmed_late_periods(case, model, seed)
        return confirmed if at_reachable_level(case, confirmed) else late
    return late


def _validated_plan(
    case: Case, model: DemandModel | None, late: int, calibrate: bool, solver: BudgetedSolver, seed: int
) -> Plan:
    sampled = model is not None and case.firm_periods < case.horizon
    searching = sampled and calibrate and case.promise != 1
    # Fresh paths may show a level to be within reach that the case's own scenarios just miss.
    posed = (searching and at_reachable_level(case, late)) or case
    rough = searching and case.covers_scenarios
    first = solver.solve(posed, share=1 / 3 if searching else 1, rough=rough, late=late)
    plan = Plan(case, first, case.promise, model=model)
    assert first.evaluation is not None
    if model is None or not sampled:
        return replace(plan, validation=on_own_scenarios(case, first.evaluation))

    fresh = model.paths(case, FRESH_PATHS, (seed, REPORTING))
    before = on_fresh_paths(case, first.evaluation, fresh)
    if not calibrate:
        return replace(plan, validation=before)
    calibrator = Calibrator if case.covers_scenarios else TargetCalibrator
    final, verdict = calibrator(case, first, model, solver, seed).run()
    assert final.case is not None and final.evaluation is not None
    after = before if final is first else on_fresh_paths(case, final.evaluation, fresh)
    calibration = Calibration(
        verdict=verdict,
        promised=case.promise,
        solved_for=final.case.promise,
        scenarios=len(final.case.scenarios),
        solves=solver.solves,
        service_before=before.delivered,
        cost_before=before.expected_cost,
        extra_cost=after.expected_cost - before.expected_cost,
        holds_from=_holds_from(case, final.evaluation, fresh) if verdict is Verdict.OUT_OF_REACH else None,
    )
    return replace(plan, case=final.case, result=final, validation=after, calibration=calibration)


def _holds_from(case: Case, plan: Evaluation, fresh: Floats) -> str | None:
    stock, weights = (
        replay(case, plan.decision, fresh.cumsum(axis=1)).stock,
        np.full(len(fresh), 1 / len(fresh)),
    )
    if case.fill_rate is None:
        late = periods_at_risk(stock, weights, case.risk_budget)
    else:
        late = periods_unfilled(stock, fresh, weights, case.fill_rate)
    return case.periods[late] if 0 < late < case.horizon else None
