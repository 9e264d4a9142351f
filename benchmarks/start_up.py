"""How long one `slscc plan` takes, on a cold machine and a warm one: `python -m benchmarks.start_up`."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.measure import table
from slscc_core.storage.folders import ROOT, SAMPLES

COSTS = ["--horizon", "12", "--setup-cost", "500", "--holding-cost", "1"]
PLAN = ["-m", "slscc_core", "plan", str(SAMPLES / "history.csv"), "--item", "Garden bench", *COSTS]
IMPORTS = ["-c", "import pandas, numba"]
FILL_CACHE = ["-c", "from slscc_core.methods import lot_path; lot_path.warm_up()"]


def seconds(arguments: list[str], cache: str, checkout: Path = ROOT) -> float:
    env = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(checkout)}
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=env, cwd=checkout, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="of each warm command")
    parser.add_argument("--against", type=Path, help="a checkout of another version, for its cold time")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        cold = seconds(PLAN, cache)
        filled = cold + seconds(FILL_CACHE, cache)
        pairs = [(seconds(IMPORTS, cache), seconds(PLAN, cache)) for _ in range(args.runs)]
    imports, warm = map(median, zip(*pairs, strict=True))
    rows = [
        ("`import pandas, numba`", "", f"{imports:.2f} s"),
        ("`slscc plan`, warm", "2.5 times that", f"{warm:.2f} s, {warm / imports:.1f} times"),
        ("`slscc plan`, with an empty cache", "", f"{cold:.2f} s"),
        ("From its start until the cache is full", "", f"{filled:.1f} s"),
    ]
    if args.against:
        with tempfile.TemporaryDirectory() as cache:
            other = seconds(PLAN, cache, args.against)
        rows.append(
            ("The other version, with an empty cache", "", f"{other:.1f} s, {other / cold:.1f} times")
        )
    table(["Command", "Target", "Measured"], rows)


if __name__ == "__main__":
    main()
