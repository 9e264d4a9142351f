"""The plan as an Excel workbook, whose input sheets read back as the same case."""

import io
from collections.abc import Sequence
from typing import Any

from python_calamine import CalamineWorkbook

from slscc_core import checks, summary
from slscc_core.case import COSTS, FORMAT, Case
from slscc_core.errors import InputError
from slscc_core.evaluate import Evaluation
from slscc_core.files.spreadsheet import PERCENT, Book, amount_format
from slscc_core.result import Result

_SETTINGS, _PERIODS, _SCENARIOS = "Input settings", "Input periods", "Input scenarios"
_SINGLE = ("name", "service_level", "initial_stock", "holding_basis", "lead_time", "min_lot", "lot_multiple")
_PER_PERIOD = (*COSTS, "receipts", "capacity")


def workbook_bytes(case: Case, result: Result, remarks: Sequence[str] = ()) -> bytes:
    target = io.BytesIO()
    with Book(target) as book:
        if result.plan is not None:
            _write_plan(book, case, result.plan)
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
        ["Scenario", "Probability", "Covered", *case.periods],
        ([name, (p, PERCENT), "yes" if covered else "no", *row] for name, p, covered, row in rows),
        dict.fromkeys(range(3, 3 + case.horizon), f"{stock};[Red]-{stock}"),
    )


def _write_costs(book: Book, case: Case, result: Result, remarks: Sequence[str]) -> None:
    assert result.plan is not None
    costs = summary.cost_parts(result.plan) | {
        "Expected cost": result.plan.expected_cost,
        "Plan cost": result.plan.cost,
        "Lower bound on plan cost": result.lower_bound,
    }
    sentences = [summary.what_to_do(case, result.plan), summary.proof(result), *remarks, *result.notes]
    rows: list[Sequence[Any]] = [*costs.items(), ["Service level", (result.service_level, PERCENT)], []]
    money = {1: amount_format(list(costs.values()))}
    book.sheet(
        "Costs", ["Figure", "Value for this plan"], [*rows, *([text] for text in sentences)], money, 32
    )


def _write_inputs(book: Book, case: Case) -> None:
    settings = [["format", FORMAT], *([key, getattr(case, key)] for key in _SINGLE)]
    book.sheet(_SETTINGS, ["SLSCC setting", "Value"], settings)
    blank = [None] * case.horizon
    columns = [[*case.firm_demand, *blank], *(getattr(case, key) for key in _PER_PERIOD)]
    rows = zip(case.periods, *(blank if column is None else column for column in columns), strict=False)
    book.sheet(_PERIODS, ["period", "firm_demand", *_PER_PERIOD], rows)
    scenarios = zip(case.scenarios.names, case.scenarios.probability, case.scenarios.demand, strict=True)
    header = ["name", "probability", *case.periods[case.firm_periods :]]
    book.sheet(_SCENARIOS, header, ([name, p, *demand] for name, p, demand in scenarios), {1: PERCENT})


def case_from_workbook(data: bytes, name: str) -> Case | None:
    """The case in a workbook of ours, edited or not; None for any other workbook."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if _SETTINGS not in book.sheet_names:
        return None
    try:
        settings, periods, scenarios = (_rows(book, sheet) for sheet in (_SETTINGS, _PERIODS, _SCENARIOS))
        keys = {str(row[0]): row[1] for row in settings[1:] if len(row) > 1 and row[1] is not None}
        if "name" in keys:
            keys["name"] = _label(keys["name"])
        return Case.from_dict(keys | _period_keys(periods) | {"scenarios": _scenario_list(scenarios)})
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _rows(book: CalamineWorkbook, sheet: str) -> list[list[Any]]:
    cells = book.get_sheet_by_name(sheet).to_python() if sheet in book.sheet_names else []
    rows = [[None if cell == "" else cell for cell in row] for row in cells]
    if not (rows := [row for row in rows if any(cell is not None for cell in row)]):
        raise InputError(f"the sheet '{sheet}' is missing or empty. Export the workbook again.")
    return rows


def _label(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _period_keys(rows: list[list[Any]]) -> dict[str, Any]:
    columns = {str(title): list(cells) for title, *cells in zip(*rows, strict=True) if title is not None}
    checks.known_keys(columns, ("period", "firm_demand", *_PER_PERIOD), f"sheet '{_PERIODS}': ")
    labels = [_label(cell) for cell in columns.pop("period", [])]
    firm = columns.pop("firm_demand", [])
    while firm and firm[-1] is None:
        firm.pop()
    used = {key: cells for key, cells in columns.items() if any(cell is not None for cell in cells)}
    return used | {"periods": labels or None, "firm_demand": firm}


def _scenario_list(rows: list[list[Any]]) -> list[dict[str, Any]]:
    if rows[0][:2] != ["name", "probability"]:
        raise InputError(
            f"sheet '{_SCENARIOS}': its first columns must be 'name' and 'probability'. Restore them."
        )
    return [{"name": _label(name), "probability": p, "demand": demand} for name, p, *demand in rows[1:]]
