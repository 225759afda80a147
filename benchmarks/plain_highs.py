"""The textbook MILP on HiGHS, as someone would write it from the model's definition."""

from itertools import combinations

import highspy
import numpy as np

from ocsg import Instance, Solution


def plain_highs(
    instance: Instance, seconds: float, *, cut: bool, start: Solution | None = None
) -> tuple[float, float]:
    """The best value and the bound after `seconds` on one thread; building is not counted."""
    highs = highspy.Highs()
    highs.silent()
    agents, tasks, resources = map(range, instance.shape)
    most = np.minimum(instance.capacity[:, None], instance.demand).tolist()
    gives, objective, starting = {}, highs.expr(), {}
    for j in tasks:
        served = highs.addBinary()
        member = [highs.addBinary() for _ in agents]
        objective += instance.reward[j] * served
        pair = {}
        for i, h in combinations(agents, 2):
            pair[i, h] = pair[h, i] = highs.addVariable(0, 1)
            highs.addConstr(pair[i, h] >= member[i] + member[h] - 1)
            objective -= instance.communication[i, h] * pair[i, h]
            if cut:
                highs.addConstrs(pair[i, h] <= member[i], pair[i, h] <= member[h])
        for k in resources:
            demand = int(instance.demand[j, k])
            for i in agents:
                gives[i, j, k] = highs.addVariable(0, most[i][j][k])
                highs.addConstr(gives[i, j, k] <= most[i][j][k] * member[i])
                objective -= instance.unit_cost[i, k] * gives[i, j, k]
                if cut:
                    partners = highs.qsum(most[h][j][k] * pair[i, h] for h in agents if h != i)
                    highs.addConstr(partners >= demand * member[i] - gives[i, j, k])
            highs.addConstr(highs.qsum(gives[i, j, k] for i in agents) == demand * served)
        if start:
            earns = start.score.values[j] > 0
            starting[served.index] = earns
            starting |= {member[i].index: earns and start.score.members[i, j] for i in agents}
    for (i, k), held in np.ndenumerate(instance.capacity):
        highs.addConstr(highs.qsum(gives[i, j, k] for j in tasks) <= int(held))
    highs.setObjective(objective, highspy.ObjSense.kMaximize)
    if start:
        columns = np.array(list(starting), dtype=np.int32)
        highs.setSolution(len(columns), columns, np.array(list(starting.values()), dtype=float))
    for option, value in {"threads": 1, "time_limit": float(seconds), "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    highs.run()
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return info.objective_function_value if found else 0.0, info.mip_dual_bound
