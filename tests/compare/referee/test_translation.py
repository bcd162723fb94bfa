"""A false proof would start here. For a long run, set ROUNDS=100."""

import os
from random import Random

import pytest
from random_formulas import GIVEN, SHAPES, filled, random_values

from algebraic.evaluation import _RULES, Evaluation
from compare.referee.deciding import Referee, Search, open_data
from compare.referee.logic import TRUE
from theorems import Theorem
from theorems.terms import below

ROUNDS = int(os.environ.get("ROUNDS", "4"))


def drawn(kind, rule, seed):
    random = Random(f"{rule}/{seed}")
    text = filled(random, rule, seed % 3)
    theorem = Theorem(GIVEN + (f"claim {text}" if kind == "?" else f"let E = {text}"))
    sized = theorem.at({"n": random.randint(1, 2 if "A^19" in text else 3), "m": random.randint(1, 2)})
    term = sized.claims[0].condition if kind == "?" else sized.term(theorem.tree.lets[0].formula)
    return sized, term, random_values(random, sized), random.choice((1, 8, 200)), text


def outcome(sized, term, values):
    """A condition that says what `algebraic` makes of the term, and the values that it needs."""
    terms, evaluation = sized.terms, Evaluation(values)
    if evaluation.read(term) is None:
        return terms.negated(terms.condition("defined", term)), {}
    if term.shape == (0, 0):
        return terms.holds(term if evaluation.read(term) else terms.negated(term)), {}
    same = terms.compared(term, "=", terms.variable("expected", term.shape))
    return terms.holds(same), {"expected": evaluation.rows(term)}


@pytest.mark.parametrize(("kind", "rule"), SHAPES)
def test_z3_gives_an_operator_the_value_that_algebraic_does(kind, rule):
    for seed in range(ROUNDS):
        sized, term, values, most_terms, text = drawn(kind, rule, seed)
        expected, more = outcome(sized, term, values)
        assert Referee(values | more).translation.holds(expected) == TRUE, (text, values)

        # The same with variables for the data, which Z3 itself must tie to the numbers.
        referee = Referee(more, open_data(sized), most_terms=most_terms)
        symbols, equal = referee.translation.values, referee.translation.scalars.equal
        pins = [
            equal(symbol, number)
            for name, rows in values.items()
            for pair in zip(symbols[name], rows, strict=True)
            for symbol, number in zip(*pair, strict=True)
        ]
        assert Search(referee, sized.terms.negated(expected)).values(pins) is None, (text, values)
        assert Search(referee, expected).values(pins) == values | more, (text, values)


def test_the_formulas_reach_every_operator_with_zeros_and_undefined_cases():
    operators, undefined = set(), set()
    for kind, rule in SHAPES:
        for seed in range(4):
            _, term, values, *_ = drawn(kind, rule, seed)
            evaluation = Evaluation(values)
            operators |= {part.op for part in below([term])}
            undefined |= {part.op for part in below([term]) if evaluation.read(part) is None}
    assert operators >= {*_RULES, "and", "or"}
    assert undefined >= {"power", "residual", "undefined", "and", "le"}


@pytest.mark.parametrize("seed", range(10 * ROUNDS))
def test_data_that_z3_finds_meet_the_condition(seed):
    rules = [rule for kind, rule in SHAPES if kind == "?"]
    random = Random(seed)
    sized = Theorem(f"{GIVEN}claim {filled(random, random.choice(rules), 1)}").at({"n": 2, "m": 1})
    condition, found = sized.claims[0].condition, []
    for wanted in (condition, sized.terms.negated(condition), sized.terms.condition("defined", condition)):
        found.append(values := Referee({}, open_data(sized)).example(wanted))
        assert values is None or Evaluation(values).holds(wanted)
    assert (found[2] is None) == (found[:2] == [None, None])
