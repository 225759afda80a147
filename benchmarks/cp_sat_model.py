"""The textbook model on OR-Tools CP-SAT: a job as JSON on standard input, the best value out.

It is a script of its own and imports nothing of ocsg, because OR-Tools and highspy cannot share a
process.
"""

import json
import sys
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model


def best_value(job: dict[str, Any]) -> float:
    model, objective = cp_model.CpModel(), []
    gifts = [[[] for _ in holdings] for holdings in job["capacity"]]
    for demands, reward in zip(job["demand"], job["reward"], strict=True):
        served = model.new_bool_var("served")
        members = [model.new_bool_var("member") for _ in gifts]
        objective.append(reward * served)
        for (i, one), (h, other) in combinations(enumerate(members), 2):
            both = model.new_bool_var("pair")
            model.add_bool_or(both, ~one, ~other)
            objective.append(-job["communication"][i][h] * both)
        for k, demand in enumerate(demands):
            for i, member in enumerate(members):
                most = min(job["capacity"][i][k], demand)
                gift = model.new_int_var(0, most, "gift")
                model.add(gift <= most * member)
                objective.append(-job["unit_cost"][i][k] * gift)
                gifts[i][k].append(gift)
            model.add(sum(agent[k][-1] for agent in gifts) == demand * served)
    for agent, holdings in zip(gifts, job["capacity"], strict=True):
        for given, held in zip(agent, holdings, strict=True):
            model.add(sum(given) <= held)
    model.maximize(sum(objective))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = job["seconds"]
    solver.parameters.num_workers = job["workers"]
    status = solver.solve(model)
    return solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else 0.0


if __name__ == "__main__":
    print(best_value(json.load(sys.stdin)))
