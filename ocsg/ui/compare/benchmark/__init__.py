"""Compare across the problems of the benchmark set."""
