"""The one family of errors that tropicheck raises."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class TropicheckError(Exception):
    """The root of every error that tropicheck raises on purpose."""


class InputError(TropicheckError, ValueError):
    """Data or an option is malformed. The message names the place and the cause."""


class LimitError(InputError):
    """The input is well formed, but past one of the limits in `projectdata.limits`."""


class NoProjectError(InputError):
    """The file is plainly something else than a project, as a README or a table of results is."""


class ProblemError(InputError):
    """A problem cannot be asked of this project. The message names the field or the activity."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of the message of any input error raised inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


def unknown(kind: str, word: object, known: Iterable[str]) -> InputError:
    """The error for a word that is not among the `known` ones, with the nearest if there is one."""
    choices = list(known)
    near = difflib.get_close_matches(str(word).lower(), choices, n=1)
    hint = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(choices)}"
    return InputError(f"unknown {kind} {quoted(word)}; {hint}")


def quoted(value: object) -> str:
    """A value as it appears in a message: escaped, and cut to a readable length."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
