"""Exit codes, and printing in which users' text stays text."""

import os
import sys
from collections.abc import Callable
from enum import IntEnum
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec

from compare.text import printable

if TYPE_CHECKING:
    from rich.console import Console


P = ParamSpec("P")


class Exit(IntEnum):
    GOOD = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup or emoji codes. Pass users' text through `printable`."""
    from rich.console import Console

    class Plain(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")
    # In a pipe or a log, no line should be folded.
    return Plain(
        file=stream, markup=False, emoji=False, highlight=False, width=None if stream.isatty() else 400
    )


def open_closed_streams() -> None:
    """Otherwise the next file that is opened would take a closed stream's number, and its output."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
        setattr(
            sys, ("stdin", "stdout", "stderr")[descriptor], os.fdopen(descriptor, "w" if descriptor else "r")
        )
    os.close(descriptor)


def ending_at_closed_pipe(command: Callable[P, None]) -> Callable[P, None]:
    """Typer's own exit code for that would be 1, which means a disagreement."""

    @wraps(command)
    def run(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            try:
                command(*args, **kwargs)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(Exit.PIPE_CLOSED)

    return run


def complain(message: str, lines: int = 1) -> None:
    """Only the last `lines` - 1 line ends are the message's own. Any other is users' text."""
    print("tropicheck: " + "\n".join(map(printable, message.rsplit("\n", lines - 1))), file=sys.stderr)
