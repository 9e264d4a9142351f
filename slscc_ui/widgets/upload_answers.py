"""How the visitor had their sales histories read, so that next month's export asks nothing again.

The answers are kept in the workspace. They pass to another file only if it then repeats the earlier one's
figures, as the same headings alone would not show that it is the same export.
"""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from slscc_core.common.errors import SlsccError
from slscc_core.reading import ReadError, Reading, ReadOptions
from slscc_ui.session import state

NAME, FORMAT = "reading/answers", 1
MOST_FILES, MOST_FIGURES = 10, 12
UNREADABLE = (SlsccError, ValueError, TypeError, LookupError, AttributeError, RecursionError)  # from a backup


def options_from(data: dict[str, Any]) -> ReadOptions:
    """Read options back from JSON."""
    options: dict[str, Any] = {key: tuple(v) if isinstance(v, list) else v for key, v in data.items()}
    return ReadOptions(**options)


@dataclass(frozen=True)
class Answers:
    """A history's corrections, and the marks by which a longer one is known."""

    name: str  # of the file
    options: ReadOptions
    heading: str  # of its first column; empty if it has none
    item: str  # that sells most
    sales: dict[str, float]  # that item's latest, by period

    @classmethod
    def of(cls, name: str, options: ReadOptions, history: Reading) -> Self:
        """From a history that was read with these options."""
        item = max(history.series, key=lambda item: float(np.nansum(history.series[item].values)))
        series = history.series[item].finished()
        sales = [(t, float(sold)) for t, sold in zip(series.periods, series.values, strict=True) if sold > 0]
        header = history.choices.get("header_row")
        heading = next(filter(None, history.head.get(header.value if header else 0, {}).values()), "")
        lasting = replace(options, last_period=None, prefer=None)
        return cls(name, lasting, heading, item, dict(sales[-MOST_FIGURES:]))

    def may_suit(self, outcome: Reading | ReadError) -> bool:
        """Whether a file that came to this by itself is worth reading again with these answers."""
        head = outcome.log.head if isinstance(outcome, ReadError) else outcome.head
        if self.options.sheet or self.options.encoding or self.options.separator or not self.heading:
            return True  # its first rows may be others then
        return any(self.heading in row.values() for row in head.values())

    def are_repeated_in(self, outcome: Reading | ReadError) -> bool:
        """Whether this is a history with most of the earlier figures. Late invoices may change a few."""
        if isinstance(outcome, ReadError) or outcome.kind != "history" or self.item not in outcome.series:
            return False
        series = outcome.series[self.item]
        now = dict(zip(series.periods, series.values, strict=True))
        return 2 * sum(now.get(period) == sold for period, sold in self.sales.items()) > len(self.sales)


def earlier_answers() -> list[Answers]:
    """Those in the workspace, the latest first."""
    with suppress(*UNREADABLE):
        data = json.loads(state.workspace().blobs.get(NAME) or b"")
        if data["format"] == FORMAT:
            return [
                Answers(
                    str(own["name"]),
                    options_from(own["options"]),
                    str(own["heading"]),
                    str(own["item"]),
                    dict(own["sales"]),
                )
                for own in data["files"][:MOST_FILES]
            ]
    return []


def keep_answers(answers: Answers, instead_of: Answers | None) -> None:
    """Store a history's answers in place of those that it had. Without any, it is forgotten."""
    others = [own for own in earlier_answers() if own not in (instead_of, answers)]
    files = [answers] * (answers.options != ReadOptions()) + others
    with suppress(SlsccError):  # a full workspace only means that the questions come again
        data = {"format": FORMAT, "files": [asdict(own) for own in files[:MOST_FILES]]}
        state.workspace().blobs.put({NAME: json.dumps(data).encode()})
