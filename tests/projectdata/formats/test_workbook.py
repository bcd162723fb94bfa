import zipfile
from datetime import datetime
from fractions import Fraction

import pytest
from openpyxl.styles import Alignment

from projectdata import InputError, LimitError, limits, read, read_instances

HEADER = ["ID", "Duration", "Predecessors"]
SHEET = "xl/worksheets/sheet1.xml"


def predecessors(path, **options):
    (instance,) = read_instances(path, **options)
    return [instance.project.ids[link.predecessor] for link in instance.links]


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[SHEET]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data.replace(old, new) if name == SHEET else data)
    return path


@pytest.fixture
def numeric_list(workbook):
    def numeric_list(ids, number, style):
        rows = [HEADER, ["last", 1, number], *([key, 1] for key in ids)]
        return workbook(rows, lambda sheet: setattr(sheet["C2"], "number_format", style))

    return numeric_list


@pytest.mark.parametrize(
    ("ids", "number", "style", "expected"),
    [
        ([109, 113], 113109, "#,##0", ["113", "109"]),
        ([7, 109, 113], 7113109, "#,##0", ["7", "113", "109"]),
        ([1, 109, 1109], 1109, "General", ["1109"]),
        ([1109], 1109, "#,##0", ["1109"]),
        ([3, 5], 3.5, "General", ["3", "5"]),
        ([3, 10], 3.1, "General", ["3", "10"]),
        (["3.5", 5], 3.5, "General", ["3.5"]),
    ],
)
def test_a_list_that_became_a_number_is_recovered(numeric_list, ids, number, style, expected):
    assert predecessors(numeric_list(ids, number, style)) == expected


@pytest.mark.parametrize(
    ("ids", "number", "style", "message"),
    [
        ([1, 109, 1109], 1109, "#,##0", "'1109' or '1;109'"),
        ([1, 3, 10], 3.1, "General", "'3;1' or '3;10'"),
        (["3.1", "3.10"], 3.1, "General", "'3.1' or '3.10'"),
        ([109, 113], 113109, "General", "write 113;109"),
    ],
)
def test_a_number_with_two_readings_is_refused(numeric_list, ids, number, style, message):
    with pytest.raises(InputError, match=f"sheet 'Sheet': row 2, 'Predecessors': .*{message}"):
        read(numeric_list(ids, number, style))


def test_numbers_and_dates_are_read_as_the_sheet_shows_them(workbook):
    rows = [
        ["Plan"],
        [],
        [None, "ID", "Duration", "Due"],
        [None, 1, 0.1 + 0.2, datetime(2027, 3, 2)],
        [None, 2, 1.125],
        [None, 3, 2],
    ]
    project = read(
        workbook(rows, lambda sheet: setattr(sheet["C6"], "number_format", '0 "wks"')), start="2027-03-01"
    )
    assert project.start_finish.diagonal() == [Fraction(3, 10), Fraction(9, 8), 10]
    assert project.due[0] == 2


def test_a_formula_counts_by_its_stored_result(workbook):
    rows = [HEADER, [1, 1], [2, 1, "=A2"]]
    with pytest.raises(InputError, match=r"row 3, 'Predecessors': the formula '=A2' has no stored result"):
        read(workbook(rows))
    path = workbook(rows)
    with zipfile.ZipFile(path) as archive:
        empty = next(tag for tag in (b"<v />", b"<v/>", b"<v></v>") if tag in archive.read(SHEET))
    assert predecessors(rewritten(path, empty, b"<v>1</v>")) == ["1"]


def test_a_merged_cell_speaks_for_each_of_its_rows(workbook):
    path = workbook([HEADER, [1, 1], [2, 1, 1], [3, 1]], lambda sheet: sheet.merge_cells("C3:C4"))
    assert predecessors(path) == ["1", "1"]


def test_indented_names_show_the_outline(workbook):
    def indent(sheet):
        sheet["B3"].alignment = sheet["B4"].alignment = Alignment(indent=1)

    rows = [["ID", "Name", "Duration"], [1, "Walls", 5], [2, "North", 2], [3, "South", 3]]
    assert read(workbook(rows, indent)).names == ("North", "South")


def grouped(*levels):
    def group(sheet):
        for number, level in enumerate(levels, start=2):
            sheet.row_dimensions[number].outlineLevel = level

    return group


@pytest.mark.parametrize(("duration", "options"), [(None, {}), (5, {"columns": {"outline": "groups"}})])
def test_row_groups_show_the_outline(workbook, duration, options):
    rows = [HEADER, [1, 1], [2, duration, 1], [3, 2], ["Upper floor"], [4, 3], ["Roof works"], [5, 1, 2]]
    (plan,) = read_instances(workbook(rows, grouped(0, 0, 1, 1, 2, 0, 1)), **options)
    assert plan.project.ids == ("1", "3", "4", "5")
    assert {link[:2] for link in plan.links} == {(0, 1), (0, 2), (1, 3), (2, 3)}


@pytest.mark.parametrize("levels", [(0, 1, 1), (1, 1, 0)])
def test_row_groups_beside_a_row_with_a_duration_get_a_note(workbook, levels):
    (plan,) = read_instances(workbook([HEADER, [1, 5], [2, 2], [3, 3]], grouped(*levels)))
    assert plan.project.n == 3
    assert "--column outline=groups" in plan.notes[-1]


def test_a_summary_below_its_group_does_not_head_the_next(workbook):
    rows = [HEADER, [1, 2], [2, None, "-"], [3, 3], ["Total", 3]]
    with pytest.raises(InputError, match=r"row 3.*blank"):
        read(workbook(rows, grouped(1, 0, 1, 0)))


def test_the_sheet_with_the_table_is_found_or_asked_for(workbook):
    rows = [HEADER, [1, 1]]
    assert read(workbook(rows, lambda sheet: sheet.parent.create_sheet("Notes", 0).append(["Name"]))).n == 1
    path = workbook(rows, lambda sheet: sheet.parent.copy_worksheet(sheet).append([2, 1]))
    with pytest.raises(InputError, match="choose with --sheet"):
        read(path)
    assert read(path, sheet="sheet copy").n == 2


def test_a_wrong_stated_size_loses_no_rows(workbook):
    assert read(rewritten(workbook([HEADER, [1, 1], [2, 1]]), b"A1:C3", b"A1:C2")).n == 2


@pytest.mark.parametrize(
    ("old", "new", "error", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 20_000_000, LimitError, "unpacks to"),
        (b'<row r="2"', b'<row r="1000000000000"', LimitError, "rows is past the limit"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', InputError, "is damaged"),
        (b"</sheetData>", b"", InputError, "is damaged"),
    ],
    ids=["padding", "far row", "entities", "cut off"],
)
def test_a_hostile_or_damaged_workbook_is_refused(workbook, monkeypatch, old, new, error, message):
    monkeypatch.setattr(limits, "TABLE_ROWS", 1000)
    with pytest.raises(error, match=message):
        read(rewritten(workbook([HEADER, [1, 1]]), old, new))


@pytest.mark.parametrize("style", ['0" hrs"', 'General" hrs"', r"0\ \h", '0.0 "Std."'])
def test_a_unit_in_the_number_format_counts(workbook, style):
    path = workbook(
        [["id", "duration"], ["A", 16]], lambda sheet: setattr(sheet["B2"], "number_format", style)
    )
    assert read_instances(path)[0].project.start_finish.diagonal() == [2]


def test_codes_that_lost_their_last_zero_still_show_the_outline(workbook):
    path = workbook([["id", "wbs", "duration"], ["S", 1, 9], ["A", 1.1, 2], ["J", 1.10, 3]])
    assert read_instances(path)[0].project.ids == ("A", "J")
