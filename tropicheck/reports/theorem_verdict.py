"""What the first screen says of a run's theorems."""

from collections import Counter
from collections.abc import Iterator

from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, TheoremResult
from compare.text import counted
from tropicheck.reports.document import Code, Link, Mark, Score, Section, Text
from tropicheck.reports.summary import Summary, outcome_of
from tropicheck.reports.values import TONES, clipped

_MOST_ALERTS = 5


def heading(position: int, result: TheoremResult) -> Section:
    """The theorem's section, still empty. Its number keeps the anchors of equal titles apart."""
    title = clipped(result.title or result.file, 200)
    return Section(f"{position}. {title}", (), TONES[outcome_of(result)], linked=True)


def standing(result: TheoremResult) -> str:
    """The verdict, beside what the file expects."""
    if outcome_of(result) == UNDECIDED:
        return UNDECIDED if result.finished else "unfinished"
    if not result.expect_refuted:
        return result.verdict
    return "refuted, as expected" if result.verdict == REFUTED else "not refuted"


def trouble(result: TheoremResult) -> str:
    """Why the theorem does not simply hold, or nothing."""
    if found := result.counterexample:
        return f"line {found.line}: " * found.is_of_a_line + found.reason
    if outcome_of(result) == "fails" and result.expect_refuted:
        return "the file expects a counterexample, and none was found"
    return result.reason or "its check is not finished" * (not result.finished)


def headline(summary: Summary) -> str:
    results, run = summary.theorems, summary.run
    counts, total = Counter(map(standing, results)), len(results)
    of_all = f"of {counted(total, 'theorem')}"
    if not run.finished:
        return f"Unfinished: {total - counts['unfinished']:,} {of_all} checked"
    subject = "The candidate" if run.candidate and summary.is_of_theorems_alone else "The theorem"
    undecided, expected = counts[UNDECIDED] + counts["unfinished"], counts["refuted, as expected"]
    for count, one, many in (
        (counts[REFUTED], "is refuted", "are refuted"),
        (counts["not refuted"], "should be refuted, but is not", "should be refuted, but are not"),
        (undecided, "is undecided", "are undecided"),
    ):
        if count:
            return f"{subject} {one}" if total == 1 else f"{count:,} {of_all} {one if count == 1 else many}"
    if expected == total:
        return (
            f"{subject} is refuted, as expected"
            if total == 1
            else f"All {total:,} theorems are refuted, as expected"
        )
    held = [result for result in results if result.verdict == HOLDS]
    one, many = "holds", "hold"
    if run.plan.kind == "proof" and (size := min(result.proved_up_to for result in held)):
        one, many = (f"{verb} proved up to size {size}" for verb in ("is", "are"))
    if any(result.given is not None for result in held):
        one, many = (f"{verb} on the given data" for verb in ("holds", "hold"))
    if total == 1:
        return f"{subject} is right on every instance" if subject == "The candidate" else f"{subject} {one}"
    if not expected:
        return f"{'Both' if total == 2 else f'All {total:,}'} theorems {many}"
    rest = f"{counted(expected, 'is', 'are')} refuted as expected"
    return f"{counted(len(held), f'theorem {one}', f'theorems {many}')}, and {rest}"


def alerts(summary: Summary) -> Iterator[tuple[Mark, Link]]:
    troubled = [(k, each) for k, each in enumerate(summary.theorems, 1) if outcome_of(each) != HOLDS]
    if not summary.run.finished:
        troubled = [(k, each) for k, each in troubled if standing(each) != "unfinished"]
    for position, result in troubled[:_MOST_ALERTS]:
        why = clipped(trouble(result), 200).removesuffix(".")
        text = f"{clipped(result.file, 120)} is {standing(result)}" + f": {why}" * bool(why)
        yield (
            Mark(f"{text}.", TONES[outcome_of(result)]),
            Link("See it", f"#{heading(position, result).anchor}"),
        )
    if rest := troubled[_MOST_ALERTS:]:
        text = f"{counted(len(rest), 'more theorem fails or is', 'more theorems fail or are')} undecided."
        yield Mark(text, TONES[outcome_of(rest[0][1])]), Link("See all", "#theorems")


def method(summary: Summary) -> Text:
    exact = "A counterexample is confirmed in exact arithmetic."
    if summary.run.candidate and summary.is_of_theorems_alone:
        return (
            "The outputs of the candidate ",
            Code(summary.run.candidate),
            f" were held against the claims, on instances that meet the assumptions. {exact}",
        )
    if summary.run.plan.kind == "proof":
        return (
            "At each size, the solver Z3 decides the theorem for all real data and every pattern of −∞."
            f" A proof says nothing of larger sizes. {exact}"
        )
    return (
        "The formulas are evaluated exactly on instances that meet the assumptions. They are held against"
        f" the stated problem, which is solved as an LP or MILP in {summary.solver} and, exactly, by Z3."
        f" “Holds” means that nothing refuted a theorem; it is proved only up to the size given. {exact}"
    )


def scores(summary: Summary) -> Iterator[Score]:
    results = summary.theorems
    counts = Counter(map(standing, results))
    undecided = counts[UNDECIDED] + counts["unfinished"]
    yield Score(f"{counts[HOLDS]:,}", "holds" if counts[HOLDS] == 1 else "hold")
    yield Score(f"{counts[REFUTED]:,}", REFUTED, "bad" if counts[REFUTED] else None)
    yield Score(f"{undecided:,}", UNDECIDED, "open" if undecided else None)
    if expecting := sum(result.expect_refuted for result in results):
        figure = f"{counts['refuted, as expected']:,} of {expecting:,}"
        yield Score(figure, "misstatements refuted", "bad" if counts["not refuted"] else None)
    if instances := sum(result.instances for result in results):
        yield Score(f"{instances:,}", "instance" if instances == 1 else "instances")
    if faults := sum(max(result.model.get("differs", 0), len(result.solver_faults)) for result in results):
        yield Score(f"{faults:,}", f"{'fault' if faults == 1 else 'faults'} of {summary.solver}", "open")
