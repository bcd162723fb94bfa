"""A module for each format. Each escapes text in its own way, and nothing else in the reports does."""
