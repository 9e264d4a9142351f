"""The plan for the working case, solved again whenever the case changes."""

import json
from typing import Any

import streamlit as st

from slscc_core.methods.registry import METHODS
from slscc_core.planning.plan import Plan, plan_case
from slscc_core.planning.working_case import WorkingCase
from slscc_ui.session import state
from slscc_ui.widgets.fields import bound
from slscc_ui.widgets.running import run_job

SLOT = "plan"
_DEFAULTS = {"method": "auto", "gap": 1e-4, "time_limit": 60.0}


def solver_settings() -> dict[str, Any]:
    """`method`, `gap` and `time_limit`, as `solve` takes them."""
    return st.session_state.setdefault("solver", dict(_DEFAULTS))


def work_key(work: WorkingCase) -> tuple[object, ...]:
    """A key that is equal for working cases with the same plan under the present solver settings."""
    model = work.model and json.dumps(work.model.to_dict())
    return (work.case.fingerprint, model, work.calibrate, *solver_settings().values())


def current_plan() -> Plan | None:
    """The working case's plan; None, with progress on the page, until it is solved."""
    # Recording costs a millisecond or so, and spares the Solver tab a second solve.
    return plan_of(state.work(), SLOT, record_tree=True)


def plan_of(work: WorkingCase, slot: str, **options: Any) -> Plan | None:
    """Any case's plan, as a job in `slot`. `options` go to `run_job`, on top of the solver settings."""
    options = {"calibrate": work.calibrate, **solver_settings(), **options}
    return run_job(slot, work_key(work), plan_case, work.case, work.model, **options)


def solver_controls() -> None:
    """Draw the fields that set the method, the gap and the time limit."""
    settings = solver_settings()
    method, gap, limit = st.columns(3)
    method.selectbox(
        "Method",
        METHODS,
        help="Auto takes the fastest method that fits the case. Those that take it prove the same optimum.",
        **bound("solver.method", settings["method"], lambda name: settings.update(method=name)),
    )
    gap.number_input(
        "Gap to prove, in %",
        0.0,
        50.0,
        step=0.01,
        format="%g",
        help="The solve ends once no plan can be cheaper by more than this.",
        **bound("solver.gap", 100 * settings["gap"], lambda value: settings.update(gap=value / 100)),
    )
    limit.number_input(
        "Time limit, in seconds",
        0.1,
        3600.0,
        step=10.0,
        format="%g",
        **bound("solver.limit", settings["time_limit"], lambda value: settings.update(time_limit=value)),
    )
