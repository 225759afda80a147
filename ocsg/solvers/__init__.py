"""The solvers: one interface (`interface`), one registry (`registry`), one driver (`run`)."""
