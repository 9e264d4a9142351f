"""Case files: JSON, format 1."""

import json
from os import PathLike
from pathlib import Path

from slscc_core.case import Case
from slscc_core.errors import InputError


def read_case(path: str | PathLike[str]) -> Case:
    return parse_case(Path(path).read_bytes(), str(path))


def parse_case(data: bytes, name: str) -> Case:
    try:
        return Case.from_dict(json.loads(data))
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def case_json(case: Case) -> str:
    return json.dumps(case.to_dict(), ensure_ascii=False)
