"""From the items' own plans, made on local cores or Dask, to the plan that fits the plant."""

from dataclasses import replace

from slscc_core.catalogue.next_run import NextRequest, plans_of
from slscc_core.catalogue.plant_request import PlantRequest
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.checks import shown
from slscc_core.common.errors import InputError
from slscc_core.plant.model import Plant
from slscc_core.plant.parts import PlantItem
from slscc_core.plant.result import PlantResult
from slscc_core.plant.service import PlanAlone, plan_plant
from slscc_core.runtime.progress import UNWATCHED, Watch

QUICK_GAP = 0.015  # of the costs other than unit costs


def share_resources(
    wanted: PlantRequest,
    catalogue: Catalogue,
    start: PlantResult | None = None,
    workers: int | None = None,
    *,
    watch: Watch = UNWATCHED,
) -> PlantResult:
    """Plan the items of a finished catalogue together. It must have been planned `for_plant`.

    An item without a plan is left out, and the result says so. `start` is an earlier result to go on from.
    """
    alone, left_out, known = {}, {}, {}
    for item in catalogue.outcomes():
        if item.alone:
            alone[item.item] = PlanAlone.from_dict(item.alone)
            known[item.item] = {
                "warnings": tuple(text for text in item.warnings if not catalogue.totals.is_common(text)),
                "opening": item.result["opening"],
                "expected_demand": item.figures["expected_demand"],
            }
        else:
            left_out[item.item] = item.problem or "It was not reached."
    if not alone:
        name, problem = next(iter(left_out.items()))
        raise InputError(f"No item can be planned. {shown(name)}: {problem}")
    for name, own in alone.items():
        if own.case.name != name:
            alone[name] = replace(own, case=own.case.replace(name=name))
    plant = Plant([PlantItem(own.case, wanted.uses[name]) for name, own in alone.items()], wanted.resources)
    result = plan_plant(
        plant,
        list(alone.values()),
        _quick_gap(list(alone.values())) if wanted.gap is None else wanted.gap,
        wanted.time_limit,
        seed=wanted.request.options.get("seed", 0),
        start=start,
        workers=workers,
        watch=watch,
    )
    result = replace(
        result,
        items=tuple(replace(item, **known[item.name]) for item in result.items),
        left_out=left_out,
        notes=(*result.notes, *catalogue.notes, *wanted.notes()),
    )
    if not isinstance(wanted.request, NextRequest):
        return result
    return replace(result, since_last_plan=wanted.request.since_last_plan(plans_of(result)))


def _quick_gap(alone: list[PlanAlone]) -> float:
    cost = sum(own.cost for own in alone)
    made = sum(float(own.case.unit_cost @ own.production) for own in alone)
    return QUICK_GAP * max(1 - made / cost, 0.0) if cost else QUICK_GAP
