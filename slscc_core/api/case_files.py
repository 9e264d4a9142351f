"""`solve_file`: a case or a plant from its file, as the command line reads and solves it."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slscc_core.api.solving import solve
from slscc_core.common import checks
from slscc_core.model.keys import SETTINGS
from slscc_core.model.result import Result
from slscc_core.planning.working_case import WorkingCase
from slscc_core.plant.model import Plant
from slscc_core.reading.case_file import json_in, text_of, work_in
from slscc_core.reading.options import ReadOptions, reading_from
from slscc_core.reading.raw import limits
from slscc_core.runtime.progress import UNWATCHED, Watch

if TYPE_CHECKING:
    from slscc_core.planning.plan import Plan


def solve_file(
    path: str | PathLike[str],
    method: str = "auto",
    gap: float | None = None,
    time_limit: float | None = None,
    *,
    calibrate: bool = True,
    **settings: Any,
) -> Any:
    """Do what `slscc solve` does. For a file with a saved forecast, that gives the dashboard's plan.

    Args:
        path: A case file, a plant file, an exported workbook or a scenario table.
        method: As for `solve`.
        gap: As for `solve`.
        time_limit: As for `solve`.
        calibrate: Whether to correct the plan by the saved forecast, so that it keeps its promise.
        **settings: Costs, rules or a target, which override the file's.

    Returns:
        What `solve` returns or, with a saved forecast, what `plan` does. Its `notes` include the reader's.

    Raises:
        InputError: The file or an argument is refused. The message names the place and the cure.

    Example:
        >>> solve_file("sample_data/wagner_whitin_1958.json").cost
        864.0
    """
    checks.known_keys(settings, SETTINGS)
    problem, notes = read_problem(path, settings, ReadOptions(prefer="scenarios"), calibrate)
    if isinstance(problem, Plant):
        return solve(problem, method, gap, time_limit)
    answer = solve_work(problem, method, gap, time_limit)
    if isinstance(answer, Result):
        return replace(answer, notes=(*answer.notes, *notes))
    return replace(answer, result=replace(answer.result, notes=(*answer.result.notes, *notes)))


def read_problem(
    path: str | PathLike[str], settings: Mapping[str, Any], options: ReadOptions, calibrate: bool
) -> tuple[WorkingCase | Plant, tuple[str, ...]]:
    """The file's plant, or its case and saved forecast, with `settings` applied; and the reader's notes."""
    if Path(path).suffix.lower() == ".json":
        with reading_from(str(path)):
            content = json_in(text_of(limits.file_bytes(path)))
            if isinstance(content, dict) and "items" in content:
                plant = Plant.from_dict(content)
                if settings:
                    plant = plant.with_cases([case.replace(**settings) for case in plant.cases])
                return plant, ()
            work, notes = work_in(content)
    else:
        from slscc_core.reading import read_file  # JSON does not wait for the table reader's imports

        reading = read_file(path, options)
        work, notes = reading.work or WorkingCase(reading.to_case()), reading.notes
    return replace(work, case=work.case.replace(**settings), calibrate=work.calibrate and calibrate), notes


def solve_work(
    work: WorkingCase, method: str, gap: float | None, time_limit: float | None, watch: Watch = UNWATCHED
) -> "Result | Plan":
    """Solve the case. With a demand model, the plan is calibrated and validated as it is on the page."""
    if work.model is None:
        return solve(work.case, method, gap, time_limit, watch=watch)
    from slscc_core.planning.plan import plan_case

    told: dict[str, Any] = {"method": method, "time_limit": time_limit} | (
        {} if gap is None else {"gap": gap}
    )
    return plan_case(work.case, work.model, calibrate=work.calibrate, watch=watch, **told)
