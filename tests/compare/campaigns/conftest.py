import os
import signal
import subprocess
import time
from functools import partial

import psutil
import pytest
from support import COMMAND

from compare.results.folder import Folder


class Campaigns:
    """Runs of `tropicheck check` in the background, whose processes can be found by a mark."""

    def __init__(self, folder):
        self.folder, self.temporary = folder, folder / "tmp"
        self.temporary.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporary)}

    def spawn(self, *command):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        words = list(map(str, command))
        # In a background shell SIGINT starts out ignored, and a child would inherit that.
        listening = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        options = {"cwd": self.folder, "env": self.environment, "start_new_session": True, "text": True}
        return subprocess.Popen(words, preexec_fn=listening, **options, **pipes)

    def under_way(self, *arguments, out="run"):
        """A run that has stored its first results."""
        process = self.spawn(*COMMAND, "check", *arguments, "--out", out, "--json")
        results = self.folder / out / "results.jsonl"
        self.wait_for(lambda: (results.exists() and results.stat().st_size) or process.poll() is not None)
        assert process.poll() is None, process.communicate()
        return process

    def wait_for(self, condition):
        deadline = time.monotonic() + 180
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    def processes(self):
        every = psutil.process_iter(["environ"])
        return [p for p in every if (p.info["environ"] or {}).get("TMPDIR") == str(self.temporary)]

    def results(self, out="run"):
        return [
            (r.k, r.name, r.links, r.status, r.value, r.verdict) for r in Folder(self.folder / out).records()
        ]


@pytest.fixture
def campaigns(tmp_path):
    made = Campaigns(tmp_path)
    yield made
    for process in made.processes():
        process.kill()
