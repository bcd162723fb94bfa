"""Verdicts, certificates, random instances, campaigns and reports."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from compare.certificates import CertificateError, verify
    from compare.verdicts import Comparison, check

__all__ = ["CertificateError", "Comparison", "check", "verify"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the certificate checker and `--help` run without any solver.
    if name not in __all__:
        raise AttributeError(f"module 'compare' has no attribute {name!r}")
    home = "verdicts" if name in ("Comparison", "check") else "certificates"
    return getattr(importlib.import_module(f"compare.{home}"), name)
