"""Instances and answers in JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np

from projectdata import limits
from projectdata.errors import InputError, LimitError, NoProjectError, located, quoted
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.formats.words import listed
from projectdata.instance import Instance
from projectdata.project import FIELDS

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_TYPOGRAPHY = {"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\ufeff": " "}
_SPACE = re.compile(r"\s*")
_TITLE = re.compile(r'(?:[^{}\[\]"\n]*+\n)++(?=[ \t]*[{\[])')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b"[]{}\n"))


def _decimal(text: str) -> float | str:
    # A double keeps a short decimal intact and is fast; any other is read exactly from its text.
    return float(text) if len(text) <= 15 and "e" not in text.lower() else text


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the field {quoted(key)} is given twice")
        data[key] = value
    return data


_DECODER = json.JSONDecoder(parse_float=_decimal, object_pairs_hook=_unique_keys)


def json_values(text: str) -> Iterator[tuple[int, Any]]:
    """Each JSON value in the text, with the line on which it begins. Decimals are kept exact."""
    if any(sign in text for sign in _TYPOGRAPHY):
        text = re.sub(
            f"{_STRING}|[{''.join(_TYPOGRAPHY)}]", lambda found: _TYPOGRAPHY.get(found[0], found[0]), text
        )
    _require_shallow(text)
    line, begin, end = 1, 0, 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        line += text.count("\n", begin, space.end())
        begin = space.end()
        try:
            value, end = _DECODER.raw_decode(text, begin)
        except json.JSONDecodeError as error:
            raise _syntax_error(error, line) from None
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        except ValueError:
            raise LimitError(f"line {line}: a number has more than {limits.DIGITS} digits") from None
        yield line, value


def _require_shallow(text: str) -> None:
    structure = re.sub(_STRING, "", text).encode("ascii", "ignore").translate(None, _NOT_STRUCTURE)
    marks = np.frombuffer(structure, np.uint8)
    steps = np.zeros(256, np.int8)
    steps[list(b"[{")], steps[list(b"]}")] = 1, -1
    if (deep := np.cumsum(steps[marks], dtype=np.int32) > limits.NESTING).any():
        line = structure.count(b"\n", 0, int(deep.argmax())) + 1
        raise LimitError(f"line {line}: nested deeper than the limit of {limits.NESTING} levels")


def _syntax_error(error: json.JSONDecodeError, first_line: int) -> InputError:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if error.lineno > first_line and error.colno == 1 and rest.startswith("{"):
        return InputError(f"line {first_line}: not JSON: the line ends too early; is it cut off?")
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        cause = "the text ends too early; is it cut off?"
    elif rest[0] == ";":
        cause = "a semicolon; JSON has commas between values and points in decimals"
    elif rest[0] in "]}" and before.endswith(","):
        cause = "a comma after the last item"
    else:
        cause = f"{error.msg.removesuffix(' at')} at {quoted(rest[:12].partition(chr(10))[0])}"
    return InputError(f"line {error.lineno}, column {error.colno}: not JSON: {cause}")


def read_json(path: Path, options: ReadOptions) -> list[Instance]:
    """One instance, a list of them, or several one after another."""
    text, notes = read_text(path, options)
    if (title := _TITLE.match(text)) and title[0].strip():
        notes.append(f"The title {quoted(title[0].strip())} is not JSON and was skipped.")
        text = "\n" * title[0].count("\n") + text[title.end() :]
    values = list(json_values(text))
    kind, first = "line", values[0][1] if len(values) == 1 else None
    if isinstance(first, list) and first and isinstance(first[0], dict):
        kind, values = "instance", list(enumerate(first, start=1))
    _require_some_project([data for _, data in values])
    if kind == "line" and len(values) == 1 and path.suffix.lower() == ".json":
        return [_noted(Instance.from_dict(first, name=path.stem, source=str(path)), notes)]
    instances = []
    for number, data in values:
        with located(f"{kind} {number}"):
            instance = Instance.from_dict(
                data, name=f"{path.stem}:{number}", source=f"{path}: {kind} {number}"
            )
        instances.append(_noted(instance, notes))
    return instances


def _require_some_project(values: list[Any]) -> None:
    """Tell JSON of another kind from an instance with a mistake in it, which gets its own message."""
    keys = dict.fromkeys(key for data in values if isinstance(data, dict) for key in data)
    if "status" in keys and keys.keys().isdisjoint(FIELDS):
        raise NoProjectError("holds answers, not instances")
    if "problem" not in keys and not any(get_close_matches(key.lower(), FIELDS, cutoff=0.7) for key in keys):
        found = f"the fields {listed(map(quoted, keys))}" if keys else "no field"
        raise NoProjectError(
            f"has {found}, but an instance is a JSON object with some of {', '.join(FIELDS)}"
        )


def _noted(instance: Instance, notes: list[str]) -> Instance:
    return replace(instance, notes=tuple(notes)) if notes else instance
