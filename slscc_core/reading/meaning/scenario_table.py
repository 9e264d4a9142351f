"""A scenario table to a case."""

import re
from typing import Any

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.words import counted
from slscc_core.model.case import Case
from slscc_core.model.scenarios import ROUNDING, Scenarios, check_size
from slscc_core.reading.cells.table import Table, first_true
from slscc_core.reading.layout.facts import Facts
from slscc_core.reading.meaning.cost_table import per_period_settings
from slscc_core.reading.meaning.panel import Panel
from slscc_core.reading.options import VALUES, Log, Question, ReadError
from slscc_core.reading.result import Reading
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import Numbers
from slscc_core.reading.values.roles import role

_YES = re.compile("1|x|y|yes|true|firm|ja?|oui|sim?|wahr|vrai|verdadei?ro|vero|waar")
_NO = re.compile("|0|n|no|false|nein|non|nee|nao|falsch|faux|falso|onwaar")
_MEAN = re.compile(
    r"(weighted )?(mean|average|avg)|expected( value| demand)?|mittelwert|durchschnitt|moyenne"
)
_WEIGHTED_NAME = re.compile(r"(.+?) *[(\[](?:p ?= ?)?(\d+(?:[.,]\d+)?) ?(%)?[)\]]")
_ROUNDED = 0.021  # six times 0.17


def scenario_table(facts: Facts, numbers: Numbers, log: Log) -> Reading:
    """Read the facts as a case: firm demand, scenarios, their probabilities and any costs beside them."""
    if (cells := facts.cells) is None:
        raise ReadError("scenarios need a column of demand. Choose it.", "quantity_column")
    values = numbers.read(cells)
    if (values < 0).any():
        raise cells.fault(*first_true(values < 0), "{} is negative. A scenario's demand is 0 or more.")
    panel = Panel.of(facts, values, log)
    check_size(*panel.shape)
    if (twice := panel.count() > 1).any() and not panel.line.merged:
        name, period = first_true(twice)
        place = cells.place(*panel.cell(name, period, 1))
        raise ReadError(
            f"{place}: {checks.shown(panel.names[name])} has a second figure for period "
            f"{checks.shown(panel.line.labels[period])}. Delete one of them."
        )
    demand, rows, firm = _with_firm_row(panel.sum(values), panel, log)
    demand = _complete(demand, rows, panel, cells, log)
    weights = _weights(facts, panel, rows, numbers)
    if _ends_in_mean(demand, panel.names[rows[-1]], weights):
        log.note(f"Left out as the mean of the other scenarios: {checks.shown(panel.names[rows[-1]])}.")
        demand, rows, weights = demand[:-1], rows[:-1], None if weights is None else weights[:-1]
    names = [panel.names[n] for n in rows]
    if weights is None:
        names, weights = _weights_in_names(names)
    kept = panel.line.mentioned
    demand, labels = demand[:, kept], panel.periods
    firm = _firm_periods(demand, max(firm, _flagged(facts, panel)), labels, log)
    settings: dict[str, Any] = per_period_settings(facts, panel, numbers, log)
    scenarios = (
        Scenarios(demand[:, firm:], names, _probabilities(weights, names, facts, log))
        if firm < len(labels)
        else None
    )
    case = Case(demand[0, :firm], scenarios, periods=labels, **settings)
    totals = dict(zip(names, demand.sum(axis=1).tolist(), strict=True))
    return Reading(
        "scenarios",
        periods=labels,
        frequency=panel.line.frequency,
        totals=totals,
        case=case,
        case_keys=tuple(settings),
    )


def _with_firm_row(demand: Floats, panel: Panel, log: Log) -> tuple[Floats, list[int], int]:
    """A series called "Firm" is no scenario: it gives the first periods of all the others."""
    rows = list(range(len(demand)))
    n = next((n for n in rows if len(rows) > 1 and role(panel.names[n]).name == "firm"), None)
    if n is None:
        return demand, rows, 0
    rows.remove(n)
    firm, others = demand[n], demand[rows]
    given = ~np.isnan(firm) & ((firm > 0) | np.isnan(others).all(axis=0))
    count = int(np.flatnonzero(given)[-1]) + 1 if given.any() else 0
    if (np.abs(others[:, :count] - firm[:count]) > 0).any():
        log.note(
            f"{checks.shown(panel.names[n])} replaces the scenarios' own figures in the periods it covers."
        )
    others[:, :count] = np.where(np.isnan(firm[:count]), others[:, :count], firm[:count])
    return others, rows, count


def _complete(demand: Floats, rows: list[int], panel: Panel, cells: Table, log: Log) -> Floats:
    skipped = np.setdiff1d(np.arange(panel.shape[1]), panel.line.mentioned)
    if len(skipped):
        log.note(
            f"The table skips {counted(len(skipped), 'period')}, first {panel.line.labels[skipped[0]]}. "
            "The plan has only the periods listed."
        )
    blank = np.isnan(demand)
    blank[:, skipped] = False
    if blank.any() and log.options.missing != "zero":
        row, period = first_true(blank)
        if panel.count()[rows[row], period]:
            raise cells.fault(
                *panel.cell(rows[row], period),
                "there is no figure. Write the demand, or 0 for none.",
                "missing",
            )
        name, label = checks.shown(panel.names[rows[row]]), checks.shown(panel.line.labels[period])
        raise ReadError(
            f"scenario {name} has no row for period {label}. Add one, with 0 for no demand.", "missing"
        )
    if blank.any():
        log.chose("missing", "zero")
        log.note(f"Missing figures count as zero: {int(blank.sum()):,}.")
    return np.nan_to_num(demand)


def _weights(facts: Facts, panel: Panel, rows: list[int], numbers: Numbers) -> Floats | None:
    """Each scenario's probability or weight; NaN where it has none."""
    if (cells := facts.beside.get("probability")) is None:
        return None
    given = numbers.read(cells, shares=True)
    if (given < 0).any():
        raise cells.fault(*first_true(given < 0), "{} is negative. Write a probability of 0 or more.")
    name, known = np.broadcast_to(facts.name, given.shape), ~np.isnan(given)
    weights = np.full(len(panel.names), np.nan)
    weights[name[known][::-1]] = given[known][::-1]
    if (differs := known & (given != weights[name])).any():
        raise cells.fault(
            *first_true(differs), "{} differs from this scenario's probability above. Give it one."
        )
    return weights[rows] if known.any() else None


def _ends_in_mean(demand: Floats, last: str, weights: Floats | None) -> bool:
    if len(demand) < 3 or not _MEAN.fullmatch(fold(last)):
        return False
    if weights is not None:
        return bool(np.isnan(weights[-1]))
    return "expected" not in fold(last) and np.allclose(demand[:-1].mean(axis=0), demand[-1], atol=0.51)


def _probabilities(weights: Floats | None, names: list[str], facts: Facts, log: Log) -> Floats | None:
    if weights is None:
        log.note("There are no probabilities, so the scenarios are equally likely.")
        return None
    log.chose("probabilities", log.options.probabilities or "weights")
    if log.options.probabilities == "equal":
        return None
    if np.isnan(weights).any() or not weights.any():
        name = checks.shown(names[int(np.isnan(weights).argmax())])
        problem = f"scenario {name} has no probability" if weights.any() else "every probability is 0"
        raise ReadError(f"{problem}. Give one to each scenario, or make all equal.", "probabilities")
    total = float(weights.sum())
    whole = 100 if total > 50 else 1
    if abs(total / whole - 1) > ROUNDING:
        # A little off is rounding and far off are weights, but in between a figure may be mistyped.
        mistyped = _ROUNDED < abs(total / whole - 1) < 0.5 and not _headed_weight(facts)
        if mistyped and log.options.probabilities is None:
            problem = (
                f"the probabilities add up to {total:.6g}, not {whole}. Correct them, or say what to do."
            )
            raise Question(problem, "probabilities", VALUES["probabilities"])
        log.note(
            f"The probabilities add up to {total:.6g}. They are read as weights and divided by that sum."
        )
    elif whole == 100:
        log.note("The probabilities are read as percentages.")
    return weights if abs(total - 1) < 1e-12 else weights / total


def _headed_weight(facts: Facts) -> bool:
    cells = facts.beside.get("probability")
    return cells is not None and role(cells.label).name == "weight"


def _weights_in_names(names: list[str]) -> tuple[list[str], Floats | None]:
    """From headings such as "Low (20%)", if they add up to 100%: "High (+20%)" is a change in demand."""
    matches = [match for name in names if (match := _WEIGHTED_NAME.fullmatch(name))]
    bare = [match[1] for match in matches]
    weights = np.array([float(match[2].replace(",", ".")) / (100 if match[3] else 1) for match in matches])
    if len(set(bare)) < len(names) or abs(weights.sum() - 1) > _ROUNDED:
        return names, None
    return bare, weights


def _flagged(facts: Facts, panel: Panel) -> int:
    """How many leading periods a yes-or-no column marks as firm."""
    if (cells := facts.beside.get("firm")) is None:
        return 0
    index, texts = cells.distinct(0)
    yes, no = (np.array([bool(word.fullmatch(fold(text))) for text in texts])[index] for word in (_YES, _NO))
    if not (yes | no).all():
        raise cells.fault(int((yes | no).argmin()), 0, "{} is neither yes nor no. Write one of them.")
    marked = panel.count(yes[:, None]).sum(axis=0)[panel.line.mentioned] > 0
    if not marked[: marked.sum()].all():
        raise ReadError(
            f"column {cells.quoted([0])}: a firm period follows one that is not. Mark only the first."
        )
    return int(marked.sum())


def _firm_periods(demand: Floats, marked: int, labels: tuple[str, ...], log: Log) -> int:
    differs = (demand != demand[0]).any(axis=0)
    agreed = int(differs.argmax()) if differs.any() else len(labels)
    told = log.options.firm_periods
    firm = told if told is not None else marked or agreed
    if firm > agreed:
        why = (
            f"the scenarios differ in period {checks.shown(labels[agreed])}"
            if differs.any()
            else f"there are only {agreed}"
        )
        raise ReadError(
            f"{counted(firm, 'period')} cannot be firm, as {why}. Make {agreed} firm at most.", "firm_periods"
        )
    log.chose("firm_periods", firm)
    if firm and told is None and not marked:
        which = "All demand is" if firm == len(labels) else f"Demand up to {labels[firm - 1]} is"
        log.note(
            f"{which} firm, as {'there is one series' if len(demand) == 1 else 'the scenarios agree on it'}."
        )
    return firm
