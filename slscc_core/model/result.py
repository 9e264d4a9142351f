"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum
from importlib import import_module
from typing import TYPE_CHECKING, Any

from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, expected_demand, late_units
from slscc_core.model.feasibility import Shortfall
from slscc_core.runtime.progress import Progress

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

    from slscc_core.model.tree import Tree

# Named and not imported, as pandas names its own: the model does not depend on the charts.
PLOT_BACKEND = "slscc_core.charts.notebook"


class Status(StrEnum):
    """How a solve ended."""

    OPTIMAL = "optimal"  # within the gap asked for
    TIME_LIMIT = "time_limit"
    NODE_LIMIT = "node_limit"
    CANCELLED = "cancelled"
    FEASIBLE = "feasible"  # the method ended by itself with a wider gap than asked for
    INFEASIBLE = "infeasible"


@dataclass(frozen=True, eq=False)
class Result:
    """A checked plan with its bound. An infeasible case has `shortfall`, `recovery` and no figures.

    Attributes:
        status: "optimal" within the gap asked for, "infeasible", or why the solve ended early.
        method: The method that ran.
        seconds: Building and solving, without imports.
        cost: The objective, recomputed from the plan.
        lower_bound: What no plan can beat. None for a reorder rule that has no bound.
        gap: The distance between the two, as a share of the cost.
        production: A quantity for each period, by arrival. With a reorder rule, the first that can still
            be decided is the order to place now, and later ones are expectations.
        covered: The names of the covered scenarios.
        service_level: The probability of no shortage over the case's scenarios.
        expected_cost: The cost with holding in all scenarios.
        notes: Sentences for the planner.
        shortfall: Why no plan reaches the target.
        recovery: The late plan for such a case, which `to_frame` and `plot` then show.
        evaluation: Stock in every scenario, and the cost by part.
        trace: The bounds as the solve went on. They and the tree leave out the cost of frozen lots.
        tree: The search tree, if one was asked for.
        case: The case that was solved.

    Example:
        >>> from slscc_core import Case, solve
        >>> result = solve(Case([10, 20, 30], setup_cost=40, holding_cost=1))
        >>> result.to_frame()["Production"].tolist()
        [30.0, 0.0, 30.0]
    """

    status: Status
    method: str
    seconds: float
    cost: float | None = None
    lower_bound: float | None = None
    gap: float | None = None
    production: list[float] | None = None
    covered: list[str] | None = None
    service_level: float | None = None
    expected_cost: float | None = None
    notes: tuple[str, ...] = ()
    shortfall: Shortfall | None = None
    evaluation: Evaluation | None = field(default=None, repr=False)
    trace: tuple[Progress, ...] = field(default=(), repr=False)
    tree: "Tree | None" = field(default=None, repr=False)
    case: Case | None = field(default=None, repr=False)
    recovery: "Recovery | None" = None

    @property
    def shown(self) -> "Result":
        """The result whose plan is to be followed: the recovery if there is one, else this."""
        return self.recovery or self

    @property
    def plan(self) -> Evaluation | None:
        """Another name for `evaluation`, kept for scripts that use it."""
        return self.evaluation

    @property
    def expected_demand(self) -> list[float] | None:
        """Each period's mean demand: the demand model's, or else that of the scenarios."""
        return None if self.case is None else expected_demand(self.case, self.shown.evaluation).tolist()

    @property
    def policy(self) -> str:
        """Whether quantities are "fixed" now, or follow the stock by a "reorder" rule."""
        return self.case.policy if self.case else "fixed"

    @property
    def fill_rate(self) -> float | None:
        """The share of the scenarios' demand that is met from stock in its own period."""
        return self.evaluation.fill_rate if self.evaluation else None

    @property
    def reorder_point(self) -> list[float | None] | None:
        """For each period, the inventory position at or below which the rule orders, or None."""
        return self._rule()["reorder_point"]

    @property
    def order_up_to(self) -> list[float | None] | None:
        """For each period, the inventory position that an order restores."""
        return self._rule()["order_up_to"]

    def _rule(self) -> dict[str, Any]:
        rule = self.evaluation and self.evaluation.rule
        return rule.to_dict() if rule else {"reorder_point": None, "order_up_to": None}

    def to_frame(self) -> "pd.DataFrame":
        """The plan as a table with a row for each period, indexed by its label."""
        import pandas as pd

        from slscc_core.model.plan_table import plan_columns

        return pd.DataFrame(plan_columns(*self._planned())).set_index("Period")

    def plot(self, kind: str = "production") -> "Figure":
        """A Plotly figure of the plan. `kind` is "production", "supply", "stock" or "cost"."""
        return import_module(PLOT_BACKEND).plot(*self._planned(), kind)

    def _repr_html_(self) -> str:
        from slscc_core.model.result_text import result_html

        return result_html(self)

    def _planned(self) -> tuple[Case, Evaluation]:
        case, plan = self.shown.case, self.shown.evaluation
        if case is None or plan is None:
            raise InputError(" ".join(["There is no plan to show.", *self.notes]))
        return case, plan

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        data: dict[str, Any] = {
            "status": self.status.value,
            "method": self.method,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "production": self.production,
            "covered": self.covered,
            "service_level": self.service_level,
            "fill_rate": self.fill_rate,
            "expected_cost": self.expected_cost,
            "expected_demand": self.expected_demand,
            "policy": self.policy,
            **self._rule(),
            "seconds": self.seconds,
            "notes": list(self.notes),
        }
        if self.shortfall:
            data["shortfall"] = self.shortfall.to_dict()
        if self.recovery:
            data["recovery"] = self.recovery.to_dict()
        return data


class Recovery(Result):
    """The plan that catches up soonest, holds the target from then on, and is the cheapest that does.

    Its service counts from `service_from`, or over the whole horizon if it never catches up.
    """

    @property
    def service_from(self) -> str | None:
        """The label of the period from which the target holds; None if there is none."""
        case, plan = self._planned()
        return case.periods[plan.late_periods] if plan.catches_up else None

    @property
    def expected_shortage(self) -> float:
        """The units that are not delivered on time before then, on average."""
        case, plan = self._planned()
        late = late_units(plan.stock, case.due(case.demand))[:, : plan.late_periods]
        return float(case.weights @ late.sum(axis=1))

    def to_dict(self) -> dict[str, Any]:
        """The object under `recovery` in what `--json` prints."""
        late = {"service_from": self.service_from, "expected_shortage": self.expected_shortage}
        return super().to_dict() | late
