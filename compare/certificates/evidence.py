"""An answer as the checker reads it: in ticks, and with nothing taken on trust."""

from typing import Any

from compare.certificates.schedules import common_unit, constraints
from compare.certificates.system import CertificateError, Time, require
from projectdata import Answer, InputError, Project
from projectdata.arrays import read_vector
from projectdata.numbers import is_finite
from projectdata.rationals import Rationals


class Evidence:
    def __init__(self, project: Project, problem: str, answer: Answer) -> None:
        self.problem, self.answer = problem, answer
        self.certificate = answer.certificate or {}
        require(self.certificate, "the answer has no certificate")
        self.vectors = {
            name: vector_of(self.certificate[name], name)
            for name in ("feasible", "potential")
            if name in self.certificate
        }
        self.schedules = [
            vector_of(x, "schedules") for x in _list(self.certificate.get("schedules", []), "schedules")
        ]
        unit = common_unit(project, answer, [*self.vectors.values(), *self.schedules])
        self.system = constraints(project, problem, unit)
        self.value: Time = None if answer.value is None else self.system.time(answer.value)

    def part(self, name: str) -> list[Any]:
        require(name in self.certificate, f"the certificate lacks {name!r}")
        return _list(self.certificate[name], name)

    def walk(self, events: Any, name: str) -> list[int]:
        walk = _list(events, name)
        known = range(self.system.origin + 1)
        require(walk and all(type(e) is int and e in known for e in walk), f"{name!r} is no list of events")
        return walk

    def closed_walk(self) -> list[int]:
        cycle = self.walk(self.part("cycle"), "cycle")
        return [*cycle, cycle[0]]

    def tree(self, name: str) -> list[int]:
        tree, origin = self.part(name), self.system.origin
        whole = len(tree) in (origin, origin + 2) and set(map(type, tree)) == {int}
        require(whole and min(tree) >= -1 and max(tree) <= origin + 1, f"{name!r} is no tree of events")
        return tree

    def require_starts(self, part: str, times: list[Time], what: str) -> None:
        """The answer's `part` holds these times of the starts."""
        system, stated = self.system, getattr(self.answer, part)
        require(
            stated is not None and len(stated) == len(system.starts), f"{part!r} needs a time for each start"
        )
        for start, (given, proved) in enumerate(zip(system.times(stated), times, strict=False)):
            if given != proved:
                raise CertificateError(
                    f"{part!r} puts {system.name(start)} at {system.text(given)},"
                    f" but its {what} time is {system.text(proved)}"
                )

    def require_bound(self, bound: Time) -> None:
        """The value, which a schedule attains, is also a lower bound."""
        if bound != self.value:
            proved = f"no less than {self.system.text(bound)}" if is_finite(bound) else "no bound"
            raise CertificateError(f"the certificate proves {proved}, not {self.system.text(self.value)}")


def _list(data: Any, name: str) -> list[Any]:
    items = data.tolist() if hasattr(data, "tolist") else data
    require(isinstance(items, list | tuple), f"{name!r} is no list")
    return list(items)


def vector_of(data: Any, name: str) -> Rationals:
    try:
        return read_vector(data, name, None)
    except InputError as error:
        raise CertificateError(str(error)) from None
