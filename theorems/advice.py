"""What to write instead, for text that the grammar cannot read."""

import re

INDENTED = "An indented line continues the one before. Start a new statement at the margin."
EXPONENT = "An exponent takes parentheses, as in A^(k+1) or a^(-1/2)."

_FORMS = {
    "given": "given A[m,n], d[m], r",
    "output": "output S[n,n], t",
    "find": "find x[n] with zeros, t",
    "let": "let G = A^*, or let T{k} = A^k",
    "subject": "subject to A x <= d, regular(A x)",
    "example": "example A = [[1, -inf], [0, 2]], d = [3, 4] gives value = 5/2",
    "expect": "expect refuted",
    "claim value": "claim value = lambda(A)",
    "claim solution": "claim solution x = A^* b",
    "claim greatest": "claim greatest x = (d^- A)^-",
    "claim least": "claim least x = A^* b",
    "claim solutions": "claim solutions x = A^* u for u[n] where u >= b",
    "claim solvable": "claim solvable iff Tr(A) <= one",
}
# The first pattern that fits is used. ‸ stands where the reading stopped.
_HABITS = {
    r"\n[^\S\n]+(given|assume|let|find|m..imi[sz]e|subject|claim|example|output|expect)\b[^\n]*‸": INDENTED,
    r"\n[^\S\n]+‸(given|assume|let|find|m..imi[sz]e|subject|claim|example|output|expect)\b": INDENTED,
    r"\bsubject\s+to\b(?<!^subject to).*‸|‸;(?![^\[]*\])": "Put each statement on a line of its own.",
    r"‸%|/‸/|‸//": "A comment starts with #.",
    r"^\w+\s*‸:": "No colon follows the first word.",
    r"‸\.$": "A statement ends without a full stop.",
    r"‸[–—‐‑]": "This is a dash. Write a minus sign or a hyphen: -",
    r"^(given|find|output|example|expect)\b": "",
    r"^claim\s+solutions\s+\w+\s*‸": "To describe the solutions, write: claim solutions where x <= d",
    r"^claim\s+solutions\b(?!.*\bwhere\b.*‸).*,\s*\w+\s*‸[<>≤≥]": "A condition follows `where`.",
    r"\bmax\w*\s*\(\s*\w+\s*=[^()]*‸": "The maximum over an index is written sum(k = 1..n: ...).",
    r"\b(sum|prod|min|all|any)(_|\s*\([^():]*‸|\s*\([^():]*\.\.[^():]*‸)": (
        "An index is written as in sum(k = 1..n: A^k), or sum(i = 1..m, j = 1..n: A[i,j]) for two."
    ),
    r"\^\s*‸\+|‸⁺": "For A^+, write A A^* or critical(A).",
    r"\^\s*(‸\{\s*[-*T]\s*\}|\(\s*(-\s*‸|‸\*)\s*\))": "Write A^T, A^- and A^* without brackets.",
    r"\^\s*‸\{|‸ⁿ": EXPONENT,
    r"‸\{": "Braces pick a member of a family, as in T{k}.",
    r"\*\s*‸|‸[*∗⋆★]": "A star is written A^*, and a product A x.",
    r"[-=]‸>|‸[⇒⟹→]|<=‸>|‸[⇔⟺↔]": "Write `implies` for an implication, and `iff` for an equivalence.",
    r"[=<>!~/]‸[=<>]|‸[!~≡]": "Compare with <=, <, =, !=, >= or >.",
    r"‸['′’]": "A transpose is written A^T.",
    r"‸[&∧∨¬]": "Join conditions with `and` or a comma, `or` and `not`.",
    r"‸[|‖]": "The largest entry is norm(A). Conditions are joined with `or`.",
    r"‸[∀∃]": "Write all(k = 1..n: ...) or any(k = 1..n: ...).",
    r"‸[⨁⨂∑∏]": "Write sum(k = 1..n: ...) or prod(k = 1..n: ...).",
    r"‸[.…]": "A range has two dots, as in 1..n, and a number a digit on each side of its point.",
    r"‸\\": "LaTeX is not read. Write + for \\oplus, a space for \\otimes, and residual(A, B) for A \\ B.",
    r"‸∞": "Minus infinity is written zero.",
    r"‸[·⋅×@⊙]": "A product is written A x.",
    r"‸\+|\+\s*‸": "A sum needs a formula on each side.",
    r"‸iff\b": "Put one `iff` in parentheses, or make two claims.",
}


def usual_form(statement: str) -> str:
    words = statement.split()
    form = _FORMS.get(" ".join(words[:2])) or _FORMS.get(words[0])
    return f"The form is: {form}" if form else "A formula reads like x^- A x + sum(k = 1..n: tr(A^k))."


def advice_at(statement: str, offset: int) -> str:
    """For a statement that can be read up to `offset`."""
    # Only what is near is searched, so that a long line is refused as quickly as a short one.
    before = statement[:offset] if offset < 400 else f"{statement[:40]} {statement[offset - 300 : offset]}"
    marked = f"{before}‸{statement[offset : offset + 100]}"
    found = (advice for pattern, advice in _HABITS.items() if re.search(pattern, marked))
    return next(found, "") or usual_form(statement)
