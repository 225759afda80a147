"""The Problem page."""
