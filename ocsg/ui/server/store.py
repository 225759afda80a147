"""The workspaces on this server, by token, within a bounded number, size and age."""

import threading
import time
from collections import Counter

from ocsg.ui.server.workspace import Workspace

MOST_WORKSPACES = 500
MOST_BYTES = 600 * 2**20
EXPIRES_AFTER_HOURS = 24
_CROWDED = 0.8
_TIDY_EVERY_SECONDS = 5


class Store:
    def __init__(
        self, most_workspaces: int = MOST_WORKSPACES, most_bytes: int = MOST_BYTES
    ) -> None:
        self._most_workspaces, self._most_bytes = most_workspaces, most_bytes
        self._workspaces: dict[str, Workspace] = {}
        self._lock = threading.Lock()
        self._tidied = 0.0
        self.crowded = False  # Near a limit: pages say so before anything is dropped.

    def get(self, token: str) -> Workspace | None:
        workspace = self._workspaces.get(token)
        return None if workspace is None or _expired(workspace) else workspace

    def keep(self, workspace: Workspace) -> None:
        """Note a visit. An open page thereby also brings back a workspace that was dropped."""
        workspace.touch()
        with self._lock:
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
            if workspace is not spared and (too_much or _expired(workspace)):
                for job in workspace.active_jobs:
                    job.stop()
                del self._workspaces[workspace.token]
                holders.subtract(parts := sizes[workspace].items())
                total -= sum(size for thing, size in parts if not holders[thing, size])
        fullness = max(len(self._workspaces) / self._most_workspaces, total / self._most_bytes)
        self.crowded, self._tidied = fullness > _CROWDED, time.monotonic()


def _expired(workspace: Workspace) -> bool:
    return time.monotonic() - workspace.seen > EXPIRES_AFTER_HOURS * 3600


STORE = Store()
