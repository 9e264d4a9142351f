"""A plan's service in plain sentences, for pages, reports and the command line."""

from slscc_core.common.words import counted, percent, quantity
from slscc_core.model.result import Recovery
from slscc_core.model.summary import service_span
from slscc_core.planning.calibration import Calibration, Verdict
from slscc_core.planning.plan import Plan
from slscc_core.planning.validation import Basis, Validation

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


def remarks(plan: Plan) -> list[str]:
    """All that is said under a plan: its service, and how its file was read."""
    return [*service_sentences(plan), *(plan.reading_notes or ())]


def delivery(plan: Plan, validation: Validation) -> str:
    """The service that the plan delivers and what it was measured on, in words."""
    service, promised = percent(validation.service_level, 1), percent(plan.promised)
    span = service_span(plan.result)
    if validation.basis is Basis.FIRM:
        met = "" if isinstance(plan.result, Recovery) else "the plan meets it for certain and "
        return f"All demand is firm, so {met}there is nothing to validate."
    if validation.basis is Basis.HAND_MADE:
        return (
            f"With only {counted(validation.paths, 'scenario')}, these are taken for hand-made cases, which "
            f"cannot be validated: {service}{span} holds only if demand follows one of them exactly. "
            "For a level that is checked on fresh demand, start from a history or a forecast."
        )
    if validation.basis is Basis.SAMPLE:
        return (
            f"The plan meets {service} of the {validation.paths:,} scenarios that it was fitted to{span}. "
            "If they are a sample, expect less on other demand."
        )
    if validation.basis is Basis.FRESH:
        where = f"On {validation.paths:,} fresh demand paths the plan delivers"
    else:
        where = (
            f"If the {validation.paths:,} scenarios are a sample: on those left out in turn, plans deliver"
        )
    return (
        f"{where} {service} service{span} (95% confidence: {interval_text(validation)}) against the "
        f"{promised} promised, and {percent(validation.fill_rate)} of {'all ' * bool(span)}demand on time."
    )


def interval_text(validation: Validation) -> str:
    """The service level's confidence interval, such as "94.1% to 95.3%"; empty if it has none."""
    return " to ".join(percent(end, 1) for end in validation.interval or ())


def falls_short(plan: Plan, validation: Validation) -> bool:
    """Whether unseen demand shows, beyond chance, that the promise is missed."""
    return validation.interval is not None and validation.interval[1] < plan.promised


def correction(plan: Plan) -> str | None:
    """What calibration did or could not do, in words; None if there is nothing to say."""
    done = plan.calibration
    if done is None:
        missed = plan.model and plan.validation and falls_short(plan, plan.validation)
        mendable = plan.result.evaluation and plan.result.evaluation.catches_up
        return "Calibration is off, so nothing corrects for that." if missed and mendable else None
    if done.verdict is Verdict.NOT_NEEDED:
        return "Fresh paths confirmed the plan as it was, so it needed no correction."
    if done.verdict is Verdict.CONFIRMED:
        return _what_was_done(done)
    if done.promised == 1:
        return "No plan can promise 100% of all possible demand: this one meets every one of its scenarios."
    later = f" From {done.holds_from} on, the plan does keep the promise." if done.holds_from else ""
    return f"Fresh paths do not confirm {percent(done.promised)}: {_UNCONFIRMED[done.verdict]}.{later}"


def _what_was_done(done: Calibration) -> str:
    change = "adds" if done.extra_cost >= 0 else "saves"
    return (
        f"Uncorrected, it would deliver {percent(done.service_before, 1)}. So it was solved for "
        f"{percent(done.solved_for)} of {done.scenarios:,} scenarios, which {change} "
        f"{quantity(abs(done.extra_cost))} ({percent(abs(done.extra_share), 1)}) in expected cost."
    )
