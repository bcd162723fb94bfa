"""Seeded: whatever a file holds, a reader returns a project or raises the project's own error."""

import io
import os
import random
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from support import CASES, EXAMPLES

from projectdata import InputError, read_fields, read_instances

ROUNDS = int(os.environ.get("TROPICHECK_FUZZ_ROUNDS", "150"))
PIECES = [
    *'",;-+.%?[]{}()=#/:017Aeε∞−²٣İß\n\t \0\r',
    *("", "", "..", "FS", "SF", "EA", "edays", "wks", "Yes", "No", "null", "Total", "Duration", "ID"),
    *("9" * 30, "9" * 5000, "1,5", "1.234", "1e999", "1e-999", "nan", "inf", "1/0"),
    *("0001-01-01", "9999-12-31", "3/4/27", "24:61", "46000", "Must Finish On"),
]
OPTIONS = [
    {},
    {"start": "2027-03-01"},
    {"start": "9999-12-31", "workdays": 7, "decimal": "comma", "labels": "both"},
]


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


INSTANCES = {
    **{
        name: (EXAMPLES / name).read_text()
        for name in ("assembly.json", "questions.jsonl", "shed.sm", "kitchen.csv")
    },
    "a.sch": "1 1 0 0\n0 1 1 1 [0]\n1 1 2 2 0 [3] [-4]\n2 1 0\n0 1 0 0\n1 1 4 2\n2 1 0 0\n2\n",
    "a.rcp": "3 1\n3\n0 0 1 2\n4 2 1 3\n0 0 0\n",
    "outlined.csv": "ID;Name;Duration;Predecessors;Lag;Outline Level;Active;"
    "Constraint Type;Constraint Date;Deadline\n"
    "1;All;;;;1;Yes;ASAP;NA;9\n2;Dig;1,5 Tage;;;2;Yes;SNET;4;\n3;Fill;2 "
    "wks;2SS+50%;;2;Yes;;;\n4;End;0;1,2;1;1;Yes;;;\n",
    **{
        name: (CASES / "tables" / name).read_text()
        for name in ("unmarked-summary.csv", "dates-only.csv", "arrow.csv")
    },
    "coded.tsv": "WBS\tTask\tTime\tSuccessors\tDue\n1\tAll\t\t\t\n"
    "1.1\t  Dig\t2\t1.2FF\tMar 15 '27\n1.2\t  Fill\t3\t\t15/3/27 17:00\n",
}
LAGS = np.array([[1.5, -np.inf], [0, 2]])
FIELDS = {
    "labelled.csv": "Title\n,a,b\na,1.5,\nb,ε,2\n",
    "plain.txt": "1 -inf\n0 2\n",
    "vector.csv": "due\n1\n\n2\n",
    "sparse.mtx": "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1.5\n2 1 0\n",
    "a.npy": saved(np.save, LAGS),
    "dense.mat": saved(scipy.io.savemat, {"A": LAGS}),
    "sparse.mat": saved(scipy.io.savemat, {"A": scipy.sparse.csc_array(LAGS)}),
    "packed.mat": saved(scipy.io.savemat, {"A": LAGS}, do_compression=True),
    "old.mat": saved(scipy.io.savemat, {"A": scipy.sparse.csc_array(LAGS)}, format="4"),
}


def mutated(content, rng):
    is_text = isinstance(content, str)
    parts = re.findall(r"\w+|\W", content) if is_text else [bytes([byte]) for byte in content]
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(parts) + 1)
        if rng.random() < 0.05:
            del parts[at:]
        elif is_text:
            parts[at : at + rng.choice([0, 1, 1, 3])] = [rng.choice(PIECES)]
        else:
            parts[at : at + 1] = [bytes([rng.choice([0, 1, 14, 255, rng.randrange(256)])])]
    return (
        "".join(parts).encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace")
        if is_text
        else b"".join(parts)
    )


def assert_only_own_errors(content, path, read):
    rng = random.Random(path.name)
    for _ in range(ROUNDS):
        path.write_bytes(mutated(content, rng))
        try:
            assert read(path, rng).project.n > 0
        except InputError as error:
            assert path.name in str(error)


def read_instance(path, rng):
    return read_instances(path, **rng.choice(OPTIONS))[0]


def read_field(path, rng):
    return read_fields({rng.choice(["start_finish", "start_start", "release"]): path}, **rng.choice(OPTIONS))


@pytest.mark.parametrize("name", INSTANCES)
def test_instance_files(tmp_path, name):
    assert_only_own_errors(INSTANCES[name], tmp_path / name, read_instance)


@pytest.mark.parametrize("name", FIELDS)
def test_field_files(tmp_path, name):
    assert_only_own_errors(FIELDS[name], tmp_path / name, read_field)


def test_workbooks(workbook):
    path = workbook([["ID", "Duration", "Predecessors"], [1, 2], [2, 1.5, 1]])
    assert_only_own_errors(path.read_bytes(), path, read_instance)
