"""Steering a plan: change some rules, plan again from it, and say what that cost."""
