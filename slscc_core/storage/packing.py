"""A working case as it is stored: a short JSON body, and its large parts.

Parts are kept once under their digest, so that changing a cost does not write the scenarios again.
"""

import hashlib
import json
import sqlite3
from dataclasses import dataclass, replace
from functools import reduce
from operator import getitem
from typing import Any, Self

import numpy as np

from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.working_case import WorkingCase

LARGE_TEXT = 16_000  # characters of one JSON value
LARGE_DEMAND = 2_000  # cells of the scenario table
_SCENARIOS = "scenarios"  # every other place is a JSON list of the keys that lead to it
# What unpacking raises for damaged data.
DAMAGE = (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError)


@dataclass(frozen=True)
class PackedCase:
    """What `WorkingCase.to_dict` gives, with the large values taken out and named by their place."""

    body: str
    parts: dict[str, bytes]

    @classmethod
    def of(cls, work: WorkingCase) -> Self:
        """Pack a working case."""
        parts = {}
        scenarios = work.case.scenarios
        if scenarios.demand.size > LARGE_DEMAND:
            # Turning a million numbers into text takes seconds, so one row stands in for them.
            parts[_SCENARIOS] = _scenario_bytes(scenarios)
            work = replace(work, case=work.case.replace(scenarios=Scenarios(scenarios.demand[:1])))
        return cls(json.dumps(_without_large(work.to_dict(), [], parts)), parts)

    def unpacked(self) -> WorkingCase:
        """The working case. Damaged data raises one of `DAMAGE`."""
        data = json.loads(self.body)
        for place in self.parts.keys() - {_SCENARIOS}:
            *keys, last = json.loads(place)
            reduce(getitem, keys, data)[last] = json.loads(self.parts[place])
        work = WorkingCase.from_dict(data)
        if _SCENARIOS in self.parts:
            return replace(work, case=work.case.replace(scenarios=_scenarios(self.parts[_SCENARIOS])))
        return work

    @classmethod
    def read(cls, db: sqlite3.Connection, row: int) -> Self:
        """The case in a row of the `work` table."""
        (body,) = db.execute("SELECT body FROM work WHERE id = ?", (row,)).fetchone()
        query = "SELECT place, data FROM link LEFT JOIN part USING (digest) WHERE work = ?"
        return cls(body, dict(db.execute(query, (row,))))

    def write(self, db: sqlite3.Connection, owner: str, shelf: str, name: str) -> int | None:
        """Add the case on top of a shelf, and return its row."""
        insert = "INSERT INTO work (owner, shelf, name, body) VALUES (?, ?, ?, ?)"
        row = db.execute(insert, (owner, shelf, name, self.body)).lastrowid
        for place, data in self.parts.items():
            key = digest(data)
            db.execute("INSERT OR IGNORE INTO part VALUES (?, ?)", (key, data))
            db.execute("INSERT INTO link VALUES (?, ?, ?)", (row, place, key))
        return row


def digest(data: bytes) -> str:
    """The name under which a part is kept."""
    return hashlib.sha256(data).hexdigest()


def _without_large(value: Any, keys: list[str], parts: dict[str, bytes]) -> Any:
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {key: _without_large(inner, [*keys, key], parts) for key, inner in value.items()}
    if len(text := json.dumps(value)) <= LARGE_TEXT:
        return value
    parts[json.dumps(keys)] = text.encode()
    return None


def _scenario_bytes(scenarios: Scenarios) -> bytes:
    """The names as a line of JSON, then the probabilities and the rows as little-endian doubles."""
    numbers = (np.asarray(array, "<f8").tobytes() for array in (scenarios.probability, scenarios.demand))
    return b"".join([json.dumps(scenarios.names).encode(), b"\n", *numbers])


def _scenarios(data: bytes) -> Scenarios:
    line, _, rest = data.partition(b"\n")
    names, numbers = json.loads(line), np.frombuffer(rest, "<f8")
    return Scenarios(numbers[len(names) :].reshape(len(names), -1), names, numbers[: len(names)])
