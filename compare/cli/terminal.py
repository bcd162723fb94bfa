"""Exit codes, and printing in which users' text stays text."""

import sys
from enum import IntEnum
from typing import TYPE_CHECKING

from compare.text import printable

if TYPE_CHECKING:
    from rich.console import Console


class Exit(IntEnum):
    GOOD = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup or emoji codes. Pass users' text through `printable`."""
    from rich.console import Console

    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")
    # In a pipe or a log, no line should be folded.
    return Console(
        file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 400
    )


def complain(message: str) -> None:
    print(f"tropicheck: {printable(message)}", file=sys.stderr)
