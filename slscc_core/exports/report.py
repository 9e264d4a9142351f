"""The plan as one HTML file that opens offline."""

from collections.abc import Sequence
from html import escape

from slscc_core.charts.plan import cost_chart, production_chart, stock_chart, supply_chart
from slscc_core.charts.rule import rule_chart
from slscc_core.charts.style import CONFIG
from slscc_core.model import summary
from slscc_core.model.case import Case
from slscc_core.model.plan_table import table_html
from slscc_core.model.result import Result

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2733 }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.7rem; margin-bottom: .2rem } h2 { font-size: 1.15rem; margin: 2rem 0 .3rem }
.lead { font-size: 1.15rem } .figures { display: flex; flex-wrap: wrap; gap: .8rem }
.figures div { flex: 1; border: 1px solid #d9dfe6; border-radius: .5rem; padding: .6rem 1rem }
.figures b { display: block; font-size: 1.5rem } section { break-inside: avoid }
.late { background: #fdeee8; border-left: 4px solid #d5451b; padding: .6rem 1rem }
.figures small, .notes { color: #55616f; font-size: .87rem } .notes { padding-left: 1.1rem }
.table { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: .85rem; font-variant-numeric: tabular-nums }
th, td { text-align: right; padding: .3rem .35rem; border-bottom: 1px solid #e6eaef }
th { font-weight: 600; vertical-align: bottom } td { white-space: nowrap }
th:first-child, td:first-child { text-align: left }
"""


def report_html(case: Case, result: Result, remarks: Sequence[str] = ()) -> str:
    """The plan as one self-contained web page, with its figures, charts and table by period."""
    plan, title = result.evaluation, escape(case.name or "Production plan")
    assert plan is not None
    span = f"<small>{escape(summary.service_span(result))}</small>"
    figures = "".join(
        f"<div>{name}<b>{escape(text)}</b>{span * text.endswith('%')}</div>"
        for name, text in summary.headline(result).items()
    )
    charts = {
        "Production": production_chart(case, plan),
        **({"Reorder rule": rule_chart(case, plan)} if plan.rule else {}),
        "Supply against demand": supply_chart(case, plan),
        "Stock": stock_chart(case, plan),
        "Cost": cost_chart(plan),
    }
    sections = "".join(
        f"<section><h2>{name}</h2>"
        f"{fig.to_html(full_html=False, include_plotlyjs=n == 0, config=CONFIG)}</section>"
        for n, (name, fig) in enumerate(charts.items())
    )
    late = "".join(f'<p class="late">{escape(text)}</p>' for text in summary.lateness(result))
    notes = "".join(f"<li>{escape(text)}</li>" for text in (summary.proof(result), *remarks, *result.notes))
    rule = f"<p>{summary.RULE_TEXT}</p>" if plan.rule else ""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><style>{_STYLE}</style></head>
<body><h1>{title}</h1><p class="lead">{escape(summary.what_to_do(case, plan))}</p>{late}
<div class="figures">{figures}</div><ul class="notes">{notes}</ul>{sections}
<h2>Plan by period</h2>{rule}<div class="table">{table_html(case, plan)}</div>
</body></html>
"""
