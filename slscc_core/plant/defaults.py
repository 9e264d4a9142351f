"""When a plant's solve stops unless told otherwise."""

from typing import Any

GAP = 0.002
TIME_LIMIT = 60.0


def limits(gap: float | None, time_limit: float | None) -> dict[str, Any]:
    """The `gap` and `time_limit` of a solve: those given, and otherwise these."""
    return {
        "gap": GAP if gap is None else gap,
        "time_limit": TIME_LIMIT if time_limit is None else time_limit,
    }
