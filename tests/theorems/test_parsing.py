import pickle

import pytest

from projectdata import InputError
from theorems import Theorem, read_theorem
from theorems.theorem import library

DATA = "given A[n,n], B[n,n], C[m,n], x[n], d[m], a, b\n"


def outline(node):
    head = node.name or (str(node.number) if node.op == "number" else "".join(node.relations) or node.op)
    return f"{head}({' '.join(map(outline, node.args))})" if node.args else head


def formula(text):
    return Theorem(f"{DATA}let F = {text}").tree.lets[0].formula


def condition(text):
    return Theorem(f"{DATA}claim {text}").tree.claims[0].condition


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A + A B^*", "add(A product(A star(B)))"),
        ("x^- A x", "product(conjugate(x) A x)"),
        ("x^-A x", "product(conjugate(x) A x)"),
        ("a^-1 A", "product(power(a -1) A)"),
        ("a^- b", "product(conjugate(a) b)"),
        ("A^2^T", "transpose(power(A 2))"),
        ("A^2[1,1]", "subscript(power(A 2) 1 1)"),
        ("A[1,1]^2", "power(subscript(A 1 1) 2)"),
        ("A (B x)", "product(A product(B x))"),
        ("a^(1/(n+2))", "power(a /(1 +(n 2)))"),
        ("const(n - 1 - 2*m)", "const(--(n 1 *(2 m)))"),
        ("const(-2^n)", "const(negative(raised(2 n)))"),
        ("sum(i = tuples(2, 0..n): B^i[1])", "i(tuples(2 0 n) power(B i(1)))"),
        ("sum(i = 1..n, j = 1..i: A[i,j])", "i(range(1 n) j(range(1 i) subscript(A i j)))"),
        ("A² ⊕ Aᵀ ⊗ B⁻ ⊕ 𝟙 A", "add(power(A 2) product(transpose(A) conjugate(B)) product(one A))"),
        ("a⁻¹ 𝟘", "product(power(a -1) zero)"),
    ],
)
def test_the_precedence_of_formulas(text, expected):
    assert outline(formula(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("not a < b and a = b or a > b", "or(and(not(<(a b)) =(a b)) >(a b))"),
        ("a < b, a = b implies a > b", "implies(and(<(a b) =(a b)) >(a b))"),
        ("a < b implies a = b implies a > b", "implies(<(a b) implies(=(a b) >(a b)))"),
        ("a < b implies a = b iff a > b", "iff(implies(<(a b) =(a b)) >(a b))"),
        ("a ≤ b ≠ a ≥ b", "<=!=>=(a b a b)"),
        ("(a + b) <= a and (a < b or a > b)", "and(<=(add(a b) a) or(<(a b) >(a b)))"),
    ],
)
def test_the_precedence_of_conditions(text, expected):
    assert outline(condition(text)) == expected


def test_sizes_are_compared_as_ordinary_numbers():
    assert (condition("n >= 2").op, condition("const(n) >= a").op) == ("compare_numbers", "compare")


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("C x", ("m", 1)),
        ("d^- C x", (1, 1)),
        ("x d^-", ("n", "m")),
        ("x^T x C", ("m", "n")),
        ("C[:,1]", ("m", 1)),
        ("C[1,:]", (1, "n")),
        ("residual(C, d)", ("n", 1)),
        ("diag(d^T)", ("m", "m")),
        ("zero + C", ("m", "n")),
        ("I[m] ones[m]", ("m", 1)),
    ],
)
def test_shapes(text, shape):
    assert formula(text).shape == shape


def test_a_name_may_start_like_a_word_of_the_language():
    names = ["order", "note", "values", "least_start", "summit", "android", "Trace", "iffy", "θ", "A_1"]
    tree = Theorem(f"given {', '.join(names)}\n" + "".join(f"claim {x} <= {x} {x}\n" for x in names)).tree
    assert [outline(claim.condition) for claim in tree.claims] == [f"<=({x} product({x} {x}))" for x in names]


def test_a_source_may_go_on_with_any_words():
    assert (
        Theorem("source Karp, as\n  given in S. Gaubert # note\ngiven a").source
        == "Karp, as given in S. Gaubert"
    )


SAVED = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "line separators": lambda text: text.replace("\n", " # note\u2028").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "indented": lambda text: ("  " + text.replace("\n", "\n  ")).encode(),
    "symbols": lambda text: text.replace(" + ", " ⊕ ").replace("<=", "≤").replace("one", "𝟙").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_reads_the_same_however_it_is_saved(way, tmp_path):
    plain = read_theorem("windows-and-lags")
    (tmp_path / "saved.trop").write_bytes(SAVED[way](plain.text))
    saved = read_theorem(tmp_path / "saved.trop")
    assert saved._repr_latex_() == plain._repr_latex_()
    assert [claim.line for claim in saved.tree.claims] == [18, 19]


def test_every_library_file_has_a_title_and_a_claim():
    theorems = list(map(read_theorem, library()))
    assert len(theorems) >= 37
    assert all(theorem.title and theorem.tree.claims for theorem in theorems)
    assert pickle.loads(pickle.dumps(theorems[0])) == theorems[0]


@pytest.mark.parametrize(("name", "message"), [("lemma-22", "lemma-2"), ("none.trop", "no such file")])
def test_a_missing_theorem_is_named(name, message):
    with pytest.raises(InputError, match=message):
        read_theorem(name)
