"""The workspaces in this server's memory, by token, within a bounded number, size and age.

With a `Saver`, one that leaves memory comes back from disk. Without, it is gone.
"""

import threading
import time
from collections import Counter
from pathlib import Path

from ocsg.ui.server.saving.database import Entry
from ocsg.ui.server.saving.saver import Saver, entry_of
from ocsg.ui.server.workspace import Workspace

MOST_WORKSPACES = 500
MOST_BYTES = 600 * 2**20
EXPIRES_AFTER_HOURS = 24
_AT_HAND = 100  # So many stay in memory although they are saved.
_CROWDED = 0.8
_TIDY_EVERY_SECONDS = 5


class Store:
    def __init__(
        self,
        most_workspaces: int = MOST_WORKSPACES,
        most_bytes: int = MOST_BYTES,
        saver: Saver | None = None,
    ) -> None:
        self.saver = saver
        self._is_open = False
        self._most_workspaces, self._most_bytes = most_workspaces, most_bytes
        self._workspaces: dict[str, Workspace] = {}
        self._lock = threading.Lock()
        self._tidied = 0.0
        self.crowded = False  # Near a limit: pages say so before anything is dropped.

    def open(self, folder: Path | None) -> None:
        """Save in `folder`, or with None in memory only. Only the first call counts."""
        with self._lock:
            if folder and not self._is_open:
                self.saver = Saver(folder)
                self.saver.start()
            self._is_open = True

    @property
    def is_saving(self) -> bool:
        return self.saver is not None and self.saver.trouble is None

    def get(self, token: str) -> Workspace | None:
        """Raises UnreadableError for one that is on disk, but not whole."""
        workspace = self._workspaces.get(token)
        if workspace and not _expired(workspace):
            return workspace
        if workspace := self.saver.load(token) if self.saver else None:
            self.keep(workspace)
        return workspace

    def owned_by(self, owner: str) -> list[Entry]:
        """Those with work in them, the last visited first."""
        entries = self.saver.entries if self.saver else {}
        own = [w for w in list(self._workspaces.values()) if w.owner == owner]
        entries |= {w.token: entry_of(w) for w in own if self.saver or not _expired(w)}
        shown = [entry for entry in entries.values() if entry.owner == owner and entry.has_work]
        return sorted(shown, key=lambda entry: -entry.visited)

    def delete(self, token: str, owner: str) -> None:
        """For good, if it is this owner's. Raises SavingError if the disk does not allow it."""
        found = self._workspaces.get(token) or (self.saver and self.saver.entries.get(token))
        if not found or found.owner != owner:
            return
        if self.saver:
            self.saver.erase(token)
        with self._lock:
            if workspace := self._workspaces.pop(token, None):
                workspace.discard()

    def keep(self, workspace: Workspace) -> None:
        """Note a visit. An open page thereby also brings back a workspace that was dropped."""
        workspace.touch()
        with self._lock:
            if workspace.deleted:
                return
            if self.saver:
                self.saver.follow(workspace)
            is_new = workspace.token not in self._workspaces
            self._workspaces[workspace.token] = workspace
            if is_new or time.monotonic() - self._tidied > _TIDY_EVERY_SECONDS:
                self._tidy(spared=workspace)

    def _tidy(self, spared: Workspace) -> None:
        """Drop the expired, then the longest unvisited until the rest fit."""
        sizes = {workspace: workspace.sizes for workspace in self._workspaces.values()}
        holders = Counter(part for parts in sizes.values() for part in parts.items())
        total = sum(size for _, size in holders)
        for workspace in sorted(sizes, key=lambda workspace: workspace.seen):
            too_much = len(self._workspaces) > self._most_workspaces or total > self._most_bytes
            if workspace is not spared and self._goes(workspace, too_much):
                for job in workspace.active_jobs:
                    job.stop()
                del self._workspaces[workspace.token]
                holders.subtract(parts := sizes[workspace].items())
                total -= sum(size for thing, size in parts if not holders[thing, size])
        fullness = max(len(self._workspaces) / self._most_workspaces, total / self._most_bytes)
        self.crowded, self._tidied = fullness > _CROWDED, time.monotonic()

    def _goes(self, workspace: Workspace, too_much: bool) -> bool:
        must_go = too_much or _expired(workspace)
        if not (self.saver and self.is_saving):
            return must_go
        # What a failed job has to say is not saved, so its workspace stays while there is room.
        is_quiet = all(job.state in ("done", "stopped") for job in list(workspace.jobs.values()))
        may_go = must_go or (is_quiet and len(self._workspaces) > _AT_HAND)
        if not may_go or workspace.active_jobs:
            return False
        return self.saver.is_saved(workspace) or (
            must_go and bool(self.saver.left_out_of(workspace))
        )


def _expired(workspace: Workspace) -> bool:
    return time.monotonic() - workspace.seen > EXPIRES_AFTER_HOURS * 3600


STORE = Store()
