"""Instances and answers in JSON and JSON Lines."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from projectdata import limits
from projectdata.errors import InputError, LimitError, located, quoted
from projectdata.formats.options import ReadOptions
from projectdata.formats.text import read_text
from projectdata.instance import Instance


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


def parse_json(text: str, first_line: int = 1) -> Any:
    """One JSON value, with decimals kept exact."""
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        cause = "the text ends too early; is it cut off?" if not text[error.pos :].strip() else error.msg
        raise InputError(
            f"line {first_line + error.lineno - 1}, column {error.colno}: not JSON: {cause}"
        ) from None
    except RecursionError:
        raise LimitError(f"line {first_line}: nested deeper than {limits.NESTING} levels") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError(f"line {first_line}: a number has more than {limits.DIGITS} digits") from None


def json_values(text: str, *, lines: bool) -> Iterator[tuple[int, Any]]:
    """Each value in the text, with its line number."""
    if not lines:
        yield 1, parse_json(text)
        return
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip():
            yield number, parse_json(line, number)


def read_json(path: Path, options: ReadOptions) -> list[Instance]:
    return [Instance.from_dict(parse_json(read_text(path, options)), name=path.stem, source=str(path))]


def read_json_lines(path: Path, options: ReadOptions) -> list[Instance]:
    instances = []
    for number, data in json_values(read_text(path, options), lines=True):
        with located(f"line {number}"):
            instances.append(
                Instance.from_dict(data, name=f"{path.stem}:{number}", source=f"{path}: line {number}")
            )
    return instances
