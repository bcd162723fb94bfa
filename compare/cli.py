"""The command line's released address, which installed `tropicheck` scripts and `python -m compare` use."""

from tropicheck.cli import app, main

__all__ = ["app", "main"]
