"""The changes to a long text in a workbook and in CSV."""

import csv
import io

import openpyxl
import pytest
from circdiff.model import Caution
from circdiff.reports import render
from circdiff.reports.report_rows import COLUMNS
from made_outlines import RULES, clause, compared, numbered


@pytest.fixture(scope="module")
def result():
    new = [RULES[1].replace("inspect", "examine"), RULES[2].replace("30", "15"), *RULES[3:]]
    return compared(numbered(RULES), numbered(new))


def book(result):
    return openpyxl.load_workbook(io.BytesIO(render(result, "xlsx")), rich_text=True)


def rows(sheet):
    heads, *others = sheet.values
    return [dict(zip(heads, row, strict=True)) for row in others]


def test_each_clause_has_a_row_with_the_gravest_first_and_released_columns_in_place(result):
    table = list(csv.DictReader(io.StringIO(render(result, "csv"))))
    assert list(table[0])[: len(COLUMNS)] == COLUMNS
    assert [(one["kind"], one["severity"], one["old_citation"], one["new_citation"]) for one in table] == [
        ("clause removed", "material", "1.", ""),
        ("clause changed", "material", "3.", "2."),
        ("clause changed", "wording", "2.", "1."),
        ("clause moved", "routine", "4.", "3."),
        ("clause moved", "routine", "5.", "4."),
    ]
    days = table[1]
    assert (days["old"], days["old_number"], days["new_number"], days["unit"]) == (
        RULES[2],
        "30",
        "15",
        "day",
    )
    assert days["differences"].startswith("30 days → 15 days (down")
    assert "[-inspect-]{+examine+}" in table[2]["redline"]


def test_workbook_has_the_clauses_on_sheets_of_their_own_with_a_rich_redline(result):
    opened = book(result)
    assert {one.title: len(rows(one)) for one in opened} == {
        "circdiff": 5,
        "clauses": 3,
        "routine clauses": 2,
    }
    reworded = rows(opened["clauses"])[2]
    assert [one.text for one in reworded["redline"] if one.font.strike] == ["inspect"]
    assert [one.text for one in reworded["redline"] if one.font.u] == ["examine"]
    assert (reworded["old_page"], reworded["new_page"]) == (3, 3)


def test_workbook_opens_at_the_clauses_unless_that_hides_a_warning(result):
    warned = result.but(warnings=[Caution(code="unread_pages", message="Page 3 is a picture.")])
    assert (book(result).active.title, book(warned).active.title) == ("clauses", "circdiff")


def test_text_too_long_for_a_cell_is_cut_and_says_so():
    (row,) = rows(
        book(compared(numbered(RULES), [*numbered(RULES), clause("6.", "word 😀 " * 6000)]))["clauses"]
    )
    for cell in (str(row["new"]), str(row["redline"])):
        assert 32700 < len(cell.encode("utf-16-le")) / 2 <= 32767
        assert "[cut here" in cell[-80:]


@pytest.mark.parametrize("text", ["=1+1", "{=SUM(A1)}", "@x 1", "<r><t>5</r>"])
def test_clause_is_never_a_formula_or_markup(text):
    result = compared(numbered(RULES), [*numbered(RULES), clause("=6", text)])
    opened = book(result)
    assert str(rows(opened["clauses"])[0]["new"]) == text
    assert all(cell.data_type != "f" for sheet in opened for row in sheet for cell in row)
    assert not any(
        cell.startswith(("=", "@")) for row in csv.reader(io.StringIO(render(result, "csv"))) for cell in row
    )
