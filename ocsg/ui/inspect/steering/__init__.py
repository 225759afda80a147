"""Steering the plan on the Inspect page."""
