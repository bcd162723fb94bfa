import shlex

import pulp
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def fake_cbc(tmp_path):
    """Makes a CBC binary of a shell script, in which $CBC is the real one."""

    def make(script):
        path = tmp_path / "fake-cbc"
        path.write_text(f"#!/bin/sh\nCBC={shlex.quote(pulp.PULP_CBC_CMD.pulp_cbc_path)}\n{script}\n")
        path.chmod(0o755)
        return path

    return make
