"""Cut an obligation into smaller ones, which Z3 decides much sooner and the cores can share."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from compare.referee.obligations import Obligation, obligations_of
from theorems.terms import Term, Terms
from theorems.unrolling import Sized

SYMMETRY = "No line has a subscript, so any entry of a comparison can be renumbered to (1,1) or (1,2)."
_MOST_CASES = 64


def is_symmetric(sized: Sized) -> bool:
    """Whether renumbering rows and columns alike changes nothing. Only a subscript prevents that."""
    return not any(term.op == "part" for term in sized.parts)


@lru_cache(maxsize=32)
def pieces(sized: Sized) -> list[Obligation]:
    """Obligations that together prove the theorem at these sizes."""
    symmetric, found = is_symmetric(sized), []
    for obligation in obligations_of(sized).joint:
        faults = [obligation.fault]
        if not obligation.excuses:
            cases = list(islice(_cases(sized.terms, obligation.fault, True, symmetric), _MOST_CASES + 1))
            faults = faults if len(cases) > _MOST_CASES else list(dict.fromkeys(cases))
        found += [replace(obligation, fault=fault) for fault in faults]
    return found


def _cases(terms: Terms, condition: Term, truth: bool, symmetric: bool) -> Iterator[Term]:
    """Conditions, one of which holds wherever this one has the `truth`, if need be after a renumbering.

    Only one comparison in each is cut down to an entry, since only one renumbering is to be had.
    """
    op, args = condition.op, condition.args
    if op == "not":
        yield from _cases(terms, args[0], not truth, symmetric)
    elif op == ("or" if truth else "and"):
        for part in args:
            yield from _cases(terms, part, truth, symmetric)
    elif op in ("and", "or") and args:
        before = [part if truth else terms.negated(part) for part in args[:-1]]
        yield from (terms.all(*before, case) for case in _cases(terms, args[-1], truth, symmetric))
    elif op == "iff" and not truth:
        for holds, fails in (args, args[::-1]):
            yield from (terms.all(holds, case) for case in _cases(terms, fails, False, symmetric))
    elif op == "eq" and not truth:
        for sides in (args, args[::-1]):
            yield from _cases(terms, terms.condition("le", *sides), False, symmetric)
    elif op == "le" and not truth and symmetric and args[0].shape != (1, 1):
        for place in [(0, 0), (0, 1)][: 1 + (min(args[0].shape) > 1)]:
            entries = (terms.make("part", (side,), (1, 1), place) for side in args)
            yield terms.negated(terms.condition("le", *entries))
    else:
        yield condition if truth else terms.negated(condition)
