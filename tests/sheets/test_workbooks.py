import datetime as dt
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from odf import opendocument, table, text

from app import limits
from app.errors import TooLarge
from tests.sheets.sheet_files import amounts, hours, levels, reading, refusal, workbook

MATRIX = [["Name", "Cutting"], ["Jo", 2]]
JO = {"Jo": {"Cutting": 2}}


def test_the_one_sheet_with_a_table_is_found():
    data = workbook(Cover=[["Our team"]], Empty=[], Data=MATRIX)
    assert levels(data) == JO


def test_a_faulty_sheet_is_not_passed_over_for_a_sound_one():
    data = workbook(New=[["Name", "Cutting"], ["Jo", 7]], Old=MATRIX)
    assert [answer.value for answer in refusal("matrix", data).answers] == ["New", "Old"]
    assert levels(data, sheet="old") == JO


def test_a_hidden_sheet_is_not_offered():
    data = workbook(lambda book: book.worksheets()[1].hide(), A=MATRIX, B=MATRIX)
    assert reading("matrix", data).layout.sheet == "A"


def test_places_are_those_of_the_sheet_when_the_table_is_offset():
    data = workbook(A=[[], [], [None, None, "Name", "Cutting"], [None, None, "Jo", 9]])
    assert "Cell D4" in str(refusal("matrix", data))


def test_a_merged_row_is_a_heading():
    rows = [["Name", "Cutting", "Sewing"], [], ["Jo", 2]]
    data = workbook(lambda book: book.worksheets()[0].merge_range("A2:C2", "Upstairs"), A=rows)
    assert levels(data) == JO


def test_stored_numbers_and_dates_are_never_in_doubt():
    data = workbook(A=[["Date", "A"], [dt.datetime(2026, 4, 3, 8, 30), 1.234]])
    assert amounts(data) == {"A": {"2026-04-03 08:30": 1.234}}


def test_a_time_cell_is_a_duration():
    def write_time(book):
        book.worksheets()[0].write_number(
            "B2", 1.25 / 24, book.add_format({"num_format": "[h]:mm"})
        )

    assert hours(workbook(write_time, A=[["Product", "A"], ["P"]])) == {"P": {"A": 1.25}}


@pytest.mark.parametrize("value", ["#N/A", "=1+1"])
def test_a_formula_without_a_value_is_not_read_as_empty(value):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [*MATRIX, ["Al", value]]:
        book.active.append(row)
    book.save(stream)
    assert "Cell B3: a formula" in str(refusal("matrix", stream.getvalue()))


def test_ods_is_read():
    sheet = table.Table(name="A")
    for values in MATRIX:
        sheet.addElement(row := table.TableRow())
        for value in values:
            row.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(value)))
    document, stream = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    document.spreadsheet.addElement(sheet)
    document.write(stream)
    assert levels(stream.getvalue()) == JO


def test_xls_is_read():
    assert levels(Path(__file__).with_name("matrix.xls").read_bytes()) == JO


@pytest.mark.parametrize("name", ["error.xls", "error.ods"])
def test_an_error_is_reported_in_the_other_formats_too(name):
    data = Path(__file__).with_name(name).read_bytes()
    assert "Cell B2: a formula gives #N/A" in str(refusal("matrix", data))


def test_a_cut_off_workbook_is_refused():
    assert "damaged" in str(refusal("matrix", workbook(A=MATRIX)[:-300]))


def test_a_file_over_the_limit_is_refused():
    with pytest.raises(TooLarge, match="20 MB"):
        reading("matrix", bytes(limits.UPLOAD_BYTES + 1))


def test_a_small_workbook_that_unpacks_huge_is_refused_unopened():
    stream = io.BytesIO(workbook(A=MATRIX))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(40 * 2**20))
    with pytest.raises(TooLarge, match="unpacks to 40 MB"):
        reading("matrix", stream.getvalue())


def test_a_cell_in_the_far_corner_meets_the_memory_cap():
    data = workbook(lambda book: book.worksheets()[0].write(99_999, 999, "x"), A=MATRIX)
    with pytest.raises(TooLarge, match="memory"):
        reading("matrix", data)
