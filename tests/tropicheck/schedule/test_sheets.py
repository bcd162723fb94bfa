import csv
import io
from datetime import datetime

import openpyxl

from tropicheck.schedule.sheets import as_csv, as_workbook

TEXTS = ["=SUM(A1)", "+1", "-x", "@a", " =1", "#N/A", "Größe", "a\x00b"]


def csv_rows(*schedules):
    return list(csv.reader(io.StringIO(as_csv(schedules).decode("utf-8-sig"))))


def sheet(*schedules):
    return openpyxl.load_workbook(io.BytesIO(as_workbook(schedules))).active


def test_no_text_becomes_a_formula(schedule):
    found = schedule("earliest", release=[-1] * len(TEXTS), ids=TEXTS)
    marked = ["'=SUM(A1)", "'+1", "'-x", "'@a", "' =1", "#N/A", "Größe", "a\\x00b"]
    assert csv_rows(found)[1:] == [[text, "-1"] for text in marked]
    cells = sheet(found)["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        (text, "s") for text in [*TEXTS[:-1], "a\\x00b"]
    ]


def test_only_text_beyond_ascii_gets_a_byte_order_mark(schedule):
    assert as_csv([schedule("earliest", release=[1])]).startswith(b"ID")
    assert as_csv([schedule("earliest", release=[1], ids=["ä"])]).startswith(b"\xef\xbb\xbfID")


def test_numbers_are_what_a_spreadsheet_reads_rightly(schedule):
    found = schedule("earliest", release=["10/3", None, 10**20 + 1, 1e-7])
    assert [row[1] for row in csv_rows(found)[1:]] == ["3.33333333333333", "", str(10**20 + 1), "0.0000001"]
    assert [cell.value for cell in sheet(found)["B"][1:]] == [3.33333333333333, None, str(10**20 + 1), 1e-7]


def test_decimal_commas_go_with_semicolons(schedule):
    assert (
        as_csv([schedule("earliest", release=[1.5], ids=["1.1"])], decimal_comma=True)
        == b"ID;Start\r\n1.1;1,5\r\n"
    )


def test_dates_follow_the_times(schedule, table):
    found = schedule(table("A,6,", start="2027-03-01"))
    assert dict(zip(*csv_rows(found), strict=True))["Finish date"] == "2027-03-08"
    row = dict(zip(*sheet(found).values, strict=True))
    assert (row["Finish"], row["Finish date"]) == (6, datetime(2027, 3, 8))


def test_several_schedules_share_their_columns(schedule):
    assert csv_rows(schedule("earliest", release=[1]), schedule("latest", start_finish=[[2]], due=[5])) == [
        ["Project", "ID", "Start", "Finish"],
        ["plan", "1", "1", ""],
        ["plan", "1", "3", "5"],
    ]
