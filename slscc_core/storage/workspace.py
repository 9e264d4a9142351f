"""The working case, its undo history and the saved cases, in SQLite.

Each change is one transaction, so a server killed in mid-save leaves the state before it.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from slscc_core.common import checks
from slscc_core.common.errors import InputError, WorkspaceError
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage.data_folder import data_folder

SCHEMA_VERSION = 1
UNDO_DEPTH = 20
MAX_SAVED = 200
MAX_NAME = 100

_SCHEMA = (
    """CREATE TABLE work (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner TEXT NOT NULL,
        shelf TEXT NOT NULL CHECK (shelf IN ('current', 'undo', 'redo', 'saved')),
        name TEXT NOT NULL,
        body TEXT NOT NULL
    )""",
    "CREATE INDEX work_by_owner ON work (owner, shelf, name)",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)


class Workspace:
    """One owner's part of the database, as one browser tab sees it."""

    def __init__(self, owner: str, path: Path | None = None) -> None:
        self.owner = owner
        self.path = path or data_folder() / "workspace.sqlite3"
        self._seen: int | None = None  # the row of the working case that this tab last read or wrote

    def current(self) -> WorkingCase | None:
        """The stored working case, or None. This tab then counts as having seen it."""
        with self._transaction() as db:
            row = self._top(db, "current")
        if row is None:
            return None
        work = self._parse(row[2])
        self._seen = row[0]
        return work

    def store(self, work: WorkingCase, replaced: WorkingCase | None = None) -> None:
        """Make `work` the working case, keeping `replaced` for undo."""
        with self._transaction() as db:
            if replaced is not None:
                # What could be redone is earlier work too, so it stays within reach.
                db.execute("UPDATE work SET shelf = 'undo' WHERE owner = ? AND shelf = 'redo'", (self.owner,))
                self._add(db, "undo", replaced)
            self._set_current(db, work)

    def step(self, shelf: str, work: WorkingCase) -> WorkingCase | None:
        """Swap `work` for the top of the 'undo' or the 'redo' shelf."""
        with self._transaction() as db:
            if (row := self._top(db, shelf)) is None:
                return None
            earlier = self._parse(row[2])
            db.execute("DELETE FROM work WHERE id = ?", (row[0],))
            self._add(db, "redo" if shelf == "undo" else "undo", work)
            self._set_current(db, earlier)
        return earlier

    def names(self, shelf: str = "saved") -> list[str]:
        """The names of the cases on a shelf, oldest first."""
        with self._transaction() as db:
            query = "SELECT name FROM work WHERE owner = ? AND shelf = ? ORDER BY id"
            return [name for (name,) in db.execute(query, (self.owner, shelf))]

    def save(self, name: str, work: WorkingCase) -> None:
        """Save `work` under a name. A case that already had this name goes to the undo history."""
        if not name.strip() or len(name) > MAX_NAME:
            raise InputError(f"Name: give the case a name of 1 to {MAX_NAME} characters.")
        taken = self.names()
        if name not in taken and len(taken) >= MAX_SAVED:
            raise InputError(f"{MAX_SAVED} saved cases are the limit. Delete one first.")
        with self._transaction() as db:
            self._retire(db, name)
            self._add(db, "saved", work, name)

    def saved(self, name: str) -> WorkingCase:
        """The case saved under this name; an input error if there is none."""
        with self._transaction() as db:
            query = "SELECT body FROM work WHERE owner = ? AND shelf = 'saved' AND name = ?"
            row = db.execute(query, (self.owner, name)).fetchone()
        if row is None:
            raise InputError(f"No saved case is named {checks.shown(name)}. Choose another.")
        return self._parse(row[0])

    def delete(self, name: str) -> None:
        """Remove a saved case, which goes to the undo history."""
        with self._transaction() as db:
            self._retire(db, name)

    def _retire(self, db: sqlite3.Connection, name: str) -> None:
        where = "FROM work WHERE owner = ? AND shelf = 'saved' AND name = ?"
        db.execute(
            f"INSERT INTO work (owner, shelf, name, body) SELECT owner, 'undo', name, body {where}",
            (self.owner, name),
        )
        db.execute(f"DELETE {where}", (self.owner, name))

    def _set_current(self, db: sqlite3.Connection, work: WorkingCase) -> None:
        db.execute("DELETE FROM work WHERE id = ? AND shelf = 'current'", (self._seen,))
        # A working case that is left was written by another tab: keep it for undo.
        db.execute("UPDATE work SET shelf = 'undo' WHERE owner = ? AND shelf = 'current'", (self.owner,))
        self._seen = self._add(db, "current", work)
        db.execute(
            """DELETE FROM work WHERE id IN (
                SELECT id FROM work WHERE owner = ? AND shelf = 'undo' ORDER BY id DESC LIMIT -1 OFFSET ?)""",
            (self.owner, UNDO_DEPTH),
        )

    def _add(
        self, db: sqlite3.Connection, shelf: str, work: WorkingCase, name: str | None = None
    ) -> int | None:
        row = (self.owner, shelf, name or work.case.name or "", json.dumps(work.to_dict()))
        return db.execute("INSERT INTO work (owner, shelf, name, body) VALUES (?, ?, ?, ?)", row).lastrowid

    def _top(self, db: sqlite3.Connection, shelf: str) -> tuple[int, str, str] | None:
        query = "SELECT id, name, body FROM work WHERE owner = ? AND shelf = ? ORDER BY id DESC LIMIT 1"
        return db.execute(query, (self.owner, shelf)).fetchone()

    def _parse(self, body: str) -> WorkingCase:
        try:
            return WorkingCase.from_dict(json.loads(body))
        except (ValueError, KeyError, TypeError) as error:
            raise WorkspaceError(
                f"A case in {self.path} cannot be read ({error}). It is kept as it is."
            ) from None

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with closing(sqlite3.connect(self.path, timeout=30, isolation_level=None)) as db:
                db.execute("BEGIN IMMEDIATE")
                self._check_schema(db)
                yield db
                db.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            raise WorkspaceError(
                f"The workspace {self.path} cannot be used ({error}). "
                "Move it aside, or set SLSCC_DATA to a folder that can be written."
            ) from None

    def _check_schema(self, db: sqlite3.Connection) -> None:
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if version > SCHEMA_VERSION:
            raise WorkspaceError(
                f"The workspace {self.path} has version {version}, newer than version {SCHEMA_VERSION} "
                "that this SLSCC reads. Upgrade SLSCC to open it."
            )
        if version == 0:
            for statement in _SCHEMA:
                db.execute(statement)
