"""What a matrix file holds."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Labelled:
    """`data` is anything that `Project` takes for a field. `labels` has an entry for each of its axes."""

    data: Any
    labels: tuple[list[str] | None, ...] = (None, None)
    notes: list[str] = field(default_factory=list)
