"""Write a file whole or not at all."""

import os
import shutil
from pathlib import Path

from projectdata import InputError


def require_writable(path: Path, flag: str = "--out") -> None:
    """Fail before the work is done, if it is clear that its result cannot be stored."""
    if path.is_dir():
        raise InputError(f"{flag} {path} is a folder; give the name of a file")
    if not path.parent.is_dir():
        raise InputError(f"{flag} {path}: there is no folder {path.parent}")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"{flag} {path} is read-only")


def write_whole(path: Path, data: bytes, flag: str = "--out") -> None:
    """If this fails, a file that was there is left as it was."""
    if path.exists() and not path.is_file():
        # A pipe or a device cannot be replaced.
        path.write_bytes(data)
        return
    target = path.resolve()
    draft = target.with_name(f".tropicheck-{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{flag} {path} cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
