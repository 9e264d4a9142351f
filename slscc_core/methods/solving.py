"""The one entry point: choose a method, run it and check its plan."""

from dataclasses import replace
from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError, SolverError
from slscc_core.methods import registry
from slscc_core.methods.advice import notes_on
from slscc_core.methods.base import GAP_TOLERANCE, Monitor, relative_gap
from slscc_core.model.case import Case
from slscc_core.model.evaluate import Evaluation, covered_names, evaluate, violations
from slscc_core.model.feasibility import find_shortfall
from slscc_core.model.frozen import as_open_orders, frozen_cost, frozen_production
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
    """Find the cheapest plan of one case, or if it is infeasible the reason and the recovery plan.

    The public `solve`, in api/solving.py, documents the arguments.
    """
    if not isinstance(case, Case):
        raise InputError(f"solve takes a Case, not {type(case).__name__}. Use read_case or Case.from_dict.")
    registry.choose(case, method)  # a case past the limits is refused before memory is spent on it
    monitor = Monitor(*checks.stopping_rule(gap, time_limit), watch)
    result = solve_from(late_periods(case), case, method, monitor, options)
    return infeasible(case, result) if isinstance(result, Recovery) else result


def solve_from(late: int, case: Case, method: str, monitor: Monitor, options: dict[str, Any]) -> Result:
    """The checked plan that holds the target after `late` periods: a `Recovery`, unless they are 0."""
    name = registry.choose(case, method)
    registry.check_options(name, options)
    if not late:
        return _checked_run(case, 0, name, monitor, options)
    if case.covers_scenarios:
        solved = _checked_run(deferred(case, late), 0, name, monitor, options)
    elif late < case.horizon:
        solved = _checked_run(case, late, name, monitor, options)
    else:  # whatever the target and the policy, all that is left is to make all that can be used
        posed = deferred(case, late)
        solved = _checked_run(posed, 0, registry.choose(posed, "auto"), monitor, {})
    return as_recovery(case, late, solved)


def infeasible(case: Case, recovery: Recovery) -> Result:
    """The result of a case whose target is out of reach: why, and what to do instead."""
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


def _checked_run(case: Case, late: int, name: str, monitor: Monitor, options: dict[str, Any]) -> Result:
    with monitor.off_the_clock():
        run = registry.load(name).run
    posed, frozen = as_open_orders(case), frozen_production(case)
    if case.covers_scenarios:
        solution = run(deferred(posed, 0), monitor, **options)  # so these meet no negative initial stock
        plan = evaluate(case, solution.production + frozen, solution.covered)
    else:
        solution = run(posed, monitor, late, **options)
        plan = evaluate(
            case, solution.decision + frozen if case.policy == "fixed" else solution.decision, late=late
        )
    bound = None if solution.lower_bound is None else solution.lower_bound + frozen_cost(case)
    faults = violations(case, plan)
    if (bound or 0) > plan.cost * (1 + BOUND_TOLERANCE) + BOUND_TOLERANCE * _cost_scale(case):
        faults.append("Its lower bound is above its cost.")
    if faults:
        raise SolverError(f"The plan from '{name}' failed the check. {faults[0]} Try another method.")
    result = result_of(case, plan, name, monitor, bound)
    return replace(result, tree=solution.tree) if case.covers_scenarios else result


def result_of(case: Case, plan: Evaluation, name: str, monitor: Monitor, bound: float | None) -> Result:
    """The result of method `name` for an evaluated plan. Without a bound, it is never optimal."""
    bound = None if bound is None else min(max(float(bound), 0.0), plan.cost)
    frozen = frozen_cost(case)  # which the method's own reports leave out
    monitor.report((bound or 0.0) - frozen, plan.cost - frozen)
    reached = None if bound is None else relative_gap(bound, plan.cost)
    proven = reached is not None and reached <= monitor.gap + GAP_TOLERANCE
    return Result(
        status=Status.OPTIMAL if proven else monitor.stopped or Status.FEASIBLE,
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
        case=case,
    )


def _cost_scale(case: Case) -> float:
    """A small share of the terms that cancel in a bound, which matters when the optimum is near zero."""
    return 1e-6 * float(
        (case.cumulative_demand.max() + case.owed) * (case.unit_cost.max() + case.holding_cost.sum())
    )
