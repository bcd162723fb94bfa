import io
from dataclasses import replace

from rich.cells import cell_len
from rich.console import Console

from tropicheck.schedule.display import show


def shown(schedule, answer=None, **options):
    console = Console(file=io.StringIO(), color_system=None, **options)
    show(console, schedule.instance, answer or schedule.answer, "algebra", schedule, None)
    return console.file.getvalue()


def test_a_critical_path(schedule, table):
    assert shown(schedule(table("A,2,\nB,1.5,AFS+1\nC,1,", "id,duration,predecessors"))) == (
        "plan: critical-path, by algebra\n"
        "\n"
        "ID  Start  Finish  Latest start  Latest finish  Float  Critical\n"
        "──  ─────  ──────  ────────────  ─────────────  ─────  ────────\n"
        "A       0       2             0              2      0  yes\n"
        "B       3     4.5             3            4.5      0  yes\n"
        "C       0       1           3.5            4.5    3.5\n"
        "\n"
        "Critical link from  To  Type\n"
        "──────────────────  ──  ────\n"
        "A                   B   FS+1\n"
        "\n"
        "optimal: project end 4.5; 2 of 3 activities critical.\n"
        "Columns used: id (id), duration (duration), predecessors (predecessors).\n"
    )


def test_dates_take_the_place_of_times(schedule, table):
    text = shown(schedule(table("A,6,", start="2027-03-01")))
    assert "A   2027-03-01  2027-03-08" in text and "project end 6 (2027-03-08)" in text


def test_a_front_has_a_row_for_each_corner(schedule):
    found = schedule("trade-off", start_finish=[[1]])
    text = shown(found, replace(found.answer, front=[[1, 9], ["4/3", 2]]))
    assert "        1         9\n      4/3         2\n" in text and "the front has 2 corners" in text


def test_rounded_data_is_owned_up_to(schedule):
    found = schedule("earliest", release=[1])
    assert "exact: false; it was rounded" in shown(
        found, replace(found.answer, exact=False, note="it was rounded")
    )


def test_an_unbounded_answer_names_what_nothing_holds(schedule):
    assert "no release holds b, so" in shown(schedule("earliest", release=[1, None], ids=["a", "b"]))


def test_users_text_stays_text(schedule):
    text = shown(
        schedule("earliest", release=[1, None], ids=["[/b]:smile:", "\x1b[2J"], names=["a\nb", "\u202e"])
    )
    assert "[/b]:smile:  a b" in text and "\\x1b[2J (\\u202e)" in text
    assert "\x1b" not in text and "\u202e" not in text


def test_a_narrow_terminal_shortens_names_and_never_numbers(schedule):
    found = schedule("earliest", release=[10**15 + 1, 2], names=["基础施工" * 20, "Dig"])
    table = shown(found, force_terminal=True, width=45).splitlines()[2:6]
    assert [cell_len(line) for line in table] == [45] * 4
    assert table[2].endswith("…  1000000000000001")
    assert "基础施工" * 20 in shown(found, width=45)


def test_a_dated_critical_path_fits_in_eighty_columns(schedule, table):
    found = schedule(table(f"100,{'Long name ' * 9},6", "id,name,duration", start="2027-03-01"))
    heading, _, row = shown(found, force_terminal=True, width=80).splitlines()[2:5]
    assert (len(heading), "Latest finish" in heading, row.endswith("0  yes")) == (80, False, True)
