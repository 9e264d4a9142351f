"""A plan's service in plain sentences, for pages, reports and the command line."""

from slscc_core.common.words import counted, percent, quantity
from slscc_core.demand.finding import for_pages
from slscc_core.model.summary import service_span
from slscc_core.planning.calibration import Calibration, Verdict
from slscc_core.planning.plan import Plan
from slscc_core.planning.validation import FRESH_PATHS, Basis, Validation

_UNCONFIRMED = {
    Verdict.OUT_OF_REACH: "the plant rules allow no safer plan. Loosen them, or start with more stock",
    Verdict.TOO_HIGH: "that takes more paths than can be drawn and solved. Promise a little less",
    Verdict.STOPPED: "the correction was stopped before it ended. Give it more time",
}


def service_sentences(plan: Plan) -> list[str]:
    """Where the demand came from, what the plan delivers, and what to beware of."""
    plan = plan.shown
    if plan.validation is None:
        return list(plan.warnings)
    sentences = [
        plan.model.description if plan.model else None,
        delivery(plan, plan.validation),
        correction(plan),
    ]
    return [*filter(None, sentences), *plan.warnings]


def page_sentences(plan: Plan) -> list[str]:
    """The `service_sentences` of a working case's plan, whose findings are reversed on the Demand page."""
    return for_pages(service_sentences(plan), plan.model.findings if plan.model else ())


def remarks(plan: Plan) -> list[str]:
    """All that is said under a plan: what changed, its service, and how its file was read."""
    changes = plan.handover.sentences(plan.changes or ()) if plan.handover else []
    return [*changes, *service_sentences(plan), *(plan.reading_notes or ())]


def delivery(plan: Plan, validation: Validation) -> str:
    """The service that the plan delivers and what it was measured on, in words."""
    service, fill = percent(validation.service_level, 1), percent(validation.fill_rate)
    span, target = service_span(plan.result), plan.case.target
    what = "rule" if plan.case.policy == "reorder" else "plan"
    if validation.basis is Basis.FIRM:
        met = f"the {what} meets it for certain and " * (validation.expected_shortage == 0)
        return f"All demand is firm, so {met}there is nothing to validate."
    if validation.basis is Basis.HAND_MADE:
        figure = service if target == "service_level" else f"a fill rate of {fill}"
        return (
            f"With only {counted(validation.paths, 'scenario')}, these are taken for hand-made cases, which "
            f"cannot be validated: {figure}{span} holds only if demand follows one of them exactly. "
            "For a level that is checked on fresh demand, start from a history or a forecast."
        )
    if validation.basis is Basis.SAMPLE:
        met = f"meets {service} of" if target == "service_level" else f"fills {fill} of demand on time in"
        return (
            f"The {what} {met} the {validation.paths:,} scenarios that it was fitted to{span}. "
            "If they are a sample, expect less on other demand."
        )
    if validation.basis is Basis.FRESH:
        where = f"On {validation.paths:,} fresh demand paths the {what} delivers"
    else:
        where = (
            f"If the {validation.paths:,} scenarios are a sample: on those left out in turn, {what}s deliver"
        )
    unbroken = f"and the chance of no shortage {'from then on' if span else 'at all'} is {service}."
    if plan.promised is None:
        return f"{where} {fill} of demand on time, {unbroken}"
    against = (
        f"{span} (95% confidence: {interval_text(validation)}) against the {percent(plan.promised)} promised"
    )
    if target == "fill_rate":
        return f"{where} a fill rate of {fill}{against}, {unbroken}"
    return f"{where} {service} service{against}, and {fill} of {'all ' * bool(span)}demand on time."


def delivered_text(validation: Validation, share: float | None = None) -> str:
    """What is delivered of the target, or another such `share`. A fill rate needs a digit more."""
    return percent(
        validation.delivered if share is None else share, 2 if validation.target == "fill_rate" else 1
    )


def interval_text(validation: Validation) -> str:
    """The confidence interval of what is delivered, such as "94.1% to 95.3%"; empty if it has none."""
    return " to ".join(delivered_text(validation, end) for end in validation.delivered_interval or ())


def falls_short(plan: Plan, validation: Validation) -> bool:
    """Whether unseen demand shows, beyond chance, that the promise is missed."""
    interval = validation.delivered_interval
    return interval is not None and interval[1] < (plan.promised or 0)


def correction(plan: Plan) -> str | None:
    """What calibration did or could not do, in words; None if there is nothing to say."""
    done = plan.calibration
    if done is None:
        missed = plan.model and plan.validation and falls_short(plan, plan.validation)
        mendable = plan.result.evaluation and plan.result.evaluation.catches_up
        return "Calibration is off, so nothing corrects for that." if missed and mendable else None
    if done.verdict is Verdict.NOT_NEEDED or (done.verdict is Verdict.CONFIRMED and not done.extra_cost):
        return "Fresh paths confirmed the plan as it was, so it needed no correction."
    if done.verdict is Verdict.CONFIRMED or done.promised is None:
        return _what_was_done(plan, done)
    if done.promised == 1:
        return "No plan can promise 100% of all possible demand: this one meets every one of its scenarios."
    later = f" From {done.holds_from} on, the plan does keep the promise." if done.holds_from else ""
    return f"Fresh paths do not confirm {percent(done.promised)}: {_UNCONFIRMED[done.verdict]}.{later}"


def _what_was_done(plan: Plan, done: Calibration) -> str:
    assert plan.validation is not None
    sample = f"{done.scenarios:,} scenarios"
    if plan.case.policy == "reorder":
        how = f"tuned on {FRESH_PATHS:,} other paths"
    elif done.solved_for is None:
        how = f"solved again on {sample}"
    else:
        how = f"solved for {percent(done.solved_for)} {'of' if plan.case.covers_scenarios else 'on'} {sample}"
    before = f"Uncorrected, it would deliver {delivered_text(plan.validation, done.service_before)}. So it"
    return (
        f"{before if done.promised else 'It'} was {how}, which {'adds' if done.extra_cost >= 0 else 'saves'} "
        f"{quantity(abs(done.extra_cost))} ({percent(abs(done.extra_share), 1)}) in expected cost."
    )
