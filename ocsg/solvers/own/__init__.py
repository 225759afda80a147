"""A user's function as a solver. docs/own-solver.md has the contract.

- `evaluation.py`: what `evaluate` does with a tensor, and what it keeps.
- `turns.py`: the function's thread, which works only while a slice lasts.
- `solver.py`: the two together, as a `Solver`.
- `loading.py`: the functions of a Python file.
- `faults.py`: an error in the user's code, with its line.
"""
