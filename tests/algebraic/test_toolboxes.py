"""Numbers from the tests and manuals of other max-plus and graph libraries."""

import json
from fractions import Fraction

import pytest
from support import PUBLIC_DATA, needs_public_data

from algebraic import Matrix, PositiveCycleError, Vector, is_dependent
from tests.algebraic import plain

pytestmark = needs_public_data
FILE = PUBLIC_DATA / "toolbox-cases.json"
CASES = json.loads(FILE.read_text(), parse_float=Fraction)["cases"] if FILE.is_file() else []


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_published_result(case):
    a, expected = Matrix(case["A"], "min-plus" if "min" in case["op"] else "max-plus"), case["expected"]
    match case["op"]:
        case "eigen":
            assert a.eigenvalue() == expected["value"]
            assert is_dependent(expected["vector"], a.eigenvectors())
        case "cycle_time":
            assert a.cycle_times() == expected["chi"]
        case "max_cycle_mean" | "min_cycle_mean":
            assert Vector([a.eigenvalue()]) == [expected]
        case "star" if "+inf" in expected[0]:
            with pytest.raises(PositiveCycleError) as caught:
                a.star()
            assert plain.cycle_weight(a.tolist(), caught.value.cycle) > 0
        case "star":
            assert a.star() == expected
        case "plus":
            assert a.cross() == expected
        case "star_b":
            assert a.star(case["b"]) == expected
        case operation:
            assert operation == "residual"
            assert a.residual(case["b"]) == expected
