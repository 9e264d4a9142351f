"""How large a file may be. Each limit is checked before the memory is spent."""

from os import PathLike
from pathlib import Path

from slscc_core.reading.options import ReadError

MAX_BYTES = 200_000_000
MAX_UNPACKED = 600_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 50_000_000
MAX_HISTORY = 40_000  # periods: over a century of days
MAX_ITEMS = 200_000
MAX_PANEL = 30_000_000  # items × periods


def check(count: int, limit: int, what: str, cure: str = "Split the file or leave out old data.") -> None:
    """Refuse a count of `what` that is above its limit, and suggest the `cure`."""
    if count > limit:
        raise ReadError(f"{count:,} {what} are above the limit of {limit:,}. {cure}")


def check_shape(rows: int, columns: int) -> None:
    """Refuse a table with too many rows, columns or cells."""
    check(rows, MAX_ROWS, "rows")
    check(columns, MAX_COLUMNS, "columns", "Put items or scenarios in rows.")
    check(rows * columns, MAX_CELLS, "cells", "Delete the columns and stray cells that are not needed.")


def file_bytes(path: str | PathLike[str]) -> bytes:
    """A file's content, or a `ReadError` if it is missing, cannot be opened or is too large."""
    file = Path(path)
    try:
        if file.is_dir():
            raise ReadError("this is a folder. Name a file in it.")
        check(file.stat().st_size, MAX_BYTES, "bytes")
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)  # a pipe has no size
        check(len(data), MAX_BYTES, "bytes")
    except FileNotFoundError:
        raise ReadError("there is no such file. Check the name and the folder.") from None
    except OSError as error:
        raise ReadError(f"it cannot be opened ({error.strerror}). Close it elsewhere or copy it.") from None
    return data
