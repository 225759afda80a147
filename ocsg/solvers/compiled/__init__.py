"""The Numba plumbing: how kernels are compiled, and their clock, casts and random draws."""
