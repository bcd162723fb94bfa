import openpyxl
import pytest

from projectdata import read_instances


@pytest.fixture
def write(tmp_path):
    def write(content, name="plan.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def table(write):
    """Read a task table from its text."""
    return lambda content, **options: read_instances(write(content), **options)[0]


@pytest.fixture
def workbook(tmp_path):
    """Write rows to a workbook; `change` may then alter its sheet."""

    def workbook(rows, change=None):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        if change:
            change(book.active)
        book.save(tmp_path / "plan.xlsx")
        return tmp_path / "plan.xlsx"

    return workbook
