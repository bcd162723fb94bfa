"""Try someone else's formula against the proved answers. docs/reference/candidates.md is the manual."""
