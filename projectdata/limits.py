"""How large an input may be. Each limit is tested before the memory is asked for."""

from projectdata.errors import LimitError

FILE_BYTES = 1 << 30
NESTING = 32
ACTIVITIES = 20_000_000
LINKS = 100_000_000
DENSE_CELLS = 100_000_000
TABLE_ROWS = 2_000_000
TABLE_CELLS = 50_000_000
# Counted after links to and from summary rows are spread over their tasks.
TABLE_LINKS = 10_000_000
CELL_CHARACTERS = 10_000_000
HOLIDAYS = 100_000
# A workbook may unpack to FILE_BYTES and, once past SMALL_ARCHIVE_BYTES, to this many times its size.
PACKING_RATIO = 100
SMALL_ARCHIVE_BYTES = 1 << 24
# Numbers stay below 10^DIGITS, and so does their common denominator.
DIGITS = 100
# Float arrays with more entries than this are rounded to ROUNDED_DIGITS if doubles cannot hold their ticks.
EXACT_FLOATS = 10_000
ROUNDED_DIGITS = 12


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"{count:,} {what} is past the limit of {limit:,}")
