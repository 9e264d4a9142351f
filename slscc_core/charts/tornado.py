"""What moves the cost most."""

from collections.abc import Sequence

import plotly.graph_objects as go

from slscc_core.charts import style
from slscc_core.common.words import quantity
from slscc_core.what_if.tornado import Effect, Swing


def tornado_chart(swings: Sequence[Swing], percent: float) -> go.Figure:
    """The change in plan cost when each input is `percent` less or more."""
    fig = style.figure(x_title="Change in plan cost", height=110 + 54 * len(swings))
    names = [swing.name for swing in swings]
    sides = (
        (f"{percent:g}% less", [swing.down for swing in swings], style.NEUTRAL),
        (f"{percent:g}% more", [swing.up for swing in swings], style.OTHER),
    )
    for side, effects, colour in sides:
        fig.add_bar(
            y=names,
            x=[effect.extra_cost or 0 for effect in effects],
            orientation="h",
            name=side,
            marker={"color": colour, "cornerradius": 3},
            text=[_label(effect, side) for effect in effects],
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hovertemplate=f"%{{y}}, {side}: %{{text}}<extra></extra>",
        )
    reach = 1.5 * max(abs(value) for bars in fig.data for value in bars.x) or 1
    fig.update_xaxes(range=[-reach, reach], tickformat=",~r")
    fig.update_yaxes(range=[len(names) - 0.5, -0.7], visible=False)
    # Names stand above the bars, which leaves a phone's whole width to the bars and their figures.
    above = {"x": 0, "yanchor": "bottom", "showarrow": False}
    fig.layout.annotations = [above | {"y": n - 0.22, "text": name} for n, name in enumerate(names)]
    # Bars or labels on the same side would hide each other in one row.
    apart = all((s.down.extra_cost or 0) * (s.up.extra_cost or 0) < 0 for s in swings)
    return fig.update_layout(barmode="overlay" if apart else "group", bargap=0.56 if apart else 0.45)


def _label(effect: Effect, side: str) -> str:
    extra = effect.extra_cost
    if extra is None:
        return f'<span style="color:{style.SHORT}"><b>no plan with {side}</b></span>'
    text = f"{'+' if extra > 0 else '−'}{quantity(abs(extra))}" if extra else "no change"
    return text if effect.proven else f"{text} (not proven)"
