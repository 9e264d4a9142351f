"""The Catalogue page's table editors: the items, the resources, and the items' time on them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from slscc_core.catalogue.request import Request
from slscc_core.common.checks import LARGEST
from slscc_core.model.keys import EVERYDAY, LOT_RULES, SETTINGS
from slscc_core.plant.limits import MAX_ITEMS
from slscc_core.reading.meaning.resource_table import ResourceRow
from slscc_core.reading.meaning.routing import UseRow
from slscc_ui.catalogue.draft import draft
from slscc_ui.widgets.column_widths import text_widths
from slscc_ui.widgets.table_editor import table_editor

MOST_BLANK_ROWS = 1_000
_ITEM_KEYS = ("service_level", *EVERYDAY, "lead_time", *LOT_RULES)
_RESOURCE_COLUMNS = ("Resource", "Period", "Capacity, h", "Overtime, h", "Cost of an overtime hour")
_USE_COLUMNS = ("Item", "Resource", "Run time, min", "Set-up time, h")


def amount_column(label: str | None = None, least: float = 0.0, most: float = LARGEST) -> Any:
    """A column of numbers within limits."""
    return st.column_config.NumberColumn(label, min_value=least, max_value=most, format="localized")


def item_editor(request: Request) -> None:
    """Edit each item's costs, stock and rules, in the plan's own periods."""
    if len(request.items) > MAX_ITEMS:
        st.caption(f"Up to {MAX_ITEMS:,} items can be edited here. Change the item table instead.")
        return
    rows = [request.settings(item) for item in request.items]
    cells = {
        key: [row.get(key) if isinstance(row.get(key), int | float) else None for row in rows]
        for key in _ITEM_KEYS
    }
    table = pd.DataFrame(cells, dtype=float)
    table["service_level"] = (100 * table["service_level"]).round(10)
    table.insert(0, "Item", list(request.items))

    def change(edited: pd.DataFrame) -> None:
        for key in _ITEM_KEYS:
            differs = edited[key].ne(table[key]) & (edited[key].notna() | table[key].notna())
            for item, value in zip(table["Item"][differs], edited[key][differs], strict=True):
                figure = round(value / 100, 12) if key == "service_level" else value
                draft().item_edits.setdefault(item, {})[key] = None if pd.isna(value) else figure

    columns = {key: amount_column(SETTINGS[key].label, -LARGEST * SETTINGS[key].signed) for key in _ITEM_KEYS}
    columns |= text_widths(table)
    columns["service_level"] = amount_column("Service level, %", 1.0, 100.0)
    table_editor("catalogue.item_table", table, change, column_config=columns, disabled=["Item"])
    st.caption(
        "An edit overrides the item table, and a cleared cell takes the default. "
        "A figure that differs by period shows as blank, and stays unless you type one."
    )


def set_resource_rows(rows: Sequence[ResourceRow], periods: Sequence[str]) -> None:
    """Make these the resources' rows, in place of the file's for these periods."""
    fields = draft()
    fields.resource_rows = [row._replace(place="") for row in rows]
    fields.edited_periods = list(dict.fromkeys([*fields.edited_periods, *periods]))


def resource_editor(rows: Sequence[ResourceRow], periods: Sequence[str]) -> None:
    """Edit the resources: a row for all periods, and one for each period that differs."""
    kinds = dict.fromkeys(_RESOURCE_COLUMNS[:2], "string") | dict.fromkeys(_RESOURCE_COLUMNS[2:], "float")
    table = pd.DataFrame([(row.resource or None, *row[1:5]) for row in rows], columns=list(kinds)).astype(
        kinds
    )

    def change(edited: pd.DataFrame) -> None:
        set_resource_rows([ResourceRow(name or "", *rest) for name, *rest in _cells(edited)], periods)

    known = list(dict.fromkeys([*periods, *(row.period for row in rows if row.period)]))
    columns = {name: amount_column() for name in _RESOURCE_COLUMNS[2:]}
    columns["Period"] = st.column_config.SelectboxColumn(options=known, help="Blank for every period.")
    table_editor("catalogue.resource_table", table, change, column_config=columns, num_rows="dynamic")


def use_editor(rows: Sequence[UseRow], items: Sequence[str], resources: Sequence[str]) -> None:
    """Edit the time that items take. A resource that no row names gets a blank row for each item."""
    named = {row.resource.casefold() for row in rows}
    if "" not in named and len(items) * len(resources) <= MOST_BLANK_ROWS:
        new = [resource for resource in resources if resource.casefold() not in named]
        rows = [*rows, *(UseRow(item, resource, 0, 0) for resource in new for item in items)]
    kinds = dict.fromkeys(_USE_COLUMNS[:2], "string") | dict.fromkeys(_USE_COLUMNS[2:], "float")
    cells = [
        (r.item or None, r.resource or None, round(60 * r.unit_time, 12) or None, r.setup_time or None)
        for r in rows
    ]
    table = pd.DataFrame(cells, columns=list(kinds)).astype(kinds)

    def change(edited: pd.DataFrame) -> None:
        draft().use_rows = [
            UseRow(item or "", resource or "", (minutes or 0) / 60, hours or 0)
            for item, resource, minutes, hours in _cells(edited)
        ]

    names = list(dict.fromkeys([*resources, *(row.resource for row in rows if row.resource)]))
    columns = {
        "Item": st.column_config.SelectboxColumn(options=list(items)),
        "Resource": st.column_config.SelectboxColumn(options=names),
        **{name: amount_column() for name in _USE_COLUMNS[2:]},
    }
    table_editor("catalogue.use_table", table, change, column_config=columns, num_rows="dynamic")


def _cells(table: pd.DataFrame) -> list[list[Any]]:
    return [[None if pd.isna(cell) else cell for cell in row] for row in table.itertuples(index=False)]
