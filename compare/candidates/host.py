"""Call a Python candidate. Run as a script, this serves one over JSON lines, as any other program would.

It imports nothing of tropicheck, so that a user's module may have any name.
"""

import importlib
import inspect
import json
import os
import sys
import sysconfig
import traceback
import warnings
from collections.abc import Callable, Mapping
from decimal import Decimal
from importlib.util import module_from_spec, spec_from_file_location
from numbers import Integral, Rational, Real
from pathlib import Path
from typing import Any

import numpy as np

SKIP = "skip"
_NUMPY, _STANDARD_LIBRARY = Path(np.__file__).parent, Path(sysconfig.get_path("stdlib"))


def parameters_of(function: Callable[..., Any]) -> tuple[Any, ...]:
    """The fields of `asking.Parameters`."""
    every = inspect.signature(function).parameters.values()
    named = [each for each in every if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    return (
        tuple(each.name for each in named),
        tuple(each.name for each in named if each.default is each.empty),
        any(each.kind is each.VAR_KEYWORD for each in every),
        tuple(each.name for each in named if each.kind is not each.KEYWORD_ONLY),
        any(each.kind is each.VAR_POSITIONAL for each in every),
    )


def call(function: Callable[..., Any], request: Mapping[str, Any]) -> tuple[Any, BaseException | None]:
    """The function's reply in JSON's types, and the exception that it raised, if any."""
    parameters = inspect.signature(function).parameters
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    given = {
        name: np.array(entries, dtype=float).reshape(shape) if shape else entries[0]
        for name, (shape, entries) in request["data"].items()
        if takes_any or name in parameters or request["in_order"]
    }
    in_order = [given.pop(name) for name in request["data"] if request["in_order"]]
    given |= {name: word for name, word in request["context"].items() if name in parameters}
    only = [each for each in parameters.values() if each.kind is each.POSITIONAL_ONLY]
    positional = in_order + [given.pop(each.name, each.default) for each in only[len(in_order) :]]
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Using `(assume|reject)` outside a property-based test")
            result = function(*positional, **given)
            return as_reply(_as_outputs(result) if request["outputs"] else result), None
    except (Exception, SystemExit) as error:
        # Hypothesis is slow to import, and a candidate that uses it has done so.
        unsatisfied = getattr(sys.modules.get("hypothesis.errors"), "UnsatisfiedAssumption", ())
        return (SKIP, None) if isinstance(error, unsatisfied) else (_described(error), error)


def _as_outputs(result: Any) -> Any:
    """In JSON, a tuple of one would look like a row, and None like zero."""
    result = result[0] if isinstance(result, tuple) and len(result) == 1 else result
    return "None" if result is None else result


def as_reply(result: Any) -> Any:
    if hasattr(result, "to_dict") and hasattr(result, "status"):
        return result.to_dict(certificate=False)
    if isinstance(result, Mapping):
        return {str(key): as_reply(part) for key, part in result.items()}
    if hasattr(result, "tolist"):
        result = result.tolist()
    if isinstance(result, list | tuple):
        return [as_reply(part) for part in result]
    if result is None or isinstance(result, str | bool):
        return result
    if isinstance(result, Integral):
        return int(result)
    # A finer fraction was made from a float.
    if isinstance(result, Rational) and int(result.denominator) <= 10**12:
        return f"{result.numerator}/{result.denominator}"
    if isinstance(result, Real | Decimal):
        return float(result)
    return f"an object of type {type(result).__name__}"


def _described(error: BaseException) -> dict[str, str]:
    trace = traceback.TracebackException.from_exception(error)
    trace.stack[:] = [
        frame
        for frame in trace.stack
        if frame.filename not in (__file__, importlib.__file__) and not frame.filename.startswith("<frozen")
    ]
    # A line of NumPy or of Python's own library says little without the line that led there.
    frames = [*trace.stack[-1:], *[frame for frame in trace.stack if not _is_library(frame.filename)][-1:]]
    places = dict.fromkeys(f"line {frame.lineno} of {Path(frame.filename).name}" for frame in frames)
    place = f" ({', reached from '.join(places)})" if places else ""
    name, message = type(error).__name__, str(trace)[:300]
    return {
        "error": f"{name}{': ' * bool(message)}{message}{place}",
        "origin": name + place,
        "traceback": "".join(trace.format()),
    }


def _is_library(file: str) -> bool:
    path = Path(file)
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return path.is_relative_to(_NUMPY) or (path.is_relative_to(_STANDARD_LIBRARY) and not is_installed)


def _loaded(source: str, name: str) -> Any:
    if Path(source).is_file():
        sys.path.insert(0, str(Path(source).absolute().parent))
        spec = spec_from_file_location("candidate", source)
        if spec is None or spec.loader is None:
            raise ValueError("it is no Python file; for other languages there is --candidate-command")
        found = sys.modules["candidate"] = module_from_spec(spec)
        spec.loader.exec_module(found)
    else:
        sys.path.insert(0, str(Path.cwd()))
        found = importlib.import_module(source)
    for part in name.split("."):
        found = getattr(found, part)
    return found


def _serve(source: str, name: str) -> None:
    # Whatever the candidate prints or reads must not touch the dialogue.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    try:
        function = _loaded(source, name)
        print(json.dumps({"parameters": parameters_of(function)}), file=replies)
    except (Exception, SystemExit) as error:
        print(json.dumps(_described(error)), file=replies)
        return
    for line in requests:
        print(json.dumps(call(function, json.loads(line))[0]), file=replies)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
