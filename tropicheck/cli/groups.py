"""Options that several commands share are declared once, as the fields of a dataclass."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any

from typer import Option


def switch(name: str, text: str, panel: str | None = None) -> Any:
    # Typer would show `<bool>` beside it, as if it took a value.
    return Option(name, help=text, metavar="", rich_help_panel=panel)


def names_in(given: str | list[str] | None) -> tuple[str, ...]:
    """A flag may be repeated, or hold a list with commas."""
    texts = [given] if isinstance(given, str) else given or []
    return tuple(dict.fromkeys(name.strip() for text in texts for name in text.split(",")))


def words_of(group: Any) -> list[str]:
    """The flags that give a group's options, for a command line."""
    words = []
    for field in fields(group):
        if (given := getattr(group, field.name)) != field.default:
            flag = f"--{field.name.replace('_', '-')}"
            for value in given if isinstance(given, list) else [given]:
                words += [flag] if value is True else [flag, str(value)]
    return words


def flattened(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer wants it: each dataclass parameter is replaced by its fields."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def run(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field.name: values.pop(field.name) for field in fields(group)})
        command(**values)

    flat = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in parameters]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return run
