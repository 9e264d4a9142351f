"""What a reorder rule saves against the fixed plan for the same target."""

from slscc_core.common.words import counted, percent, quantity
from slscc_core.model.keys import setting_name
from slscc_core.model.summary import unfinished
from slscc_core.planning.plan import Plan
from slscc_core.planning.service_text import falls_short
from slscc_core.planning.validation import Basis

NEGLIGIBLE = 5e-4  # of the cost: within the noise of sampled demand


def saving_sentence(fixed: Plan, rule: Plan) -> str:
    """The two policies' expected costs in a sentence, on the same fresh paths if there is a demand model."""
    fixed, rule = fixed.shown, rule.shown
    assert fixed.validation and rule.validation and fixed.result.evaluation and rule.result.evaluation
    base, cost = fixed.validation.expected_cost, rule.validation.expected_cost
    target = f"At the same {setting_name(fixed.case.target)}"
    where = "" if fixed.validation.basis is Basis.FRESH else " on these scenarios"
    if abs(base - cost) <= NEGLIGIBLE * base:
        text = f"{target}, a reorder rule costs the same as the fixed plan{where}."
    else:
        amount = quantity(abs(base - cost)) + (f" ({percent(abs(base - cost) / base, 1)})" if base else "")
        does = f"saves {amount} against" if cost < base else f"costs {amount} more than"
        text = f"{target}, a reorder rule {does} the fixed plan{where}."
    if delay := rule.result.evaluation.late_periods - fixed.result.evaluation.late_periods:
        later = "rule" if delay > 0 else "fixed plan"
        text += f" The {later} is late for {counted(abs(delay), 'period')} more."
    if unfinished(fixed.result) or unfinished(rule.result):
        text += " A solve was stopped early, so the figure may be off."
    missing = [
        name
        for name, plan in (("the fixed plan", fixed), ("the rule", rule))
        if plan.validation and falls_short(plan, plan.validation)
    ]
    if len(missing) == 2:
        return f"{text} On fresh demand, both miss it."
    return f"{text} On fresh demand, {missing[0]} misses it." if missing else text
