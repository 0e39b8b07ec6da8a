"""The gate: rules that say whether a diff is a regression."""
