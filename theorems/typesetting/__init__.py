"""A theorem as a paper would print it, set from the tree that is checked.

`notation` and `sentences` hold the only rules, and turn the tree into `boxes`. `latex` and `mathml` write
boxes out, and know nothing of the language.
"""
