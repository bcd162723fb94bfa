"""What it takes to repeat the run."""

from compare.editions import EDITION
from compare.results.runs import Run
from tropicheck.reports import files
from tropicheck.reports.document import Block, Bullets, Command, Facts, Link, Paragraph, Section, Text
from tropicheck.reports.summary import Summary
from tropicheck.reports.values import clipped, duration


def byline(summary: Summary) -> str:
    run = summary.run
    seed = "" if run.plan.seed is None else f"seed {run.plan.seed}"
    parts = (
        f"tropicheck {run.versions.get('tropicheck', '')}",
        run.versions.get("solver"),
        seed,
        run.started[:10],
    )
    return " · ".join(filter(None, parts))


def this_run(summary: Summary) -> Section:
    run, plan = summary.run, summary.run.plan
    facts: list[tuple[str, Text]] = [
        ("Seed", "none: nothing is random" if plan.seed is None else str(plan.seed)),
        ("Started", run.started),
        ("Took", duration(run.seconds) if run.seconds else ""),
        ("Machine", run.machine),
        ("Versions", ", ".join(_version(name, version) for name, version in run.versions.items())),
        ("Time limit", f"{plan.time_limit:g} s"),
        *((f"Tolerance of {what}", tolerance) for what, tolerance in run.tolerances.items()),
        ("Files", _files(summary)),
    ]
    blocks: list[Block] = [
        Paragraph(_before_command(run)),
        Command(clipped(run.command, 200_000)),
        Facts([(label, text) for label, text in facts if text]),
    ]
    if run.notes:
        blocks.append(Section("Notes", [Bullets([clipped(note, 2000) for note in run.notes])]))
    return Section("This run", blocks)


def _before_command(run: Run) -> str:
    if run.plan.count and run.edition < EDITION:
        return "This command began the run in an earlier release, which drew other random instances from it:"
    return "This command repeats the run:"


def _files(summary: Summary) -> Text:
    latex = Link(files.LATEX, files.LATEX)
    if summary.is_of_theorems_alone:
        return (latex, " has the verdicts and the statements for LaTeX.")
    return (Link(files.CSV, files.CSV), " has a row for each instance, and ", latex, " the tables for LaTeX.")


def _version(name: str, version: str) -> str:
    """The solver's version already says which solver it is."""
    return version if name == "solver" else f"{name} {version}"
