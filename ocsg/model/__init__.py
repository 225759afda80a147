"""The problem, its solutions and their value."""
