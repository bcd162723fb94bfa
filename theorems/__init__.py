"""The language of theorem files: grammar, tree, shapes, typesetting and the library. It solves nothing."""

import importlib
from typing import TYPE_CHECKING

from theorems.errors import TheoremError

if TYPE_CHECKING:
    from theorems.theorem import Theorem, read_theorem
else:

    def __getattr__(name):
        # The parser loads on first use, so that a report without theorems does without it.
        if name not in __all__:
            raise AttributeError(f"module 'theorems' has no attribute {name!r}")
        return getattr(importlib.import_module("theorems.theorem"), name)

    def __dir__():
        return sorted({*globals(), *__all__})


__all__ = ["Theorem", "TheoremError", "read_theorem"]
