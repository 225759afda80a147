"""What the solvers that work on a population of plans share."""
