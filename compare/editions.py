"""The editions of the generators of random projects. A run keeps to one, and stores which."""

from collections.abc import Collection

# Raised whenever the same settings come to draw other instances.
EDITION = 2


def can_draw(edition: int, assume: Collection[str]) -> bool:
    """Whether this release draws what that edition drew. In the first, "acyclic" let some cycles pass."""
    return edition == EDITION or (edition == 1 and "acyclic" not in assume)
