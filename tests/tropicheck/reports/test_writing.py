import subprocess
import sys
import tracemalloc
from dataclasses import replace

import pytest

from compare.results.studies import Specimen
from projectdata import Answer, InputError, Project
from tropicheck.reports import FILES, write_reports
from tropicheck.reports.chart import stored_chart

SPREAD = [{"n": n, "error": n * 1e-13, "seconds": {"algebra": 0.001, "solver": n / 99}} for n in range(1, 13)]


def contents(folder):
    files = (path for path in folder.path.rglob("*") if path.is_file())
    return {path.relative_to(folder.path).as_posix(): path.read_bytes() for path in files}


def modules_loaded_for(folder):
    code = (
        "import sys, pathlib, tropicheck.reports, compare.results.folder as f;"
        "tropicheck.reports.write_reports(f.Folder(pathlib.Path(sys.argv[1]))); print(*sys.modules)"
    )
    return set(subprocess.check_output([sys.executable, "-c", code, folder.path], text=True).split())


def test_a_full_report_loads_no_solver_and_is_the_same_each_time(stored, studies):
    folder = stored(SPREAD, studies)
    assert not {"algebraic", "lpmodels", "pulp"} & modules_loaded_for(folder)
    first = contents(folder)
    assert {name for name in FILES if name.startswith("figures/")} <= set(first)
    assert set(first) <= {*FILES, "run.json", "results.jsonl", "studies.json"}
    write_reports(type(folder)(folder.path))
    assert contents(folder) == first


def test_a_run_without_studies_does_not_wait_for_figures(stored):
    folder = stored(SPREAD)
    assert "matplotlib" not in modules_loaded_for(folder)
    assert "tropicheck report" in (folder.path / "report.md").read_text()


def test_figures_once_drawn_are_kept_up_to_date(stored):
    folder = stored([{"error": 1e-12}] * 10)
    write_reports(folder, figures=True)
    (folder.path / "figures/errors.svg").write_text("stale")
    write_reports(folder)
    assert "exact value" in (folder.path / "figures/errors.svg").read_text()


def test_no_figure_is_drawn_that_says_nothing(stored):
    folder = stored(SPREAD[:3])
    write_reports(folder, figures=True)
    assert not (folder.path / "figures").exists()


def test_memory_stays_flat(stored):
    def peak(count):
        folder = stored([{"name": "x" * 500}] * count, kind="random")
        tracemalloc.start()
        try:
            write_reports(folder)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(300) + 500_000 > peak(3000)


def test_damaged_results_leave_the_last_report_as_it_was(stored):
    folder = stored([{}, {}])
    write_reports(folder)
    results = folder.path / "results.jsonl"
    results.write_text(results.read_text().replace('"k":1', '"k":'))
    before = contents(folder)
    with pytest.raises(InputError, match=r"results\.jsonl: line 2"):
        write_reports(folder)
    assert contents(folder) == before


@pytest.mark.parametrize(
    "answer", [{}, {"start": [0, 0], "latest": [0, 0]}, {"front": [[1, "inf"]]}, {"start": "soon"}]
)
def test_a_damaged_specimen_is_bad_input(stored, studies, answer):
    damaged = replace(studies, timings=(), specimens=(Specimen({"start_finish": [[1]]}, answer),))
    with pytest.raises(InputError, match=r"studies\.json: specimens"):
        write_reports(stored(studies=damaged))


def test_a_stored_answer_gives_finishes_and_the_critical_path(studies):
    plan = studies.specimens[0]
    chart = stored_chart(Project(**plan.instance), Answer(**plan.answer))
    assert [(bar.finish, bar.critical) for bar in chart.bars] == [(3, True), (5, True), (1, False)]
    assert chart.critical_links == [(0, 1, "FS")]
