"""Options that several commands share are declared once, as the fields of a dataclass."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any

from typer import Option
from typer.core import TyperCommand, TyperGroup


def switch(name: str, text: str, panel: str | None = None) -> Any:
    return Option(name, help=text, rich_help_panel=panel)


class Command(TyperCommand):
    def get_params(self, ctx: Any) -> Any:
        return list(map(_without_type, super().get_params(ctx)))


class Commands(TyperGroup):
    def get_params(self, ctx: Any) -> Any:
        return list(map(_without_type, super().get_params(ctx)))


def _without_type(parameter: Any) -> Any:
    """Typer's help would show Python's types, such as `<bool>` and `<list[Path]>`."""
    if hasattr(parameter, "display_type"):
        choices = parameter.type_descriptor.choices or ()
        label = "|".join(str(getattr(choice, "value", choice)) for choice in choices)
        parameter.display_type = lambda *_, **__: label
    return parameter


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
