"""Something noticed in a sales history, and what was done about it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

# Each kind's name on a page. It imports no numerical library, so that `--help` can list them.
KINDS = {
    "launch_fill": "Launch fill",
    "one_off": "One-off",
    "recurring_spikes": "Recurring spikes",
    "stock_out": "Stock-out",
    "step": "Step",
    "yearly_peak": "Yearly peak",
    "dead_item": "Dead item",
}


@dataclass(frozen=True)
class Finding:
    """A launch fill, one-off, stock-out, step, yearly peak or dead item, with the action taken.

    Attributes:
        kind: A key of `KINDS`.
        periods: The labels of the periods concerned.
        action: "left_out", "kept", "new_level", "repeated" or "no_demand".
        text: What was seen and done, in words.
        remedy: A sentence with the flag that reverses the action.
        is_reversed: Whether the planner has reversed the usual action.
    """

    kind: str
    periods: tuple[str, ...]
    action: str
    text: str
    remedy: str
    is_reversed: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "periods", tuple(self.periods))

    @property
    def message(self) -> str:
        """The text with its remedy, as warnings have it."""
        return f"{self.text} {self.remedy}"

    def to_dict(self) -> dict[str, Any]:
        """An entry of a result's `findings`."""
        return {
            "kind": self.kind,
            "periods": list(self.periods),
            "action": self.action,
            "message": self.message,
        }


def for_pages(warnings: Iterable[str], findings: Iterable[Finding]) -> list[str]:
    """The warnings, in which each finding points to the Demand page instead of a flag."""
    plain = {finding.message: f"{finding.text} The Demand page can change that." for finding in findings}
    return [plain.get(warning, warning) for warning in warnings]
