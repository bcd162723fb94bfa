"""Run all the benchmarks, or the named parts, and print Markdown tables."""

import argparse
import os
import platform
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from algebraic.kernels import compiler
from benchmarks import commands, peers, scale, solvers, theorems, two_sided
from benchmarks.measuring import UnavailableError, duration, once


def machine() -> str:
    described = Path("/proc/cpuinfo")
    lines = described.read_text().splitlines() if described.is_file() else []
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), platform.machine())
    versions = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba", "PuLP"))
    hardware = f"{model}, {os.cpu_count()} cores, {platform.system()}"
    return f"{hardware}; Python {platform.python_version()}, {versions}"


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "theorems": lambda: theorems.check(options.theorems),
        "proofs": lambda: theorems.reach(options.theorems, options.up_to, options.proof_limit),
        "peers": peers.main,
        "check": commands.check,
        "start-up": commands.start_up,
        "scale": lambda: scale.solving(options.activities),
        "certificates": lambda: scale.certificates(options.activities),
        "solvers": lambda: solvers.speed_ups(options.time_limit),
        "plans": lambda: solvers.plans(options.tasks, options.plan_limit),
        "milp": lambda: solvers.milp_limits(options.time_limit),
        "equation": lambda: two_sided.main(options.time_limit),
        "files": lambda: solvers.public_files(options.data, options.time_limit),
        # A child inherits the peak memory of its parent, so this part needs a small one.
        "tables": lambda: print(commands.python("-m", "benchmarks.tables")),
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}")
    parser.add_argument("--data", type=Path, help="a folder with ProGen/max's testset_ubo1000, for `files`")
    parser.add_argument(
        "--activities", type=int, default=1_000_000, help="the size for `scale` and `certificates`"
    )
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each LP or MILP")
    parser.add_argument(
        "--tasks", type=int, nargs="+", default=[10_000, 30_000], help="the sizes for `plans`"
    )
    parser.add_argument("--plan-limit", type=float, default=60, help="seconds for each check in `plans`")
    parser.add_argument("--theorems", nargs="+", default=[], help="names in the library; all if not given")
    parser.add_argument("--up-to", type=int, default=4, help="the largest size in `proofs`")
    parser.add_argument("--proof-limit", type=float, default=60, help="seconds for each theorem in `proofs`")
    options = parser.parse_args()
    if unknown := [name for name in options.parts if name not in parts]:
        parser.error(f"unknown part {unknown[0]!r}; choose from {', '.join(parts)}")

    compiler.allowance = 0
    print(machine())
    for name in options.parts or parts:
        try:
            print(f"\n(`{name}` took {duration(once(parts[name]).seconds)}.)")
        except UnavailableError as error:
            print(f"\nSkipped {name}: {error}")


if __name__ == "__main__":
    main()
