"""The one place where a file's bytes become text."""

from pathlib import Path

from projectdata import limits
from projectdata.errors import InputError
from projectdata.formats.options import ReadOptions


def read_bytes(path: Path) -> bytes:
    try:
        limits.require_within(path.stat().st_size, limits.FILE_BYTES, "bytes")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def read_text(path: Path, options: ReadOptions) -> str:
    try:
        return read_bytes(path).decode(options.encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(
            f"byte {error.start}: not {error.encoding} text; name the encoding with --encoding"
        ) from None
