"""The options of `tropicheck check`, and the run that they ask for."""

import shlex
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from tropicheck.cli.groups import names_in, switch, words_of
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.solver_options import SolverOptions
from tropicheck.cli.theorem_inputs import DataOptions, read_data

if TYPE_CHECKING:
    from compare.candidates.judging import Standard
    from compare.candidates.processes import Process
    from compare.results.runs import Plan
    from compare.results.theorems import TheoremResult
    from projectdata import Instance
    from theorems import Theorem

_DEFAULT_COUNT, _CANDIDATE_COUNT = 1200, 500
_RANDOM, _CAMPAIGN, _CANDIDATE = "Random instances", "Campaigns", "Your own formula"


def _option(panel: str, text: str, **more: Any) -> Any:
    return Option(help=text, rich_help_panel=panel, **more)


_FAMILY = "Only these families, such as dense, reducible, zero-cycle, decimals or timestamps."
_ASSUME = "Only instances that are cpm, acyclic, irreducible, square, integer, dense, regular, dated, ..."
_MAX_SIZE = "No size of a theorem, and no number of starts or finishes, is larger."
_SIZE = "A theorem's largest size, or a project's number of starts."
_FULL = "Also test the paper's theorems and the check's power, as a plain check does."


@dataclass(frozen=True)
class RandomOptions:
    random: Annotated[int | None, _option(_RANDOM, "So many random instances.", metavar="N", min=1)] = None
    seed: Annotated[int | None, _option(_RANDOM, "The seed; 0 if not given.", metavar="S")] = None
    size: Annotated[int | None, _option(_RANDOM, _SIZE, metavar="K", min=1)] = None
    max_size: Annotated[int | None, _option(_RANDOM, _MAX_SIZE, metavar="K", min=1)] = None
    family: Annotated[list[str] | None, _option(_RANDOM, _FAMILY, metavar="NAMES")] = None
    assume: Annotated[list[str] | None, _option(_RANDOM, _ASSUME, metavar="NAMES")] = None
    full: Annotated[bool, switch("--full", _FULL, _RANDOM)] = False


@dataclass(frozen=True)
class Campaign:
    jobs: Annotated[int | None, _option(_CAMPAIGN, "Workers; one for each core.", metavar="J", min=1)] = None
    resume: Annotated[bool, switch("--resume", "Go on with the run in --out.", _CAMPAIGN)] = False
    overwrite: Annotated[bool, switch("--overwrite", "Drop an unfinished campaign.", _CAMPAIGN)] = False
    scheduler: Annotated[str | None, _option(_CAMPAIGN, "Run on this Dask cluster.", metavar="ADDRESS")] = (
        None
    )

    @property
    def workers(self) -> int:
        from compare.results.runs import cores

        return self.jobs or cores()


_FUNCTION = "A Python function. Its parameters name the fields, or the theorem's data, that it gets."
_COMMAND = "A program that reads an instance a line and prints an answer a line, as JSON."
_FIELDS = "The fields to generate for a program, such as start_finish,due."
_SEMIFIELD = "That of a theorem's candidate: max-plus or min-plus."
_ANY_STATUS = "Also try infeasible and unbounded instances."


@dataclass(frozen=True)
class CandidateOptions:
    candidate: Annotated[str | None, _option(_CANDIDATE, _FUNCTION, metavar="FILE.py:NAME")] = None
    candidate_command: Annotated[str | None, _option(_CANDIDATE, _COMMAND, metavar="COMMAND")] = None
    fields: Annotated[list[str] | None, _option(_CANDIDATE, _FIELDS, metavar="NAMES")] = None
    any_status: Annotated[bool, switch("--any-status", _ANY_STATUS, _CANDIDATE)] = False
    any_schedule: Annotated[bool, switch("--any-schedule", "Take any optimal schedule.", _CANDIDATE)] = False
    same_schedule: Annotated[
        bool, switch("--same-schedule", "Demand the schedule that `solve` gives.", _CANDIDATE)
    ] = False
    tolerance: Annotated[float, _option(_CANDIDATE, "The error that passes.", metavar="EPS")] = 1e-7
    candidate_timeout: Annotated[float, _option(_CANDIDATE, "For each answer.", metavar="SECONDS")] = 10.0
    semifield: Annotated[str, _option(_CANDIDATE, _SEMIFIELD, metavar="NAME")] = "max-plus"

    @property
    def name(self) -> str | None:
        return self.candidate or self.candidate_command

    @property
    def field_names(self) -> tuple[str, ...]:
        return names_in(self.fields)

    def opened(self) -> "Process":
        from compare.candidates.processes import Function, Program

        kind = Function if self.candidate else Program
        return kind(str(self.name), self.candidate_timeout)

    def standard(self) -> "Standard":
        from compare.candidates.judging import Standard

        same = None if self.same_schedule == self.any_schedule else self.same_schedule
        return Standard(self.tolerance, same, self.any_status)


@dataclass(frozen=True)
class Request:
    paths: list[Path]
    solver: str
    drawn: RandomOptions
    campaign: Campaign
    offered: CandidateOptions
    lp: SolverOptions
    inputs: Inputs
    data: DataOptions

    @cached_property
    def _sorted(self) -> "tuple[list[Theorem], list[Path]]":
        from tropicheck.cli.folders import read_theorems

        return read_theorems(self.paths, with_outputs=bool(self.offered.name))

    @property
    def theorems(self) -> "list[Theorem]":
        return self._sorted[0]

    @cached_property
    def untested(self) -> "list[TheoremResult]":
        """The theorems, each with its data, as a run stores them at its start."""
        if not self.theorems:
            return []
        from dataclasses import replace

        from compare.routines.trial import require_outputs, sign_of
        from compare.theorem.checking import require_checkable
        from compare.theorem.sampling import untested

        for theorem in self.theorems:
            (require_outputs if self.offered.name else require_checkable)(theorem)
        results, semifield = [], self.offered.semifield
        for theorem in self.theorems:
            sign = sign_of(semifield)
            data = read_data(theorem, self.data.data, self.inputs, sign) if self.data.data else None
            given = data.to_json(theorem.tree, sign) if data else None
            results.append(replace(untested(theorem), given=given, semifield=semifield))
        return results

    @property
    def has_files(self) -> bool:
        return bool(self.paths) or self.inputs.has_field_files

    @property
    def is_bare(self) -> bool:
        """Whether no option says what to check."""
        return not (self.paths or self.flags() or words_of(self.drawn) or words_of(self.inputs))

    def require_consistent(self) -> None:
        from projectdata import InputError

        drawn, campaign, offered = self.drawn, self.campaign, self.offered
        narrowed = drawn.seed is not None or drawn.size or drawn.max_size or drawn.family or drawn.assume
        reading = [word for word in words_of(self.inputs) if word.startswith("--") and word != "--problem"]
        conflicts = {
            "give --candidate or --candidate-command, not both": offered.candidate
            and offered.candidate_command,
            "give --resume or --overwrite, not both": campaign.resume and campaign.overwrite,
            "give --any-schedule or --same-schedule, not both": offered.any_schedule
            and offered.same_schedule,
            "--time-limit must be a number above 0": not self.lp.time_limit > 0,
            "--candidate-timeout must be a number above 0": not offered.candidate_timeout > 0,
            f"{' '.join(words_of(offered)[:1])} needs a candidate": not offered.name and words_of(offered),
            f"{' '.join(reading[:1])} is for reading files, but none is given": reading
            and not self.has_files,
            "a candidate needs --problem, or a theorem such as star; `tropicheck theorems` lists them": (
                offered.name and not (self.inputs.problem or self.has_files)
            ),
            "--semifield is for a theorem's candidate; a project's lags and dates are always max-plus": (
                offered.semifield != "max-plus" and not self.theorems
            ),
            "--fields, --any-status, --any-schedule and --same-schedule are for projects, not theorems": (
                (offered.fields or offered.any_status or offered.any_schedule or offered.same_schedule)
                and self.theorems
            ),
            "--resume, --scheduler and --full do not go with a candidate": offered.name
            and (campaign.resume or campaign.scheduler or drawn.full),
            "--seed, --size, --max-size, --family and --assume are for random instances;"
            " add --random N": self.has_files
            and narrowed
            and not (drawn.random or drawn.full or offered.name or (self.theorems and not self.data.data)),
            "--data is for a theorem, but no .trop file is given": self.data.data and not self.theorems,
        }
        for message, found in conflicts.items():
            if found:
                raise InputError(message)

    def planned(self) -> "tuple[Plan, list[Instance]]":
        """The plan, and the instances that come before its random ones."""
        from dataclasses import replace

        from compare.campaigns.batches import generator_of
        from compare.campaigns.plans import digest, packaged_for
        from compare.results.runs import Plan
        from projectdata import PROBLEMS, InputError

        drawn, problem = self.drawn, self.inputs.problems
        narrowed = drawn.random or drawn.size or drawn.max_size or drawn.family or drawn.assume or problem
        files = self._sorted[1]
        has_projects = bool(files) or self.inputs.has_field_files
        given = self.inputs.read(files, beside_theorems=bool(self.theorems)) if has_projects else []
        # Beside a project's file, --random asks for random projects too.
        only_theorems = bool(self.theorems) and not given
        if self.offered.name and self.theorems and given:
            raise InputError("a candidate takes either projects or a theorem's data; check them apart")
        if only_theorems:
            self._require_fit_for_theorems()
        kind = (
            "files"
            if only_theorems or (self.has_files and not drawn.random)
            else "random"
            if narrowed
            else "default"
        )
        usual = 0 if self.has_files else _CANDIDATE_COUNT if self.offered.name else _DEFAULT_COUNT
        count = 0 if only_theorems else drawn.random or usual
        plan = Plan(
            "candidate" if self.offered.name else kind,
            self.solver,
            self.lp.time_limit,
            count,
            (drawn.seed or 0) if count or drawn.full or self.theorems else None,
            (problem or PROBLEMS) if count else (),
            names_in(drawn.family),
            names_in(drawn.assume),
            drawn.size,
            self.lp.cbc,
            drawn.full or kind == "default",
            max_size=drawn.max_size,
            theorems=len(self.theorems),
            theorem_count=drawn.random if self.theorems else None,
        )
        if only_theorems:
            return replace(plan, digest=digest((), self.untested)), []
        generator = generator_of(plan)
        # Assumptions that contradict each other show only in a draw, and should do so before the run starts.
        for k in range(len(plan.problems) if plan.assume and not self.offered.name else 0):
            generator.instance(k)
        given = given if self.has_files else packaged_for(plan)
        return replace(plan, digest=digest(given, self.untested)), given

    def _require_fit_for_theorems(self) -> None:
        from compare.theorem.drawing import Drawer
        from projectdata import InputError

        if self.drawn.assume or self.inputs.problem:
            raise InputError("--assume and --problem are for projects; a theorem's file states its own")
        Drawer(self.theorems[0], families=names_in(self.drawn.family))

    def input_files(self, folder: Path) -> list[Path]:
        """The files in the results' folder that this run reads, and so must keep."""
        paths = [path.resolve() for path in (*self.paths, *self.data.files)]
        inside = [path for path in paths if path.is_relative_to(folder.resolve())]
        return [file for path in inside for file in (path, *path.rglob("*"))]

    def flags(self) -> list[str]:
        """Those that also apply to a single saved instance."""
        return [
            *["--solver", self.solver] * (self.solver != "cbc"),
            *words_of(self.lp),
            *words_of(self.offered),
        ]

    def command(self, plan: "Plan") -> str:
        from compare.results.runs import as_argument

        seed = ["--seed", "0"] * (plan.seed is not None and self.drawn.seed is None)
        paths = map(as_argument, self.paths)
        words = [
            *paths,
            *words_of(self.drawn),
            *seed,
            *words_of(self.inputs),
            *words_of(self.data),
            *self.flags(),
        ]
        return shlex.join(["tropicheck", "check", *words])
