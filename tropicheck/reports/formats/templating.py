"""The Jinja environment that the formats share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tropicheck.reports import files
from tropicheck.reports.document import SIGNS, Typeset

Filters = dict[str, Callable[..., Any]]


def render(template: str, filters: Filters, **values: Any) -> bytes:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent.parent / "templates"),
        autoescape=template.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(filters, kind=lambda block: type(block).__name__, typeset=Typeset)
    return environment.get_template(template).render(values, files=files, signs=SIGNS).encode()
