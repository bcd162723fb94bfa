"""What `solve`, `check` and `prove` return for a theorem, and how a prompt and a notebook show it."""

from dataclasses import dataclass, field
from html import escape
from typing import Any

from compare.results.runs import failure_title
from compare.results.theorems import HOLDS, REFUTED, Refutation, TheoremResult
from compare.results.wording import account, sizes_of
from compare.text import counted, shown
from projectdata import notebook
from projectdata.numbers import Number
from theorems import Theorem


@dataclass(frozen=True, repr=False)
class Solution:
    """A theorem's problem, solved. `unknowns` has a solution or, if it is unbounded, some feasible point."""

    status: str
    value: Number | None = None
    unknowns: dict[str, Any] = field(default_factory=dict)
    note: str = ""

    @property
    def _parts(self) -> dict[str, Any]:
        return ({} if self.value is None else {"value": self.value}) | self.unknowns

    def __repr__(self) -> str:
        said = ", ".join(f"{name} = {shown(value)}" for name, value in self._parts.items()) or self.note
        return f"<{self.status}{': ' * bool(said)}{said}>"

    def _repr_html_(self) -> str:
        return notebook.heading(None, self.status, self.note) + notebook.equations(self._parts)


class Result(TheoremResult):
    """The verdict on a theorem, or on a candidate for it. `print` shows its counterexamples."""

    @property
    def _grounds(self) -> str:
        if self.verdict != HOLDS:
            return self.reason
        tested = [counted(self.instances, "instance")] * bool(self.instances)
        return ", ".join(tested + [f"proved up to size {self.proved_up_to}"] * bool(self.proved_up_to))

    def __repr__(self) -> str:
        return f"<{self.file} {self.verdict}{': ' * bool(self._grounds)}{self._grounds}>"

    def __str__(self) -> str:
        return account(self) if self.verdict == REFUTED else f"{self.file}: {self.verdict}: {self._grounds}"

    def _repr_html_(self) -> str:
        needs = (
            notebook.heading(f"Without {need.text}", need.verdict, need.reach.statement)
            for need in self.needs
        )
        return "\n".join(
            [
                Theorem(self.text, self.file)._repr_html_(),
                notebook.heading("Verdict", self.verdict, self._grounds),
                *map(_counterexample, self.counterexamples),
                *needs,
                *(f"<p>{escape(note)}</p>" for note in self.notes),
            ]
        )


def _counterexample(found: Refutation) -> str:
    title = f"{failure_title(found.kind, found.count)}. " * bool(found.kind)
    texts = (found.text * found.is_of_a_line, found.traceback, found.printed)
    return (
        notebook.heading(None, f"{title}Counterexample{sizes_of(found)}", found.reason)
        + "".join(map(notebook.equations, (found.data, found.outputs, found.evidence | found.point)))
        + "".join(f"<pre>{escape(text)}</pre>" for text in texts if text)
    )
