"""Cases whose optimum is published, or comes from a separate big-M model."""

import json
from pathlib import Path

from slscc_core import read_case

FOLDER = Path(__file__).parent / "cases"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
PLAIN = [name for name in EXPECTED if not name.startswith("rules_")]
RULES = [name for name in EXPECTED if name.startswith("rules_")]


def load(name):
    return read_case(FOLDER / name)
