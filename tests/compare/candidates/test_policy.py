"""A case here is its size, and a candidate is a function from that to a failure."""

from compare.candidates.asking import Failure
from compare.candidates.policy import Policy

HUNG, WRONG = Failure("hung", "slow"), Failure("wrong", "off")


def run(judge, sizes, **options):
    asked = []
    policy = Policy(lambda size: asked.append(size) or judge(size), lambda size: (size,), **options)
    return policy, [policy.verdict(size)[0] for size in sizes], asked


def examples(policy, judge):
    def shrink(size, failure):
        return next(n for n in range(1, size + 1) if judge(n) and judge(n).fault == failure.fault)

    return [(each.failure.kind, each.case, each.found_in, each.count) for each in policy.examples(shrink)]


def test_a_time_out_is_undecided_and_only_smaller_sizes_are_then_tried():
    judge = {20: HUNG, 4: HUNG}.get
    policy, verdicts, asked = run(judge, [20, 20, 24, 8, 4, 5, 3])
    assert verdicts == ["undecided"] * 3 + ["agree", "undecided", "undecided", "agree"]
    assert (asked, policy.is_over, examples(policy, judge)) == ([20, 8, 4, 3], False, [])


def test_a_hang_at_size_3_refutes_and_ends_the_run():
    policy, verdicts, _ = run({3: HUNG}.get, [3])
    assert (verdicts, policy.is_over) == (["disagree"], True)


def test_a_time_out_that_shrinks_to_a_small_hang_refutes():
    judge = {20: HUNG, 2: HUNG}.get
    assert examples(run(judge, [20])[0], judge) == [("hung", 2, 20, 0)]


def test_a_shrunk_case_counts_only_if_it_fails_alike_when_asked_again():
    policy = run({20: HUNG, 9: WRONG}.get, [9, 20])[0]
    assert [each.case for each in policy.examples(lambda size, failure: 1)] == [9]


def test_each_fault_has_its_smallest_example_and_its_count():
    here, there = (Failure("raised", "oops", origin=place) for place in ("here", "there"))
    judge = {9: WRONG, 8: WRONG, 7: WRONG, 5: here, 2: there}.get
    policy = run(judge, [9, 5, 2, 8, 5, 1], enough=5)[0]
    assert examples(policy, judge) == [("wrong", 7, 8, 2), ("raised", 2, 2, 1), ("raised", 5, 5, 2)]
    assert policy.is_over


def test_a_skip_is_no_failure():
    policy, verdicts, asked = run({2: Failure("skipped", "no")}.get, [2, 3, 4], enough=1, max_size=3)
    assert (verdicts, asked, policy.is_over) == (["skipped", "agree", "skipped"], [2, 3], False)
