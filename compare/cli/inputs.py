"""The options that say what to read, and the instances that they give."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

if TYPE_CHECKING:
    from projectdata import Instance


@dataclass(frozen=True)
class Inputs:
    problem: Annotated[str | None, Option(help="The question to ask, in place of the file's own.")] = None

    @property
    def has_field_files(self) -> bool:
        """Whether a flag such as --start-finish names a file, so that no path is needed."""
        return False

    def read(self, paths: list[Path]) -> "list[Instance]":
        """Every instance in the files and folders, in order, each with a problem that fits it."""
        from projectdata import read_instances

        found = [instance for path in paths for instance in read_instances(path)]
        return [replace(instance, problem=self.problem or instance.problem) for instance in found]
