import random
import re

import pytest

from projectdata.errors import InputError, LimitError
from theorems import Theorem, TheoremError, limits
from theorems.theorem import library

DATA = "given A[n,n], C[m,n], d[n], a\n"
FIND = "find x[n]\n"

# ‸ marks the place at which the caret must point.
SLIPS = [
    ("claim A >= ‸0", "Write zero for −∞, one for 0"),
    ("claim a = ‸1", "const(1)"),
    ("claim ‸2 A = A", "const(2)"),
    ("claim A ‸* d <= d", "A product is written A x"),
    ("claim A ‸- A <= A", "no subtraction"),
    ("claim ‸Ad <= d", "A d"),
    ("claim ‸regular(A)", "finite(A), row_regular(A) or column_regular(A)"),
    ("claim all(k = 1..n: a‸^-k <= a)", "^(-k)"),
    ("claim A ‸C = A", "inner sizes"),
    ("claim A ‸<= C", "same shape at every size"),
    ("claim A + ‸a <= A", "r I"),
    ("claim tr(‸C) = a", "A[n,n]"),
    ("claim d[‸0] = a", "count from 1"),
    ("claim d[‸2] = a", "assume n >= 2"),
    ("claim all(i = 1..m: d[‸i] = a)", "every size"),
    ("claim ‸I = A", "I[n]"),
    ("claim ‸I[n,n] = A", "I[n]"),
    ("claim ‸A^-1 = A", "conjugate"),
    ("claim A^(‸1/2) = A", "Only a scalar"),
    ("claim A^n‸-1 = A", "A^(k+1)"),
    ("claim A^‸{n-1} = A", "A^(k+1)"),
    ("claim A^‸t = A", "A^T"),
    ("claim A‸' = A", "A^T"),
    ("claim A* ‸<= A", "A^*"),
    ("claim A^‸+ = A", "A A^*"),
    ("claim A‸(1,1) = a", "A[i,j]"),
    ("claim ‸A_ij = a", "A[i,j]"),
    ("claim A[‸i,1] = a", "all(i = 1..n"),
    ("claim ‸𝐴 = A", "Did you mean A?"),
    ("claim ‸λ(A) = a", "lambda(A)"),
    ("claim sum(k = 1‸:n: A^k) = A", "sum(k = 1..n: A^k)"),
    ("claim a < a =‸> a < a", "implies"),
    ("claim a = a‸.", "full stop"),
    ("claim tr‸(A = a", "Close it"),
    ("claim a = a‸)", "Nothing is open"),
    ("claim a =‸", "indent"),
    ("‸Claim a = a", "`claim`"),
    ("claim a = a\n‸+ a", "Indent"),
    ("title Mine\n  ‸claim a < a", "margin"),
    ("source Mine\n  ‸claim a <\n    a", "margin"),
    ("let G = A\n  claim a ‸< a", "margin"),
    ("let G = ‸H\nlet H = A", "above"),
    ("let ‸A = a", "another name"),
    ("‸minimise a", "find x[n]"),
    *(
        (f"{FIND}minimise norm(‸{path})", "free of path reasoning")
        for path in ("A^*", "Tr(A)", "lambda(A)", "critical(A)", "residual(A, x)")
    ),
    (f"{FIND}let G = A^*\nsubject to ‸G x <= d", "free of path reasoning"),
    (f"{FIND}minimise ‸A x", "norm"),
    (f"{FIND}subject to ‸A x < d", "Constraints are"),
    (f"{FIND}assume regular(‸x)", "subject to"),
    (f"{FIND}claim ‸x <= d", "claim solutions where"),
    (f"{FIND}claim solutions x ‸<= d", "claim solutions where"),
    (f"{FIND}claim solutions x = u for u[n], u ‸>= d", "where"),
    (f"{FIND}‸claim value = a", "minimise"),
    (f"{FIND}minimise a\n‸maximise a", "another file"),
    ("example A = [[1]], C = [[1]], a = 1, d = ‸[1, 2]", "[3, 4]"),
    ("‸example A = [[1]]", "C = ..."),
]


@pytest.mark.parametrize(("marked", "advice"), SLIPS)
def test_a_slip_gets_its_place_a_caret_and_advice(marked, advice):
    before = (DATA + marked).partition("‸")[0].split("\n")
    line, column, text = len(before), len(before[-1]) + 1, DATA + marked.replace("‸", "")
    with pytest.raises(TheoremError) as caught:
        Theorem(text, "mine.trop")
    place, shown, caret, last = str(caught.value).split("\n")
    assert (caught.value.line, caught.value.column) == (line, column)
    assert place.startswith(f"mine.trop: line {line}, column {column}: ")
    assert shown == "  " + text.split("\n")[line - 1]
    assert caret.index("^") == column + 1
    assert advice in last


def test_an_assumption_on_sizes_makes_room_for_a_subscript():
    theorem = Theorem(f"{DATA}assume n >= 2\nclaim d[2] <= norm(d)")
    assert [theorem.at({"n": n, "m": 1}).is_ruled_out for n in (1, 2)] == [True, False]


TOO_LARGE = {
    "characters": "#" * limits.FILE_BYTES,
    "parentheses": f"claim {'(' * 5000}a{')' * 5000} = a",
    "powers": f"claim a{'^T' * 5000} = a",
    "negations": f"claim {'not ' * 5000}a = a",
    "lets": "let t0 = a\n" + "".join(f"let t{k + 1} = t{k} a\n" for k in range(200)),
    "size": "given E[101]",
    "range": "claim sum(k = 1..10^12: a^k) = a",
    "permutations": "claim sum(s = permutations(50): a^s[1]) = a",
    "tuples": "claim sum(i = tuples(90, 0..10^9): a^i[1]) = a",
    "exponent": "claim A^(10^13) = A",
    "number": "claim const(9^(9^(9^9))) = a",
    "digits": f"claim const({'9' * 5000}) = a",
}


@pytest.mark.parametrize("what", TOO_LARGE)
def test_what_is_past_a_limit_is_refused_before_it_is_worked_out(what):
    with pytest.raises(LimitError, match="limit"):
        Theorem(DATA + TOO_LARGE[what])


def damaged(text, pieces, draw):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(draw.randint(1, 2)):
        at = draw.randrange(len(parts))
        parts[at : at + draw.choice((0, 1, 1, 3))] = draw.choices(pieces, k=draw.choice((0, 1, 1, 2)))
    return "".join(parts)


@pytest.mark.parametrize("seed", range(2))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(seed):
    texts = [re.sub("(title|source).*", "", path.read_text()) for path in library().values()]
    pieces = [
        *sorted(set(re.findall(r"\w+|\W", "".join(texts)))),
        *"\0\t𝟘⁻²ᵀ{}:∞\ud800",
        "^T",
        "^-",
        "..",
        "[:]",
    ]
    draw, read = random.Random(seed), 0
    for _ in range(200):
        try:
            theorem = Theorem(damaged(draw.choice(texts), pieces, draw))
        except InputError as error:
            assert not isinstance(error, TheoremError) or len(str(error).split("\n")) == 4
        else:
            read += theorem._repr_latex_().isascii() and bool(theorem._repr_html_())
    assert 0 < read < 200
