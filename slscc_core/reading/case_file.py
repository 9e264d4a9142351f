"""Case files: JSON, with or without a saved forecast."""

import json
import re
import warnings
from os import PathLike
from typing import Any

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.model.case import Case
from slscc_core.model.case_format import FORECAST, FORMAT
from slscc_core.planning.saved_forecast import restored
from slscc_core.planning.working_case import WorkingCase
from slscc_core.reading.options import Log, ReadOptions, reading_from
from slscc_core.reading.raw import limits
from slscc_core.reading.raw.decoding import decode

_SLIPS = (
    (r"[\]}]", "Remove the comma before it, or add the missing value."),
    (r"['‘’“”„]", 'Put names in straight double quotes: "name".'),
    (r"/[/*]|#", "Remove the comment: JSON has none."),
    (r"True|False|None", "Write true, false and null in small letters."),
    (r"\s*\Z", "The file ends too early. Save or copy it again."),
)


def read_case(path: str | PathLike[str]) -> Case:
    """Read the case in a case file, without any forecast that is saved beside it.

    Args:
        path: A JSON file as docs/file-formats.md describes, in any common encoding.

    Raises:
        InputError: The file is missing or faulty. The message names the place and the cure.

    Example:
        >>> read_case("sample_data/wagner_whitin_1958.json").horizon
        12
    """
    with reading_from(str(path)):
        data = json_in(text_of(limits.file_bytes(path)))
        case = case_in(data)
    if isinstance(saved := data.get(FORECAST), dict) and saved.get("model"):
        warnings.warn(
            f"{path}: its saved forecast is left out. A plan for the scenarios alone is not calibrated, and "
            "may deliver less than it promises. Use solve_file for the dashboard's plan.",
            stacklevel=2,
        )
    return case


def text_of(data: bytes) -> str:
    """The text of a JSON file in any common encoding."""
    return decode(data, Log(ReadOptions()))


def case_in(data: Any) -> Case:
    """The case in a JSON value."""
    if isinstance(data, dict) and "items" in data:
        raise InputError("this is a plant file, not a case. Solve it with `slscc solve`, or use read_plant.")
    return Case.from_dict(data)


def work_in(data: Any) -> tuple[WorkingCase, tuple[str, ...]]:
    """The case in a JSON value with any forecast that is saved beside it, and notes on that."""
    case = case_in(data)
    if FORECAST not in data:
        return WorkingCase(case), ()
    return restored(case, data[FORECAST], f'remove "{FORECAST}" and write "format": {FORMAT}')


def json_in(text: str) -> Any:
    """The value in JSON text. Bad syntax or a repeated key is an input error."""
    if not text.strip():
        raise InputError('the file is empty. A case starts with {"format": 1, "firm_demand": [...')
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(_syntax(error)) from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply. A case has four levels at most.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits. Look for missing commas.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        inside = f" in {checks.shown(data['name'])}" if "name" in data else ""
        twice = checks.repeated(key for key, _ in pairs)
        raise InputError(f"the key {checks.shown(twice)} appears twice{inside}. Keep one of them.")
    return data


def _syntax(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + 20]
    usual = "Check the commas, quotes and brackets there."
    cure = next((cure for slip, cure in _SLIPS if re.match(slip, rest)), usual)
    found = f" at {rest.splitlines()[0]!r}" if rest.strip() else ""
    return f"line {error.lineno}, column {error.colno}: this is not valid JSON{found}. {cure}"
