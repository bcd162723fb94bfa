"""All else that a saved answer states, held against what `solve` would print beside the proved part."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from compare.certificates import CertificateError
from compare.certificates.derived import finishes, verify_derived
from projectdata import Answer, InputError, Instance
from projectdata.answer import RESULTS
from projectdata.errors import quoted
from projectdata.numbers import exact
from tropicheck.schedule.annotations import annotated
from tropicheck.schedule.conflict import Conflict
from tropicheck.schedule.rows import Schedule

# The checker has proved these, or they say only how to read the rest.
_SETTLED = (*RESULTS, "certificate", "format", "problem", "ids")
# Free text, which may differ without being false, as when the file has been renamed.
_FREE_TEXT = ("name", "note", "notes")
_HINTS = {"dates": " (dates need the --start, --workdays and --holidays that `solve` was given)"}


def verify_annotations(
    instance: Instance, answer: Answer, stated: Mapping[str, Any]
) -> tuple[list[str], list[str]]:
    """The keys that are checked and those that cannot be. Raises `CertificateError` at a false one.

    `answer` must have been proved. A key that `annotated` gains is checked without more ado.
    """
    project, problem = instance.project, str(instance.problem)
    verify_derived(project, problem, answer, stated)
    proved = replace(answer, note=None).about(project, problem)
    cycle = (answer.certificate or {})["cycle"] if answer.status == "infeasible" else None
    schedule, conflict = Schedule.of(instance, proved, finishes), cycle and Conflict.of(instance, cycle)
    right = annotated(instance, replace(proved, certificate=None), schedule, conflict)
    checked: list[str] = []
    unchecked: list[str] = []
    for key, value in stated.items():
        if key in _SETTLED or value is None:
            continue
        missing = f"nothing proves {key!r} in this {answer.status} answer to {problem}"
        fault = next(_differences(key, value, right[key]), None) if key in right else missing
        if fault and key not in _FREE_TEXT:
            raise CertificateError(fault + _HINTS.get(key, ""))
        (unchecked if fault else checked).append(key)
    return checked, unchecked


def _differences(place: str, stated: Any, right: Any) -> Iterator[str]:
    if isinstance(stated, Mapping) and isinstance(right, Mapping):
        for key, part in stated.items():
            if key in right:
                yield from _differences(f"{place}.{key}", part, right[key])
            else:
                yield f"nothing proves {quoted(key)} in {place}"
    elif isinstance(stated, list) and isinstance(right, list):
        if len(stated) != len(right):
            yield f"{place} has {len(stated)} entries, but should have {len(right)}"
        for k, pair in enumerate(zip(stated, right, strict=False)):
            yield from _differences(f"{place}[{k}]", *pair)
    elif not _same(stated, right):
        yield f"{place} is {quoted(stated)}, but should be {quoted(right)}"


def _same(stated: Any, right: Any) -> bool:
    """A number may be written in another way, as 2.5 for "5/2"."""
    if type(stated) is type(right):
        return bool(stated == right)
    try:
        return not {bool, type(None)} & {type(stated), type(right)} and exact(stated) == exact(right)
    except InputError:
        return False
