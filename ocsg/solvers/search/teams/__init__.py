"""Annealing without flows, for problems with so many agents that few need to serve two tasks.

It looks only at plans in which each agent is in one team at most. There it is dozens of times
faster than the general annealing, and it takes any number of tasks at once. The general annealing
then adds overlap where that pays. Read the modules in this order:

  1. `exchanges.py`: the compiled inner loop.
  2. `cooling.py`: one annealing from start to end.
  3. `turns.py`: when these annealings get a turn, and how long they are.
"""
