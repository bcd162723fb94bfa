import psplib
import pytest
from support import EXAMPLES, PUBLIC_DATA, needs_public_data

from projectdata import InputError, LimitError, read, read_instances

SAMPLES = {
    ".sm": (EXAMPLES / "shed.sm").read_text(),
    ".sch": "2 1 0 0\n0 1 2 1 2 [0] [0]\n1 1 2 2 3 [3] [4]\n2 1 2 1 3 [-5] [12]\n3 1 0\n"
    "0 1 0 0\n1 1 4 2\n2 1 12 1\n3 1 0 0\n2\n",
    ".rcp": "4 1\n\n3\n\n0 0 2 2\n 3\n4 2 1 4\n12 1 1 4\n0 0 0\n",
}
ORACLE_FORMATS = {".sm": "psplib", ".sch": "rcpsp_max", ".rcp": "patterson"}


def written(tmp_path, suffix, text):
    path = tmp_path / f"sample{suffix}"
    path.write_text(text, encoding="utf-8")
    return path


def assert_matches_oracle(path):
    project = read(path)
    activities = psplib.parse(path, ORACLE_FORMATS[path.suffix.lower()]).activities
    links = project.start_start if path.suffix.lower() == ".sch" else project.finish_start
    assert project.start_finish.diagonal() == [activity.modes[0].duration for activity in activities]
    assert set(links.entries()) == {
        (successor, job, lag)
        for job, activity in enumerate(activities)
        for successor, lag in zip(
            activity.successors, activity.delays or [0] * len(activity.successors), strict=True
        )
    }


@pytest.mark.parametrize("suffix", SAMPLES)
def test_samples_read_as_the_psplib_package_reads_them(tmp_path, suffix):
    path = written(tmp_path, suffix.upper(), SAMPLES[suffix])
    assert_matches_oracle(path)
    (instance,) = read_instances(path)
    assert instance.problem == "critical-path"
    assert "Resources are left out" in instance.notes[0]
    assert instance.project.ids[0] == ("0" if suffix == ".sch" else "1")


@needs_public_data
def test_public_files_read_as_the_psplib_package_reads_them():
    paths = [path for path in PUBLIC_DATA.rglob("*") if path.suffix.lower() in SAMPLES]
    assert len(paths) > 100
    for path in paths:
        assert_matches_oracle(path)


@pytest.mark.parametrize("suffix", SAMPLES)
def test_a_file_cut_off_anywhere_is_refused(tmp_path, suffix):
    whole = SAMPLES[suffix].rstrip("*\n")
    for length in range(len(whole)):
        with pytest.raises(InputError):
            read(written(tmp_path, suffix, whole[:length]))


@pytest.mark.parametrize(
    ("suffix", "old", "new", "message"),
    [
        (".sm", "):  7", "):  6", "line 24: job 6 has the unknown successor 7"),
        (".sm", "):  7", "):  8", "line 26: expected the successors of job 8"),
        (".sm", "   2        1  ", "   2        3  ", "line 20: job 2 has 3 modes"),
        (".sm", "2           4   5", "3           4   5", "line 21: job 3 states 3 successors"),
        (".sm", "1     5 ", "1    -5 ", "line 33: the duration of job 4 cannot be negative"),
        (".sm", ":  1\n", ":  2\n", "line 5: the file holds 2 projects"),
        (".sch", " [12]", "", "line 4: job 2 states 2 successors, each with a lag"),
        (".sch", "[12]", "[1.5]", "line 4: .* whole numbers, got '1.5'"),
        (".sch", "1 1 4 2", "1 1 4", "line 7: job 1 has 0 demands"),
        (".rcp", "4 1\n", "5 1\n", "line 9: the file ends before the duration of job 5"),
        (".rcp", "0 0 0\n", "0 0 0\n1 1 0\n", "line 10: more numbers follow job 4"),
        (".rcp", "2 1 4", "2 1 0", "line 7: job 2 has the unknown successor 0"),
        (".rcp", "0 0 0\n", "0 0 1 1", "line 9: .* cut off"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, suffix, old, new, message):
    with pytest.raises(InputError, match=f"sample{suffix}: {message}"):
        read(written(tmp_path, suffix, SAMPLES[suffix].replace(old, new, 1)))


def test_a_huge_count_is_refused_at_once(tmp_path):
    with pytest.raises(LimitError):
        read(written(tmp_path, ".rcp", "1000000000000 0\n"))


def test_the_release_date_of_the_project_holds_for_every_job(tmp_path):
    project = read(written(tmp_path, ".sm", SAMPLES[".sm"].replace("5      0  ", "5      9  ")))
    assert project.release == [9] * 7
