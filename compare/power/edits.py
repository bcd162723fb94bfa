"""Mistakes that people make in max-plus formulas, each as an edit of one of the ledger's theorem files."""

from typing import NamedTuple

from theorems import Theorem
from theorems.theorem import library_file


class Edit(NamedTuple):
    """`new` takes the place of `old`, which stands once in the `file`. The file is about `problem`."""

    about: str
    problem: str
    file: str
    old: str
    new: str

    def sound(self) -> Theorem:
        return Theorem(library_file(self.file).read_text("utf-8"), self.file)

    def faulty(self) -> Theorem:
        before, after = self.sound().text.split(self.old)
        return Theorem(before + self.new + after, self.file)


FAULTS = {
    "transposed matrix": Edit(
        "Entry [i][j] of B is read as a lag from i to j.", "latest", "latest", "B + D C", "B^T + D C"
    ),
    "star one power short": Edit(
        "A* stops at A^(n−2).", "earliest", "earliest", "R^* g", "(I[n] + R + sum(k = 2..n-2: R^k)) g"
    ),
    "A^× for A*": Edit("The star lacks I.", "earliest", "earliest", "R^* g", "R R^* g"),
    "cycles up to n − 1 only": Edit(
        "Equation 5 stops one power short.",
        "cycle-time",
        "cycle-time",
        "sum(k = 1..n",
        "tr(B) + sum(k = 2..n-1",
    ),
    "irreducibility assumed in λ": Edit(
        "Only the cycles that lead to the first activity count, as in Karp's method from one node.",
        "cycle-time",
        "cycle-time",
        "value = mean",
        "value = lambda(diag(B^*[1,:]^T) diag(B^*[1,:]^T)^- B)",
    ),
    "irreducibility assumed in Lemma 4": Edit(
        "|λ| is taken for the least flow time of a reducible matrix.",
        "flow-time",
        "flow-time-any-matrix",
        "lambda(upstream{i} C)",
        "lambda(C)",
    ),
    "λ for λ ⊕ λ⁻¹": Edit(
        "A negative eigenvalue keeps its sign.", "flow-time", "lemma-4", " + lambda(A)^-1", ""
    ),
    "Δ for Δ/2": Edit("The square root in Lemma 1 is left out.", "due-dates", "due-dates", "^(1/2)", ""),
    "lateness forgotten": Edit(
        "Releases are not seen to force a finish past its date.", "due-dates", "due-dates", "late + ", ""
    ),
    "unreachable positive cycle missed": Edit(
        "Only what a release leads to is searched for a positive cycle, as in Bellman–Ford from a source.",
        "earliest",
        "schedules",
        "Tr(R)",
        "Tr(diag(R^* g) diag(R^* g)^- R)",
    ),
    "an epsilon in Tr": Edit(
        "A cycle of weight below 10⁻⁶ passes as 0.",
        "earliest",
        "schedules",
        "Tr(R) <= one",
        "Tr(R) <= const(0.000001)",
    ),
    "Tr < 0 for Tr ≤ 0": Edit(
        "A cycle of weight 0 is called infeasible.", "earliest", "earliest", "Tr(R) <= one", "Tr(R) < one"
    ),
    "lo ≤ hi not tested": Edit(
        "Feasibility is judged by the links alone.", "makespan", "makespan", " and lo <= hi", ""
    ),
    "CD for DC": Edit(
        "The factors of the finish-to-start term are swapped.", "makespan", "makespan", "B + D C", "B + C D"
    ),
    "K without lo hi⁻": Edit(
        "The dates are not seen to stretch the schedule.", "makespan", "makespan", " + lo hi^-", ""
    ),
    "finish = start + duration": Edit(
        "The start-to-finish links between different activities are left out of the project's end.",
        "finish-spread",
        "finish-spread",
        "norm(C lo)",
        "sum(i = 1..n: C[i,i] lo[i])",
    ),
    "late dates from each own finish": Edit(
        "The backward pass starts at the early finishes, not at the project's end.",
        "critical-path",
        "critical-path",
        "end^-1 ones[m]^T",
        "(C lo)^-",
    ),
    "the greatest eigenvector as the latest schedule": Edit(
        "The form of §4.4 is taken at its word.",
        "flow-time",
        "section-4-4",
        "(lambda(A)^-1 A)^*",
        "critical(lambda(A)^-1 A)",
    ),
    "Rx = x for Rx ≤ x": Edit(
        "The form of §4.3 is taken at its word.", "latest", "section-4-3-inequality", "A2^*", "critical(A2)"
    ),
}
