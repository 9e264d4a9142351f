"""The plan as an Excel workbook, whose input sheets read back as the same case."""

import io
from collections.abc import Sequence
from typing import Any

from slscc_core.exports.spreadsheet import PERCENT, Book, amount_format
from slscc_core.model import summary
from slscc_core.model.case import FORMAT, Case
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.keys import PER_PERIOD
from slscc_core.model.result import Result
from slscc_core.reading.case_workbook import PERIODS_SHEET, SCENARIOS_SHEET, SETTINGS_SHEET


def workbook_bytes(case: Case, result: Result, remarks: Sequence[str] = ()) -> bytes:
    """The XLSX file of a result: its plan if it has one, its costs and the case's inputs."""
    target = io.BytesIO()
    with Book(target) as book:
        if result.evaluation is not None:
            _write_plan(book, case, result.evaluation)
            _write_costs(book, case, result, remarks)
        _write_inputs(book, case)
    return target.getvalue()


def _write_plan(book: Book, case: Case, plan: Evaluation) -> None:
    columns = summary.plan_columns(case, plan)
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
