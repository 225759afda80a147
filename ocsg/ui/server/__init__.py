"""What the server keeps between page loads: workspaces, their owners and their jobs."""
