"""What scenarios and branches are called. All text is plain."""

from slscc_core.common.words import quantity
from slscc_core.model.case import Case
from slscc_core.model.summary import period_name
from slscc_core.model.tree import Decision


def scenario_names(case: Case) -> tuple[str, ...]:
    """The scenarios' names; "Firm demand" for a case that has none."""
    return case.scenarios.names or ("Firm demand",)


def branch_label(case: Case, decision: Decision | None, short: bool = False) -> str:
    """A branch's decision in a few words, such as "give up High"; empty at the root."""
    if decision is None:
        return ""
    if decision.variable == "given_up":
        return f"{'give up' if decision.value else 'cover'} {scenario_names(case)[decision.index]}"
    if decision.variable == "setup":
        return f"{'set up' if decision.value else 'no set-up'} {period_name(case, decision.index)}"
    if decision.variable == "supply":
        sides = ("≤", ">") if short else ("make at most", "make over")
        return f"{sides[decision.value]} {quantity(decision.level)} by {period_name(case, decision.index)}"
    return f"SCIP's own variable {'up' if decision.value else 'down'}"
