"""The solver that proves how good its plan is.

It finds a plan with `search`, then lowers a bound on the value of all plans until the two meet or
the time is up. Read the modules in this order:

  1. `solver.py` and `driver.py`: a run as its caller sees it. `sizes.py` says which methods it can
     afford, and `patience.py` when its search has gone on long enough.
  2. `prover.py`, `messages.py` and `worker.py`: a proof in a child process. `processes.py` starts
     those, and keeps them for the next proof.
  3. `proof.py`: the order of the methods. They all work on the numbers of `relaxation.py`, and
     report to `incumbent.py`, which checks their plans with `amounts.py`.
  4. `formulation.py`: the MILP, which is enough for a small problem.
  5. `prices.py` and `priced_proof.py`: the faster proof by prices. `column_generation.py` finds
     the prices, `coalitions.py` and `branching.py` list the coalitions that are cheap at them,
     and `combined_proof.py` has `combining.py` try their combinations, for one of the
     `task_sets.py` at a time. On a large problem, `relaxed_pricing.py` and `price_estimate.py` find
     the prices instead. Both ways put fees on `shared_limits.py`.
  6. `existence/`: whether the rules allow any plan, and which of them are in conflict if not.

The limits on sizes, lists and shares of time were found by trial on generated problems. They decide
how soon a proof comes, never whether it is true. The tolerances in `relaxation.py` do bear on that.

The prover process imports this package too, so this file imports nothing, and no other loads Numba
before it is needed.
"""
