"""The plan as an Excel workbook, whose input sheets read back as the same case."""

import base64
import io
import json
from collections.abc import Sequence
from typing import Any

from slscc_core.exports.spreadsheet import PERCENT, Book, amount_format
from slscc_core.model import summary
from slscc_core.model.case import Case
from slscc_core.model.case_format import FORMAT
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.keys import PER_PERIOD
from slscc_core.model.plan_table import plan_columns
from slscc_core.model.result import Result
from slscc_core.planning.saved_forecast import saved_forecast
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.case_workbook import FORECAST_SHEET, PERIODS_SHEET, SCENARIOS_SHEET, SETTINGS_SHEET

CELL_TEXT = 32_000  # characters; Excel's limit is 32,767


def workbook_bytes(
    case: Case, result: Result, remarks: Sequence[str] = (), work: WorkingCase | None = None
) -> bytes:
    """The XLSX file of a result: any plan with its costs, the case's inputs and `work`'s forecast."""
    target = io.BytesIO()
    with Book(target) as book:
        if result.evaluation is not None:
            _write_plan(book, case, result.evaluation)
            _write_costs(book, case, result, remarks)
        _write_inputs(book, case)
        if work and (forecast := saved_forecast(work, case)):
            _write_forecast(book, forecast)
    return target.getvalue()


def _write_plan(book: Book, case: Case, plan: Evaluation) -> None:
    columns = plan_columns(case, plan)
    formats = {
        n: PERCENT if name == "Shortage risk" else amount_format(values)
        for n, (name, values) in enumerate(columns.items())
        if n
    }
    book.sheet("Plan", list(columns), zip(*columns.values(), strict=True), formats)
    rows = zip(case.scenarios.names or ["Firm demand"], case.weights, plan.covered, plan.stock, strict=True)
    stock = amount_format(plan.stock)
    book.sheet(
        "Stock",
        ["Scenario", "Probability", summary.scenario_groups(case)[0], *case.periods],
        ([name, (p, PERCENT), "yes" if covered else "no", *row] for name, p, covered, row in rows),
        dict.fromkeys(range(3, 3 + case.horizon), f"{stock};[Red]-{stock}"),
    )


def _write_costs(book: Book, case: Case, result: Result, remarks: Sequence[str]) -> None:
    assert result.evaluation is not None
    costs = summary.cost_parts(result.evaluation) | {
        "Expected cost": result.evaluation.expected_cost,
        "Plan cost": result.evaluation.cost,
    }
    if result.lower_bound is not None:
        costs["Lower bound on plan cost"] = result.lower_bound
    sentences = [
        summary.what_to_do(case, result.evaluation),
        *([summary.RULE_TEXT] if result.evaluation.rule else []),
        *summary.lateness(result),
        summary.proof(result),
        *remarks,
        *result.notes,
    ]
    rows: list[Sequence[Any]] = [
        *costs.items(),
        [f"Service level{summary.service_span(result)}", (result.service_level, PERCENT)],
        [f"Fill rate{summary.service_span(result)}", (result.fill_rate, PERCENT)],
        [],
    ]
    money = {1: amount_format(list(costs.values()))}
    book.sheet(
        "Costs", ["Figure", "Value for this plan"], [*rows, *([text] for text in sentences)], money, 32
    )


def _write_inputs(book: Book, case: Case) -> None:
    single = ["name", *(key for key in case.settings if key not in PER_PERIOD)]
    per_period = [key for key in case.settings if key in PER_PERIOD]
    settings = [["format", FORMAT], *([key, getattr(case, key)] for key in single)]
    book.sheet(SETTINGS_SHEET, ["SLSCC setting", "Value"], settings)
    blank = [None] * case.horizon
    columns = [[*case.firm_demand, *blank], *(getattr(case, key) for key in per_period)]
    if len(case.frozen_lots):
        per_period.append("frozen_lots")
        columns.append([*case.frozen_lots, *blank])
    rows = zip(case.periods, *(blank if column is None else column for column in columns), strict=False)
    book.sheet(PERIODS_SHEET, ["period", "firm_demand", *per_period], rows)
    scenarios = zip(case.scenarios.names, case.scenarios.probability, case.scenarios.demand, strict=True)
    header = ["name", "probability", *case.periods[case.firm_periods :]]
    book.sheet(SCENARIOS_SHEET, header, ([name, p, *demand] for name, p, demand in scenarios), {1: PERCENT})


def _write_forecast(book: Book, forecast: dict[str, Any]) -> None:
    # Base64, so that no spreadsheet trims or unescapes anything.
    text = base64.b64encode(json.dumps(forecast).encode()).decode()
    rows = ([text[start : start + CELL_TEXT]] for start in range(0, len(text), CELL_TEXT))
    book.sheet(FORECAST_SHEET, ["The history, its edits and the demand model, for SLSCC. Do not edit."], rows)
    book.hide(FORECAST_SHEET)
