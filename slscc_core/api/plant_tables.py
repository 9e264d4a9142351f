"""A resource table beside the demand and the item table, as `plan` and the command line both use it."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

from slscc_core.api.item_table import with_table_flags
from slscc_core.api.workers import executor_for
from slscc_core.catalogue.plant_request import PlantRequest
from slscc_core.catalogue.plant_run import share_resources
from slscc_core.catalogue.request import Request
from slscc_core.catalogue.runner import plan_catalogue
from slscc_core.common.checks import whole
from slscc_core.common.errors import InputError
from slscc_core.exports.files import check_target
from slscc_core.exports.plant import PLANT_SUFFIXES, write_plant
from slscc_core.plant import defaults
from slscc_core.plant.result import PlantResult
from slscc_core.reading import ReadOptions, read_file
from slscc_core.reading.options import RESOURCE_OPTIONS


def plant_request(request: Request, path: str | PathLike[str], given: Mapping[str, Any]) -> PlantRequest:
    """The request with the resource table at `path`. `given` may correct that, as by `resources_sheet`.

    The request's gap and time limit become the plant's, so the items' own plans do not depend on them.
    """
    if given.get("item") is not None or given.get("firm_demand") is not None:
        raise InputError(
            "With resources, all items are planned together. Leave out --item and --firm-demand."
        )
    if request.table is None:
        raise InputError(
            "--resources needs an item table that says what each item uses. Name it with --items."
        )
    told = {
        option: value
        for option in RESOURCE_OPTIONS
        if (value := given.get(f"resources_{option}")) is not None
    }
    options = dict(request.options)
    limits = defaults.limits(options.pop("gap", None), options.pop("time_limit", None))
    with with_table_flags("resources", RESOURCE_OPTIONS):
        resources = read_file(path, ReadOptions(prefer="resources", **told))
    return PlantRequest.from_tables(replace(request, options=options), resources, **limits)


def plan_together(
    request: Request,
    path: str | PathLike[str],
    given: Mapping[str, Any],
    out: str | PathLike[str] | None,
    decimal_comma: bool,
) -> PlantResult:
    """Plan all items by themselves, on `workers` or a `scheduler` if `given`, and then together."""
    if out:
        check_target(str(out), suffixes=PLANT_SUFFIXES)
    wanted = plant_request(request, path, given)
    workers = None if given.get("workers") is None else whole(given["workers"], "workers", 1)
    with executor_for(workers, given.get("scheduler")) as executor:
        catalogue = plan_catalogue(wanted.request, executor, for_plant=True)
    result = share_resources(wanted, catalogue, workers=workers)
    result = replace(result, notes=(*result.notes, *request.reading_notes()))
    if out:
        write_plant(str(out), result, decimal_comma)
    return result
