"""Ask a candidate about named numbers and arrays, and hear its reply or how it failed to give one."""

import io
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from compare.candidates import host
from projectdata import InputError
from projectdata.numbers import exact

Kind = Literal["wrong", "malformed", "raised", "died", "hung", "skipped"]

# Of a longer traceback or output, the beginning and the end are kept.
LONGEST_TEXT = 4000
_ERROR_TYPE = re.compile(r"[\w.]*(Error|Exception)\b")


@dataclass(eq=False)
class Failure(Exception):
    """Anything but a right answer. `reply` is what could be read of the answer.

    `origin` tells exceptions apart, by their type and place. `error` is the exception, if it was raised
    in this process.
    """

    kind: Kind
    reason: str
    reply: dict[str, Any] = field(default_factory=dict)
    origin: str = ""
    traceback: str = ""
    printed: str = ""
    error: BaseException | None = None

    def __str__(self) -> str:
        return self.reason

    @property
    def fault(self) -> tuple[Kind, str]:
        """Equal for two failures that are taken to have one cause."""
        return self.kind, self.origin


class Reply(NamedTuple):
    """`data` is in JSON's types."""

    data: Any
    printed: str = ""


class Parameters(NamedTuple):
    """Those of a function. A program names none, and takes any. `takes_more` is by `*`."""

    named: Sequence[str] = ()
    required: Sequence[str] = ()
    takes_any: bool = True
    positional: Sequence[str] = ()
    takes_more: bool = False

    def among(self, offered: Collection[str], context: Collection[str] = ()) -> tuple[str, ...]:
        """Those of the `offered` names that it asks for; none, if it takes whichever there are."""
        for name in self.required:
            if name not in offered and name not in context:
                raise InputError(f"its parameter {name!r} is not one of {', '.join(offered)}")
        asked = tuple(name for name in self.named if name in offered)
        if not asked and not self.takes_any:
            raise InputError(f"it has no parameter named {', '.join(offered)}")
        return asked


class Question(NamedTuple):
    """`data` holds numbers and arrays. A function gets the words in `context` only if it names them.

    It gets the data by name, unless `in_order`. `outputs` are the names of a theorem's, if it asks.
    """

    data: Mapping[str, Any]
    context: Mapping[str, str | int] = {}
    outputs: tuple[str, ...] = ()
    in_order: bool = False

    def floats(self) -> dict[str, Any]:
        return {name: np.array(part, dtype=float) for name, part in self.data.items()}

    def for_function(self) -> dict[str, Any]:
        """The shapes are stated, as an empty list would lose them."""
        arrays = {name: (part.shape, part.ravel().tolist()) for name, part in self.floats().items()}
        return self._asdict() | {"data": arrays, "context": dict(self.context)}


class Candidate(Protocol):
    parameters: Parameters

    def ask(self, question: Question, *, hurried: bool = False) -> Reply:
        """Raises a `Failure` unless it replies. `hurried` cuts the wait for a hang short."""


class InProcess:
    def __init__(self, function: Callable[..., Any]) -> None:
        try:
            self.parameters = Parameters(*host.parameters_of(function))
        except (ValueError, TypeError) as error:
            raise InputError(f"the candidate cannot be called: {error}") from None
        self._function = function

    def ask(self, question: Question, *, hurried: bool = False) -> Reply:
        with io.TextIOWrapper(io.BytesIO(), "utf-8", "replace", write_through=True) as output:
            with redirect_stdout(output), redirect_stderr(output):
                data, error = host.call(self._function, question.for_function())
            output.seek(0)
            return heard(question, data, excerpt(output.read()), error)


def heard(question: Question, data: Any, printed: str, error: BaseException | None = None) -> Reply:
    """The reply, unless it passes over the question or reports an error."""
    parts = data if isinstance(data, Mapping) else {"status": data}
    message = parts.get("error")
    if message and not ("error" in question.outputs and _is_numeric(message)):
        error_type = _ERROR_TYPE.match(str(message))
        raise Failure(
            "raised",
            f"it raised {message}",
            origin=str(parts.get("origin") or (error_type[0] if error_type else "")),
            traceback=excerpt(str(parts.get("traceback") or "")),
            printed=printed,
            error=error,
        )
    if parts.get("status") == host.SKIP:
        raise Failure("skipped", "it passed over the instance", printed=printed)
    return Reply(data, printed)


def _is_numeric(value: Any) -> bool:
    with suppress(InputError):
        return not isinstance(value, str) or value in ("zero", "one") or exact(value) is not None
    return False


def excerpt(text: str) -> str:
    half = LONGEST_TEXT // 2
    return (text if len(text) <= LONGEST_TEXT else f"{text[:half]}\n…\n{text[-half:]}").rstrip()
