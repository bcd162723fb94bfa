"""The language of theorem files."""
