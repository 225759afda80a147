"""The search on a problem with rules or further costs.

It anneals who sits in which coalition, like the plain search. But a total ties an agent's resources
together, and delivery costs make each task's prices its own, so the amounts come from one general
min-cost flow. Read the modules in this order:

  1. `network.py`: a flow that is mended after each change.
  2. `board.py`, `seating.py` and `wiring.py`: the problem as seats and arcs, and their changes.
  3. `moves.py`, `mending.py` and `annealing.py`: the compiled inner loop.
  4. `cooling.py` and `schedule.py`: one annealing from start to end, and its temperatures.
  5. `rounds.py`, `task_choice.py` and `first_plan.py`: what to anneal, and for how long.
"""
