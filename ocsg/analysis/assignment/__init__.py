"""A class's solvers, ranked against differential evolution. docs/homework.md has the rules.

1. `ranking.py`: all submissions, side by side, as a benchmark.
2. `trying.py`: one submission's runs, whose plans are checked and scored on our side.
3. `supervision.py`: a process that is held to limits of time, memory and output.
4. `warden.py`: its parent, which sees to it that nothing is left behind.
5. `runner.py`: what that process does. It is the only place where a student's code runs.
6. `results.py`: the outcome, as tables and words.
"""
