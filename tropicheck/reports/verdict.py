"""The first screen: one sentence, the counts, and whatever went wrong."""

from collections import Counter
from collections.abc import Iterator

from compare.results.ledger import model_outcome
from compare.results.records import SKIPPED
from compare.results.studies import Studies
from compare.text import counted
from tropicheck.reports import theorem_verdict
from tropicheck.reports.document import Code, Link, Mark, Score, Text, Tone, Verdict
from tropicheck.reports.summary import Summary, outcome_of
from tropicheck.reports.values import TONES, clipped

_LEDGER = Link("See the ledger", "#ledger-of-claims")
_EXAMPLES = Link("See the examples", "#the-papers-examples")
_FAULTS = Link("See the faults", "#seeded-faults")
_FINDINGS = Link("See the findings", "#findings-about-the-paper")
_RUN = Link("See the command", "#this-run")

_Alert = tuple[Mark, Link]


def verdict(summary: Summary) -> Verdict:
    doubts = list(_study_alerts(summary.studies, summary.solver)) if summary.studies else []
    doubts += _model_alerts(summary)
    alerts = [*_run_alerts(summary), *theorem_verdict.alerts(summary), *doubts]
    alerts.sort(key=lambda alert: alert[0].tone != "bad")
    tone: Tone = alerts[0][0].tone if alerts else "good"
    if summary.is_of_theorems_alone:
        headline, method = theorem_verdict.headline(summary), theorem_verdict.method(summary)
        return Verdict(Mark(headline, tone), method, alerts, list(theorem_verdict.scores(summary)))
    headline = _headline(summary, doubts)
    if summary.theorems and summary.run.finished:
        parts = [headline, theorem_verdict.headline(summary)]
        # The worse news comes first.
        worse = alerts and alerts[0] in theorem_verdict.alerts(summary)
        headline = ". ".join(parts[::-1] if worse else parts)
    return Verdict(Mark(headline, tone), _method(summary), alerts, list(_scores(summary)))


def _headline(summary: Summary, doubts: list[_Alert]) -> str:
    run, count, verdicts = summary.run, summary.all.count, summary.all.verdicts
    wrong, undecided = verdicts["disagree"], verdicts["undecided"]
    instances = counted(count, "instance")
    if not run.finished and not run.total:
        return "Unfinished: nothing is checked yet"
    if not run.finished:
        return f"Unfinished: {count:,} of {counted(run.total, 'instance')} checked"
    if summary.judges_candidate and (wrong or run.counterexample):
        return "The candidate is refuted" + f": it fails on {wrong:,} of {instances}" * bool(wrong)
    if wrong:
        return f"Disagreement on {wrong:,} of {instances}"
    if undecided:
        return f"Undecided on {undecided:,} of {instances}"
    if not count:
        return "No instance was checked"
    if verdicts[SKIPPED] == count:
        return "Undecided: the candidate skipped every instance"
    if verdicts[SKIPPED]:
        return f"The candidate is right on {verdicts['agree']:,} of {instances}, and skipped the rest"
    if doubts:
        failed = any(mark.tone == "bad" for mark, _ in doubts)
        return f"The instances agree, but the studies {'show a failure' if failed else 'are incomplete'}"
    everything = f"all {instances}" if count > 1 else "the one instance"
    if summary.judges_candidate:
        return f"The candidate is right on {everything}"
    return f"Algebra and {summary.solver} agree on {everything}"


def _method(summary: Summary) -> Text:
    if summary.judges_candidate:
        return (
            "The candidate ",
            Code(summary.run.candidate or "?"),
            f" was held against the answers of {summary.solver}, each confirmed by an exact certificate.",
            " Only the parts of an answer that it returns are judged.",
        )
    return (
        f"Each instance is solved twice: by a max-plus closed form, and as an LP or MILP in {summary.solver}."
        " The two agree only if their optima are equal as exact fractions and a certificate, checked in"
        " integers, proves them right. Where several schedules are right, theirs may differ."
    )


def _run_alerts(summary: Summary) -> Iterator[_Alert]:
    run, verdicts = summary.run, summary.all.verdicts
    if not run.finished:
        remedy = " --resume finishes it." * (run.plan.kind != "proof")
        yield Mark(f"The run was cut short or is still going.{remedy}", "open"), _RUN
    elif not summary.all.count and not summary.theorems:
        yield Mark("The run has no instances.", "open"), _RUN
    elif run.plan.full and not summary.studies:
        yield Mark("The run's studies are missing.", "open"), _RUN
    if 0 < verdicts[SKIPPED] == summary.all.count:
        yield Mark("The candidate answered no instance, which is not agreement.", "open"), _RUN
    for example in run.counterexamples:
        yield (
            Mark(f"Counterexample: {clipped(example.reason, 200)}.", "bad"),
            Link("See it", "#counterexample"),
        )
    if (wrong := verdicts["disagree"]) and not run.counterexample:
        sides = [f"{summary.side_name(side)} ({count:,})" for side, count in summary.at_fault.most_common()]
        text = f"{counted(wrong, 'disagreement')}." + f" At fault: {', '.join(sides)}." * bool(sides)
        yield Mark(text, "bad"), Link("See each", "#disagreements")
    if undecided := verdicts["undecided"]:
        text = f"{counted(undecided, 'instance is', 'instances are')} undecided, which is not agreement."
        yield Mark(text, "open"), Link("See why", "#undecided-instances")


def _study_alerts(studies: Studies, solver: str) -> Iterator[_Alert]:
    def naming(start: str, names: list[str], tone: Tone, link: Link) -> Iterator[_Alert]:
        if names:
            rest = f" and {len(names) - 3:,} more" * (len(names) > 3)
            yield Mark(f"{start}: {', '.join(names[:3])}{rest}.", tone), link

    claims = [(claim.name, claim.outcome) for claim in studies.claims]
    steps = [(f"{s.symbol} in {each.source}", s.outcome) for each in studies.examples for s in each.steps]
    for what, outcomes, link in (("Claims", claims, _LEDGER), ("Printed values", steps, _EXAMPLES)):
        yield from naming(f"{what} that fail", [n for n, o in outcomes if o == "fails"], "bad", link)
        yield from naming(f"{what} undecided", [n for n, o in outcomes if o == "undecided"], "open", link)
    survivors = [fault.name for fault in studies.faults if fault.needed is None]
    yield from naming("Seeded faults that the check missed", survivors, "bad", _FAULTS)
    unconfirmed = [finding.source for finding in studies.findings if not finding.confirmed]
    yield from naming(f"Findings that {solver} did not confirm", unconfirmed, "open", _FINDINGS)
    if not studies.faults:
        yield Mark("No faults were seeded, so the check's power was not measured.", "open"), _RUN


def _model_alerts(summary: Summary) -> Iterator[_Alert]:
    for position, result in enumerate(summary.theorems, 1):
        if (outcome := model_outcome(result)) != "holds":
            trouble = "differs from Z3 on" if outcome == "fails" else "gave no answer on most instances of"
            link = Link("See it", f"#{theorem_verdict.heading(position, result).anchor}")
            yield Mark(f"{summary.solver} {trouble} {clipped(result.file, 120)}.", TONES[outcome]), link


def _scores(summary: Summary) -> Iterator[Score]:
    verdicts = summary.all.verdicts
    right, wrong = ("right", "wrong") if summary.judges_candidate else ("agree", "disagree")
    yield Score(f"{verdicts['agree']:,}", right)
    yield Score(f"{verdicts['disagree']:,}", wrong, "bad" if verdicts["disagree"] else None)
    yield Score(f"{verdicts['undecided']:,}", "undecided", "open" if verdicts["undecided"] else None)
    if verdicts[SKIPPED]:
        yield Score(f"{verdicts[SKIPPED]:,}", SKIPPED)
    yield Score(f"{summary.certified:,}", "proved by certificate")
    if summary.theorems:
        yield _tallied(list(map(outcome_of, summary.theorems)), "theorems as expected")
    if studies := summary.studies:
        steps = [step.outcome for example in studies.examples for step in example.steps]
        faults = ["fails" if fault.needed is None else "holds" for fault in studies.faults]
        if studies.claims:
            yield _tallied([claim.outcome for claim in studies.claims], "claims hold")
            yield _tallied(steps, "printed values match")
        yield _tallied(faults, "seeded faults caught")
        yield Score(f"{len(studies.findings):,}", "findings about the paper")


def _tallied(outcomes: list[str], label: str) -> Score:
    counts = Counter(outcomes)
    tone: Tone | None = "bad" if counts["fails"] else "open" if counts["undecided"] or not outcomes else None
    return Score(f"{counts['holds']:,} of {len(outcomes):,}", label, tone)
