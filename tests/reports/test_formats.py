import csv
import datetime as dt
import io
import json
import subprocess

import openpyxl
import pypdf
import pytest
import typst

from app.errors import TooLarge
from app.reports import pdf, typeset
from app.reports.download import Download, render
from app.reports.model import Cell, Column, Level, Report, Table

DAY = dt.date(2026, 3, 9)
AWKWARD = ["=1+1", "<b>", "#x", "@a", "-2", "007", "<r>&</r>", "*a* $b$ \\", "http://localhost"]


def report(*tables, team="Ward"):
    return Report("Plan", team, DAY, "All is well.", tables)


def pages(content):
    return pypdf.PdfReader(io.BytesIO(content)).pages


def book(*tables):
    return openpyxl.load_workbook(io.BytesIO(render(report(*tables), "xlsx").content))


def names_table():
    return Table("Names", ["Person"], [[name] for name in AWKWARD])


def test_awkward_names_stay_text_in_a_workbook():
    cells = [row[0] for row in book(names_table()).active.iter_rows(min_row=6)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in AWKWARD]
    assert not any(cell.hyperlink for cell in cells)


def test_awkward_names_stay_text_in_a_pdf():
    text = pages(render(report(names_table(), team="#panic()"), "pdf").content)[0].extract_text()
    assert all(name in text for name in [*AWKWARD, "#panic()"])


def test_csv_guards_formulas_and_keeps_numbers():
    table = Table("T", ["=Person", "Hours", "Day"], [["=1+1", -2.125, DAY], ["Zoë", Cell(3, "!")]])
    text = render(report(table), "csv").content.decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(text))) == [
        ["'=Person", "Hours", "Day"],
        ["'=1+1", "-2.125", "2026-03-09"],
        ["Zoë", "3", ""],
    ]


def test_workbook_has_real_numbers_frozen_panes_and_print_titles():
    columns = ["Person", "Level", Column("Share", percent=True), "Day"]
    sheet = book(Table("T", columns, [["Ann", Cell(Level(3), "!"), 0.6, DAY]])).active
    assert [cell.value for cell in sheet[6][:4]] == ["Ann", 3, 0.6, dt.datetime(2026, 3, 9)]
    assert sheet["C6"].number_format == "#,##0%"
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B6", "$5:$5")
    (circles,) = sheet.conditional_formatting
    assert circles.rules[0].iconSet.iconSet == "5Quarters"


def test_sheet_names_are_legal_and_distinct():
    titles = ["a/b: [c]?", "A b  c", "x" * 40, "x" * 41]
    assert len(set(book(*(Table(title, ["A"], []) for title in titles)).sheetnames)) == 4


@pytest.mark.parametrize(("paper", "long_side"), [("a4", 842), ("a3", 1191), ("letter", 792)])
def test_wide_and_long_table_repeats_its_headers_and_loses_no_cell(paper, long_side):
    people, tasks = range(45), range(30)
    rows = [[f"P{p}.", *(f"{p}x{t}y" for t in tasks)] for p in people]
    table = Table("Plan", ["Person", *(f"Task number {t}." for t in tasks)], rows, grid=True)
    printed = pages(render(report(table), "pdf", paper).content)
    assert round(printed[0].mediabox.width) == long_side
    texts = [" ".join(page.extract_text().split()) for page in printed]
    for p in people:
        for t in tasks:
            (text,) = [text for text in texts if f" {p}x{t}y" in text]
            assert f"P{p}." in text and f"Task number {t}." in text


def test_pdf_names_the_font_that_is_missing(monkeypatch):
    def with_built_in_fonts_only(command, input, **_):
        content = typeset.typeset(json.loads(input), typst.Fonts(include_system_fonts=False))
        return subprocess.CompletedProcess(command, 0, content)

    def text_of(name):
        content = render(report(Table("T", ["Person"], [[name]])), "pdf").content
        return " ".join(pages(content)[0].extract_text().split())

    monkeypatch.setattr(pdf.subprocess, "run", with_built_in_fonts_only)
    assert "Noto Sans Thai" in text_of("สมชาย")
    assert "Noto Sans CJK" in text_of("山田")
    assert "Ольга Zoë" in text_of("Ольга Zoë")
    assert "font" not in text_of("Ольга Zoë")


def test_oversized_pdf_is_refused_with_the_way_forward():
    with pytest.raises(TooLarge, match="workbook"):
        render(report(Table("T", ["A"] * 200, [[1]] * 2000)), "pdf")


def test_file_name_cannot_break_the_header_or_leave_the_folder():
    file = Download(b"", '../=Zoë "山田"\r\nSet-Cookie: x', "csv")
    assert file.file_name == "Zoë-山田-Set-Cookie-x.csv"
    header = file.headers["Content-Disposition"]
    assert header.isascii() and header.startswith('attachment; filename="Zoe-Set-Cookie-x.csv";')
