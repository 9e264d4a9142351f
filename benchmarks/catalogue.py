"""Time and memory of `slscc plan` on two public catalogues: python -m benchmarks.catalogue FOLDER."""

import argparse
import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.measure import table

TARGET_SECONDS = {"uci_weekly_sku_wide.csv": 120, "carparts_intermittent_wide.csv": 360}
FLAGS = ("--horizon", "12", "--setup-cost", "50", "--holding-cost", "1", "--unit-cost", "5", "--json")


def watched_run(file: Path, folder: Path) -> tuple[float, float, list[float]]:
    """Seconds, CPU seconds, and the megabytes resident in all its processes, five times a second."""
    command = [sys.executable, "-m", "slscc_core", "plan", str(file), *FLAGS]
    memory, cpu = [], {}
    started = time.perf_counter()
    with (folder / "result.json").open("wb") as out:
        env = os.environ | {"SLSCC_DATA": str(folder)}
        process = psutil.Popen(command, stdout=out, stderr=subprocess.DEVNULL, env=env)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                memory.append(sum(member.memory_info().rss for member in family) / 1e6)
                cpu.update({member.pid: sum(member.cpu_times()[:2]) for member in family})
            time.sleep(0.2)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - started, sum(cpu.values()), memory


def row(file: Path, target: int) -> list[str]:
    with TemporaryDirectory() as name:
        seconds, cpu, memory = watched_run(file, Path(name))
        result = json.loads(Path(name, "result.json").read_bytes())
        resumed = watched_run(file, Path(name))[0]
    for item in result["items"]:
        if item["problem"]:
            print(f"{file.name}, {item['item']}: {item['problem']}", file=sys.stderr)
    return [
        file.name,
        f"{result['statuses'].get('optimal', 0):,} of {result['item_count']:,}",
        f"{seconds:.0f} s",
        f"{target} s",
        f"{cpu / result['item_count']:.3f} s",
        f"{max(memory[: len(memory) // 4]):,.0f} MB",
        f"{max(memory):,.0f} MB",
        "2,000 MB",
        f"{resumed:.1f} s",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds {' and '.join(TARGET_SECONDS)}")
    folder = parser.parse_args().folder
    head = [
        "File",
        "Proven optimal",
        "Time",
        "Target",
        "CPU per item",
        "Memory, first quarter",
        "Memory, peak",
        "Target",
        "Run again",
    ]
    table(head, (row(folder / name, target) for name, target in TARGET_SECONDS.items()))


if __name__ == "__main__":
    main()
