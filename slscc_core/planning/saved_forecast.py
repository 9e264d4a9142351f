"""What a case file or a workbook keeps beside the case: the demand model, its history and the edits.

The case may be changed by hand. The forecast may not, as the model would no longer follow from the edits.
"""

import hashlib
import json
import math
from dataclasses import replace
from typing import Any

import numpy as np

from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.working_case import WorkingCase

OTHER_SCENARIOS = (
    "The scenarios were changed after the file was saved, so they are planned as a plain table, without the "
    "saved demand model."
)


def saved_forecast(work: WorkingCase, written: Case) -> dict[str, Any] | None:
    """The JSON values to keep beside `written`: the working case, or what calibration made of it.

    None if the working case has only scenarios.
    """
    if not work.has_forecast:
        return None
    case = work.case
    data: dict[str, Any] = replace(work, draft=None).context() | {
        "scenario_digest": _scenario_digest(written)
    }
    if _scenario_digest(case) != data["scenario_digest"]:
        data["scenarios"] = case.scenarios.to_list()
    if (written.target, written.promise) != (case.target, case.promise):
        data["level"] = {"target": case.target, "promised": case.promise, "solved_for": written.promise}
        if written.target != case.target:
            data["level"]["solved_as"] = written.target
    return data | {"checksum": _checksum(data)}


def restored(written: Case, saved: Any, cure: str) -> tuple[WorkingCase, tuple[str, ...]]:
    """The working case from a file's case and its saved forecast, with notes on what no longer fits.

    `cure` says how to take a damaged forecast out of the file.
    """
    try:
        if saved["checksum"] != _checksum({key: saved[key] for key in saved if key != "checksum"}):
            raise ValueError("wrong checksum")
        work = WorkingCase.in_context(written, saved | {"draft": None})
        if saved["scenario_digest"] != _scenario_digest(written):
            return replace(work, model=None, last_plan=None), (OTHER_SCENARIOS,) * bool(work.model)
        return replace(work, case=_before_calibration(written, saved)), ()
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            "its saved forecast is damaged, or was changed by hand. Download the case again and edit its "
            f"demand on the Demand page. To plan on the scenarios alone, {cure}."
        ) from error


def _before_calibration(written: Case, saved: dict[str, Any]) -> Case:
    changes = {"scenarios": Scenarios.from_list(saved["scenarios"])} if "scenarios" in saved else {}
    if (level := saved.get("level")) and written.target == level.get("solved_as", level["target"]):
        is_untouched = math.isclose(written.promise or 0, level["solved_for"])
        changes |= {level["target"]: level["promised"]} if is_untouched else {}
    return written.replace(**changes)


def _scenario_digest(case: Case) -> str:
    """In single precision, because a spreadsheet rounds the last digits when it saves."""
    numbers = np.concatenate([[case.horizon], case.scenarios.probability, case.scenarios.demand.ravel()])
    return hashlib.sha256((numbers + 0.0).astype("<f4").tobytes()).hexdigest()[:16]


def _checksum(data: dict[str, Any]) -> str:
    """Unchanged by a tool that sorts the keys, or writes 1 for 1.0."""
    text = json.dumps(json.loads(json.dumps(data), parse_int=float), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
