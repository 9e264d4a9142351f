"""`plan`: from sales or a forecast to a calibrated plan, in one call."""

from dataclasses import fields, replace
from os import PathLike
from typing import Any

import pandas as pd

from slscc_core.api.frames import read_pandas
from slscc_core.api.item_table import item_inputs, read_item_table, request_for
from slscc_core.api.previous import ROUTINE_OPTIONS, plan_next, previous_run
from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.exports.files import check_target, write_answer
from slscc_core.model.keys import KEYS
from slscc_core.planning.pipeline import OPTIONS
from slscc_core.planning.service_text import remarks
from slscc_core.reading import Reading, ReadOptions, read_file
from slscc_core.reading.options import RESOURCE_OPTIONS, TABLE_OPTIONS

_CASE_KEYS = [key for key in KEYS if key not in OPTIONS]
_READ_OPTIONS = [option.name for option in fields(ReadOptions) if option.name not in ("prefer", "past_only")]
_TABLE_OPTIONS = [f"items_{option}" for option in TABLE_OPTIONS]
_PLANT_OPTIONS = ["workers", "scheduler", *(f"resources_{option}" for option in RESOURCE_OPTIONS)]


def plan(
    demand: pd.Series | pd.DataFrame | str | PathLike[str],
    horizon: int,
    *,
    item: str | None = None,
    items: str | PathLike[str] | None = None,
    resources: str | PathLike[str] | None = None,
    out: str | PathLike[str] | None = None,
    decimal_comma: bool = False,
    **settings: Any,
) -> Any:
    """Plan from a sales history or a forecast: one item, or with `resources` all items together.

    Args:
        demand: A Series of sales indexed by period, a DataFrame laid out like a file, or a file's path.
        horizon: How many periods to plan.
        item: The item's name, where `demand` has several.
        items: The path of an item table. The item's row overrides `settings`.
        resources: The path of a resource table. All items then share its capacity, as with
            `slscc plan --resources`, and `settings` may have `workers` or `scheduler`.
        out: A path to write the plan to: .csv, .xlsx, .html or .json.
        decimal_comma: Write a CSV with semicolons and decimal commas.
        **settings: The keys of a `Case`, and the command's flags with underscores, such as `seed`,
            `scenarios` (how many), `calibrate`, `method`, `time_limit` or `frequency`. The service level
            is 0.95 unless a target is given. `reverse` and `leave_out` take period labels, and `correct`,
            `set_demand` and `scale_demand` a number by label. `previous` is an earlier answer, or the
            path of its JSON.

    Returns:
        A `Plan`, with the figures of a `Result` and the service that it delivers on fresh demand. With
        `resources`, a `PlantResult`.

    Raises:
        InputError: The demand or a setting is refused. The message names the place and the cure.

    Example:
        >>> import pandas as pd
        >>> months = pd.period_range("2025-01", periods=12, freq="M")
        >>> sales = pd.Series([96, 104, 99, 110, 93, 101, 107, 95, 98, 105, 102, 97], index=months)
        >>> answer = plan(sales, 3, setup_cost=300, holding_cost=1)
        >>> list(answer.to_frame().index)
        ['2026-01', '2026-02', '2026-03']
    """
    checks.known_keys(
        settings,
        [
            *_CASE_KEYS,
            *OPTIONS,
            "no_calibrate",
            *_READ_OPTIONS,
            *_TABLE_OPTIONS,
            *ROUTINE_OPTIONS,
            *_PLANT_OPTIONS * bool(resources),
        ],
    )
    if settings.pop("no_calibrate", False):
        settings["calibrate"] = False

    def given(names: Any) -> dict[str, Any]:
        return {name: settings[name] for name in names if settings.get(name) is not None}

    for source in (demand, items, resources) if out else ():
        check_target(str(out), str(source) if isinstance(source, str | PathLike) else None)
    reading = _read(demand, given(_READ_OPTIONS))
    options, table = given(OPTIONS), read_item_table(items, settings)
    if resources is not None:
        from slscc_core.api.plant_tables import plan_together  # one item does not wait for its imports
        from slscc_core.catalogue.next_run import NextRequest

        request = request_for(reading, horizon, given(_CASE_KEYS), table, options)
        if previous := previous_run(settings):
            request = NextRequest.of(request, previous)
        return plan_together(request, resources, settings | {"item": item}, out, decimal_comma)
    series, case_keys, notes = item_inputs(reading, item, horizon, given(_CASE_KEYS), table, options)
    answer = plan_next(previous_run(settings), series, horizon, case_keys, **options)
    answer = replace(answer, reading_notes=notes)
    if out:
        write_answer(str(out), answer, remarks(answer), decimal_comma=decimal_comma)
    return answer


def _read(demand: Any, told: dict[str, Any]) -> Reading:
    repeatable = [option.name for option in fields(ReadOptions) if option.default == ()]
    for name in told.keys() & repeatable:
        told[name] = (told[name],) if isinstance(told[name], str) else tuple(told[name])
    options = ReadOptions(**told, prefer="history")
    if isinstance(demand, pd.Series | pd.DataFrame):
        return read_pandas(demand, options).with_series()
    if not isinstance(demand, str | PathLike):
        raise InputError(f"demand: found a {type(demand).__name__}. Give a pandas Series or a file's path.")
    return read_file(demand, options).with_series()
