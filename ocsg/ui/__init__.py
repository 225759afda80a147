"""The pieces of the dashboard."""
