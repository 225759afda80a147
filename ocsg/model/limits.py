"""The largest problems and files that are accepted."""

from collections.abc import Iterable

from ocsg.model.errors import InputError

MAX_AGENTS = 1_000
MAX_TASKS = 500
MAX_RESOURCES = 50
MAX_CELLS = 2_000_000
MAX_AMOUNT = 10**9
MAX_MONEY = 1e30  # Far from where sums of products would overflow a float.
MAX_NAME_LENGTH = 1_000
MAX_FILE_BYTES = 20 * 2**20
MAX_SOLVER_BYTES = 2**30
MAX_GENERATIONS = 10**9
MAX_EVALUATIONS = 10**9
MAX_SEED = 2**53 - 1  # The largest whole number that survives a browser.


def check_size(agents: int, tasks: int, resources: int) -> None:
    """Refuse sizes past the limits; call it before building anything of that size."""
    problems = []
    for kind, count, limit in (
        ("agent", agents, MAX_AGENTS),
        ("task", tasks, MAX_TASKS),
        ("resource", resources, MAX_RESOURCES),
    ):
        if count < 1:
            problems.append(f"A problem needs at least one {kind}.")
        elif count > limit:
            problems.append(f"There are {count:,} {kind}s; the limit is {limit:,}.")
    cells = agents * tasks * resources
    if not problems and cells > MAX_CELLS:
        problems.append(
            f"{agents:,} agents × {tasks:,} tasks × {resources:,} resources make {cells:,} "
            f"tensor cells; the limit is {MAX_CELLS:,}."
        )
    if problems:
        raise InputError(*problems)


def check_name_lengths(names: Iterable[str]) -> None:
    """Call it before checking numbers: each of a thousand messages might repeat the name."""
    for name in names:
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(
                f"The name '{name[:30]}…' has {len(name):,} characters; "
                f"the limit is {MAX_NAME_LENGTH:,}."
            )


def check_seed(seed: int) -> None:
    if isinstance(seed, bool) or not hasattr(seed, "__index__") or not 0 <= seed <= MAX_SEED:
        raise InputError(f"seed: {seed!r} is not a whole number from 0 to {MAX_SEED:,}.")
