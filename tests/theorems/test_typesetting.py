import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from theorems import Theorem, read_theorem
from theorems.theorem import library
from theorems.typesetting import latex
from theorems.typesetting.sentences import sentences

DATA = "given A[n,n], B[n,n], x[n], a, b\n"


def flat(box):
    """A box in plain text: _{...} below and ^{...} above."""
    parts = list(map(flat, box.parts))
    if box.kind in ("scripts", "limits"):
        return parts[0] + "".join(f"{at}{{{part}}}" for at, part in zip("_^", parts[1:], strict=True) if part)
    return box.text + (";" if box.kind in ("stack", "matrix") else "").join(parts)


def printed(text):
    return ["".join(map(flat, sentence.boxes)) for sentence in sentences(Theorem(text).tree)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("((A)) + (A (B^*))", "A⊕AB^{∗}"),
        ("(A + B) x", "(A⊕B)x"),
        ("x (x^T x)", "x(x^{T}x)"),
        ("(A x)^- x", "(Ax)^{−}x"),
        ("A^*^*", "(A^{∗})^{∗}"),
        ("A^2[1,n]", "(A^{2})_{1,n}"),
        ("A[:,1]^-", "A_{∙,1}^{−}"),
        ("x^- sum(k = 1..n: A^k) x", "x^{−}(⨁_{k=1}^{n}A^{k})x"),
        ("A sum(k = 1..n: A + B) + B", "A⨁_{k=1}^{n}(A⊕B)⊕B"),
        ("min(k = 1..n: x[k])^2", "(min_{k=1,…,n}{x_{k}})^{2}"),
        ("const(2) const(-3) const(n+1)", "2⊗(−3)⊗(n+1)"),
        ("const(2)^3", "2^{⊗3}"),
        ("const(2^3)", "2^{3}"),
        ("a^((n-(n-1))/(2*n))", "a^{(n−(n−1))/(2⋅n)}"),
        ("a^(1/n*2)", "a^{(1/n)⋅2}"),
        ("lambda(A) norm(I ones)", "λ(A)‖I_{n}𝟏_{n}‖"),
        ("sum(s = permutations(n): x[s[1]])", "⨁_{s∈𝔖_{n}}x_{s_{1}}"),
        ("sum(s = maps(2, n): x[s[1]])", "⨁_{s∈{1,…,n}^{2}}x_{s_{1}}"),
        ("sum(i = tuples(n, 0..2): A^i[1])", "⨁_{i∈ℕ_{0}^{n};0≤i_{1}+⋯+i_{n}≤2}A^{i_{1}}"),
    ],
)
def test_formulas_have_the_parentheses_that_the_tree_needs(text, expected):
    assert printed(f"{DATA}let F = {text}")[-1] == f"Put F={expected}."


def test_different_trees_are_never_printed_alike():
    rules = ["({})^T", "({})^2", "({})[1,1]", "({}) a", "a ({})", "({}) + a", "a + ({})", "const(2) ({})"]
    rules += [f"{over}(INDEX = 1..2: {{}})" for over in ("sum", "prod", "min")]
    formulas = ["a"]
    for index in "ijk":
        formulas = [rule.replace("INDEX", index).format(inner) for rule in rules for inner in formulas]
    lines = printed("given a\n" + "".join(f"let F{k} = {text}\n" for k, text in enumerate(formulas[::2])))
    assert len({line.partition("=")[2] for line in lines[1:]}) == len(formulas[::2]) > 600


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("theta, Delta, A1, x_max, mu_2, least_start", "θ,Δ,A_{1},x_{max},μ_{2},least_start"),
        ("x, x1", "x,x1"),
        ("A1, A_1", "A1,A_1"),
        ("theta, θ", "theta,θ"),
    ],
)
def test_names_are_printed_as_in_a_paper_but_never_alike(names, expected):
    assert printed(f"given {names}") == [f"Let {expected}∈ℝ_{{max}}."]


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("value = a", "The supremum of the objective is a"),
        ("solution y = x", "One solution is y=x"),
        ("least y = x", "The least solution is y=x"),
        ("solutions y = u for u[n] where u >= x", "The solutions are exactly y=u for u∈ℝ^{n} such that u≥x"),
        ("solutions where y != x", "A point is a solution if and only if y≠x"),
        ("solvable iff a < b implies a = b", "A feasible point exists if and only if (if a<b, then a=b)"),
        ("a < b and a = b or not regular(x)", "(a<b and a=b) or not (x is regular)"),
        ("any(i = 1..n: x[i] = a) implies n > 1", "If (for some i=1,…,n: x_{i}=a), then n>1"),
        ("any(i = 1..n: x[i] = a implies n > 1)", "For some i=1,…,n: if x_{i}=a, then n>1"),
    ],
)
def test_each_kind_of_claim(claim, expected):
    assert printed(f"{DATA}find y[n]\nmaximise y^- x\nclaim {claim}")[-1] == f"{expected}."


def test_an_example_has_its_numbers():
    text = "given d[n]\nfind t\nminimise t\nexample d = [1/3, zero] gives value = -2.5"
    assert printed(text)[-1] == "The data d=1/3;−∞ give the optimum −2.5."


HOSTILE = Theorem(
    r"""title <script>x</script> \input{f} 100% & $ ^^41 橋
source a_b ~ <b>
given ж[n], _x, a__b, ς, x₁, ℝ, λ, min_, E[12]
output t
claim min(k = 1..n: ж[k]) _x a__b ς x₁ ℝ λ lambda(t) min_ const(-2)^n <= norm(norm(ж))^2^T
example ж = [1], _x = 1, a__b = 1, ς = 1, x₁ = 1, ℝ = 1, λ = 1, min_ = 1, E = [1,2,3,4,5,6,7,8,9,1,2,3]
"""
)


def test_a_notebook_gets_well_formed_markup_in_which_titles_are_text():
    page = ElementTree.fromstring(f"<div>{HOSTILE._repr_html_().replace('<wbr>', '')}</div>")
    assert [page[0][0].text, page[1][0].text] == [HOSTILE.title, HOSTILE.source]
    assert page.findall(".//math")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_whole_library_compiles_and_fits_the_page(tmp_path):
    others = "\n".join(latex.as_fragment(read_theorem(name).tree) for name in library())
    document = latex.as_document(HOSTILE.tree).replace(r"\end{document}", others + r"\end{document}")
    (tmp_path / "all.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stdout[-2000:]
    log = (tmp_path / "all.log").read_text()
    assert "Missing character" not in log
    assert "Overfull" not in log
