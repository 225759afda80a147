"""Answers the requests of `sides.py`, with the public interface that every release has."""

import hashlib
import json
import resource
import sys
import time
from typing import Any

import ocsg


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def solve(problem: str | dict[str, Any], solver: str, **settings: Any) -> dict[str, Any]:
    """`problem` is an example's name, or the arguments of `generate`."""
    instance = ocsg.example(problem) if isinstance(problem, str) else ocsg.generate(**problem)
    began, began_working = time.perf_counter(), time.process_time()
    plan = ocsg.solve(instance, solver, **settings)
    seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - began_working
    return {
        "seconds": seconds,
        "cpu_seconds": cpu_seconds,
        "peak_megabytes": peak_megabytes(),
        "value": plan.value,
        "bound": plan.bound,
        "gap": plan.gap,
        "tensor": hashlib.sha256(plan.contributions).hexdigest(),
    }


def rank_agents(example: str, **settings: Any) -> dict[str, Any]:
    """It starts from the plan of `de`, as a demo does."""
    plan = ocsg.solve(ocsg.example(example))
    began = time.perf_counter()
    ranks = ocsg.rank_agents(plan, **settings).ranks
    return {
        "seconds": time.perf_counter() - began,
        "cases": len(ranks),
        "proved": {rank.name: rank.difference.amount for rank in ranks if rank.difference.proved},
    }


if __name__ == "__main__":
    for line in sys.stdin:
        function, arguments, keywords = json.loads(line)
        print(json.dumps(globals()[function](*arguments, **keywords)), flush=True)
