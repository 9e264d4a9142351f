"""The workspace's SQLite file: its schema, its transactions and the expiry of visitors.

Each change is one transaction, so a server killed in mid-save leaves the state before it.
"""

import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from slscc_core.common.errors import WorkspaceError

LOCAL = "local"  # the owner at the server's own machine, whose work never expires
KEEP_DAYS = 180
DAY = 86_400
WAIT_SECONDS = 2.0  # for another program's lock

# The statements that lead from each version to the next. A new file takes them all.
_MIGRATIONS = (
    (
        """CREATE TABLE work (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            owner TEXT NOT NULL,
            shelf TEXT NOT NULL CHECK (shelf IN ('current', 'undo', 'redo', 'saved')),
            name TEXT NOT NULL,
            body TEXT NOT NULL
        )""",
        "CREATE INDEX work_by_owner ON work (owner, shelf, name)",
    ),
    (
        "CREATE TABLE part (digest TEXT PRIMARY KEY, data BLOB NOT NULL)",
        "CREATE TABLE link (work INTEGER NOT NULL, place TEXT NOT NULL, digest TEXT NOT NULL)",
        "CREATE INDEX link_by_work ON link (work)",
        "CREATE TRIGGER unlink AFTER DELETE ON work BEGIN DELETE FROM link WHERE work = old.id; END",
        """CREATE TABLE blob (
            owner TEXT NOT NULL, name TEXT NOT NULL, data BLOB NOT NULL, UNIQUE (owner, name)
        )""",
        "CREATE TABLE visit (owner TEXT PRIMARY KEY, time REAL NOT NULL)",
        "INSERT INTO visit SELECT DISTINCT owner, strftime('%s', 'now') FROM work",
    ),
)
SCHEMA_VERSION = len(_MIGRATIONS)

_turn = threading.RLock()  # this process's threads queue here, so a locked file means another program
_found_locked: set[Path] = set()  # not waited for again until a write has succeeded


def keep_days() -> int:
    """How long a visitor's work is kept after their last visit: `SLSCC_KEEP_DAYS`, where 0 is for ever."""
    setting = os.environ.get("SLSCC_KEEP_DAYS", "")
    return int(setting) if setting.isdecimal() else KEEP_DAYS


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One consistent view of the file. It takes no write lock, unless the file needs a migration."""
    with _connection(path) as db:
        db.execute("BEGIN")
        yield db


@contextmanager
def writing(path: Path, owner: str) -> Iterator[sqlite3.Connection]:
    """One change by an owner. It counts as a visit, and clears away what has expired or fallen out of use."""
    with _connection(path) as db:
        db.execute("BEGIN IMMEDIATE")
        db.execute("REPLACE INTO visit VALUES (?, ?)", (owner, time.time()))
        yield db
        if days := keep_days():
            gone = "SELECT owner FROM visit WHERE owner != ? AND time < ?"
            for table in ("work", "blob", "visit"):
                db.execute(f"DELETE FROM {table} WHERE owner IN ({gone})", (LOCAL, time.time() - days * DAY))
        db.execute("DELETE FROM part WHERE digest NOT IN (SELECT digest FROM link)")
        db.execute("COMMIT")
        _found_locked.discard(path)


@contextmanager
def _connection(path: Path) -> Iterator[sqlite3.Connection]:
    with _turn:
        try:
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            wait = WAIT_SECONDS / 40 if path in _found_locked else WAIT_SECONDS
            with closing(sqlite3.connect(path, timeout=wait, isolation_level=None)) as db:
                _migrate(db, path)
                yield db
        except (sqlite3.Error, OSError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_BUSY:
                _found_locked.add(path)
            raise WorkspaceError(f"The workspace {path} cannot be used ({error}). {_cure(code)}") from None


def _cure(code: int) -> str:
    if code == sqlite3.SQLITE_BUSY:
        return "Another program holds it, such as a backup or a database viewer. Close that, or wait for it."
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return "Make room on its disk."
    if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR):
        return "Move it aside to start a new one."
    return "Set SLSCC_DATA to a folder that can be written."


def _migrate(db: sqlite3.Connection, path: Path) -> None:
    if _version(db, path) < SCHEMA_VERSION:
        db.execute("BEGIN IMMEDIATE")
        for statements in _MIGRATIONS[_version(db, path) :]:  # another server may have been quicker
            for statement in statements:
                db.execute(statement)
        db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
        db.execute("COMMIT")


def _version(db: sqlite3.Connection, path: Path) -> int:
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if version > SCHEMA_VERSION:
        raise WorkspaceError(
            f"The workspace {path} has version {version}, newer than version {SCHEMA_VERSION} "
            "that this SLSCC reads. Upgrade SLSCC to open it."
        )
    return int(version)
