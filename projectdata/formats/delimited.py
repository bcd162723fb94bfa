"""Split text into rows of cells."""

import csv
import io
import re
from collections.abc import Iterator

from projectdata import limits
from projectdata.errors import InputError, LimitError
from projectdata.formats.cells import Row

SEPARATORS = ("\t", ";", ",", "|")
_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[ \t;,]*(?=\n)', re.IGNORECASE)


def declared_separator(text: str) -> tuple[str | None, str]:
    """The separator that a first line such as `sep=;` declares, and the text with that line blank."""
    found = _DECLARATION.match(text)
    return (found[1], text[found.end() :]) if found else (None, text)


def split_rows(text: str, separator: str) -> Iterator[Row]:
    """The rows, each numbered by the line on which it begins."""
    # The csv module takes a quote for a quote only right beside a separator.
    edge = rf"[^{re.escape(separator)}\n]"
    text = re.sub(rf'(?<!{edge}) *+("(?:[^"]++|"")*+") *+(?!{edge})', r"\1", text) if '"' in text else text
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    reader = csv.reader(io.StringIO(text), delimiter=separator, strict=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        if "limit" in str(error):
            raise LimitError(
                f"row {line}: a cell is past the limit of {limits.CELL_CHARACTERS:,} characters"
            ) from None
        raise InputError(
            f"row {line}: a cell begins with a quote, but does not end with one; is the file cut off?"
        ) from None
