"""The size of a method's whole model, and the optimum of its LP before any cuts or branching."""

import dataclasses

import numpy as np

from slscc_core.methods import n_slscc, textbook
from slscc_core.methods.base import Monitor
from slscc_core.methods.compact.domain import Domain
from slscc_core.methods.compact.instance import Instance
from slscc_core.methods.compact.model import build
from slscc_core.methods.paper.lazy_lp import LazyLP
from slscc_core.methods.paper.scaled import COST, scale
from slscc_core.methods.scip import compile_model, solve_mip
from slscc_core.methods.wagner_whitin import first_plan
from slscc_core.model.case import Case

Relaxation = tuple[int | None, float | None]  # rows and bound; None for what was not reached
COMPACT_CELLS = 20_000  # a larger model takes longer to build than the method takes to solve it


def paper_relaxation(case: Case, model: str, monitor: Monitor) -> Relaxation:
    """The row count and LP bound of the "big-M", "repaired" or "lifted" model; no bound if time ran out."""
    formulate = textbook.formulate if model == "big-M" else n_slscc.choose_formulation(case, model)
    formulation = formulate(scale(case, first_plan(case)))
    matrices = compile_model(formulation.problem)
    solution = LazyLP(matrices, monitor).solve()
    bound = max(0.0, solution.bound * formulation.data.money)
    return len(matrices.row_upper), bound if solution.basis else None


def compact_relaxation(case: Case, cost: float, monitor: Monitor) -> Relaxation:
    """The row count and LP bound of the compact model; None for what was not reached.

    `cost` is that of any plan; it sets the unit of money.
    """
    instance, money = Instance.of(case), cost / COST or 1.0
    domain = Domain.whole(instance).tightened(instance)
    if domain is None or case.demand.size > COMPACT_CELLS:
        return None, None
    matrices = compile_model(build(instance, domain, money)[1])
    relaxed = dataclasses.replace(matrices, integer=np.zeros_like(matrices.integer))
    bound = solve_mip(relaxed, monitor, money=money, params={"presolving/maxrounds": 0}).lower_bound
    return len(matrices.row_upper), None if monitor.stopped else bound
