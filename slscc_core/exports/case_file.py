"""A case as the text of a case file."""

import json
from typing import Any

from slscc_core.model.case import Case


def case_json(case: Case) -> str:
    """The case file, with one key a line and one scenario a line."""
    lines = []
    for key, value in case.to_dict().items():
        if key == "scenarios":
            text = "[\n" + ",\n".join(f"    {_compact(scenario)}" for scenario in value) + "\n  ]"
        else:
            text = _compact(value)
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
