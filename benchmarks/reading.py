"""Time and memory to read large files: `python -m benchmarks.reading`."""

import io
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import peak_megabytes
from slscc_core.reading import read_file

Maker = Callable[[int], tuple[bytes, float]]  # a synthetic file of so many rows, and its total demand


def _order_lines(rows: int) -> pd.DataFrame:
    """Three years of orders for 2,000 items, each line with its own number and time."""
    rng = np.random.default_rng(1)
    seconds = np.sort(rng.integers(0, 3 * 365 * 86_400, rows))
    return pd.DataFrame(
        {
            "Order": np.arange(rows) + 10_000_000,
            "Date": np.datetime64("2022-01-01T00:00:00") + seconds.astype("timedelta64[s]"),
            "Item": np.array([f"SKU-{n:05}" for n in range(2000)])[rng.integers(0, 2000, rows)],
            "Customer": np.array([f"Müller {n}" for n in range(5000)])[rng.integers(0, 5000, rows)],
            "Quantity": rng.integers(1, 50, rows),
            "Price": rng.integers(100, 50_000, rows) / 100,
        }
    )


def _plain(rows: int) -> tuple[bytes, float]:
    frame = _order_lines(rows)
    return frame.to_csv(index=False).encode(), frame["Quantity"].sum()


def _german(rows: int) -> tuple[bytes, float]:
    frame = _order_lines(rows)
    frame["Quantity"] /= 4
    text = frame.to_csv(
        index=False, sep=";", decimal=",", date_format="%d.%m.%Y %H:%M", lineterminator="\r\n"
    )
    return f"Aufträge\r\n\r\n{text}Summe;;;;1;\r\n".encode("cp1252"), frame["Quantity"].sum()


def _workbook(rows: int) -> tuple[bytes, float]:
    frame, data = _order_lines(rows), io.BytesIO()
    frame.to_excel(data, index=False, engine="xlsxwriter")
    return data.getvalue(), frame["Quantity"].sum()


def _across(name: str) -> Maker:
    def make(rows: int) -> tuple[bytes, float]:
        demand = np.random.default_rng(1).gamma(9, 11, (rows, 52)).round(2)
        frame = pd.DataFrame(demand, columns=[f"W{week}" for week in range(1, 53)]).rename_axis(name)
        return frame.to_csv().encode(), demand.sum()

    return make


FILES: list[tuple[str, Maker, int, str]] = [
    ("Order lines, CSV", _plain, 250_000, ""),
    ("Order lines, CSV", _plain, 1_000_000, "5 s"),
    ("Order lines, CSV", _plain, 2_000_000, ""),
    ("Order lines, German Excel CSV", _german, 1_000_000, "5 s"),
    ("Order lines, XLSX", _workbook, 100_000, ""),
    ("Items × 52 weeks", _across("Item"), 50_000, ""),
    ("Scenarios × 52 weeks", _across("Scenario"), 10_000, ""),
]


def _measure(path: Path) -> tuple[float, float, float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    reading = read_file(path)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    return wall, cpu, peak_megabytes(), sum(reading.totals.values())


def _write(path: Path, file: int) -> float:
    _, make, rows, _ = FILES[file]
    data, total = make(rows)
    path.write_bytes(data)
    return total


def main() -> None:
    print("| File | Rows | MB | Seconds | CPU seconds | Peak memory, MB | Target |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    # A process for each step, so that one's memory is not counted in the next.
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool,
    ):
        path = Path(folder) / "demand"
        for n, (title, _, rows, target) in enumerate(FILES):
            expected = pool.apply(_write, (path, n))
            wall, cpu, peak, total = pool.apply(_measure, (path,))
            if not np.isclose(total, expected, rtol=1e-9):
                raise SystemExit(f"{title}: read a total of {total}, not {expected}.")
            size = path.stat().st_size / 1e6
            print(
                f"| {title} | {rows:,} | {size:.0f} | {wall:.1f} | {cpu:.1f} | {peak:.0f} | {target} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
