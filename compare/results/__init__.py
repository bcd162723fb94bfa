"""What a check stores, and the folder that holds it. docs/reference/results.md describes the files."""
