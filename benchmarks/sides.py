"""An earlier release and this checkout, each in a process of its own.

Ask them in turns, so that both meet the same machine. To get a checkout of a release:

    git worktree add ../release REVISION
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

_FOLDER = Path(__file__).parent


class Side:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def ask(self, function: str, *arguments: object, **keywords: object) -> SimpleNamespace:
        """Call that function of `side_process.py`."""
        assert self._process.stdin and self._process.stdout
        print(json.dumps([function, arguments, keywords]), file=self._process.stdin, flush=True)
        return SimpleNamespace(**json.loads(self._process.stdout.readline()))


@contextmanager
def _side(checkout: Path) -> Iterator[Side]:
    with subprocess.Popen(
        [sys.executable, "-P", _FOLDER / "side_process.py"],
        env=os.environ | {"PYTHONPATH": str(checkout.resolve())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        yield Side(process)


@contextmanager
def then_and_now(release: Path) -> Iterator[tuple[Side, Side]]:
    if not (release / "ocsg" / "__init__.py").exists():
        raise SystemExit(f"{release} is not a checkout of ocsg.")
    with _side(release) as then, _side(_FOLDER.parent) as now:
        yield then, now
