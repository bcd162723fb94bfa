"""Helpers that several test files share."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from projectdata import read_instances

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "examples"
PUBLIC_DATA = ROOT.parent / "shared" / "data"
COMMAND = [sys.executable, "-m", "tropicheck"]

needs_public_data = pytest.mark.skipif(
    not PUBLIC_DATA.is_dir(), reason="the public data is not part of this repository; see docs/development.md"
)


def cases(*names):
    return [instance for name in names for instance in read_instances(CASES / f"{name}.jsonl")]


def tropicheck(*arguments, cwd, **options):
    """Run the command line as a user does, and insist that it shows no traceback."""
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, timeout=300, **options
    )
    assert "Traceback" not in result.stderr, result.stderr
    return result


def write_json(path, data):
    path.write_text(json.dumps(data))
    return path
