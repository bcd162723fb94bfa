import math

import pytest

from algebraic.kernels import compiler


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request, monkeypatch):
    """Run a test on both forms of the kernels."""
    monkeypatch.setattr(compiler, "allowance", math.inf if request.param == "interpreted" else 0)
