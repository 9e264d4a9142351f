"""The pages, in the planner's order of work. Their addresses are promised."""

from pathlib import Path
from typing import Any

import streamlit as st

from slscc_core.storage.folders import ROOT
from slscc_ui.session import visitor
from slscc_ui.widgets import fields

_ASSETS = Path(__file__).parent / "assets"
PAGES = {
    "plan": ("Plan", "bar_chart"),
    "demand": ("Demand", "upload_file"),
    "what_if": ("What if", "tune"),
    "compare": ("Compare", "compare_arrows"),
    "backtest": ("Backtest", "history"),
    "catalogue": ("Catalogue", "inventory_2"),
    "learn": ("Learn", "account_tree"),
}


def navigate() -> Any:
    """Set the window up, draw the navigation bar and return the page asked for."""
    st.set_page_config(layout="wide", page_icon=str(_ASSETS / "icon.svg"))
    st.logo(str(_ASSETS / "logo.svg"), size="large")
    pages = [
        st.Page(
            ROOT / "pages" / f"{name}.py",
            title=title,
            icon=f":material/{icon}:",
            url_path="home" if name == "plan" else name,
            default=name == "plan",
        )
        for name, (title, icon) in PAGES.items()
    ]
    # The default page lives at the root; /plan leads there too.
    alias = st.Page(lambda: st.switch_page(pages[0]), title="Plan", url_path="plan", visibility="hidden")
    chosen = st.navigation([*pages, alias], position="top" if visitor.is_admitted() else "hidden")
    st.set_page_config(page_title=f"{chosen.title} · SLSCC")
    if st.session_state.get("navigated") != chosen.title:
        fields.start_page()
    st.session_state["navigated"] = chosen.title
    return chosen
