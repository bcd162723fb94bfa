"""Z3 as the referee: it decides a theorem's claims from the tree alone, on given data or on all data.

`obligations` says what would break each claim, and `translation` turns that into linear real arithmetic,
by way of `scalars` and `logic`. `deciding` asks Z3, through `smt`, and `witnesses` removes the quantifiers.
Nothing here imports `algebraic` or `lpmodels`.
"""
