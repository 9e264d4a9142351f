"""Write a plan in the form that a file name asks for."""

import errno
import json
import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slscc_core.common.errors import InputError
from slscc_core.common.words import listed
from slscc_core.model.case import Case
from slscc_core.model.plan_table import plan_columns
from slscc_core.model.result import Result
from slscc_core.runtime.progress import UNWATCHED, Watch

if TYPE_CHECKING:
    from slscc_core.planning.plan import Plan
    from slscc_core.planning.working_case import WorkingCase

SUFFIXES = (".csv", ".xlsx", ".html", ".json")
SCENARIOS_ONLY = (
    "The input sheets hold the scenarios and the target that were finally solved, without the forecast. A "
    "plan made from them is not checked on fresh demand, so for other costs or service, plan from the demand "
    "file again."
)
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def plan_bytes(
    suffix: str,
    case: Case,
    result: Result,
    extra: Mapping[str, Any] | None = None,
    remarks: Sequence[str] = (),
    *,
    decimal_comma: bool = False,
    work: "WorkingCase | None" = None,
    watch: Watch = UNWATCHED,
) -> bytes:
    """The content of a plan's file, in the format that `suffix` names.

    `extra` adds keys to the JSON; `remarks` add sentences to the workbook and the report. For an infeasible
    case, all but the JSON show the recovery plan. `decimal_comma` is for the CSV. The workbook keeps
    the forecast of `work`, the working case that was planned.
    """
    # Each form imports its own libraries, which the others should not wait for.
    if suffix == ".json":
        return (json.dumps(result.to_dict() | dict(extra or {}), indent=1) + "\n").encode()
    if result.recovery:
        case, result, remarks = result.recovery.case or case, result.recovery, [*result.notes, *remarks]
    if suffix == ".xlsx":
        from slscc_core.exports.workbook import workbook_bytes

        return workbook_bytes(case, result, remarks, work)
    if suffix == ".html":
        from slscc_core.exports.report import report_html

        return report_html(case, result, remarks).encode()
    from slscc_core.exports.spreadsheet import csv_bytes

    assert result.evaluation is not None
    return csv_bytes(plan_columns(case, result.evaluation), decimal_comma)


def check_target(
    path: str | Path, source: str | Path | None = None, suffixes: Collection[str] = SUFFIXES
) -> None:
    """Refuse a path with the wrong ending or a missing folder, or one that is the input file.

    Call this before a long solve, so that its answer has somewhere to go.
    """
    target = Path(path)
    if target.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the ending says what to write. Use one of {listed(list(suffixes))}.")
    if not target.parent.is_dir():
        raise InputError(f"{path}: the folder {target.parent} does not exist. Create it, or choose another.")
    if source and target.exists() and Path(source).exists() and target.samefile(source):
        raise InputError(f"{path}: this would overwrite the input. Choose another name for --out.")


def write_plan(
    path: str | Path,
    case: Case,
    result: Result,
    extra: Mapping[str, Any] | None = None,
    remarks: Sequence[str] = (),
    *,
    decimal_comma: bool = False,
    work: "WorkingCase | None" = None,
) -> None:
    """Write the plan in the format that the path's ending names, as `plan_bytes` makes it."""
    check_target(path)
    suffix = Path(path).suffix.lower()
    with replacing(path) as partial:
        partial.write_bytes(
            plan_bytes(suffix, case, result, extra, remarks, decimal_comma=decimal_comma, work=work)
        )


def write_answer(
    path: str | Path,
    answer: "Result | Plan",
    remarks: Sequence[str],
    *,
    decimal_comma: bool = False,
    work: "WorkingCase | None" = None,
) -> None:
    """Write what `solve` or `plan` returned. A workbook keeps the forecast of `work`, or says it has none."""
    assert answer.case is not None
    result = answer if isinstance(answer, Result) else answer.result
    if result is not answer and work is None and Path(path).suffix.lower() == ".xlsx":
        remarks = [*remarks, SCENARIOS_ONLY]
    write_plan(path, answer.case, result, answer.to_dict(), remarks, decimal_comma=decimal_comma, work=work)


def write_file(path: str | Path, content: bytes) -> None:
    """Write `content` to `path`, so that a failed write leaves the older file."""
    with replacing(path) as partial:
        partial.write_bytes(content)


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A file to write, which then takes the place of `path`. A failed write leaves the older file."""
    target = Path(path).resolve()
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        if target.is_char_device() or target.is_fifo():  # written to, never replaced
            yield target
            return
        try:
            yield partial
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        cure = (
            "Free some space, or choose another disk"
            if error.errno in _FULL
            else "Close it, or choose another"
        )
        raise InputError(f"{path}: it cannot be written ({error.strerror}). {cure}.") from None
