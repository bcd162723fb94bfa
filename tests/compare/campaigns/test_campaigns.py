import json
import os
import signal
import sys
from pathlib import Path

import psutil
import pytest
from support import COMMAND, tropicheck

from compare.campaigns import batches, plans, running
from compare.results.folder import Folder
from compare.results.runs import Plan

COUNT = 1500
RUN = ("--random", COUNT, "--seed", 4, "--problem", "cycle-time")
RELEASED = Path(__file__).parents[2] / "stored" / "format-1" / "campaign"


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """The results of one worker, left alone."""
    folder = tmp_path_factory.mktemp("undisturbed")
    assert tropicheck("check", *RUN, "--jobs", 1, "--out", "run", cwd=folder).returncode == 0
    return [(r.k, r.name, r.links, r.status, r.value, r.verdict) for r in Folder(folder / "run").records()]


@pytest.mark.parametrize(
    ("stop", "code", "again"),
    [
        pytest.param(lambda run: os.killpg(run.pid, signal.SIGINT), 130, RUN, id="Ctrl-C"),
        pytest.param(lambda run: run.terminate(), 130, (), id="kill"),
        pytest.param(lambda run: run.kill(), -9, RUN, id="kill -9"),
    ],
)
def test_a_stopped_campaign_leaves_nothing_behind_and_resumes(stop, code, again, campaigns, undisturbed):
    run = campaigns.under_way(*RUN, "--jobs", 2)
    stop(run)
    assert "Traceback" not in run.communicate()[1]
    assert run.returncode == code
    campaigns.wait_for(lambda: not campaigns.processes())
    assert not list(campaigns.temporary.iterdir())
    assert 0 < len(campaigns.results()) < COUNT

    with (campaigns.folder / "run" / "results.jsonl").open("a") as file:
        file.write('{"k": 14, "na')
    assert "--resume" in tropicheck("check", *RUN, "--out", "run", cwd=campaigns.folder).stderr
    result = tropicheck("check", *again, "--out", "run", "--resume", "--json", cwd=campaigns.folder)
    assert (result.returncode, json.loads(result.stdout)["agree"]) == (0, COUNT)
    assert campaigns.results() == undisturbed


@pytest.mark.parametrize("victim", ["worker", "cbc"])
def test_a_death_costs_only_a_retry(victim, campaigns, undisturbed):
    run = campaigns.under_way(*RUN, "--jobs", 3)
    family = psutil.Process(run.pid).children(recursive=True)
    next(process for process in family if (process.name() == "cbc") == (victim == "cbc")).kill()
    assert (run.communicate()[1], run.returncode) == ("", 0)
    assert campaigns.results() == undisturbed


def test_a_second_run_cannot_use_the_folder_of_a_running_one(campaigns):
    campaigns.under_way("--random", 10**6, "--jobs", 1)
    result = tropicheck("check", "--random", 5, "--out", "run", "--overwrite", cwd=campaigns.folder)
    assert result.returncode == 2
    assert "another run" in result.stderr


def test_resume_extends_a_run_but_never_mixes_two(campaigns, undisturbed):
    def check(*arguments):
        return tropicheck(
            "check", "--problem", "cycle-time", *arguments, "--out", "run", "--resume", cwd=campaigns.folder
        )

    assert check("--random", 10, "--seed", 4).returncode == 0
    assert "seed 4, not 5" in check("--random", 10, "--seed", 5).stderr
    assert check("--random", 20, "--seed", 4).returncode == 0
    assert campaigns.results() == undisturbed[:20]


def cut_short_by_the_first_release(folder, **plan):
    """The first 15 of the 40 results that it stored."""
    run = json.loads((RELEASED / "run.json").read_text())
    folder.mkdir()
    (folder / "run.json").write_text(json.dumps(run | {"finished": False, "plan": run["plan"] | plan}))
    lines = (RELEASED / "results.jsonl").read_text().splitlines(keepends=True)
    (folder / "results.jsonl").write_text("".join(lines[:15]))


def test_a_campaign_of_the_first_release_goes_on_with_its_own_instances(tmp_path):
    def instances(folder):
        return [(r.name, r.family, r.links, r.status, r.value, r.verdict) for r in Folder(folder).records()]

    cut_short_by_the_first_release(tmp_path / "run")
    assert tropicheck("check", "--out", "run", "--resume", cwd=tmp_path).returncode == 0
    assert instances(tmp_path / "run") == instances(RELEASED)


def test_a_campaign_is_not_resumed_under_an_assumption_that_has_changed_its_meaning(tmp_path):
    cut_short_by_the_first_release(tmp_path / "run", assume=["acyclic"])
    assert "other generators" in tropicheck("check", "--out", "run", "--resume", cwd=tmp_path).stderr


def _dies_on_instance_7(batch, check=batches.check_batch):
    if 7 in batch.positions:
        os.kill(os.getpid(), signal.SIGKILL)
    return check(batch)


@pytest.mark.skipif(sys.platform != "linux", reason="only forked workers inherit the fault")
def test_an_instance_that_kills_every_worker_does_not_spoil_its_neighbours(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "check_batch", _dies_on_instance_7)
    plan = Plan("random", "cbc", 60, 96, 0, ("cycle-time",))
    with Folder.locked(tmp_path) as folder:
        folder.begin(plans.new_run(plan, [], "", []), ())
        tally = running.carry_out(folder, [], 2, None, lambda *_: None)
    assert (tally.counts["agree"], [(r.k, r.verdict) for r in tally.failures]) == (95, [(7, "undecided")])


def test_a_dask_cluster_gives_the_same_results_though_a_worker_is_killed(campaigns, undisturbed):
    dask, file = (sys.executable, "-m", "dask"), campaigns.folder / "scheduler.json"
    local = (
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    )
    campaigns.spawn(*dask, "scheduler", "--port", 0, *local)
    workers = [campaigns.spawn(*dask, "worker", "--no-nanny", "--nthreads", 1, *local) for _ in range(2)]
    for worker in workers:
        assert any("Registered to" in line for line in worker.stderr)

    run = campaigns.under_way(*RUN, "--scheduler", json.loads(file.read_text())["address"])
    campaigns.wait_for(psutil.Process(workers[0].pid).children)
    workers[0].kill()
    assert len(campaigns.results()) < COUNT
    errors = run.communicate()[1]
    assert run.returncode == 0, errors
    assert campaigns.results() == undisturbed


def test_a_wrong_scheduler_address_leaves_the_last_results(campaigns):
    tropicheck("check", "--random", 3, "--out", "run", cwd=campaigns.folder)
    result = tropicheck("check", *RUN, "--out", "run", "--scheduler", "tpc://127.0.0.1", cwd=campaigns.folder)
    assert result.returncode == 2 and "cannot connect" in result.stderr
    assert len(campaigns.results()) == 3


def test_a_theorems_campaign_resumes_to_the_same_result(campaigns):
    (campaigns.folder / "a.trop").write_text("given A[n,n]\nclaim tr(A) <= lambda(A)\n")
    arguments = ("check", "a.trop", "--max-size", 2, "--jobs", 2, "--random")

    def counts(out):
        (result,) = Folder(campaigns.folder / out).theorems
        return result.verdict, result.instances, result.sizes, result.families

    for count, out, *more in ((20, "run"), (50, "run", "--resume"), (50, "whole")):
        assert tropicheck(*arguments, count, "--out", out, *more, cwd=campaigns.folder).returncode == 0
    assert counts("run") == counts("whole")
    assert counts("run")[:2] == ("holds", 50)


def test_ctrl_c_ends_a_proof_and_its_workers(campaigns):
    run = campaigns.spawn(*COMMAND, "prove", "makespan", "--up-to", 9, "--time-limit", 900, "--jobs", 1)
    campaigns.wait_for(
        lambda: len(campaigns.processes()) > 1 and list(campaigns.folder.glob("*/*/theorems.json"))
    )
    os.killpg(run.pid, signal.SIGINT)
    assert "Traceback" not in run.communicate(timeout=180)[1]
    assert run.returncode == 130
    campaigns.wait_for(lambda: not campaigns.processes())
