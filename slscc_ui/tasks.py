"""The calls that the planning page sends to a worker."""

from typing import Any

from slscc_core.analysis.planning import Plan, plan_case

from slscc_core.watch import Watch
from slscc_core.work import Work


def plan(work: Work, *, watch: Watch, **solver: Any) -> Plan:
    return plan_case(work.case, work.model, calibrate=work.calibrate, watch=watch, **solver)
