"""Whether the rules allow any plan, and if not, which of them are in conflict.

1. `first_plan.py` decides the question for one set of rules, with the flow of `filling.py`.
2. `conflicts.py` asks it for ever fewer rules, and `witnesses.py` saves it most of the asking.
3. `words.py` and `figures.py` explain the result.
"""
