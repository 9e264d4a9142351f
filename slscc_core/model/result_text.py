"""A whole result, as the command line prints it and a notebook shows it."""

from collections.abc import Sequence
from html import escape

from slscc_core.common.words import counted, percent, quantity
from slscc_core.model.case import Case
from slscc_core.model.plan_table import plan_texts, table_html
from slscc_core.model.result import Result
from slscc_core.model.summary import RULE_TEXT, headline, lateness, proof, service_span, what_to_do


def report_text(case: Case, result: Result) -> str:
    """What the command line prints."""
    title = [case.name] if case.name else []
    if result.recovery:
        title += [*result.notes, ""]
        case, result = result.recovery.case or case, result.recovery
    plan = result.evaluation
    assert plan is not None
    cells = [[name, *texts] for name, texts in plan_texts(case, plan).items()]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
    covered = f", {plan.covered.sum():,} of {counted(len(case.scenarios), 'scenario')} covered"
    covered *= bool(len(case.scenarios)) and case.covers_scenarios
    return "\n".join(
        [
            *title,
            what_to_do(case, plan),
            *lateness(result),
            "",
            *("  ".join(row).rstrip() for row in zip(*padded, strict=True)),
            *([RULE_TEXT] if plan.rule else []),
            "",
            f"Plan cost      {quantity(plan.cost)}",
            f"Expected cost  {quantity(plan.expected_cost)} (holding in all scenarios)",
            f"Service level  {percent(plan.service_level)}{service_span(result)}{covered}",
            *(
                []
                if case.covers_scenarios
                else [f"Fill rate      {percent(plan.fill_rate)}{service_span(result)}"]
            ),
            f"Method         {result.method}, {result.seconds:.3f} s",
            proof(result),
            *result.notes,
        ]
    )


def result_html(result: Result, remarks: Sequence[str] = ()) -> str:
    """What a notebook shows."""
    shown = result.shown
    case, plan = shown.case, shown.evaluation
    parts = [f"<h4>{escape(case.name)}</h4>"] if case and case.name else []
    sentences = [*result.notes, *(shown.notes if result.recovery else ()), *remarks]
    if case and plan:
        figures = " · ".join(f"{name} <b>{escape(text)}</b>" for name, text in headline(shown).items())
        parts += [f"<p><b>{escape(what_to_do(case, plan))}</b></p><p>{figures}</p>", table_html(case, plan)]
        sentences[:0] = [*lateness(shown), proof(shown)]
    parts += [f"<p>{escape(text)}</p>" for text in sentences]
    # The classes keep MathJax from typesetting what stands between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
