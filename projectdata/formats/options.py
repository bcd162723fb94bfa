"""What a user can tell the readers about a file."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Settles what a file leaves open. Each option has a command-line flag of the same name."""

    encoding: str | None = None
