"""The one place where a file's bytes become text."""

import codecs
import re
from pathlib import Path

from projectdata import limits
from projectdata.errors import InputError, NoProjectError, quoted
from projectdata.formats.options import ReadOptions

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 874, 932, 949, 950)] + ["gbk"]
# Cyrillic and Greek have their capitals and their small letters in the same places.
_CASED_PAGES = ["cp1251", "cp1253"]
_CASED_WORDS = re.compile(
    rb"(?:[\0-\x40]*+[\xc0-\xdf][\xe0-\xff]{2,}+(?:[\0-\x40]++[\xe0-\xff]++)*+)++[\0-\x40]*+"
)
_SAMPLE_BYTES = 1 << 16
_FENCED = re.compile(r"\s*```\w*(\n.*\n)```\s*", re.DOTALL)


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not (path.is_file() or path.is_fifo()):
            raise InputError("is not a file")
        limits.require_within(path.stat().st_size, limits.FILE_BYTES, "bytes")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def read_text(path: Path, options: ReadOptions) -> tuple[str, list[str]]:
    """The file's text, with plain line ends, and a note if its encoding had to be guessed."""
    data, notes = read_bytes(path), []
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("is a workbook or another archive, not text; a workbook's name must end in .xlsx")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or options.encoding or _unicode_form(data)
    if encoding is None:
        encoding = _code_page(data)
        notes.append(
            f"The file is not Unicode and was read as {encoding}; if names look wrong, give --encoding."
        )
    text = _decode(data, encoding).lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        # An empty .txt is a stray note; any other empty file has lost its content.
        raise (NoProjectError if path.suffix.lower() == ".txt" else InputError)("the file is empty")
    return text, notes


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"line {line}: byte {error.start} is not {encoding} text; "
            "save the file as UTF-8, or name its encoding with --encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {quoted(encoding)} is not a known text encoding") from None


def _unicode_form(data: bytes) -> str | None:
    """The form of Unicode that unmarked data is in, if it is in any."""
    head = data[:_SAMPLE_BYTES]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    readable = data.decode("utf-8", "ignore")
    faults = len(data) - len(readable.encode())
    # With a few stray bytes it is still UTF-8, damaged: a code page would garble all the rest.
    return "utf-8" if len(readable) - len(readable.encode("ascii", "ignore")) >= faults else None


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Numbers and ASCII headings say nothing about the code page, and would drown the words that do.
    fields = (field for field in re.split(rb'[\r\n\t,;"]', data) if not field.isascii())
    sample = b" ".join(dict.fromkeys(fields))
    sample = sample if len(sample) <= _SAMPLE_BYTES else sample[:_SAMPLE_BYTES].rpartition(b" ")[0]
    if _looks_western(sample):
        return "cp1252"
    # A few short words of an alphabet would otherwise pass for as many Korean or Chinese characters.
    pages = _CASED_PAGES if _CASED_WORDS.fullmatch(sample) else _CODE_PAGES
    matches = from_bytes(sample, cp_isolation=pages, threshold=0.5, preemptive_behaviour=False)
    if (best := matches.best()) is None:
        raise InputError("is not UTF-8, and its encoding cannot be told; name it with --encoding")
    return best.encoding


def _looks_western(sample: bytes) -> bool:
    """Whether accents and signs are those of Western Europe, and stand singly or in pairs."""
    text = sample.decode("cp1252", "replace")
    foreign = r"[^\0-\x7fÀ-ÏÑ-Üß-ïñ-ü€–—‘’“”„«»…°ºª§²·×µ®©¿¡œ\xa0]|[À-ü]{3}|(?<=\w)¿|[ìòù][a-z]"
    return re.search(foreign, text) is None
