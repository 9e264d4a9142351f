"""Which cases the paper's methods take. Light to import, so that a page can ask."""

import math

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.methods.base import unsupported
from slscc_core.methods.paper.scaled import firm_periods
from slscc_core.model.case import Case

TEXTBOOK_ROWS = 60_000
N_SLSCC_ROWS = 200_000
N_SLSCC_COEFFICIENTS = 2_000_000


def textbook_refusal(case: Case) -> str | None:
    """Why the textbook model cannot take the case (its settings, or too many rows); None if it can."""
    rows = 2 * len(case.weights) * (case.horizon - firm_periods(case)) + 2 * case.horizon
    return unsupported(case) or _too_many(rows, "rows", TEXTBOOK_ROWS)


def n_slscc_refusal(case: Case) -> str | None:
    """Why N-SLSCC cannot take the case (its settings, or too many rows or coefficients); None if it can."""
    count, firm = len(case.weights), firm_periods(case)
    later = case.horizon - firm
    # The rows of (22), of (23), and of (24) with (25), and about how many coefficients one of them has.
    families = [
        (firm * (firm + 3) // 2, 1 + firm // 3),
        (count * (firm + 1) * later, 2 + case.horizon // 2),
        (count * (count + 1) * later * (later + 1) // 2, 3 + later // 3),
    ]
    return (
        unsupported(case)
        or _too_many(sum(rows for rows, _ in families), "rows", N_SLSCC_ROWS)
        or _too_many(sum(rows * each for rows, each in families), "coefficients", N_SLSCC_COEFFICIENTS)
    )


def checked_node_limit(limit: int | None) -> float:
    """The node limit, infinite when there is none. One below 1 is refused."""
    if limit is not None and checks.amount(limit, "node_limit") < 1:
        raise InputError(f"node_limit: found {limit}. Write 1 or more.")
    return limit or math.inf


def _too_many(count: int, things: str, most: int) -> str | None:
    return (
        f"its model would have about {count:,} {things}, above the limit of {most:,}"
        if count > most
        else None
    )
