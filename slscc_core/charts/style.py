"""The look of every chart. Each colour has one meaning; they follow Okabe and Ito's colour-blind-safe set.

Backgrounds are transparent and text colour is left to the page, so a figure suits light and dark themes.
"""

import html
from collections.abc import Sequence

import plotly.graph_objects as go

PLAN = "#1F7FC4"  # production, supply, the best plan and its cost
COVERED = "#009E73"  # demand that is covered or met; a target that holds
GIVEN_UP = "#E69F00"  # scenarios given up
SHORT = "#D5451B"  # shortage, infeasibility, a target missed
BOUND = "#CC79A7"  # a lower bound or another limit
OTHER = "#56B4E9"  # an alternative to the plan: a typed plan, a rival rule, another case
NEUTRAL = "#8A939E"  # history, firm demand, guides
EXTRAS = ("#8E6FD8", "#A08452")  # a third and a fourth of a kind: cases compared, scenarios picked

AXIS_LETTERS = 56  # fit side by side under a half-width chart; more would be turned on their side

CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}


def faded(colour: str, opacity: float) -> str:
    """A "#rrggbb" colour as rgba, with the given opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def literal(text: str, most: int = 60) -> str:
    """A user's text, made safe for Plotly, which reads tags, `%{...}` and `$...$` in its labels."""
    short = text if len(text) <= most else text[: most - 1] + "…"
    return html.escape(short, quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def figure(y_title: str = "", x_title: str = "", height: int = 340) -> go.Figure:
    """An empty chart in the house style, on a transparent background."""
    grid = faded(NEUTRAL, 0.18)
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 12, "b": 8},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": NEUTRAL, "activecolor": PLAN},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": {"title": x_title, "showgrid": False, "zeroline": False, "automargin": True},
            "yaxis": {
                "title": y_title,
                "gridcolor": grid,
                "zerolinecolor": faded(NEUTRAL, 0.6),
                "automargin": True,
                "separatethousands": True,
                "exponentformat": "none",
            },
        }
    )


def period_axis(fig: go.Figure, periods: Sequence[str], most: int = 13) -> None:
    """Label x = 0, 1, 2, … with the periods. Positions are numbers because labels may repeat."""
    widest = max(len(label[:14]) for label in periods)
    space = 1 if widest <= 4 else 3  # dates run together sooner than "Jan" and "Feb"
    most = min(most, max(4, AXIS_LETTERS // (widest + space)))
    shown = range(0, len(periods), -(-len(periods) // most))
    fig.update_xaxes(
        tickvals=list(shown),
        ticktext=[literal(periods[t], 14) for t in shown],
        range=[-0.6, len(periods) - 0.4],
    )
