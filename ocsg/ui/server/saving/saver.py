"""Writes what has changed in any workspace, on a thread of its own, and reads workspaces back.

Pages and jobs never call it to save, so they never wait for the disk and cannot forget to.
"""

import atexit
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from weakref import WeakKeyDictionary, WeakValueDictionary

from ocsg.model.errors import InputError
from ocsg.model.phrases import listed
from ocsg.ui.server.saving.database import Database, Entry, Row, SavingError
from ocsg.ui.server.saving.outline import Marks, outline_of, workspace_from
from ocsg.ui.server.saving.parts import Known, Packed, Packer, Unpacker
from ocsg.ui.server.saving.retention import Retention, in_order_of_going
from ocsg.ui.server.workspace import Workspace

_SAVE_EVERY_SECONDS = 0.3
_TIDY_EVERY_SECONDS = 60
_RETRY_AFTER_SECONDS = 3
_ERASED_AT_ONCE = 0.01  # Of all workspaces: how much room one frees is known only afterwards.
_TASKS_IN_A_NAME = 2
_log = logging.getLogger(__name__)


class UnreadableError(InputError):
    """A saved workspace that cannot be read whole. It stays on disk as it is."""

    def __init__(self, message: str, rest: Workspace | None = None) -> None:
        super().__init__(message)
        self.rest = rest


@dataclass(frozen=True)
class _Saved:
    marks: Marks | None  # None for one just read, whose visit is yet to be written.
    held: list[Packed] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)


class Saver:
    def __init__(self, folder: Path, retention: Retention | None = None) -> None:
        self.folder, self.retention = folder.expanduser().absolute(), retention or Retention()
        self.trouble: SavingError | None = None  # Why nothing is being saved.
        self._endangered: frozenset[str] = frozenset()  # Near a limit, the tokens next to go.
        self._database: Database | None = None
        self._known = Known()
        # All that anything still holds, so that a link never leads to a second object.
        self._living: WeakValueDictionary[str, Workspace] = WeakValueDictionary()
        self._saved: WeakKeyDictionary[Workspace, _Saved] = WeakKeyDictionary()
        self._living_lock, self._disk_lock = threading.Lock(), threading.Lock()
        self._closed = threading.Event()
        self._started = self._tidied = time.monotonic()
        self.save()

    def start(self) -> None:
        threading.Thread(target=self._keep_saving, daemon=True).start()
        atexit.register(self.close)

    def close(self) -> None:
        self.save()
        with self._disk_lock:
            self._closed.set()
            self._let_go()

    def follow(self, workspace: Workspace) -> Workspace:
        """Returns the one that its token stands for."""
        with self._living_lock:
            return self._living.setdefault(workspace.token, workspace)

    @property
    def is_open(self) -> bool:
        return self._database is not None

    @property
    def entries(self) -> dict[str, Entry]:
        database = self._database
        return dict(database.entries) if database else {}

    def is_saved(self, workspace: Workspace) -> bool:
        """Whether all of it, as it is now, is on disk."""
        return not self._has_changed(workspace) and not self.left_out_of(workspace)

    def left_out_of(self, workspace: Workspace) -> list[str]:
        saved = self._saved.get(workspace)
        return saved.failed if saved else []

    def going_soon(self, entry: Entry) -> bool:
        """Unless it is visited: one that is in use is never erased to make room."""
        is_next = entry.token in self._endangered and entry.token not in self._living
        return is_next or self.retention.expires_soon(entry)

    def save(self) -> None:
        """One round, in one transaction. A failure is noted in `trouble`."""
        with self._disk_lock, suppress(SavingError), self._noting_trouble():
            if self._closed.is_set() or (self.trouble and not self.trouble.may_pass):
                return
            database = self._opened()
            self._write(database)
            self.trouble = None
            self._tidy(database)

    def load(self, token: str) -> Workspace | None:
        if living := self._living.get(token):
            return living
        try:
            with self._disk_lock, self._noting_trouble():
                if not (database := self._database) or token not in database.entries:
                    return None
                owner, (outline, parts) = database.entries[token].owner, database.read(token)
        except SavingError:
            raise UnreadableError("The saved workspaces cannot be read now.") from None
        unpacker = Unpacker(self._known, parts)
        try:
            workspace, failed = workspace_from(outline, owner, unpacker)
        except Exception as error:
            _log.warning("A saved workspace cannot be read: %r", error)
            raise UnreadableError("It is damaged, or from a newer ocsg.") from None
        finally:
            database.digests.difference_update(unpacker.damaged)  # Their like is written anew.
        if failed:
            cause = f"Damaged, or from a newer ocsg: {listed(list(dict.fromkeys(failed)))}."
            raise UnreadableError(cause, workspace)
        workspace.token = token
        return self._adopt(workspace, unpacker.held)

    def erase(self, token: str) -> None:
        """Raises SavingError, and changes nothing, if its bytes cannot be overwritten now."""
        with self._disk_lock, self._noting_trouble():
            if (database := self._database) and token in database.entries:
                if self.trouble and not self.trouble.may_pass:
                    raise self.trouble
                database.erase([token])
            with self._living_lock:
                if workspace := self._living.pop(token, None):
                    workspace.discard()

    def _adopt(self, workspace: Workspace, held: list[Packed]) -> Workspace | None:
        with self._disk_lock:
            if not self._database or workspace.token not in self._database.entries:
                return None  # It was deleted while it was being read.
            self._saved[workspace] = _Saved(None, held)
            return self.follow(workspace)

    def _keep_saving(self) -> None:
        pause = _SAVE_EVERY_SECONDS
        while not self._closed.wait(pause):
            began = time.monotonic()
            try:
                self.save()
            except Exception:
                _log.exception("Saving failed")
                self.trouble = SavingError("A fault in ocsg. The server's log has the details.")
            took = time.monotonic() - began
            # A round that fails is done again from the start, and must not take over the server.
            retry = max(_RETRY_AFTER_SECONDS, 5 * took)
            pause = retry if self.trouble else max(0.0, _SAVE_EVERY_SECONDS - took)

    def _opened(self) -> Database:
        if self._database and not self._database.is_in_place:
            self._let_go()
        if self._database is None:
            self._database = Database(self.folder)
            self._look_ahead(self._database)
        return self._database

    def _let_go(self) -> None:
        if self._database:
            self._database.close()
        self._database = None
        self._saved.clear()

    def _has_changed(self, workspace: Workspace) -> bool:
        saved = self._saved.get(workspace)
        return not (saved and saved.marks and saved.marks.match(Marks(workspace)))

    def _all_living(self) -> dict[str, Workspace]:
        with self._living_lock:
            return dict(self._living.items())

    def _write(self, database: Database) -> None:
        rows, parts, written = [], dict[str, bytes](), {}
        for workspace in filter(self._has_changed, self._all_living().values()):
            if workspace.deleted:
                continue
            marks, earlier = Marks(workspace), self._saved.get(workspace)
            packer = Packer(self._known, database.digests, parts, earlier.held if earlier else [])
            outline, failed = outline_of(workspace, packer)
            digests = {digest for packed in packer.held for digest in packed.digests}
            rows.append(Row(entry_of(workspace), digests, outline))
            written[workspace] = _Saved(marks, packer.held, failed)
        if rows:
            database.write(rows, parts)
            self._saved.update(written)

    def _tidy(self, database: Database) -> None:
        """Erase unused parts and expired workspaces, and then others until the rest fit."""

        def too_much() -> bool:
            return self.retention.is_exceeded(len(database.entries), database.size)

        if too_much() or time.monotonic() - self._tidied > _TIDY_EVERY_SECONDS:
            self._tidied, living = time.monotonic(), self._all_living()
            idle = [
                e for e in in_order_of_going(database.entries.values()) if e.token not in living
            ]
            in_grace = self._tidied - self._started < self.retention.grace_seconds
            expired = [e for e in idle if self.retention.expiry(e) < time.time() and not in_grace]
            database.erase([entry.token for entry in expired])
            at_once = 1 + int(_ERASED_AT_ONCE * len(idle))
            while idle and too_much():
                database.erase([entry.token for entry in idle[:at_once]])
                del idle[:at_once]
            self._look_ahead(database)

    def _look_ahead(self, database: Database) -> None:
        worked_in = [e.token for e in in_order_of_going(database.entries.values()) if e.has_work]
        is_near = self.retention.is_near(len(worked_in), database.size)
        self._endangered = frozenset(worked_in[: 1 + len(worked_in) // 4] if is_near else ())

    @contextmanager
    def _noting_trouble(self) -> Iterator[None]:
        try:
            yield
        except SavingError as error:
            if str(error) != str(self.trouble):
                _log.warning("Workspaces are not being saved. %s", error)
            self.trouble = SavingError(str(error), may_pass=error.may_pass)  # Without its frames.
            raise


def entry_of(workspace: Workspace) -> Entry:
    instance = workspace.instance
    name = instance.name or f"Unnamed: {listed(instance.tasks, most=_TASKS_IN_A_NAME)}"
    name = name.encode(errors="replace").decode()
    counts = len(workspace.runs), len(workspace.studies)
    visited = time.time() - (time.monotonic() - workspace.seen)
    return Entry(workspace.token, workspace.owner, name, *counts, workspace.has_work, visited)
