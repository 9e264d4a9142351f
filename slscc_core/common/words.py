"""Numbers and lists as they appear in sentences."""

import math
from collections.abc import Sequence


def quantity(value: float) -> str:
    """A quantity or a cost: whole from 1,000 up, else up to two decimals or three significant digits."""
    size = abs(value)
    if size == 0 or not math.isfinite(size):
        return f"{size:g}"
    if size < 1e-9:
        return f"{value:.3g}"
    decimals = 0 if size >= 1000 else max(2, 2 - math.floor(math.log10(size)))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(fraction: float, decimals: int = 2) -> str:
    """A percentage without trailing zeros. Only certainty reads as 100%."""
    if 1 - 10.0 ** -(decimals + 2) < fraction < 1 - 1e-12:
        fraction = 1 - 10.0 ** -(decimals + 2)
    return f"{round(100 * fraction, decimals) + 0:,g}%"


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 node" or "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def label_name(label: str) -> str:
    """A period's label as a sentence names it: "period 3" for a number, else the label itself."""
    return f"period {label}" if label.isdecimal() else label


def listed(items: Sequence[str], most: int = 4) -> str:
    """Items joined for a sentence: "a, b and c", or "a, b, c and 7 more"."""
    words = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
