"""The work that a worker does."""

from dataclasses import asdict, replace

import numpy as np

from slscc_core.catalogue.item_result import FAILED, INVALID, ItemResult
from slscc_core.catalogue.request import Task
from slscc_core.common.errors import InputError, SlsccError
from slscc_core.demand.edits import EDITS, DemandEdits
from slscc_core.demand.forecast import forecast_for
from slscc_core.methods import registry
from slscc_core.methods.base import Monitor
from slscc_core.model import summary
from slscc_core.model.case import Case
from slscc_core.model.frozen import frozen_production
from slscc_core.model.plan_table import plan_columns
from slscc_core.planning import service_text
from slscc_core.planning.calibration import Verdict
from slscc_core.planning.pipeline import plan_series
from slscc_core.planning.plan import Plan
from slscc_core.planning.working_case import WorkingCase
from slscc_core.runtime.progress import UNWATCHED, Watch


def plan_item(task: Task, *, watch: Watch = UNWATCHED) -> ItemResult:
    """Forecast and plan one item. Whatever goes wrong is this item's result, and no other's."""
    item = task.series.item
    if task.fault:
        return ItemResult(item, INVALID, task.fault)
    try:
        plan = plan_series(task.series, task.horizon, task.settings, watch=watch.quiet(), **task.options)
        if not task.for_plant:
            return _item_result(item, plan)
        from slscc_core.plant.service import PlanAlone  # other workers are spared the plant's imports

        return replace(_item_result(item, plan), alone=PlanAlone.of(plan).to_dict())
    except SlsccError as error:
        return ItemResult(item, INVALID if isinstance(error, InputError) else FAILED, str(error))
    except MemoryError:
        return ItemResult(item, FAILED, "It ran out of memory. Use fewer scenarios, periods or workers.")
    except Exception as error:
        return ItemResult(item, FAILED, f"Planning it failed unexpectedly ({error!r}). Check its figures.")


def work_for(task: Task, *, watch: Watch = UNWATCHED) -> WorkingCase:
    """The item as a working case, for which the planning page finds the plan of the default options."""
    if task.fault:
        raise InputError(task.fault)
    edits = DemandEdits(**{key: task.options[key] for key in EDITS if key in task.options})
    forecast = forecast_for(task.series, task.horizon, edits=edits, watch=watch)
    return WorkingCase(
        _released_as_orders(forecast.case(task.settings)), forecast.model, source=forecast.source
    )


def _released_as_orders(case: Case) -> Case:
    """Away from its plant, an item's released lots are open orders like any other."""
    released = frozen_production(case) * (np.arange(case.horizon) < case.lead_time)
    if not released.any():
        return case
    kept = case.frozen_lots - released[: len(case.frozen_lots)]
    return case.replace(
        receipts=case.receipts + released, frozen_lots=kept if len(kept) > case.lead_time else ()
    )


def warm_up(lot_rules: bool, *, watch: Watch = UNWATCHED) -> None:
    """Fill numba's cache, so that the workers that follow load the solvers and do not compile them."""
    for method in ("lot-path", "compact") if lot_rules else ("lot-path",):
        registry.load(method).COMPILER.wait(Monitor(watch=watch))


def _item_result(item: str, plan: Plan) -> ItemResult:
    case, evaluation, validation = plan.shown.case, plan.shown.result.evaluation, plan.shown.validation
    assert evaluation and validation
    columns = plan_columns(case, evaluation)
    table = {name: np.asarray(values).tolist() for name, values in columns.items()}
    # Holding is added so that a unit has a worth even where no unit cost is given.
    at_stake = (
        evaluation.expected_cost + validation.expected_shortage * (case.unit_cost + case.holding_cost).mean()
    )
    findings = [asdict(finding) for finding in plan.model.findings] if plan.model else []
    return ItemResult(
        item,
        plan.result.status.value,
        _problem(plan),
        plan.to_dict(),
        table,
        float(at_stake),
        findings=findings,
    )


def _problem(plan: Plan) -> str | None:
    found = [*plan.result.notes, *summary.lateness(plan.recovery.result)] if plan.recovery else []
    plan = plan.shown
    if plan.validation and service_text.falls_short(plan, plan.validation):
        found.append(service_text.delivery(plan, plan.validation))
    if plan.calibration and plan.calibration.verdict not in (Verdict.CONFIRMED, Verdict.NOT_NEEDED):
        found.append(service_text.correction(plan) or "")
    if summary.unfinished(plan.result):
        found.append(summary.proof(plan.result))
    return " ".join(found) or None
