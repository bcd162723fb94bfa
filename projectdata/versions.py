"""The version mark that every stored format carries."""

from collections.abc import Mapping
from typing import Any

from projectdata.errors import InputError, quoted


def require_format(data: Mapping[str, Any], current: int) -> None:
    """Refuse data from a later release. A missing mark means format 1."""
    version = data.get("format", 1)
    if type(version) is not int or not 1 <= version <= current:
        raise InputError(f"format: {quoted(version)} is not known; this release reads up to format {current}")
