"""What a page keeps in the workspace besides cases, such as uploaded tables."""

import sqlite3
from collections.abc import Mapping
from pathlib import Path

from slscc_core.common import checks
from slscc_core.common.errors import InputError
from slscc_core.storage import database

MAX_BLOBS = 100
MAX_BLOB_BYTES = 150_000_000  # of one owner, in all
MAX_BLOB_NAME = 200


class Blobs:
    """One owner's named bytes. Names such as "catalogue/items" form a group, which is restored as one.

    They may come from an uploaded backup, so read them as untrusted input, and never with pickle.
    """

    def __init__(self, owner: str, path: Path) -> None:
        self.owner, self.path = owner, path

    def names(self) -> list[str]:
        """The names in use, sorted."""
        with database.reading(self.path) as db:
            query = "SELECT name FROM blob WHERE owner = ? ORDER BY name"
            return [name for (name,) in db.execute(query, (self.owner,))]

    def get(self, name: str) -> bytes | None:
        """The bytes under a name, or None."""
        with database.reading(self.path) as db:
            query = "SELECT data FROM blob WHERE owner = ? AND name = ?"
            row = db.execute(query, (self.owner, name)).fetchone()
        return row[0] if row else None

    def put(self, changes: Mapping[str, bytes | None]) -> None:
        """Store bytes by name, where None deletes. Past a limit, an `InputError` changes nothing."""
        with database.writing(self.path, self.owner) as db:
            self.write(db, changes)

    def write(self, db: sqlite3.Connection, changes: Mapping[str, bytes | None]) -> None:
        """`put`, inside the caller's transaction."""
        sizes = dict(db.execute("SELECT name, length(data) FROM blob WHERE owner = ?", (self.owner,)))
        for name, data in changes.items():
            if not 0 < len(name) <= MAX_BLOB_NAME:
                raise InputError(f"{checks.shown(name)}: give a name of 1 to {MAX_BLOB_NAME} characters.")
            sizes[name] = None if data is None else len(data)
        kept = [size for size in sizes.values() if size is not None]
        if len(kept) > MAX_BLOBS or sum(kept) > MAX_BLOB_BYTES:
            raise InputError(
                f"A workspace keeps up to {MAX_BLOBS} tables and results, "
                f"of {MAX_BLOB_BYTES / 1e6:g} MB in all. These are more, so download what you need."
            )
        for name, data in changes.items():
            row = (self.owner, name, data)
            db.execute("DELETE FROM blob WHERE owner = ? AND name = ? AND data IS NOT ?", row)
            if data is not None:
                db.execute("INSERT OR IGNORE INTO blob VALUES (?, ?, ?)", row)
