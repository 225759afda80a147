"""An error in a user's code, in one sentence that names its file and line."""

import traceback
from pathlib import Path

from ocsg.model.errors import InputError, SolverError

_PACKAGE = Path(__file__).parents[2]
_LONGEST_CAUSE = 300


def fault_in(error: BaseException, source: str | None, name: str) -> SolverError:
    """`source` is the user's file, as tracebacks spell it. `name` stands in for an unknown line."""
    frames = traceback.extract_tb(error.__traceback__)
    # The last line of the user's own says more than a line deep in a library that it called.
    own = [frame for frame in frames if frame.filename == source]
    foreign = [frame for frame in frames if not Path(frame.filename).is_relative_to(_PACKAGE)]
    place, cause = name, _cause(error)
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        place = f"{Path(error.filename).name}, line {error.lineno}"
        cause = f"{type(error).__name__}: {error.msg}"
        if "'utf-8' codec" in error.msg:
            cause = "this line is not UTF-8 text. Save the file as UTF-8."
    elif frame := next(iter(own[-1:] or foreign), None):
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
    fault = SolverError(f"{place}: {cause}")
    fault.__cause__ = error  # For a debugger.
    return fault


def _cause(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"it called sys.exit({'' if error.code is None else repr(error.code)})."
    words = " ".join(str(error).split())
    if len(words) > _LONGEST_CAUSE:
        words = words[:_LONGEST_CAUSE] + "…"
    if isinstance(error, InputError):
        return words
    return type(error).__name__ + (f": {words}" if words else "")
