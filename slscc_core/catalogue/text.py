"""What the command line prints about a catalogue. It stays short however many items there are."""

from slscc_core.catalogue import tables
from slscc_core.catalogue.result import Catalogue
from slscc_core.common.words import counted, percent, quantity

MOST_NAMED = 20


def report(catalogue: Catalogue) -> str:
    """The run as text for the terminal: the headline, the totals and what needs attention."""
    totals = catalogue.totals
    lines = [tables.headline(catalogue), *tables.late_remarks(catalogue)]
    if catalogue.reused:
        lines.append(f"{counted(catalogue.reused, 'item')} came from an earlier run with the same inputs.")
    if totals.plans:
        lines += [
            "",
            *_aligned(_item_cells(catalogue) if len(catalogue.keys) <= MOST_NAMED else []),
            *_aligned([[name, *map(_cell, values)] for name, values in totals.by_period().items()]),
            f"Plan cost          {quantity(totals.cost)}",
            f"Expected cost      {quantity(totals.expected_cost)} (holding in all scenarios)",
            f"Service delivered  {percent(totals.delivered / totals.plans, 1)} (the mean over items)",
        ]
        if not totals.by_service_level:
            lines.append(f"Fill rate          {percent(totals.filled / totals.plans)} (the mean over items)")
    return "\n".join([*lines, *_remarks(catalogue)])


def brief(catalogue: Catalogue) -> str:
    """The report's headline and remarks without the figures, to go beside the JSON."""
    return "\n".join([tables.headline(catalogue), *tables.late_remarks(catalogue), *_remarks(catalogue)])


def _remarks(catalogue: Catalogue) -> list[str]:
    concerns, notes = _concerns(catalogue), catalogue.notes
    return [*(["", "Need attention", *concerns] if concerns else []), *(["", *notes] if notes else [])]


def _item_cells(catalogue: Catalogue) -> list[list[str]]:
    totals, names = catalogue.totals, tables.item_columns(catalogue)
    rows = (tables.item_row(result, names) for result in catalogue.outcomes() if result.planned)
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    figures = ("Item", *["Order now"] * bool(totals.rules), "Plan cost", "Production", "Set-ups")
    shown = [[name, *map(_cell, columns[name])] for name in figures]
    for name in ("Service delivered", *["Fill rate"] * (not totals.by_service_level)):
        shown.append([name, *(percent(level, 1) for level in columns[name])])
    return [*shown, ["Status", *columns["Status"]]] if totals.late else shown


def _concerns(catalogue: Catalogue) -> list[str]:
    found = tables.concerns(catalogue)
    lines = [f"  {row.Item}: {row.Why}" for row in found.head(MOST_NAMED).itertuples()]
    more = len(found) - len(lines)
    return lines + [f"  and {more:,} more, which --json and --out list"] * (more > 0)


def _cell(value: str | float) -> str:
    return value if isinstance(value, str) else quantity(value)


def _aligned(columns: list[list[str]]) -> list[str]:
    """A table and a blank line. The first column is text; the others are numbers."""
    widths = [max(map(len, column)) for column in columns]
    rows = [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for first, *rest in zip(*columns, strict=True)
    ]
    return [*rows, ""] if rows else []
