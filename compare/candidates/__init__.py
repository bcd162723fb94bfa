"""Try someone else's formula against the proved answers. docs/candidates.md is the manual."""
