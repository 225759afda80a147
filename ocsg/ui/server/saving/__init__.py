"""Keeps workspaces on disk: `saver` says when, `outline` and `parts` what, `database` how."""
