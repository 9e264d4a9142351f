"""Plans side by side: their figures, and the inputs in which their cases differ."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from slscc_core.common.errors import MethodError
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.keys import QUANTITIES, SETTINGS
from slscc_core.model.summary import lateness, period_name, proof, unfinished
from slscc_core.planning.plan import Plan, plan_case
from slscc_core.planning.validation import Basis, Validation
from slscc_core.planning.working_case import WorkingCase
from slscc_core.runtime.progress import UNWATCHED, Watch
from slscc_core.runtime.time_budget import TimeBudget

MOST_COMPARED = 4
SHARES = ("Service promised", "Service level", "Service delivered", "Fill rate promised", "Fill rate")


@dataclass(frozen=True, eq=False)
class Option:
    """One of several plans, or the lack of one."""

    name: str
    case: Case
    promised: float | None
    plan: Evaluation | None = None
    validation: Validation | None = None
    caveat: str = ""  # why there is no plan, or that it is late or not proven

    @classmethod
    def of(cls, name: str, plan: Plan) -> Self:
        """The option for a solved plan or its recovery, with a caveat unless on time and finished."""
        name, plan = f"{name} (late)" if plan.recovery else name, plan.shown
        result = plan.result
        unproven = [proof(result)] if unfinished(result) else []
        caveat = " ".join([*lateness(result), *unproven])
        return cls(name, plan.case, plan.promised, result.evaluation, plan.validation, caveat)

    @property
    def figures(self) -> dict[str, float]:
        """The option's service and cost figures, named as on the planning page."""
        name = "Fill rate promised" if self.case.target == "fill_rate" else "Service promised"
        found = {} if self.promised is None else {name: self.promised}
        if self.plan is None or self.validation is None:
            return found
        if self.validation.basis is Basis.FRESH:
            found["Service delivered"] = self.validation.service_level
        return found | {
            "Plan cost": self.plan.cost,
            "Expected cost": self.plan.expected_cost,
            "Service level": self.plan.service_level,
            "Fill rate": self.validation.fill_rate,
            "Expected shortage": self.validation.expected_shortage,
            "Set-ups": round(float(self.plan.setups.sum()), 1),
            "Units made": float(self.plan.production.sum()),
        }

    def counted_from(self, name: str) -> str:
        """Such as " from 2026-12" if the named figure leaves out late periods; else empty."""
        after = ["Service level", "Service delivered", *["Fill rate"] * (self.case.target == "fill_rate")]
        if (
            self.plan
            and self.plan.late_periods
            and self.plan.catches_up
            and name in self.figures
            and name in after
        ):
            return f" from {period_name(self.case, self.plan.late_periods)}"
        return ""


def solve_options(
    works: Mapping[str, WorkingCase],
    *,
    time_limit: float | None = None,
    watch: Watch = UNWATCHED,
    **solver: Any,
) -> list[Option]:
    """Solve each working case as the planning page would. One that the method refuses stops no other."""
    options: list[Option] = []
    for (name, work), seconds in zip(works.items(), TimeBudget(time_limit).shares(len(works)), strict=True):
        watch.step(len(options), len(works), name)
        try:
            plan = plan_case(
                work.case,
                work.model,
                calibrate=work.calibrate,
                time_limit=seconds,
                watch=watch.quiet(),
                **solver,
            )
            options.append(Option.of(name, plan))
        except MethodError as error:
            options.append(Option(name, work.case, work.case.promise, caveat=str(error)))
    return options


def figure_text(name: str, value: float) -> str:
    """A named figure as text: a percentage if it is a share, else a quantity."""
    if name in SHARES:
        return percent(value, 1 if name in ("Service level", "Service delivered") else 2)
    return quantity(value)


def figure_rows(options: Sequence[Option], names: Sequence[str]) -> dict[str, list[str]]:
    """One text for each option, with its distance from the first; a figure that none has is left out.

    A figure that leaves out late periods says so, and has no distance from one that counts other periods.
    """
    rows = {}
    for name in names:
        values = [option.figures.get(name) for option in options]
        if any(value is not None for value in values):
            starts = [option.counted_from(name) for option in options]
            rows[name] = [
                _beside(name, value, values[0] if start == starts[0] else None) + start
                for value, start in zip(values, starts, strict=True)
            ]
    return rows


def differences(works: Sequence[WorkingCase]) -> dict[str, list[str]]:
    """One text for each case, for every input that is not the same in all."""
    rows = {}
    for label, (read, describe) in _INPUTS.items():
        values = [read(work) for work in works]
        if all(_same(value, values[0]) for value in values):
            continue
        rows[label] = [describe(value) for value in values]
        for n, value in enumerate(values):
            if not _same(value, values[0]):
                rows[label][n] += _where(
                    label, works[n].case, value, values[0], rows[label][n] == rows[label][0]
                )
    return rows


def _beside(name: str, value: float | None, first: float | None) -> str:
    if value is None:
        return "–"
    text = figure_text(name, value)
    if first is None or text == figure_text(name, first):
        return text
    size = f"{100 * abs(value - first):.2f}".rstrip("0").rstrip(".") + " points"
    return (
        f"{text} ({'+' if value > first else '−'}{size if name in SHARES else quantity(abs(value - first))})"
    )


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        # One value for all periods is the same input, whatever the horizon.
        flat = one.size and other.size and np.ptp(one) == np.ptp(other) == 0 and one.flat[0] == other.flat[0]
        return bool(flat) or np.array_equal(one, other)
    return type(one) is type(other) and one == other


def _where(label: str, case: Case, value: Any, first: Any, reads_alike: bool) -> str:
    """Points at a difference from the first case that a summary would hide."""
    if isinstance(value, np.ndarray) and value.shape == np.shape(first) and label != "Probabilities":
        differs = np.atleast_2d(value != first).any(axis=0)
        if not differs.all():
            offset = case.firm_periods if label == "Scenario demand" else 0
            return f"; differs in {listed([case.periods[offset + t] for t in np.flatnonzero(differs)], 3)}"
    return "; differs in detail" if reads_alike else ""


def _amounts(value: Any) -> str:
    if value is None or not np.size(value):
        return "None"
    low, high = quantity(float(np.min(value))), quantity(float(np.max(value)))
    return low if low == high else f"{low} to {high}"


def _key(key: str) -> Callable[[WorkingCase], Any]:
    return lambda work: getattr(work.case, key)


def _target(key: str) -> Callable[[WorkingCase], float | None]:
    return lambda work: work.case.promise if work.case.target == key else None


def _share(share: float | None) -> str:
    return "None" if share is None else percent(share)


def _forecast(model: dict[str, Any] | None) -> str:
    return "None" if model is None else f"{quantity(DemandModel.from_dict(model).mean.sum())} expected in all"


def _probabilities(weights: Any) -> str:
    return "Equal" if weights is None else f"{percent(weights.min())} to {percent(weights.max())}"


_INPUTS: dict[str, tuple[Callable[[WorkingCase], Any], Callable[[Any], str]]] = {
    "Policy": (_key("policy"), SETTINGS["policy"].choices.__getitem__),
    **{SETTINGS[key].label: (_target(key), _share) for key in ("service_level", "fill_rate")},
    "Periods": (_key("periods"), lambda labels: f"{len(labels)}: {labels[0]} to {labels[-1]}"),
    "Firm periods": (_key("firm_periods"), str),
    "Firm demand": (_key("firm_demand"), lambda demand: f"{quantity(demand.sum())} in all"),
    "Scenarios": (lambda work: work.case.scenarios.names, lambda names: counted(len(names), "scenario")),
    "Scenario demand": (
        lambda work: work.case.scenarios.demand,
        lambda demand: f"{_amounts(demand.sum(axis=1))} in all" if demand.size else "None",
    ),
    "Probabilities": (lambda work: work.case.weights if np.ptp(work.case.weights) else None, _probabilities),
    "Forecast": (
        lambda work: work.model and work.model.to_dict(),
        _forecast,
    ),
    "Calibration": (lambda work: bool(work.model and work.calibrate), lambda on: "On" if on else "Off"),
    **{SETTINGS[key].label: (_key(key), _amounts) for key in QUANTITIES},
    "Frozen lots": (_key("frozen_lots"), lambda lots: counted(len(lots), "period")),
    "Lead time": (_key("lead_time"), lambda periods: counted(periods, "period")),
    "Holding cost counts in": (_key("holding_basis"), lambda basis: f"{basis.capitalize()} scenarios"),
}
