import codecs
import json

import pytest
from support import EXAMPLES

from projectdata import InputError, LimitError, limits, read, read_instances

SAMPLES = ["assembly.json", "questions.jsonl", "kitchen.csv", "shed.sm"]
SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n \n"),
    "stray spaces": lambda text: text.replace("\n", "  \n").replace(',"', ', "'),
    "title": lambda text: "Plan für 2027, draft 3\n\n" + text,
    "Unicode minus": lambda text: text.replace("-1", "−1"),
    "code fence": lambda text: f"```\n{text}```\n",
}


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("form", SAVED_AS)
def test_the_way_a_file_is_saved_does_not_matter(write, sample, form):
    saved = write(SAVED_AS[form]((EXAMPLES / sample).read_text()), sample)
    assert [i.project for i in read_instances(saved)] == [
        i.project for i in read_instances(EXAMPLES / sample)
    ]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Gerüst", "Größe prüfen"]),
        ("cp1252", ["Démolition", "Fundação – 5 €"]),
        ("cp1250", ["Wykopy pod ławy", "Ściany nośne i więźba"]),
        ("cp1250", ["Zdění příček", "Výkop základů"]),
        ("cp1251", ["Подготовка площадки", "Заливка фундамента"]),
        ("cp1251", ["Снос", "Пуск"]),
        ("cp1253", ["Εκσκαφή θεμελίων", "Σκυροδέτηση πλάκας"]),
        ("gbk", ["基础施工", "主体结构和屋面工程"]),
        ("cp932", ["基礎工事をする", "屋根のとりつけ"]),
    ],
)
def test_a_code_page_is_found_and_named(table, encoding, names):
    instance = table("id,name,duration\n1,{},1\n2,{},2\n".format(*names).encode(encoding))
    assert list(instance.project.names) == names
    assert encoding in instance.notes[0]


def test_a_stated_encoding_is_used(table):
    assert table("id,duration\nč,1\n".encode("cp852"), encoding="cp852").project.ids == ("č",)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("id,duration\nä,1\nö,1\n".encode() + b"\xfc,1\n", {}, "line 4: .* --encoding"),
        (b"id,duration\n", {"encoding": "klingon"}, "not a known text encoding"),
        (b"id,duration\n", {"encoding": "hex"}, "not a known text encoding"),
        (b" \n", {}, "the file is empty"),
        (b"PK\x03\x04", {}, "is a workbook"),
    ],
)
def test_unreadable_bytes_are_refused(table, content, options, message):
    with pytest.raises(InputError, match=message):
        table(content, **options)


def test_the_size_of_a_file_is_limited(table, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(LimitError, match="bytes is past the limit"):
        table("id,duration\nA,1\n")


def test_typography_is_mended_outside_json_strings_only(write):
    project = read(write('{"release":\u00a0[−1], "ids": ["a−b"]}', "p.json"))
    assert (project.release, project.ids) == ([-1], ("a−b",))


@pytest.mark.parametrize("name", ["p.json", "p.jsonl"])
def test_several_instances_may_be_listed_or_indented(write, name):
    values = [{"release": [1]}, {"release": [2]}]
    for text in (json.dumps(values), "\n".join(json.dumps(value, indent=1) for value in values)):
        assert [i.project.release for i in read_instances(write(text, name))] == [[1], [2]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"release": [1]}\n{"release": [1\n{"release": [1]}', "line 2: .* cut off"),
        ('{"release": [1]}\n\n{"relase": [1]}', "line 3: unknown field 'relase'"),
        ('{"release": [1,5; 2]}', "line 1, column 17: .* semicolon"),
        ('{"release": [1,]}', "not JSON"),
        ('{"release": [1], "release": [2]}', "given twice"),
        ('{"release": [1]} x', "line 1, column 18"),
        ('\n{"release": ' + "[" * limits.NESTING + "]" * limits.NESTING + "}", "line 2: nested deeper"),
        ("[" * 1_000_000, "nested deeper"),
    ],
    ids=range(8),
)
def test_faulty_json_is_refused_with_its_place(write, text, message):
    with pytest.raises(InputError, match=message):
        read_instances(write(text, "p.jsonl"))


def test_brackets_in_a_string_are_not_nesting(write):
    assert read(write(json.dumps({"release": [1], "ids": ['"[' * 99]}), "p.json")).n == 1


@pytest.mark.parametrize(
    ("name", "advice"), [("a.npy", "--start-finish"), ("a.XLS", "as xlsx"), ("a.mpp", "export")]
)
def test_a_format_that_is_not_read_gets_advice(write, name, advice):
    with pytest.raises(InputError, match=advice):
        read(write("x", name))
