"""The checker's power: how many random instances it takes to catch each seeded fault."""

from functools import partial

import algebraic
from compare import verdicts
from compare.certificates import verify
from compare.generators import Generator
from compare.power import edits, models, slips
from compare.power.mutants import broken, exposure
from compare.results.runs import Plan
from compare.results.studies import Fault
from compare.theorem.drawing import Drawer
from lpmodels.solvers import close_thread_solvers
from projectdata import Project, TropicheckError
from projectdata.answer import RESULTS

MOST_INSTANCES = 5000
FAULTS = (*edits.FAULTS, *slips.FAULTS, *models.FAULTS)


def hunt(plan: Plan, name: str, most: int = MOST_INSTANCES) -> Fault:
    """Go through the instances of a default check until the fault gives a disagreement."""
    if name in edits.FAULTS:
        return _hunt_edit(plan, name, most)
    fault: slips.Slip | models.Faulty = slips.FAULTS.get(name) or models.FAULTS[name]
    side = "algebra" if name in slips.FAULTS else "solver"
    exposes = partial(_exposes_slip if side == "algebra" else _exposes_model, plan, name)
    generator = Generator(plan.seed or 0)
    # Which of several optima CBC picks depends on what it has solved before.
    close_thread_solvers()
    for k in range(most):
        # Instances of other problems cannot show the fault, but they count.
        if generator.problems[k % len(generator.problems)] in fault.problems:
            instance = generator.instance(k)
            if reason := exposes(instance.project, str(instance.problem)):
                return Fault(name, side, fault.about, k + 1, str(instance.problem), instance.family, reason)
    return Fault(name, side, fault.about, None)


def _hunt_edit(plan: Plan, name: str, most: int) -> Fault:
    """The instances are those that a check of the edited file draws. The sound file must pass on the last."""
    edit = edits.FAULTS[name]
    found = exposure(Drawer(edit.faulty(), plan.seed or 0), most)
    if not found or broken(edit.sound(), found.data):
        return Fault(name, "algebra", edit.about, None, theorem=edit.file)
    return Fault(
        name, "algebra", edit.about, found.needed, edit.problem, found.family, found.reason, edit.file
    )


def _check(plan: Plan, project: Project, problem: str) -> verdicts.Comparison:
    return verdicts.check(project, problem, plan.solver, time_limit=plan.time_limit, cbc=plan.cbc)


def _exposes_slip(plan: Plan, name: str, project: Project, problem: str) -> str | None:
    """A wrong formula has no certificate, so it is caught only where its answer differs from the model's."""
    try:
        answer = slips.FAULTS[name].solve(project, problem)
    except (TropicheckError, ArithmeticError, ValueError):
        # A crash gives itself away, and says nothing of the check.
        return None
    parts = {part: getattr(answer, part) for part in RESULTS}
    truth = algebraic.solve(project, problem)
    proof = verify(project, problem, truth)
    if not verdicts.fault(project, problem, parts, truth, proof):
        return None
    model = _check(plan, project, problem)
    return verdicts.fault(project, problem, parts, model.solver, proof) if model.verdict == "agree" else None


def _exposes_model(plan: Plan, name: str, project: Project, problem: str) -> str | None:
    with models.FAULTS[name].seeded():
        faulty = _check(plan, project, problem)
    caught = faulty.wrong == ("solver",) and _check(plan, project, problem).verdict == "agree"
    return faulty.reason.removeprefix("solver: ") if caught else None
