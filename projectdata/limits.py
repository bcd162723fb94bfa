"""How large an input may be. Each limit is tested before the memory is asked for."""

from projectdata.errors import LimitError

FILE_BYTES = 1 << 30
NESTING = 32
ACTIVITIES = 20_000_000
LINKS = 100_000_000
DENSE_CELLS = 100_000_000
# Numbers stay below 10^DIGITS, and so does their common denominator.
DIGITS = 100
# Float arrays with more entries than this are rounded to ROUNDED_DIGITS if doubles cannot hold their ticks.
EXACT_FLOATS = 10_000
ROUNDED_DIGITS = 12


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"{count:,} {what} is past the limit of {limit:,}")
