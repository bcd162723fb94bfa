"""The finishes and floats that a saved answer states beside its proved schedule."""

from collections.abc import Mapping
from typing import Any

from compare.certificates.evidence import vector_of
from compare.certificates.schedules import common_unit, finishes_of
from compare.certificates.system import CertificateError, System, Time, require
from projectdata import Answer, Project
from projectdata.errors import quoted
from projectdata.numbers import is_finite, ratio
from projectdata.rationals import Rationals


def finishes(project: Project, start: Rationals) -> Rationals:
    """y = C x, by the checker's own arithmetic."""
    system = System(project, common_unit(project, Answer(start=start)))
    times = finishes_of(system, system.times(start))
    return Rationals.from_numbers([ratio(time, system.unit) if is_finite(time) else time for time in times])


def verify_derived(project: Project, problem: str, answer: Answer, stated: Mapping[str, Any]) -> None:
    """Raise `CertificateError` unless `finish`, `float` and `critical` follow from this proved answer."""
    system = System(project, common_unit(project, answer))
    derived: dict[str, list[Any]] = {}
    if answer.start is not None:
        x = system.times(answer.start)
        derived["finish"] = finishes_of(system, x)
        if problem == "critical-path" and answer.latest is not None:
            floats = [late - early for early, late in zip(x, system.times(answer.latest), strict=True)]
            critical = [key for key, slack in zip(project.ids, floats, strict=True) if slack == 0]
            derived |= {"float": floats, "critical": critical}
    for key in ("finish", "float", "critical"):
        if stated.get(key) is None:
            continue
        require(key in derived, f"nothing proves {key!r} in this {answer.status} answer to {problem}")
        if key != "critical":
            _require_times(system, key, stated[key], derived[key])
        elif stated[key] != derived[key]:
            raise CertificateError(f"critical is {quoted(stated[key])}, but should be {quoted(derived[key])}")


def _require_times(system: System, key: str, stated: Any, right: list[Time]) -> None:
    numbers = vector_of(stated, key).tolist()
    require(len(numbers) == len(right), f"{key} has {len(numbers)} entries, but should have {len(right)}")
    for index, (number, time) in enumerate(zip(numbers, right, strict=True)):
        if number * system.unit != time:
            raise CertificateError(f"{key}[{index}] is {stated[index]}, but should be {system.text(time)}")
