"""Overlapping coalition structure generation. The public interface is what `__all__` lists.

It is imported at its first use, so that a command or a helper process loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "NoPlanError",
    "Rule",
    "Solution",
    "benchmark",
    "compare",
    "example",
    "explain",
    "generate",
    "last_interrupted",
    "overlap_worth",
    "rank_agents",
    "rank_resources",
    "rank_rules",
    "read",
    "read_solution",
    "reproduce",
    "solve",
    "what_if",
    "write",
]

if TYPE_CHECKING:
    from ocsg._public import *
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'ocsg' has no attribute {name!r}")
        return getattr(import_module("ocsg._public"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
