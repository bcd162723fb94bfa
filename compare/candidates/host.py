"""Call a Python candidate. Run as a script, this serves one over JSON lines, as any other program would.

It imports nothing of tropicheck, so that a user's module may have any name.
"""

import importlib
import inspect
import json
import math
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from importlib.util import module_from_spec, spec_from_file_location
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

_ABSENT = {
    **dict.fromkeys(("start_finish", "start_start", "finish_start", "release"), -math.inf),
    **dict.fromkeys(("latest_start", "due"), math.inf),
}


def fields_of(function: Callable[..., Any]) -> list[str]:
    """The fields that the function names; none if it takes any, by `**fields`."""
    parameters = inspect.signature(function).parameters.values()
    for each in parameters:
        optional = each.default is not each.empty or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        if each.name not in (*_ABSENT, "problem") and not optional:
            raise ValueError(f"its parameter {each.name!r} is not one of {', '.join(_ABSENT)}")
    named = [each.name for each in parameters if each.name in _ABSENT]
    if not named and not any(each.kind is each.VAR_KEYWORD for each in parameters):
        raise ValueError(f"it has no parameter named {', '.join(_ABSENT)}")
    return named


def call(function: Callable[..., Any], request: Mapping[str, Any]) -> Any:
    """The function's reply to a request, in JSON's types."""
    given = {field: _array(request[field], absent) for field, absent in _ABSENT.items() if field in request}
    parameters = inspect.signature(function).parameters
    given |= {"problem": request["problem"]} if "problem" in parameters else {}
    only = [name for name, each in parameters.items() if each.kind is each.POSITIONAL_ONLY]
    positional = [given.pop(name) for name in only if name in given]
    try:
        with np.errstate(all="ignore"):
            return as_reply(function(*positional, **given))
    except (Exception, SystemExit) as error:
        return {"error": _described(error, getattr(getattr(function, "__code__", None), "co_filename", ""))}


def _array(data: Any, absent: float) -> Any:
    numbers = np.array(data, dtype=float)
    return np.where(np.isnan(numbers), absent, numbers)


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
    if isinstance(result, Real):
        return int(result) if isinstance(result, Integral) else float(result)
    return f"an object of type {type(result).__name__}"


def _described(error: BaseException, file: str) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    place = f" (line {lines[-1]} of {Path(file).name})" if lines else ""
    return f"{type(error).__name__}: {str(error)[:300]}{place}"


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
        print(json.dumps({"fields": fields_of(function)}), file=replies)
    except (Exception, SystemExit) as error:
        print(json.dumps({"error": _described(error, str(Path(source).absolute()))}), file=replies)
        return
    for line in requests:
        print(json.dumps(call(function, json.loads(line))), file=replies)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
