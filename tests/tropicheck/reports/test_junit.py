from dataclasses import replace
from xml.etree import ElementTree

import pytest

from projectdata import InputError
from tropicheck.reports.junit import write_junit


@pytest.fixture
def suite(stored, tmp_path):
    def suite(*arguments, **changes):
        write_junit(stored(*arguments, **changes), tmp_path / "junit.xml")
        return ElementTree.parse(tmp_path / "junit.xml").getroot()[0]

    return suite


def counts(suite):
    return tuple(int(suite.get(name)) for name in ("tests", "failures", "errors"))


def test_a_case_for_each_instance(suite):
    wrong = {"verdict": "disagree", "name": '<a b="&">\x00', "reason": "]]> is \x1b3"}
    found = suite([{}, wrong, {"verdict": "undecided"}])
    assert counts(found) == (3, 1, 1)
    assert [[child.tag for child in case] for case in found] == [[], ["failure"], ["error"]]
    assert found[1].get("name") == r'<a b="&">\x00 [1]'
    assert found[1][0].get("message") == r"]]> is \x1b3"
    assert found[1][0].text.startswith("tropicheck check ")


def test_an_unfinished_run_is_not_green(suite):
    assert counts(suite(finished=False, total=5)) == (2, 0, 1)


def test_the_studies_are_cases_too(suite, studies):
    assert counts(suite(studies=studies)) == (4, 0, 0)
    claims, faults = (replace(studies.claims[0], failed=1),), (replace(studies.faults[0], needed=None),)
    assert counts(suite(studies=replace(studies, claims=claims, faults=faults))) == (4, 2, 0)


@pytest.mark.parametrize("name", ["run.json", "results.jsonl"])
def test_the_results_are_not_overwritten(stored, name):
    folder = stored()
    with pytest.raises(InputError, match="own files"):
        write_junit(folder, folder.path / name)
