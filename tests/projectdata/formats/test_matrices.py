import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from support import EXAMPLES

from projectdata import InputError, LimitError, Project, read, read_fields, read_instances

LAGS = np.array([[2.5, -np.inf, 0], [-1, 3, -np.inf], [-np.inf, 4, -np.inf]])
EXPECTED = Project(start_finish=LAGS)
BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.fixture
def fields(write):
    def fields(suffix=".csv", options=None, **contents):
        files = {name: write(content, name + suffix) for name, content in contents.items()}
        return read_fields(files, **options or {}).project

    return fields


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "2.5,,0\n-1,3,\n,4,\n",
        "2,5;ε;0\r\n−1;3;-∞\r\n;4;-Inf\r\n",
        "2.5\t\t0\n-1\t3\t\n\t4\t",
        "# lags\n  2.5e0  -inf 0\n\n -1 3 -Inf\n-inf   4 ε \n",
        "2,5 ε 0\n-1 3 ε\nε 4,0 ε\n",
        "2.5, -inf, 0\n-1, 3, -inf\n-inf, 4, -inf\n",
        "Lags in 2027,,\n,,\n2.5,,0\n-1,3,\n,4,\n,,\n",
        "Start finish lags\n\n2.5 ε 0\n-1 3 ε\nε 4 ε\n",
        "2.5,,0,\n-1,3,,\n,4,,\n",
    ],
)
def test_text_without_labels(fields, text):
    assert fields(start_finish=text) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,2.5,,0\nb,-1,3,\nc,,4,\n",
        "Title\n\nto/from,a,b,c\nc,,4,\na,2.5,,0\n,,,\nb,-1,3,\n",
        ",a,b,c\na,2.5,,0\nb,-1,3,\nc,,4,\nTotal,1.5,7,0\n",
        "a,b,c\n2.5,,0\n-1,3,\n,4,\n",
        "a,2.5,,0\nb,-1,3,\nc,,4,\n",
        "   a b c\na 2.5 ε 0\nb -1 3 ε\nc ε 4 ε\n",
    ],
)
def test_text_with_labels(fields, text):
    assert fields(start_finish=text) == EXPECTED.replace(ids=["a", "b", "c"])


def test_a_row_of_bare_separators_is_a_row_without_links(fields):
    assert fields(start_start=",\n3,\n") == Project(start_start=[[None, None], [3, None]])


def test_numbers_as_labels_need_the_option(fields):
    text = ",1,2\n1,5,6\n2,7,8\n"
    with pytest.raises(InputError, match="--labels"):
        fields(start_start=text)
    assert fields(start_start=text, options={"labels": "both"}).n == 2
    assert fields(start_start=text, options={"labels": "none"}).n == 3
    assert fields(start_start="id" + text).n == 2


@pytest.mark.parametrize(
    "text",
    [
        "5,,7.5",
        "5\n\n7.5\n",
        'due\n5\n""\n7.5\n',
        "5 inf 7.5\n",
        "5;ε;7,5;\n",
        "id,due\nc,7.5\na,5\nb,\n",
        "c,b,a\n7.5,,5\n",
        "due,5,,7.5\n",
        "7.5,c\n5,a\n,b\n",
        "due,id\n7.5,c\n5,a\n,b\n",
        "id,due,note\nc,7.5,by contract\na,5,\nb,,\n",
        "5,by contract\ninf,\n7.5,\n",
    ],
)
def test_a_vector_is_a_row_or_a_column_and_follows_its_labels(fields, text):
    assert fields(start_finish="a,b,c\n1,,\n,1,\n,,1\n", due=text).due == [5, "inf", 7.5]


def test_the_examples_hold_the_same_project():
    files = {"start_finish": EXAMPLES / "matrices/start-finish.csv", "due": EXAMPLES / "matrices/due.csv"}
    assert read_fields(files).project == read(EXAMPLES / "assembly.json")


def test_a_field_may_be_added_to_an_instance(write):
    (base,) = read_instances(EXAMPLES / "assembly.json")
    instance = read_fields({"release": write("paint,3\ncut,1\nweld,2\n")}, base)
    assert (instance.problem, instance.project) == ("flow-time", base.project.replace(release=[1, 2, 3]))


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        (".npy", saved(np.save, np.asfortranarray(LAGS))),
        (".mat", saved(scipy.io.savemat, {"C": LAGS, "remark": "text"})),
        (".mat", saved(scipy.io.savemat, {"d": [1], "start_finish": LAGS}, do_compression=True)),
        (".MAT", saved(scipy.io.savemat, {"C": LAGS}, format="4")),
        (".mtx", BANNER + "% lags\n3 3 6\n1 1 2.5\n1 3 0\n2 1 -1\n2 2 3\n3 2 4\n3 2 1\n"),
        (".mtx", saved(scipy.io.mmwrite, LAGS)),
    ],
    ids=range(6),
)
def test_other_formats(fields, suffix, content):
    assert fields(suffix, start_finish=content) == EXPECTED


@pytest.mark.parametrize("rows", [[[1, 2], [2, 3]], [[0, -2], [2, 0]]])
def test_symmetric_matrix_market_files(fields, rows):
    assert fields(".mtx", start_start=saved(scipy.io.mmwrite, np.array(rows))) == Project(start_start=rows)


def test_matlab_variables_are_chosen_by_name(write):
    variables = {"A": scipy.sparse.csc_array([[1.0, 0], [2, 3]]), "d": [4, 5]}
    path = write(saved(scipy.io.savemat, variables, do_compression=True), "all.mat")
    instance = read_fields({"start_finish": f"{path}:A", "due": f"{path}:d"})
    assert instance.project == Project(start_finish=[[1, None], [2, 3]], due=[4, 5])
    assert any("no zeros" in note for note in instance.notes)
    with pytest.raises(InputError, match=r"choose one as in FILE\.mat:A"):
        read_fields({"due": path})


def test_a_sparse_vector_has_no_bound_where_it_has_no_entry(fields):
    assert fields(".mtx", release=BANNER + "3 1 1\n2 1 0\n").release == ["-inf", 0, "-inf"]


@pytest.mark.parametrize(
    ("suffix", "contents", "message"),
    [
        (".csv", {"start_start": "1,2,3\n3,4\n1,2,3\n"}, "row 2 has 2 entries, but row 1 has 3"),
        (".csv", {"start_start": "1,2\n3,x\n"}, "row 2, column 2: 'x' is not a number"),
        (".csv", {"start_start": "x,2\n3,4\n"}, "row 1, column 1: 'x' is not a number"),
        (".csv", {"start_start": "NaN,NaN\n3,4\n1,2\n"}, "NaN is not a number"),
        (".csv", {"start_start": "1,2\n"}, "must be square"),
        (".csv", {"start_start": ",a,b\na,1,2\nz,3,4\n"}, "unknown label 'z'"),
        (".csv", {"start_start": "a,a\n1,2\n3,4\n"}, "'a' is given twice"),
        (".csv", {"start_finish": "1,2\n3,4\n", "due": "1,2,3\n"}, "due.csv: has 3 finishes, but .* has 2"),
        (".csv", {"release": "1,5\n2,5\n"}, "--decimal comma"),
        (".csv", {"release": "id,day\na,about 1\nb,2\n"}, "row 2, column 2: 'about 1'"),
        (".csv", {"release": "1\n\n2\n"}, "blank line"),
        (".mtx", {"start_start": BANNER + "2 2 2\n1 1 1\n"}, "calls for 2 entries"),
        (".mtx", {"start_start": BANNER + "2 2 1\n0 1 1\n"}, "line 3: the index '0'"),
        (".mtx", {"start_start": BANNER + "2 2 1\n1 1 1,5\n"}, "line 3: '1,5' is not a number"),
        (".mtx", {"start_start": BANNER.replace("real", "pattern") + "2 2 0\n"}, "real numbers"),
        (".npy", {"start_start": saved(np.save, np.array([[None]]))}, "type object"),
        (".npy", {"start_start": saved(np.save, LAGS)[:-1]}, "cut off"),
        (".mat", {"start_start": saved(scipy.io.savemat, {"A": LAGS + 1j})}, "complex"),
    ],
)
def test_a_faulty_file_is_refused(fields, suffix, contents, message):
    with pytest.raises(InputError, match=message):
        fields(suffix, **contents)


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        (".mtx", f"{BANNER}{10**12} {10**12} 1\n1 1 1\n"),
        (".mtx", BANNER.replace("coordinate", "array") + "1000000 1000000\n1\n"),
        (
            ".npy",
            saved(
                np.lib.format.write_array_header_1_0,
                {"descr": "<f8", "fortran_order": False, "shape": (10**12,) * 2},
            ),
        ),
        (
            ".mat",
            saved(scipy.io.savemat, {"A": LAGS}).replace(
                np.int32([3, 3]).tobytes(), np.int32([10**6] * 2).tobytes()
            ),
        ),
    ],
    ids=range(4),
)
def test_a_tiny_file_cannot_declare_a_huge_shape(fields, suffix, content):
    with pytest.raises(LimitError):
        fields(suffix, start_start=content)


def test_lags_that_look_like_ids_get_a_note(write):
    notes = read_fields({"start_finish": write("0,1,2\n1,5,6\n2,7,8\n")}).notes
    assert "--labels both" in notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "[[1, None],\n [3, 4.5]]\n",
        "array([[ 1. , -inf],\n       [ 3. ,\n 4.5]])",
        "C = [1 -Inf; 3 4.5];\n",
        "C = [\n1, -Inf\n3, 4.5\n];\n",
        "1|\n3|4.5\n",
        "|   | A | B |\n|---|--:|--:|\n| A | 1 | |\n| B | 3 | 4.5 |\n",
        ",A,B\nA,1,\nB done,3,4.5\n",
        ",A,B\nb,3,4.5\na,1,\n",
        "Lags\n%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 1\n2 1 3\n2 2 4.5\n",
    ],
)
def test_text_as_other_programs_print_it(write, text):
    project = read_fields({"start_finish": write(text, "lags.txt")}).project
    assert project.to_dict()["start_finish"] == [[1, None], [3, "9/2"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[1 2]\n ...\n [3 4]]", "row 2 has 1 entries"),
        ("[1,,2]", "is not a number"),
        ("1:2\n3:4\n", "is not a number"),
        ("i,j,lag\n1,2,5\n2,3,4\n3,1,1\n", "a list of links"),
        (",A,B\nC,1,2\nA,3,4\n", "unknown label 'C'"),
        ("# name: C\n# type: sparse matrix\n1 1 4\n2 1 3\n2 2 5\n", "save -v7"),
    ],
)
def test_text_that_only_resembles_a_matrix_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_fields({"start_finish": write(text, "lags.txt")})


@pytest.mark.parametrize(("field", "times"), [("release", [4, 5]), ("latest_start", [4, 5]), ("due", [5, 6])])
def test_a_vector_may_hold_dates(write, field, times):
    files = {"start_finish": write("1,\n,1\n"), field: write("2027-03-05\n08.03.2027\n", "dates.csv")}
    assert getattr(read_fields(files, start="2027-03-01").project, field) == times
    with pytest.raises(InputError, match="--start"):
        read_fields(files)


def test_a_mark_that_custom_settled_gets_a_note(write):
    assert "1.200" in read_fields({"start_finish": write("1.500,2\n3,4\n")}).notes[0]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("2.5,,0,first job\n-1,3,,\n,4,,ask again\n", None),
        ("2.5,,0,first job\n-1,3,\n,4,\n", None),
        ("2.5,,0,the first job\n-1,3,,the second\n,4,,the third\n", None),
        (",a,b,c,Remarks\na,2.5,,0,ok\nb,-1,3,,\nc,,4,,2027\n", "abc"),
        (",a,b,c,Why\na,2.5,,0,ok\nb,-1,3,,late\nc,,4,,new\n", "abc"),
        (",a,b,c,Notes\na,2.5,,0,\nb,-1,3,,\nc,,4,,\n", "abc"),
        (",a,b,c,\na,2.5,,0,see the drawing\nb,-1,3,,\nc,,4,,\n", "abc"),
        ("a,b,c,Why\n2.5,,0,ok\n-1,3,,late\n,4,,new\n", "abc"),
        ("a;2,5;;0;ok\nb;-1;3;;\nc;;4;;\n", "abc"),
        ("2.5,,0,a\n-1,3,,b\n,4,,c\n", "abc"),
        ("2.5 ε 0 a\n-1 3 ε b\nε 4 ε c\n", "abc"),
        ("a,b,c,\n,4,,c\n2.5,,0,a\n-1,3,,b\n", "abc"),
        ("a,b,c\n,4,,c\n2.5,,0,a\n-1,3,,b\n", "abc"),
        ("a,b,c,Task,Comment\n,4,,c,\n2.5,,0,a,checked twice\n-1,3,,b,\n", "abc"),
    ],
)
def test_remarks_or_labels_may_stand_in_the_last_columns(fields, text, ids):
    assert fields(start_finish=text) == EXPECTED.replace(ids=ids and list(ids))


@pytest.mark.parametrize("text", ["1,,\n2,3,x\n4,5,\n", "1,2,3d\n4,5,6d\n", "1,2,3\n4,5,six\n"])
def test_a_mistyped_number_is_no_remark(fields, text):
    with pytest.raises(InputError, match="column 3"):
        fields(start_finish=text)
