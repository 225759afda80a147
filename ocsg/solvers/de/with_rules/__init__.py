"""Our extension of the paper's algorithm to problems with rules and further costs.

The paper has none of this, and a problem without rules runs none of it. Mutation, crossover and
selection stay as they are; only the repair and the fitness change.

- `extension.py`: what the kernels are given.
- `repair.py`: the paper's moves within the rules, required tasks first.
- `team.py`: those moves for one task.
- `fitness.py`: all costs, and the rank of a plan that misses a required task.
"""
