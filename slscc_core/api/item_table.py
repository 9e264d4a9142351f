"""An item table beside the demand, as `plan` and the command line both use it."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from typing import Any, NamedTuple

from slscc_core.catalogue.request import Request, Settings
from slscc_core.common.errors import InputError
from slscc_core.demand.series import Series
from slscc_core.reading import ReadError, Reading, ReadOptions, read_file
from slscc_core.reading.options import TABLE_OPTIONS, flag
from slscc_core.reading.spelling import respelt, spelt_alike


class ItemInputs(NamedTuple):
    """One item's demand and case keys, and what was noted in reading them."""

    series: Series
    settings: dict[str, Any]
    notes: tuple[str, ...]


def read_item_table(path: str | PathLike[str] | None, given: Mapping[str, Any]) -> Reading | None:
    """The item table at `path`, if there is one. `given` may correct it, by keys such as `items_sheet`."""
    told = {option: value for option in TABLE_OPTIONS if (value := given.get(f"items_{option}")) is not None}
    if path is None:
        if told:
            raise InputError(
                f"{flag(f'items_{next(iter(told))}')} describes an item table. Name it with --items."
            )
        return None
    with with_table_flags():
        return read_file(path, ReadOptions(kind="costs", **told))


def request_for(
    demand: Reading, horizon: int, defaults: Settings, table: Reading | None, options: Mapping[str, Any]
) -> Request:
    """The request to plan all items, with the names of the two files spelt alike."""
    if table is not None:
        demand, table = spelt_alike(demand, table)
    with with_table_flags():
        return Request(demand, horizon, defaults, table, options)


def item_inputs(
    demand: Reading,
    item: str | None,
    horizon: int,
    defaults: Settings,
    table: Reading | None,
    options: Mapping[str, Any],
) -> ItemInputs:
    """What one item is planned from: the same as in the whole catalogue. A fault names its own file."""
    demand = respelt(demand, [] if item is None else [str(item)])
    request = None if table is None else request_for(demand, horizon, defaults, table, options)
    demand = request.demand if request else demand
    try:
        series = demand.series_named(item)
    except InputError as error:
        raise InputError(f"{demand.name}: {error}") from None
    if request is None or request.plan_table is None:
        return ItemInputs(series, dict(defaults), demand.notes)
    if fault := request.fault(series.item):
        raise InputError(fault)
    notes = list(request.plan_table.notes)
    if series.item in request.without_row():
        notes = [f"It has no row for {series.item!r}, so the defaults apply."]
    named = (f"{request.plan_table.name}: {note}" for note in notes)
    return ItemInputs(series, request.settings(series.item), (*demand.notes, *named))


@contextmanager
def with_table_flags(of: str = "items", options: Collection[str] = TABLE_OPTIONS) -> Iterator[None]:
    """Name the flags of the table `of` in an error. The reader's own would go to the demand file."""
    try:
        yield
    except ReadError as error:
        if error.option is None or error.option not in options:
            raise InputError(f"{error.source}: {error.problem}") from None
        raise InputError(str(error).replace(flag(error.option), flag(f"{of}_{error.option}"))) from None
