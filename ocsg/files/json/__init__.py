"""The JSON formats: problem, solution, studies and workspace."""
