"""Finished items, in SQLite. Each is committed as it arrives, so a run that is killed loses none."""

import json
import sqlite3
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from slscc_core.catalogue.item_result import FAILED, ItemResult
from slscc_core.common.errors import WorkspaceError
from slscc_core.storage.data_folder import data_folder

SCHEMA_VERSION = 1
MAX_BYTES = 200_000_000  # of item results that the present run does not need
_FILE = "catalogue.sqlite3"
_SCHEMA = (
    """CREATE TABLE outcome (
        key BLOB PRIMARY KEY,
        final INTEGER NOT NULL,
        used REAL NOT NULL,
        size INTEGER NOT NULL,
        body BLOB NOT NULL
    )""",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)


class Store:
    """Item results in SQLite, by task key, so that a run can be resumed."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def begin(self, keys: Iterable[bytes], resume: bool = True) -> list[bool]:
        """Which of a run's items are finished. Makes room for the rest, longest unused first."""
        now = time.time()
        finished = []
        with self._db:
            self._db.execute("BEGIN IMMEDIATE")
            for key in keys:
                self._db.execute("DELETE FROM outcome WHERE key = ? AND NOT (final AND ?)", (key, resume))
                kept = self._db.execute("UPDATE outcome SET used = ? WHERE key = ?", (now, key))
                finished.append(kept.rowcount > 0)
            self._db.execute(
                """DELETE FROM outcome WHERE rowid IN (
                    SELECT id FROM (
                        SELECT rowid AS id, sum(size) OVER (ORDER BY used DESC, rowid) AS total
                        FROM outcome WHERE used != ?)
                    WHERE total > ?)""",
                (now, MAX_BYTES),
            )
        return finished

    def put(self, key: bytes, item_result: ItemResult) -> None:
        """Save an item's result under its key. A failed one is planned again by the next run."""
        body = zlib.compress(json.dumps(vars(item_result)).encode())
        row = (key, item_result.status != FAILED, time.time(), len(body), body)
        self._db.execute("INSERT OR REPLACE INTO outcome VALUES (?, ?, ?, ?, ?)", row)

    def get(self, key: bytes) -> ItemResult | None:
        """The result under the key, or None if it is missing or damaged. A damaged one is deleted."""
        row = self._db.execute("SELECT body FROM outcome WHERE key = ?", (key,)).fetchone()
        try:
            return row and ItemResult(**json.loads(zlib.decompress(row[0])))
        except zlib.error:  # damaged on disk, so the next run plans it again
            self._db.execute("DELETE FROM outcome WHERE key = ?", (key,))
            return None


@contextmanager
def opened(path: Path) -> Iterator[Store]:
    """The store at `path`, created if need be and closed after the block."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as db:
            _prepare(db, path)
            yield Store(db)
    except sqlite3.Error as error:
        raise _unusable(path, str(error)) from None


def usable_path() -> tuple[Path, str | None]:
    """The store in the data folder; failing that a temporary one, with a note that says why."""
    path = data_folder() / _FILE
    try:
        with opened(path):
            return path, None
    except OSError as error:
        problem = _unusable(path, str(error.strerror))
    except WorkspaceError as error:
        problem = error
    return Path(_temporary_folder().name, _FILE), f"This run cannot be resumed later. {problem}"


def _prepare(db: sqlite3.Connection, path: Path) -> None:
    db.execute("PRAGMA synchronous = NORMAL")
    with db:
        db.execute("BEGIN IMMEDIATE")
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise _unusable(path, f"it has version {version}, from a newer SLSCC")
        if version == 0:
            for statement in _SCHEMA:
                db.execute(statement)


def _unusable(path: Path, reason: str) -> WorkspaceError:
    return WorkspaceError(
        f"The store of finished items, {path}, cannot be used ({reason}). "
        "Delete it, or set SLSCC_DATA to a folder that can be written."
    )


@cache
def _temporary_folder() -> TemporaryDirectory[str]:
    """Removed when the program ends."""
    return TemporaryDirectory(prefix="slscc-")
