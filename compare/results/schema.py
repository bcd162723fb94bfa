"""Dataclasses to JSON and back, with every type checked on the way in."""

import types
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple, TypeVar, cast, get_args, get_origin, get_type_hints

from projectdata.errors import InputError, located, quoted

T = TypeVar("T")

_SCALARS = (str, int, float)


class _Field(NamedTuple):
    name: str
    hint: Any
    default: Any
    required: bool


def to_data(value: Any) -> Any:
    """JSON's types. A field at its default is left out."""
    if isinstance(value, _SCALARS):
        return value
    if is_dataclass(value):
        given = _fields(cast(Any, type(value)))
        return {
            each.name: to_data(part) for each in given if (part := getattr(value, each.name)) != each.default
        }
    return [to_data(part) for part in value] if isinstance(value, list | tuple) else value


def from_data(kind: type[T], data: Any) -> T:
    """Keys that the class lacks are passed over, so that adding one needs no new format."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected an object, got {quoted(data)}")
    parts = {}
    for name, hint, _, required in _fields(cast(Any, kind)):
        if name in data:
            try:
                parts[name] = part if type(part := data[name]) is hint else _read(hint, part)
            except InputError:
                with located(name):
                    raise
        elif required:
            raise InputError(f"{name!r} is missing")
    return kind(**parts)


@cache
def _fields(kind: Any) -> list[_Field]:
    hints = get_type_hints(kind)
    return [
        _Field(f.name, hints[f.name], f.default, f.default is MISSING and f.default_factory is MISSING)
        for f in fields(kind)
    ]


@cache
def _taken_apart(hint: Any) -> tuple[Any, tuple[Any, ...]]:
    return get_origin(hint), get_args(hint)


def _read(hint: Any, data: Any) -> Any:
    if hint is Any or hint is type(data) or (hint is float and type(data) is int):
        return data
    origin, arguments = _taken_apart(hint)
    if origin is types.UnionType:
        return data if type(data) in arguments else _read(arguments[0], data)
    if origin is tuple and isinstance(data, list):
        return tuple(_read(arguments[0], part) for part in data)
    if origin is dict and isinstance(data, dict):
        return {key: _read(arguments[1], part) for key, part in data.items()}
    if isinstance(hint, type) and is_dataclass(hint):
        return from_data(hint, data)
    raise InputError(f"cannot be {quoted(data)}")
