"""The language of theorem files: grammar, tree, shapes, typesetting and the library. It solves nothing."""

from theorems.errors import TheoremError
from theorems.theorem import Theorem, read_theorem

__all__ = ["Theorem", "TheoremError", "read_theorem"]
