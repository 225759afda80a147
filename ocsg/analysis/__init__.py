"""Questions answered by running solvers."""
