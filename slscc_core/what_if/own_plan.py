"""A plan that the planner typed, judged as the optimum is."""

from collections.abc import Sequence

import numpy as np

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.common.words import percent, quantity
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.model.evaluate import broken_rules, evaluate, service_periods, violations
from slscc_core.model.summary import period_name
from slscc_core.planning.calibration import REPORTING
from slscc_core.planning.service_text import delivered_text
from slscc_core.planning.validation import FRESH_PATHS, on_fresh_paths, on_own_scenarios
from slscc_core.runtime.progress import UNWATCHED, Watch
from slscc_core.what_if.comparison import Option

NAME = "Your plan"


def judge(
    case: Case,
    promised: float | None,
    model: DemandModel | None,
    production: Sequence[float],
    late: int = 0,
    *,
    watch: Watch = UNWATCHED,
) -> Option:
    """Replay typed lots on the scenarios of `case`, and on the fresh paths that `plan_case` reports on.

    Beside a recovery plan, its `late` periods do not count against the target.
    """
    lots = checks.amounts(production, NAME)
    if len(lots) != case.horizon:
        raise InputError(f"{NAME}: found {len(lots)} quantities. Give {case.horizon}, one for each period.")
    plan = evaluate(case, lots, late=late)
    if model is None or case.firm_periods == case.horizon:
        return Option(NAME, case, promised, plan, on_own_scenarios(case, plan))
    fresh = model.paths(case, FRESH_PATHS, (0, REPORTING))
    return Option(NAME, case, promised, plan, on_fresh_paths(case, plan, fresh))


def faults(own: Option) -> list[str]:
    """Why the plan will not do: the promise that it misses, and the rules that it breaks."""
    assert own.plan and own.validation
    found, validation = broken_rules(own.case, own.plan.production), own.validation
    best_guess = validation.delivered_interval[1] if validation.delivered_interval else validation.delivered
    if own.promised and best_guess < own.promised - 1e-9:
        does = "has a fill rate" if own.case.target == "fill_rate" else "avoids shortage with a probability"
        late = service_periods(own.case.horizon, own.plan.late_periods).start
        risk = validation.risk * (np.arange(own.case.horizon) >= late)
        t = int(np.argmax(risk > 0))
        found.insert(
            0,
            f"It {does} of {delivered_text(validation)}, below the "
            f"{percent(own.promised)} asked for. It can first run short in {period_name(own.case, t)}, and "
            f"the risk is highest in {period_name(own.case, int(risk.argmax()))}.",
        )
    return found


def verdict(own: Option, optimum: Option) -> str:
    """How a typed plan's expected cost compares with the optimum's, in words; empty if a plan is missing."""
    if own.plan is None or optimum.plan is None:
        return ""
    rival = "the reorder rule's" if optimum.plan.rule else "the optimum's"
    if not optimum.plan.rule and np.allclose(
        own.plan.production, optimum.plan.production, rtol=1e-12, atol=0
    ):
        return "This is the optimum. Change a quantity to see what it does."
    extra, base = own.plan.expected_cost - optimum.plan.expected_cost, optimum.plan.expected_cost
    if abs(extra) <= 1e-12 * base:
        return f"Your plan's expected cost is the same as {rival}."
    share = f" ({percent(abs(extra) / base)})" if base else ""
    text = f"Your plan's expected cost is {quantity(abs(extra))}{share} {'above' if extra > 0 else 'below'}"
    text += f" {rival}."
    late = slice(optimum.plan.late_periods)
    if own.plan.production[late].sum() < optimum.plan.production[late].sum():
        text += " It makes less in the late periods, so more is delivered late."
    elif extra < 0 and not faults(own) and not optimum.plan.rule:
        if violations(own.case, own.plan):
            text += " The optimum keeps a margin, so that fresh demand confirms its promise."
        elif own.case.covers_scenarios and own.case.holding_basis == "covered":
            text += " The optimum counts holding in the covered scenarios only; Plant rules can count all."
    return text
