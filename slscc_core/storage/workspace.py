"""One owner's working case, its undo history and the saved cases."""

import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from slscc_core.common import checks
from slscc_core.common.errors import InputError, WorkspaceError
from slscc_core.planning.working_case import WorkingCase
from slscc_core.storage import database
from slscc_core.storage.backup import Backup, ShelvedCase
from slscc_core.storage.blobs import Blobs
from slscc_core.storage.data_folder import data_folder
from slscc_core.storage.packing import DAMAGE, PackedCase

UNDO_DEPTH = 20
MAX_SAVED = 200
MAX_NAME = 100


class Workspace:
    """One owner's part of the database, as one browser tab sees it."""

    def __init__(self, owner: str, path: Path | None = None) -> None:
        self.owner = owner
        self.path = path or data_folder() / "workspace.sqlite3"
        self.blobs = Blobs(owner, self.path)
        self._seen: int | None = None  # the row of the working case that this tab last read or wrote

    def current(self) -> WorkingCase | None:
        """The stored working case, or None. This tab then counts as having seen it."""
        with database.reading(self.path) as db:
            if (row := self._top(db, "current")) is None:
                return None
            packed = PackedCase.read(db, row)
        work = self._unpack(packed)
        self._seen = row
        return work

    def store(self, work: WorkingCase, replaced: WorkingCase | None = None) -> None:
        """Make `work` the working case, keeping `replaced` for undo."""
        new, old = _shelved("current", work), replaced and _shelved("undo", replaced)
        with self._writing() as db:
            if old:
                # What could be redone is earlier work too, so it stays within reach.
                self._move(db, "redo", "undo")
                self._add(db, old)
            self._set_current(db, new)

    def step(self, shelf: str, work: WorkingCase) -> WorkingCase | None:
        """Swap `work` for the top of the 'undo' or the 'redo' shelf."""
        old = _shelved("redo" if shelf == "undo" else "undo", work)
        with self._writing() as db:
            if (row := self._top(db, shelf)) is None:
                return None
            packed = PackedCase.read(db, row)
            earlier = self._unpack(packed)
            db.execute("DELETE FROM work WHERE id = ?", (row,))
            self._add(db, old)
            self._set_current(db, ShelvedCase("current", earlier.case.name or "", packed))
        return earlier

    def names(self, shelf: str = "saved") -> list[str]:
        """The names of the cases on a shelf, oldest first."""
        with database.reading(self.path) as db:
            query = "SELECT name FROM work WHERE owner = ? AND shelf = ? ORDER BY id"
            return [name for (name,) in db.execute(query, (self.owner, shelf))]

    def save(self, name: str, work: WorkingCase) -> None:
        """Save `work` under a name. A case that already had this name goes to the undo history."""
        new = ShelvedCase("saved", name, PackedCase.of(work))
        with self._writing() as db:
            self._retire(db, name)
            self._add_saved(db, new)

    def saved(self, name: str) -> WorkingCase:
        """The case saved under this name; an input error if there is none."""
        with database.reading(self.path) as db:
            if (row := self._saved_rows(db).get(name)) is None:
                raise InputError(f"No saved case is named {checks.shown(name)}. Choose another.")
            packed = PackedCase.read(db, row)
        return self._unpack(packed)

    def delete(self, name: str) -> None:
        """Remove a saved case, which goes to the undo history."""
        with self._writing() as db:
            self._retire(db, name)

    def note_visit(self) -> None:
        """Put off the expiry of an owner who only reads. This seldom writes."""
        with database.reading(self.path) as db:
            query = "SELECT 1 FROM visit WHERE owner = ? AND time < ?"
            due = db.execute(query, (self.owner, time.time() - database.DAY / 2)).fetchone()
        if due:
            with self._writing():
                pass

    def backup(self) -> Backup:
        """All that this owner has stored."""
        cases, shared = [], dict[bytes, bytes]()
        with database.reading(self.path) as db:
            query = "SELECT id, shelf, name FROM work WHERE owner = ? ORDER BY id"
            for row, shelf, name in db.execute(query, (self.owner,)):
                packed = PackedCase.read(db, row)
                packed.parts.update(
                    {key: shared.setdefault(data, data) for key, data in packed.parts.items()}
                )
                cases.append(ShelvedCase(shelf, name, packed))
            return Backup(
                cases, dict(db.execute("SELECT name, data FROM blob WHERE owner = ?", (self.owner,)))
            )

    def restore(self, backup: Backup, check: Callable[[WorkingCase], object] = lambda _: None) -> None:
        """Add a backup to this workspace, whole or not at all. `check` may raise for a damaged case.

        The working case goes to the undo history, and a different saved case of the same name stays.
        """
        for case in backup.cases:
            try:
                check(case.packed.unpacked())
            except DAMAGE as error:
                raise InputError(f"The case {checks.shown(case.name)} cannot be read: {error}") from None
        groups = {name.partition("/")[0] for name in backup.blobs}
        outdated = [name for name in self.blobs.names() if name.partition("/")[0] in groups]
        with self._writing() as db:
            self._move(db, "redo", "undo")
            for case in backup.cases:
                if case.shelf == "saved":
                    self._restore_saved(db, case)
                elif case.shelf != "current":
                    self._add(db, case)
            for case in backup.cases:
                if case.shelf == "current":
                    self._to_undo(db, self._top(db, "current"))
                    self._set_current(db, case)
            self.blobs.write(db, dict.fromkeys(outdated) | backup.blobs)

    def _restore_saved(self, db: sqlite3.Connection, case: ShelvedCase) -> None:
        rows, name = self._saved_rows(db), case.name
        for n in count(2):
            if name not in rows:
                self._add_saved(db, case._replace(name=name))
                return
            if PackedCase.read(db, rows[name]) == case.packed:
                return
            name = f"{case.name[: MAX_NAME - 6]} ({n})"

    def _add_saved(self, db: sqlite3.Connection, case: ShelvedCase) -> None:
        if not case.name.strip() or len(case.name) > MAX_NAME:
            raise InputError(f"Name: give the case a name of 1 to {MAX_NAME} characters.")
        if len(self._saved_rows(db)) >= MAX_SAVED:
            raise InputError(f"{MAX_SAVED} saved cases are the limit. Delete one first.")
        self._add(db, case)

    def _saved_rows(self, db: sqlite3.Connection) -> dict[str, int]:
        return dict(
            db.execute("SELECT name, id FROM work WHERE owner = ? AND shelf = 'saved'", (self.owner,))
        )

    def _retire(self, db: sqlite3.Connection, name: str) -> None:
        self._to_undo(db, self._saved_rows(db).get(name))

    def _to_undo(self, db: sqlite3.Connection, row: int | None) -> None:
        """Move a case, if there is one, to a new row, which is the top of the undo history."""
        copy = "INSERT INTO work SELECT NULL, owner, 'undo', name, body FROM work WHERE id = ?"
        db.execute("UPDATE link SET work = ? WHERE work = ?", (db.execute(copy, (row,)).lastrowid, row))
        db.execute("DELETE FROM work WHERE id = ?", (row,))

    def _move(self, db: sqlite3.Connection, source: str, target: str) -> None:
        db.execute("UPDATE work SET shelf = ? WHERE owner = ? AND shelf = ?", (target, self.owner, source))

    def _set_current(self, db: sqlite3.Connection, case: ShelvedCase) -> None:
        db.execute("DELETE FROM work WHERE id = ? AND shelf = 'current'", (self._seen,))
        # A working case that is left was written by another tab: keep it for undo.
        self._move(db, "current", "undo")
        self._seen = self._add(db, case)

    def _add(self, db: sqlite3.Connection, case: ShelvedCase) -> int | None:
        return case.packed.write(db, self.owner, case.shelf, case.name)

    def _top(self, db: sqlite3.Connection, shelf: str) -> int | None:
        query = "SELECT max(id) FROM work WHERE owner = ? AND shelf = ?"
        return db.execute(query, (self.owner, shelf)).fetchone()[0]

    def _unpack(self, packed: PackedCase) -> WorkingCase:
        try:
            return packed.unpacked()
        except DAMAGE as error:
            raise WorkspaceError(
                f"A case in {self.path} cannot be read ({error}). It is kept as it is."
            ) from None

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        seen = self._seen
        try:
            with database.writing(self.path, self.owner) as db:
                yield db
                beyond = (
                    "SELECT id FROM work WHERE owner = ? AND shelf = ? ORDER BY id DESC LIMIT -1 OFFSET ?"
                )
                for shelf in ("undo", "redo"):
                    db.execute(f"DELETE FROM work WHERE id IN ({beyond})", (self.owner, shelf, UNDO_DEPTH))
        except BaseException:
            self._seen = seen  # the row that was added is gone, and its number will be another's
            raise


def _shelved(shelf: str, work: WorkingCase) -> ShelvedCase:
    return ShelvedCase(shelf, work.case.name or "", PackedCase.of(work))
