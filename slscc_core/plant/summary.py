"""A plant's result in sentences, for pages, workbooks and the command line."""

import math
from html import escape

import numpy as np

from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.methods.base import relative_gap
from slscc_core.model.result import Result, Status
from slscc_core.model.summary import proof
from slscc_core.planning.calibration import Verdict
from slscc_core.plant import tables
from slscc_core.plant.result import ItemSchedule, PlantResult
from slscc_core.runtime.progress import Notice, Progress, Step

MOST_ROWS = 30  # of a printed table
MOST_PERIODS = 14  # side by side
_UNCONFIRMED = {
    Verdict.OUT_OF_REACH: "the capacity or the item's rules allow no safer plan",
    Verdict.TOO_HIGH: "that takes more paths than can be drawn and solved",
    Verdict.STOPPED: "the correction ended before they did. Give it more time",
}


def search_step(event: object) -> Step:
    """A solve's latest event as a step, whose bar counts the digits of the gap that are proven."""
    if isinstance(event, Notice):
        return Step(0, 1, event.text)
    if not isinstance(event, Progress) or math.isinf(event.cost):
        return Step(0, 1, "Looking for a plan that fits")
    gap = relative_gap(event.lower_bound, event.cost)
    within = f", within {percent(gap)} of the optimum" * (gap < 0.5)
    return Step(
        round(-10 * math.log10(max(gap, 1e-3))), 30, f"Best plan so far {quantity(event.cost)}{within}"
    )


def verdict(result: PlantResult) -> str:
    """Whether the plan fits, in a few words."""
    if result.fits:
        rest = f", with {len(result.left_out):,} left out" * bool(result.left_out)
        return f"The plan for {counted(len(result.items), 'item')} fits the plant{rest}."
    return "No plan fits the plant." if result.status is Status.INFEASIBLE else "No plan that fits was found."


def overload_sentences(result: PlantResult) -> list[str]:
    """What is lacking and how sure that is; nothing if the plan fits."""
    if result.fits:
        return []
    total = sum(shortfall.time for shortfall in result.shortfalls)
    if result.status is not Status.INFEASIBLE:
        sure = "That none exists is not proven: a longer time limit may find one."
    elif result.least_overload >= total * (1 - 1e-5):
        sure = "No plan has less."
    else:
        sure = f"No plan has less than {quantity(result.least_overload)}."
    return [
        *(shortfall.message for shortfall in result.shortfalls),
        f"The plan shown is overloaded and cannot be run as it is. "
        f"Its overload, {quantity(total)} in all, is the least found. {sure}",
        "Add that much capacity or overtime, start with more stock, or lower some service levels.",
    ]


def sharing(result: PlantResult) -> str | None:
    """What sharing costs and moves; None if that is not known."""
    if result.cost is None or (alone := result.cost_alone) is None:
        return None
    moved = sum(item.has_moved for item in result.items)
    if not moved and not result.overtime_cost:
        return "The items' own best plans fit together, so sharing costs nothing."
    share = f" ({percent((result.cost - alone) / alone, 1)})" if alone else ""
    busiest, load = peak_alone(result)
    peak = f", which would load {busiest} to {percent(load, 0)}" * (load > 1)
    return (
        f"Sharing adds {quantity(result.cost - alone)}{share} to the cost of the items planned "
        f"one by one{peak}. It moves lots of {counted(moved, 'item')}."
    )


def peak_alone(result: PlantResult) -> tuple[str, float]:
    """The resource that the items' own plans load most, with that share of an open period's capacity."""
    peaks = [("", 0.0)]
    for resource in result.resources:
        capacity, load = np.array(resource.capacity), tables.load_alone(result, resource.name)
        peaks.append((resource.name, float((load[capacity > 0] / capacity[capacity > 0]).max(initial=0))))
    return max(peaks, key=lambda peak: peak[1])


def concern(item: ItemSchedule) -> str | None:
    """Why an item's promise is in doubt; None if it is not."""
    found = []
    if item.recovery:
        since = item.recovery["service_from"]
        holds = "does not catch up" if since is None else f"holds its service level from {since}"
        found.append(
            f"It is late by itself, and {holds}. "
            f"Expect {quantity(item.recovery['expected_shortage'])} units late."
        )
    promised, validation = item.promised_service_level, item.validation
    if promised is not None and validation:
        reason = _UNCONFIRMED.get(item.calibration["verdict"]) if item.calibration else None
        delivers = f"It delivers {percent(validation['service_level'], 1)} on fresh demand"
        if reason:
            found.append(f"{delivers}. Fresh paths do not confirm {percent(promised)}: {reason}.")
        elif (interval := validation["confidence_interval"]) and interval[1] < promised:
            found.append(f"{delivers}, against the {percent(promised)} promised.")
    return " ".join(found) or None


def concerns(result: PlantResult) -> dict[str, str]:
    """The items that need attention, and why: first those left out, then those with a promise in doubt."""
    found = {name: f"It is left out, so no load includes it. {why}" for name, why in result.left_out.items()}
    for item in sorted(result.items, key=lambda item: (concern(item) is None, -item.cost)):
        if why := " ".join(filter(None, [concern(item), *item.warnings])):
            found[item.name] = why
    return found


def proof_text(result: PlantResult) -> str:
    """How good a plan that fits is known to be, in the words used for a case."""
    return proof(Result(result.status, "", result.seconds, result.cost, result.lower_bound, result.gap))


def sentences(result: PlantResult) -> list[str]:
    """All that is said under a plant's plan."""
    found = [proof_text(result), sharing(result)] if result.fits else overload_sentences(result)
    found += [
        f"{name} is left out, so no load includes it. {why}"
        for name, why in list(result.left_out.items())[:MOST_ROWS]
    ]
    doubts = [item.name for item in result.items if item.validation and concern(item) and not item.recovery]
    if doubts:
        found.append(f"Fresh demand does not confirm the service level of {listed(doubts)}.")
    return [*filter(None, found), *result.notes]


def plant_text(result: PlantResult) -> str:
    """What the command line prints. It stays short however large the plant is."""
    lines = [*filter(None, [result.name]), verdict(result), ""]
    lines += _aligned(_schedule(result), "Lots" if result.fits else "Lots, overloaded")
    for resource in result.resources[:MOST_ROWS]:
        figures = {"capacity": resource.capacity, "load": resource.load}
        extras = {"overtime": resource.overtime, "overload": resource.overload, "price": resource.price}
        figures |= {name: values for name, values in extras.items() if any(values)}
        rows = [[f"  {name}", *map(quantity, values)] for name, values in figures.items()]
        lines += _aligned([["", *result.periods], *rows], resource.name)
    if result.cost is not None:
        overtime = f", with {quantity(result.overtime_cost)} for overtime" * bool(result.overtime_cost)
        lines.append(f"Plan cost          {quantity(result.cost)}{overtime}")
    if delivered := [item.validation["service_level"] for item in result.items if item.validation]:
        lines.append(f"Service delivered  {percent(float(np.mean(delivered)), 1)} (the mean over items)")
    return "\n".join([*lines, f"Solved in          {result.seconds:.1f} s", *sentences(result)])


def plant_html(result: PlantResult) -> str:
    """What a notebook shows."""
    head, *rows = _schedule(result)
    cells = [
        [f"<th>{escape(text)}</th>" for text in head],
        *([f"<td>{escape(text)}</td>" for text in row] for row in rows),
    ]
    cost = "" if result.cost is None else f" Plan cost <b>{quantity(result.cost)}</b>"
    parts = [
        f"<h4>{escape(result.name)}</h4>" if result.name else "",
        f"<p><b>{verdict(result)}</b>{cost}</p>",
        "<table>" + "".join(f"<tr>{''.join(row)}</tr>" for row in cells) + "</table>",
        *(f"<p>{escape(text)}</p>" for text in sentences(result)),
    ]
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _schedule(result: PlantResult) -> list[list[str]]:
    head, rows = tables.schedule_rows(result)
    shown = [[name, *(quantity(lot) if lot else "·" for lot in lots)] for name, *lots in rows[:MOST_ROWS]]
    if more := len(rows) - len(shown):
        shown.append([f"and {more:,} more", *[""] * len(result.periods)])
    return [head, *shown]


def _aligned(rows: list[list[str]], corner: str) -> list[str]:
    """A table in blocks of periods, each followed by a blank line."""
    rows = [[corner, *rows[0][1:]], *rows[1:]]
    widths, lines = [max(map(len, column)) for column in zip(*rows, strict=True)], []
    for first in range(1, len(widths), MOST_PERIODS):
        block = slice(first, first + MOST_PERIODS)
        lines += [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[block], widths[block])]).rstrip()
            for row in rows
        ]
        lines.append("")
    return lines
