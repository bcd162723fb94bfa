"""Stored results made by hand, so that no test here waits for a solver."""

from dataclasses import replace

import pytest

from compare.results.folder import Folder
from compare.results.records import Record, Tally
from compare.results.runs import Plan, Run
from compare.results.studies import Example, Fault, Finding, LedgerRow, Specimen, Step, Studies, Timing
from projectdata import Instance, Project
from tropicheck.reports import FILES, write_reports

AGREED = Record(0, "fine", "flow-time", "dense", 2, 4, "optimal", "agree", True, 2, error=0.0)
PROJECT = Project(start_finish=[[2, None], [1, 1.5]], due=[5, 5])
RUN = Run(
    Plan("files", "cbc", 60.0, seed=7),
    total=0,
    command="tropicheck check cases --seed 7",
    flags=("--solver", "cbc"),
    started="2026-01-02T03:04:05+00:00",
    versions={"tropicheck": "0.1.0", "PuLP": "3.3.2", "solver": "CBC 2.10.3"},
    machine="an abacus",
    tolerances={"solver": "within 1e-11"},
    finished=True,
)


@pytest.fixture
def studies():
    plan = {
        "start_finish": [[3, None, None], [None, 2, None], [None, None, 1]],
        "names": ["Dig", "Fill", "Rest"],
    }
    plan["finish_start"] = {"shape": [3, 3], "entries": [[1, 0, 0]]}
    return Studies(
        (LedgerRow("Lemma 2", "§3.1", "the solutions are all x ≤ (d⁻A)⁻", "LPs", 48, 0, 0, {"square": 48}),),
        (
            Finding(
                "Early",
                "§4.4",
                "It is early.",
                "x = A_λ*d",
                "draws",
                500,
                {"early": 482},
                {"A": [[1]]},
                [0],
                [1],
                True,
            ),
        ),
        (Example("Stars", "§4.2", {"A": [[0, "-inf"], [1, 0]]}, (Step("A*b", [3, 5], [3, 5], [3, 5]),)),),
        (Fault("Δ for Δ/2", "algebra", "A root is left out.", 33, "due-dates", "acyclic"),),
        tuple(
            Timing("cycle-time", n, n, {"algebra": 0.001, "cbc": n / 99, "highs": 0.1}) for n in (10, 30, 100)
        ),
        (
            Specimen(plan, {"start": [0, 3, 0], "latest": [0, 3, 4]}),
            Specimen({"start_finish": [[1]]}, {"front": [[2, 35], ["10/3", 27]]}),
        ),
    )


@pytest.fixture
def stored(tmp_path):
    """Store a record for each dictionary of changes to one that agrees. Keywords change the run."""

    def stored(records=({},), studies=None, *, kind="files", **changes):
        run = replace(RUN, **{"plan": replace(RUN.plan, kind=kind), "total": len(records), **changes})
        folder = Folder(tmp_path / "out")
        folder.path.mkdir(exist_ok=True)
        folder.begin(run, FILES)
        made = [replace(AGREED, k=k, **record) for k, record in enumerate(records)]
        saved = [None if r.verdict == "agree" else Instance(PROJECT, r.problem, r.name) for r in made]
        folder.append(zip(made, saved, strict=True), Tally())
        if studies:
            folder.store_studies(studies)
        return folder

    return stored


@pytest.fixture
def reported(stored):
    """The text of each report file by its name, without figures."""

    def reported(*arguments, **changes):
        folder = stored(*arguments, **changes)
        write_reports(folder, figures=False)
        return {name: (folder.path / name).read_text() for name in FILES if (folder.path / name).exists()}

    return reported
