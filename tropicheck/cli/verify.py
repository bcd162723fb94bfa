"""`tropicheck verify`. It loads no solver of either kind."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument

from compare.text import counted, printable, shown
from tropicheck.cli.groups import switch
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.terminal import Exit, complain, console

if TYPE_CHECKING:
    from projectdata import Answer, Instance


def verify(
    *,
    instance: Annotated[Path, Argument(metavar="INSTANCE", help="The file that was solved.")],
    answer: Annotated[Path, Argument(metavar="ANSWER", help="What `tropicheck solve --json` printed.")],
    as_json: Annotated[bool, switch("--json", "Print one verdict a line, as JSON.")] = False,
    inputs: Inputs,
) -> None:
    """Prove saved answers from their certificates, in exact arithmetic and with no solver.

    Exit codes: 0 all are proved, 1 one is not, 2 bad input.
    """
    from projectdata import InputError
    from projectdata.reading import read_annotated_answers

    answers = read_annotated_answers(answer)
    stated = [each.problem for each, _ in answers]
    if not inputs.problem and all(stated) and _states_no_problem(instance):
        inputs = replace(inputs, problem=list(map(str, stated)))
    instances = inputs.read([instance])
    if len(answers) != len(instances):
        has = f"{counted(len(answers), 'answer')}, but {instance} holds {counted(len(instances), 'instance')}"
        raise InputError(f"{answer}: holds {has}")
    proved = True
    for posed, (given, annotations) in zip(instances, answers, strict=True):
        for note in posed.notes:
            complain(f"{posed.source}: {note}")
        verdict = _verdict(posed, given, annotations)
        proved &= verdict["valid"]
        if as_json:
            print(json.dumps(verdict))
        else:
            console().print(printable(_sentence(verdict, given)), soft_wrap=True)
    raise typer.Exit(Exit.GOOD if proved else Exit.FAILED)


def _states_no_problem(path: Path) -> bool:
    """Then the answer may name it. It never overrules a file, or it could choose an easier question."""
    from projectdata import read_instances

    if path.suffix.lower() not in (".json", ".jsonl"):
        return not path.is_dir()
    return not any(each.problem for each in read_instances(path))


def _verdict(instance: "Instance", answer: "Answer", annotations: Mapping[str, Any]) -> dict[str, Any]:
    from compare import certificates
    from compare.certificates.system import require
    from tropicheck.schedule.checking import verify_annotations

    about = {"name": instance.name, "problem": instance.problem}
    try:
        asked = f"the answer is to {answer.problem}, but the question is {instance.problem} (see --problem)"
        require(answer.problem in (None, instance.problem), asked)
        require(answer.ids is None or instance.project.ids == answer.ids, "the answer has other ids")
        proof = certificates.verify(instance.project, str(instance.problem), answer)
        checked, unchecked = verify_annotations(instance, answer, annotations)
    except certificates.CertificateError as error:
        return {**about, "valid": False, "reason": str(error)}
    return {**about, "valid": True, "proved": proof.parts, "checked": checked, "unchecked": unchecked}


def _sentence(verdict: dict[str, Any], answer: "Answer") -> str:
    about = f"{verdict['name']} ({verdict['problem']})"
    if not verdict["valid"]:
        return f"{about}: NOT PROVED: {verdict['reason']}"
    value = "" if answer.value is None else f" at {shown(answer.value)}"
    sentence = f"{about}: proved {answer.status}{value} ({', '.join(verdict['proved'])})"
    for key, words in (("checked", "also checked"), ("unchecked", "NOT CHECKED, as free text")):
        sentence += f"; {words}: {', '.join(verdict[key])}" if verdict[key] else ""
    return sentence
