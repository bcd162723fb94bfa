"""How large a theorem may be. Each limit is far above any printed theorem."""

FILE_BYTES = 1 << 17
# Of operators inside one another, counted through every `let`.
NESTING = 120
# A size that is written as a number.
SIZE = 100
# Once the sums are written out at one size.
TERMS = 100_000
# The size of an exponent, and of its denominator.
EXPONENT = 10**12
