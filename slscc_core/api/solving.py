"""`solve`, for a case or a plant."""

from typing import TYPE_CHECKING, Any, overload

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.methods import solving
from slscc_core.model.case import Case
from slscc_core.model.result import Result
from slscc_core.plant import defaults
from slscc_core.plant.model import Plant
from slscc_core.runtime.progress import UNWATCHED, Watch

if TYPE_CHECKING:
    from slscc_core.plant.result import PlantResult


@overload
def solve(
    case: Case,
    method: str = ...,
    gap: float | None = ...,
    time_limit: float | None = ...,
    *,
    watch: Watch = ...,
    **options: Any,
) -> Result: ...
@overload
def solve(
    case: Plant,
    method: str = ...,
    gap: float | None = ...,
    time_limit: float | None = ...,
    *,
    watch: Watch = ...,
    **options: Any,
) -> "PlantResult": ...
def solve(
    case: Case | Plant,
    method: str = "auto",
    gap: float | None = None,
    time_limit: float | None = None,
    *,
    watch: Watch = UNWATCHED,
    **options: Any,
) -> "Result | PlantResult":
    """Find the cheapest plan of a case or a plant, with a bound that proves it.

    Args:
        case: The problem: a `Case` or a `Plant`.
        method: "auto", or for a case one of the methods in docs/methods.md.
        gap: The relative distance between cost and bound at which to stop: 0.0001 for a case and 0.002
            for a plant, unless given.
        time_limit: Seconds, after which the best plan so far is returned with its bound. A case has none
            and a plant 60, unless given; `float("inf")` is none.
        watch: Takes progress reports, and can cancel the solve.
        **options: The method's own, such as `search` for "branch-and-bound". A plant takes `start`, an
            earlier result to go on from, and `workers`, the number of threads.

    Returns:
        The checked plan. If there is none, the reason, with the recovery plan or the least overload.

    Raises:
        InputError: An argument is refused, or the method cannot take the case.

    Example:
        >>> from slscc_core import Case
        >>> result = solve(Case([10], [[10, 10], [20, 20]], unit_cost=10, setup_cost=5, holding_cost=1))
        >>> result.cost, result.production
        (530.0, [10.0, 20.0, 20.0])
    """
    if not isinstance(case, Plant):
        told: dict[str, Any] = {} if gap is None else {"gap": gap}
        return solving.solve(case, method, time_limit=time_limit, watch=watch, **told, **options)
    from slscc_core.plant.solving import solve_plant  # a case does not wait for its imports

    if method != "auto":
        raise InputError(f"method {checks.shown(method)} is for single items. A plant has only 'auto'.")
    checks.known_keys(options, ("start", "workers"), "a plant's options: ")
    return solve_plant(case, **defaults.limits(gap, time_limit), watch=watch, **options)
