"""How much is kept on disk and for how long, and which workspaces go first."""

import time
from collections.abc import Iterable
from dataclasses import dataclass

from ocsg.ui.server.saving.database import Entry

_DAY = 24 * 3600
_CROWDED, _WARNING_DAYS = 0.8, 14


@dataclass(frozen=True)
class Retention:
    days: int = 180  # After the last visit.
    most_workspaces: int = 5_000
    most_bytes: int = 2**30
    # A server that starts after a long pause first lets its pages say what is due to go.
    grace_seconds: float = 3600

    def expiry(self, entry: Entry) -> float:
        return entry.visited + self.days * _DAY

    def expires_soon(self, entry: Entry) -> bool:
        return self.expiry(entry) - time.time() < _WARNING_DAYS * _DAY

    def is_exceeded(self, workspaces: int, size: int) -> bool:
        return workspaces > self.most_workspaces or size > self.most_bytes

    def is_near(self, workspaces: int, size: int) -> bool:
        return max(workspaces / self.most_workspaces, size / self.most_bytes) > _CROWDED


def in_order_of_going(entries: Iterable[Entry]) -> list[Entry]:
    """Those in which nothing was done, and then the longest unvisited."""
    return sorted(entries, key=lambda entry: (entry.has_work, entry.visited))
