"""The SQLite file: a row per workspace, and the parts that they refer to, each stored once.

One thread at a time may call a `Database`. Any may read `entries` and `size`.
"""

import errno
import json
import sqlite3
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ocsg.ui.server.saving.folder import make_private

FILE_NAME = "workspaces.sqlite3"
SCHEMA_VERSION = 1  # Covers the tables and the outline. Each part states its own version.
_APPLICATION_ID = int.from_bytes(b"ocsg")
_SCHEMA = f"""
PRAGMA auto_vacuum = FULL;  -- The file shrinks with what it holds.
VACUUM;
BEGIN;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {SCHEMA_VERSION};
CREATE TABLE workspaces (
    token TEXT PRIMARY KEY,
    owner TEXT NOT NULL,
    name TEXT NOT NULL,
    runs INTEGER NOT NULL,
    studies INTEGER NOT NULL,
    has_work INTEGER NOT NULL,
    visited REAL NOT NULL,
    digests TEXT NOT NULL,
    outline TEXT NOT NULL
);
CREATE TABLE parts (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
COMMIT;
"""
_SETTINGS = """
PRAGMA journal_mode = TRUNCATE;  -- No old content stays behind in the journal.
PRAGMA secure_delete = ON;
PRAGMA temp_store = MEMORY;
PRAGMA synchronous = FULL;
PRAGMA fullfsync = ON;  -- Without it macOS does not wait for the disk.
"""
_UNUSED = """FROM parts WHERE digest NOT IN
    (SELECT used.value FROM workspaces, json_each(workspaces.digests) AS used)"""
_SIZE = """SELECT (page_count - freelist_count) * page_size
    FROM pragma_page_count, pragma_freelist_count, pragma_page_size"""
_LOCK_PATIENCE_SECONDS = 1
_ROWS_AT_ONCE = 100


class Entry(NamedTuple):
    """What a list of workspaces shows of one."""

    token: str
    owner: str
    name: str
    runs: int
    studies: int
    has_work: bool
    visited: float  # In seconds since 1970.


class Row(NamedTuple):
    entry: Entry
    digests: Collection[str]  # Of all the parts that the outline refers to.
    outline: str


class SavingError(Exception):
    """The message names the place, the cause and the way out."""

    def __init__(self, message: str, *, may_pass: bool = True) -> None:
        super().__init__(message)
        self.may_pass = may_pass  # If not, the file must be left alone.


class Database:
    def __init__(self, folder: Path) -> None:
        """Takes the file for this server alone. The system frees it when the process ends."""
        self.path = folder / FILE_NAME
        with self._explained(), ExitStack() as on_failure:
            make_private(self.path)
            self._connection = sqlite3.connect(
                self.path, _LOCK_PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
            )
            on_failure.callback(self.close)
            self._connection.executescript(
                "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK;"
            )
            is_new = self._column("SELECT count(*) FROM sqlite_master") == [0]
            if not is_new or self._column("PRAGMA user_version") != [0]:
                self._check()
            self._connection.executescript(_SETTINGS + _SCHEMA * is_new)
            rows = self._connection.execute(f"SELECT {', '.join(Entry._fields)} FROM workspaces")
            self.entries = {row[0]: Entry(*row) for row in rows}
            self.digests = set(self._column("SELECT digest FROM parts"))
            self._inode, self.size = self.path.stat().st_ino, self._column(_SIZE)[0]
            on_failure.pop_all()

    @property
    def is_in_place(self) -> bool:
        """SQLite would go on writing to a file that was deleted or replaced."""
        try:
            return self.path.stat().st_ino == self._inode
        except OSError:
            return False

    def write(self, rows: Sequence[Row], parts: Mapping[str, bytes]) -> None:
        """All or nothing."""
        with self._transaction():
            self._put("parts", list(parts.items()))
            self._put(
                "workspaces", [(*r.entry, json.dumps(sorted(r.digests)), r.outline) for r in rows]
            )
        self.digests.update(parts)
        self.entries.update((row.entry.token, row.entry) for row in rows)

    def read(self, token: str) -> tuple[str, dict[str, bytes]]:
        """A workspace's outline, and its parts by digest."""
        with self._explained():
            query = "SELECT outline, digests FROM workspaces WHERE token = ?"
            outline, digests = self._connection.execute(query, [token]).fetchone()
            query = "SELECT * FROM parts WHERE digest IN (SELECT value FROM json_each(?))"
            return outline, dict(self._connection.execute(query, [digests]))

    def erase(self, tokens: Collection[str]) -> None:
        """Overwrite these workspaces, and every part that no other refers to."""
        with self._transaction():
            self._connection.execute(
                "DELETE FROM workspaces WHERE token IN (SELECT value FROM json_each(?))",
                [json.dumps(list(tokens))],
            )
            if unused := self._column(f"SELECT digest {_UNUSED}"):
                self._connection.execute(f"DELETE {_UNUSED}")
        self.digests.difference_update(unused)
        for token in tokens:
            self.entries.pop(token, None)

    def close(self) -> None:
        self._connection.close()

    def _check(self) -> None:
        if self._column("PRAGMA application_id") != [_APPLICATION_ID]:
            raise self._damaged()
        if self._column("PRAGMA user_version")[0] > SCHEMA_VERSION:
            raise SavingError(
                f"{self.path} is from a newer ocsg, and was left as it is. Upgrade ocsg, or start "
                "it with another --data-dir.",
                may_pass=False,
            )
        if self._column("PRAGMA integrity_check(1)") != ["ok"]:
            raise self._damaged()

    def _column(self, query: str) -> list[Any]:
        return [row[0] for row in self._connection.execute(query)]

    def _put(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        """Many rows a statement: after each statement a busy server makes us queue for the GIL."""
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[start : start + _ROWS_AT_ONCE]
            places = ", ".join(f"({', '.join('?' * len(row))})" for row in some)
            cells = [cell for row in some for cell in row]
            self._connection.execute(f"INSERT OR REPLACE INTO {table} VALUES {places}", cells)

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._explained():
            with self._connection:
                self._connection.execute("BEGIN")
                yield
            self.size = self._column(_SIZE)[0]

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError as error:
            raise self._damaged() from error
        except (OSError, sqlite3.Error) as error:
            raise self._explanation(error) from error

    def _explanation(self, error: OSError | sqlite3.Error) -> SavingError:
        folder = self.path.parent
        # Python's own errors, as of text that is not UTF-8, have no code.
        usual = 0 if isinstance(error, OSError) else sqlite3.SQLITE_CORRUPT
        code = getattr(error, "sqlite_errorcode", usual) & 0xFF
        if code == sqlite3.SQLITE_BUSY:
            return SavingError(
                f"Another ocsg server is using {folder}. Stop that one, or start this one with "
                "another --data-dir."
            )
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
            return self._damaged()
        if code == sqlite3.SQLITE_FULL or getattr(error, "errno", 0) == errno.ENOSPC:
            return SavingError(f"The disk with {folder} is full. Saving goes on once it has room.")
        cause = getattr(error, "strerror", None) or error
        return SavingError(
            f"{folder} cannot be written to ({cause}). Mend that, or start ocsg with another "
            "--data-dir."
        )

    def _damaged(self) -> SavingError:
        return SavingError(
            f"{self.path} is damaged or not ocsg's, and was left as it is. Move it away and start "
            "ocsg again, or give another --data-dir.",
            may_pass=False,
        )
