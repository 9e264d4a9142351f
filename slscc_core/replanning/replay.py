"""Live through the last periods of a history, with the forecast refitted each period on the past alone."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from slscc_core.backtest.replay import LEAST_HISTORY, check_histories
from slscc_core.common.arrays import Floats
from slscc_core.common.checks import whole
from slscc_core.common.errors import InputError
from slscc_core.common.words import counted
from slscc_core.demand.edits import EDITS, DemandEdits
from slscc_core.demand.forecast import SCENARIOS, Forecast, forecast_for
from slscc_core.demand.model import DemandModel
from slscc_core.demand.series import Series
from slscc_core.model.case import Case
from slscc_core.model.evaluate import late_units, replay
from slscc_core.model.keys import PER_PERIOD
from slscc_core.replanning.origin import Contender, Origin
from slscc_core.replanning.policies import FixedPolicy, ReorderPolicy
from slscc_core.replanning.result import ItemReplay, Replanning, Runs
from slscc_core.replanning.rivals import MinMax, Mrp
from slscc_core.runtime.progress import UNWATCHED, Watch

USUAL_PERIODS = 24
REORDER_RATES = (0.9, 0.95, 0.97, 0.99, 0.997)
FIXED_RATES = (0.8, 0.9, 0.95, 0.97, 0.98, 0.99, 0.997, 1.0)
MOST_SWEPT = 20  # items, beyond which a tested reorder rule is run only as promised


def replan(
    histories: Sequence[Series],
    horizon: int,
    settings: Mapping[str, Any],
    *,
    origins: int | None = None,
    watch: Watch = UNWATCHED,
    **options: Any,
) -> Replanning:
    """Replay the last `origins` periods of each history under the settings' policy and under its rivals.

    `options` are those of `plan_series`. The stock and open orders in `settings` are those at the start.
    """
    check_histories(histories)
    count = None if origins is None else whole(origins, "origins", 1)
    case = _posed(whole(horizon, "horizon", 1), settings)
    spans = {series: replayed_span(series.finished(), count, case.lead_time) for series in histories}
    total = sum(map(len, spans.values()))
    if not total:
        raise InputError(
            f"The history is too short to replay: that takes {LEAST_HISTORY} periods to learn from and then "
            f"{counted(case.lead_time + 1, 'period')} without a blank. Give a longer history"
            f"{', or more origins' if count and count <= case.lead_time else ''}."
        )
    steps, edits = (
        iter(range(total)),
        DemandEdits(**{key: options.pop(key) for key in EDITS if key in options}),
    )

    def fitted(past: Series) -> Forecast:
        watch.step(done := next(steps), total, f"Period {done + 1:,} of {total:,}")
        return forecast_for(past, case.horizon, edits=edits)

    rules = contenders(case.policy, len(histories) <= MOST_SWEPT)
    items = [
        replay_item(series, span, settings, rules, fitted, watch.quiet(), **options)
        for series, span in spans.items()
        if span
    ]
    watch.step(total, total)
    return Replanning(case, tuple(items), tuple(series.item for series, span in spans.items() if not span))


def contenders(tested: str, swept: bool) -> dict[str, Contender]:
    """The rules by their keys, the `tested` policy first. Unless `swept`, a tested reorder rule runs once."""
    reorder = tested == "reorder"
    rules: dict[str, Contender] = {
        "reorder": ReorderPolicy(reorder, REORDER_RATES if swept or not reorder else ()),
        "fixed": FixedPolicy(not reorder, FIXED_RATES),
        "mrp": Mrp(),
        "min_max": MinMax(),
    }
    return {tested: rules[tested]} | rules


def replayed_span(series: Series, count: int | None, lead_time: int) -> range:
    """The last `count` periods without a blank. By default 24, but no more than half of the history."""
    known = np.flatnonzero(np.isfinite(series.values))
    if len(known) <= LEAST_HISTORY:
        return range(0)
    unbroken = known[known - known[-1] == np.arange(1 - len(known), 1)]
    count = count or min(max(USUAL_PERIODS, 3 * lead_time), len(known) // 2)
    span = range(max(unbroken[0], known[LEAST_HISTORY], known[-1] + 1 - count), known[-1] + 1)
    return span if len(span) > lead_time else range(0)


def replay_item(
    series: Series,
    span: range,
    settings: Mapping[str, Any],
    rules: Mapping[str, Contender],
    fitted: Callable[[Series], Forecast],
    watch: Watch = UNWATCHED,
    *,
    scenarios: int = SCENARIOS,
    **options: Any,
) -> ItemReplay:
    """Run each of the `rules` through `span`. `fitted` gives the forecast that follows a past."""
    demand, lots = series.values[span.start : span.stop], {}
    for t, period in enumerate(span):
        forecast = fitted(series.before(period))
        first = forecast.case(settings, scenarios, options.get("seed", 0))
        origin = Origin(
            t, first.replace(**_by_period(first, t, first.horizon)), forecast.model, options, watch
        )
        receipts = np.pad(first.receipts, (0, len(span)))
        for key, rule in rules.items():
            if not t:
                lots[key] = np.zeros((len(rule.settings), len(receipts)))
            arrivals, ahead = lots[key] + receipts, slice(t, t + first.horizon)
            stock = first.initial_stock + arrivals[:, :t].sum(axis=1) - demand[:t].sum()
            lots[key][:, ahead] += rule.lots(origin, stock, arrivals[:, ahead])
    real = first.replace(
        firm_demand=demand,
        scenarios=None,
        periods=series.periods[span.start : span.stop],
        **_by_period(first, 0, len(span)) | {"receipts": receipts[: len(span)]},
    )
    runs = {key: _runs(real, rule, lots[key][:, : len(span)], first.horizon) for key, rule in rules.items()}
    return ItemReplay(series.item, real.periods, demand, runs)


def _posed(horizon: int, settings: Mapping[str, Any]) -> Case:
    """The settings, checked as a case without demand."""
    labels, nothing = tuple(map(str, range(horizon))), np.zeros(horizon)
    case = Forecast("Backtest", labels, DemandModel(nothing, nothing)).case(settings, 1)
    if case.lead_time >= horizon:
        raise InputError(
            f"Nothing new can arrive within a horizon of {counted(horizon, 'period')}, as the lead time is "
            f"{case.lead_time}. Lengthen the horizon."
        )
    return case


def _by_period(case: Case, start: int, count: int) -> dict[str, Floats]:
    """The costs and capacity of `count` replayed periods. Those given for the first horizon repeat."""
    given = {key: getattr(case, key) for key in PER_PERIOD if key != "receipts"}
    periods = np.arange(start, start + count) % case.horizon
    return {key: values[periods] for key, values in given.items() if values is not None}


def _runs(real: Case, rule: Contender, lots: Floats, horizon: int) -> Runs:
    """The figures of each run. Service counts from the first period that a new lot can reach."""
    run = replay(real, lots, np.broadcast_to(real.cumulative_demand, lots.shape))
    stock, demand = run.stock[:, real.lead_time :], real.firm_demand[real.lead_time :]
    stretches = np.lib.stride_tricks.sliding_window_view(stock, min(horizon, len(demand)), axis=1)
    # Every unit is made sooner or later, so only what it costs above the lowest price tells rules apart.
    unavoidable = real.unit_cost.min() * lots.sum(axis=1)
    return Runs(
        settings=rule.settings,
        lots=lots,
        stock=run.stock,
        cost=np.maximum(run.cost - run.shortage_cost - unavoidable, 0),
        shortage_cost=run.shortage_cost,
        late=late_units(stock, demand).sum(axis=1),
        asked=float(demand.sum()),
        met=(stretches.min(axis=2) >= 0).mean(axis=1),
    )
