"""A case as the text of a case file."""

import json
from typing import Any

from slscc_core.model.case import Case
from slscc_core.model.case_format import FORECAST, FORECAST_FORMAT


def case_json(case: Case, forecast: dict[str, Any] | None = None) -> str:
    """The case file, with one key a line and one scenario a line. `forecast` is from `saved_forecast`."""
    data, lines = case.to_dict(), []
    if forecast:
        data |= {"format": FORECAST_FORMAT, FORECAST: forecast}
    for key, value in data.items():
        if key == "scenarios":
            text = "[\n" + ",\n".join(f"    {_compact(scenario)}" for scenario in value) + "\n  ]"
        else:
            text = _compact(value)
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
