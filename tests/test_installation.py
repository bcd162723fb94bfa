import os
import shutil
import subprocess
import sys
import zipfile

from support import ROOT

PACKAGES = ("projectdata", "theorems", "algebraic", "lpmodels", "compare", "tropicheck")


def test_a_wheel_holds_every_file_and_checks_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    expected = {path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(source.glob("dist/*.whl"))) as wheel:
        assert expected <= set(wheel.namelist())
        wheel.extractall(site)

    code = (
        f"import tropicheck.cli; assert tropicheck.__file__.startswith({str(site)!r}); tropicheck.cli.main()"
    )
    result = subprocess.run(
        [sys.executable, "-c", code, "check", "--random", "10"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "reports" / "latest" / "report.html").is_file()
