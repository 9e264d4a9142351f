"""The one entry point: choose a method, run it and check its plan."""

from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError, SolverError
from slscc_core.methods import registry
from slscc_core.methods.advice import notes_on
from slscc_core.methods.base import GAP_TOLERANCE, Monitor, relative_gap
from slscc_core.model.case import Case
from slscc_core.model.evaluate import covered_names, evaluate, violations
from slscc_core.model.feasibility import find_shortfall
from slscc_core.model.recovery import as_recovery, deferred, late_periods
from slscc_core.model.result import Recovery, Result, Status
from slscc_core.runtime.progress import UNWATCHED, Watch

BOUND_TOLERANCE = 1e-6  # how far rounding may lift a bound above the cost of a real plan


def solve(
    case: Case,
    method: str = "auto",
    gap: float = 1e-4,
    time_limit: float | None = None,
    *,
    watch: Watch = UNWATCHED,
    **options: Any,
) -> Result:
    """Find the cheapest plan of a case, with a bound that proves it.

    Args:
        case: The problem.
        method: "auto", or one of the methods in docs/methods.md.
        gap: The relative distance between cost and bound at which to stop.
        time_limit: Seconds, after which the best plan so far is returned with its bound.
        watch: Takes progress reports, and can cancel the solve.
        **options: The method's own, such as `search` for "branch-and-bound".

    Returns:
        The checked plan, or for an infeasible case the reason and the recovery plan.

    Raises:
        InputError: An argument is refused, or the method cannot take the case.

    Example:
        >>> from slscc_core import Case
        >>> result = solve(Case([10], [[10, 10], [20, 20]], unit_cost=10, setup_cost=5, holding_cost=1))
        >>> result.cost, result.production
        (530.0, [10.0, 20.0, 20.0])
    """
    if not isinstance(case, Case):
        raise InputError(f"solve takes a Case, not {type(case).__name__}. Use read_case or Case.from_dict.")
    if method not in registry.METHODS:
        raise InputError(f"unknown method {checks.shown(method)}. {checks.nearest(method, registry.METHODS)}")
    gap = checks.amount(gap, "gap")
    if gap >= 1:
        raise InputError(f"gap: found {gap:g}. Write a fraction below 1, such as 0.01 for 1%.")
    if time_limit is not None and time_limit != float("inf"):
        time_limit = checks.amount(time_limit, "time_limit")

    name = registry.choose(case, method)
    registry.check_options(name, options)
    monitor = Monitor(gap, time_limit, watch)
    if not find_shortfall(case):
        return _checked_run(case, name, monitor, options)
    late = late_periods(case)
    return infeasible(
        case, as_recovery(case, late, _checked_run(deferred(case, late), name, monitor, options))
    )


def infeasible(case: Case, recovery: Recovery) -> Result:
    """The result of a case whose service level is out of reach: why, and what to do instead."""
    shortfall = find_shortfall(case)
    assert shortfall is not None
    return Result(
        Status.INFEASIBLE,
        recovery.method,
        recovery.seconds,
        notes=(shortfall.message,),
        shortfall=shortfall,
        case=case,
        recovery=recovery,
    )


def _checked_run(case: Case, name: str, monitor: Monitor, options: dict[str, Any]) -> Result:
    with monitor.off_the_clock():
        run = registry.load(name).run
    solution = run(deferred(case, 0), monitor, **options)  # so no method meets a negative initial stock
    plan = evaluate(case, solution.production, solution.covered)
    faults = violations(case, plan)
    if solution.lower_bound > plan.cost * (1 + BOUND_TOLERANCE) + BOUND_TOLERANCE * _cost_scale(case):
        faults.append("Its lower bound is above its cost.")
    if faults:
        raise SolverError(f"The plan from '{name}' failed the check. {faults[0]} Try another method.")

    bound = min(max(float(solution.lower_bound), 0.0), plan.cost)
    monitor.report(bound, plan.cost)
    reached = relative_gap(bound, plan.cost)
    return Result(
        status=Status.OPTIMAL
        if reached <= monitor.gap + GAP_TOLERANCE
        else monitor.stopped or Status.FEASIBLE,
        method=name,
        seconds=monitor.seconds,
        cost=plan.cost,
        lower_bound=bound,
        gap=reached,
        production=plan.production.tolist(),
        covered=covered_names(case, plan),
        service_level=plan.service_level,
        expected_cost=plan.expected_cost,
        notes=notes_on(case, plan),
        evaluation=plan,
        trace=tuple(monitor.trace),
        tree=solution.tree,
        case=case,
    )


def _cost_scale(case: Case) -> float:
    """A small share of the terms that cancel in a bound, which matters when the optimum is near zero."""
    return 1e-6 * float(
        (case.cumulative_demand.max() + case.owed) * (case.unit_cost.max() + case.holding_cost.sum())
    )
