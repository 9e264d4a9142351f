"""Solve a case, correct it where its generator is known, and measure the service that it delivers."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.model.summary import result_html
from slscc_core.planning.budgeted_solver import BudgetedSolver
from slscc_core.planning.calibration import REPORTING, Calibration, Calibrator
from slscc_core.planning.validation import (
    FRESH_PATHS,
    Basis,
    Validation,
    on_own_scenarios,
    on_paths,
    summarise,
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
    "expected_cost",
    "expected_demand",
    "seconds",
    "notes",
    "shortfall",
}
FREE_STOCK = "Stock costs nothing here, so the plan may make far more than is needed. Give a holding cost."


@dataclass(frozen=True, eq=False)
class Plan:
    """A result with the service that it delivers. The result's figures are attributes of the plan too.

    Attributes:
        case: The case solved. Calibration may give it other scenarios and a higher level than `promised`.
        result: Its solve.
        promised: The service level asked for.
        validation: The service delivered, on fresh demand where there is a `model`.
        calibration: What was done to keep the promise.
        model: The generator of demand paths.
        reading_notes: What the reader said about the file, if the plan came straight from one.
    """

    case: Case
    result: Result
    promised: float
    validation: Validation | None = None  # None only when there is no plan
    calibration: Calibration | None = None
    model: DemandModel | None = None
    reading_notes: tuple[str, ...] | None = None

    def __getattr__(self, name: str) -> Any:
        if name not in _OF_THE_RESULT:
            raise AttributeError(f"a plan has no attribute {name!r}")
        return getattr(self.result, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_OF_THE_RESULT]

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
        return (*([FREE_STOCK] if free else []), *self.model.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The result object, with what is known about its service added."""
        data = self.result.to_dict() | {
            "name": self.case.name,
            "periods": list(self.case.periods),
            "promised_service_level": self.promised,
            "validation": self.validation and self.validation.to_dict(),
            "calibration": self.calibration and self.calibration.to_dict(),
            "demand_model": self.model and self.model.description,
            "warnings": list(self.warnings),
        }
        return data if self.reading_notes is None else data | {"reading_notes": list(self.reading_notes)}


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
    """Solve a case, calibrate it if `model` is given, and validate it.

    `time_limit` is for all solves together. When stopped early, the best plan so far is returned.
    """
    sampled = model is not None and case.firm_periods < case.horizon
    solver = BudgetedSolver(method, gap, time_limit, watch)
    searching = sampled and calibrate and case.service_level < 1
    first = solver.solve(case, share=1 / 3 if searching else 1, rough=searching)
    plan = Plan(case, first, case.service_level, model=model)
    if first.evaluation is None:
        return plan
    if model is None or not sampled:
        return replace(plan, validation=on_own_scenarios(case, first.evaluation))

    fresh = model.paths(case, FRESH_PATHS, (seed, REPORTING))
    before = summarise(on_paths(case, first.evaluation.production, fresh), Basis.FRESH)
    if not calibrate:
        return replace(plan, validation=before)
    final, verdict = Calibrator(case, first, model, solver, seed).run()
    assert final.result.evaluation is not None
    after = (
        before
        if final.result is first
        else summarise(on_paths(case, final.result.evaluation.production, fresh), Basis.FRESH)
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
