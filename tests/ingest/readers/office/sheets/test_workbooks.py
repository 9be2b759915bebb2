import io
import struct
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
from circdiff.ingest.document import Table, text_of
from circdiff.ingest.readers.formats import read_document
from circdiff.ingest.readers.office.libreoffice import converted
from circdiff.ingest.readers.office.sheets.delimited import csv_delimiter
from circdiff.model import CircdiffError
from PIL import Image
from saved_as import saved, zipped


def written(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet("Terms")
        sheet.write_row(0, 0, ["Symbol", "TIN"])
        fill(book, sheet)
    return out.getvalue()


def seen(data):
    document = read_document(data, "a")
    return text_of(document.blocks).split("\n"), sorted({one.code for one in document.warnings})


def everything(book, sheet):
    struck = book.add_format({"font_strikeout": True})
    sheet.write_column(1, 0, ["Lot", "Margin", "Margin", "Fee", "Band", "From", "Tick"])
    sheet.write(1, 1, 500, book.add_format({"num_format": '0" MT"'}))
    sheet.write(2, 1, "4%")
    sheet.set_row(2, options={"hidden": True})
    sheet.write(3, 1, 0.08, book.add_format({"num_format": "0.00%"}))
    sheet.write_row(4, 0, ["Fee", "Rs 5"], struck)
    sheet.write_rich_string(5, 1, struck, "3% ", "6%")
    sheet.write(6, 1, date(2025, 3, 4), book.add_format({"num_format": "mm/dd/yyyy"}))
    sheet.write(7, 1, 1)
    sheet.write(0, 2, "draft")
    sheet.set_column(2, 2, options={"hidden": True})
    sheet.write_comment(7, 1, "Doubles on expiry day")
    sheet.insert_textbox(12, 0, "Lots are revised.")
    sheet.set_header("&CFees && lots&RPage &P of &N")
    other = book.add_worksheet("Workings")
    other.write(0, 0, "9%")
    other.very_hidden()


def assert_shows_everything(data):
    lines, codes = seen(data)
    assert lines == [
        "Fees & lots", "Symbol TIN", "Lot 500 MT", "Margin 8.00%", "Band 6%", "From 4 March 2025", "Tick 1",
        "Lots are revised.",
    ]  # fmt: skip
    assert codes == ["hidden_columns", "hidden_rows", "hidden_sheet", "unread_content"]
    assert sum(isinstance(block, Table) for block in read_document(data, "a").blocks) == 1


@pytest.mark.lowest
def test_workbook_reads_as_it_is_shown():
    assert_shows_everything(written(everything))


@pytest.mark.parametrize("ending", ["xls", "ods"])
@pytest.mark.lowest
def test_older_workbook_reads_as_it_is_shown(libreoffice, ending):
    assert_shows_everything(converted(written(everything), "a", "xlsx", ending))


def chart_and_picture(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Terms!$B$1:$B$2"})
    sheet.insert_chart(3, 0, chart)
    logo = io.BytesIO()
    Image.new("RGB", (40, 40), "navy").save(logo, "PNG")
    sheet.insert_image(0, 5, "logo.png", {"image_data": logo})


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_chart_is_warned_of_and_a_logo_is_not(request, ending):
    data = written(chart_and_picture)
    if ending != "xlsx":
        request.getfixturevalue("libreoffice")
        data = converted(data, "a", "xlsx", ending)
    (warning,) = read_document(data, "a").warnings
    assert (warning.code, "sheet Terms: a chart" in warning.message) == ("unread_content", True)


def rule(book, sheet, **look):
    sheet.conditional_format("B1", {"type": "no_blanks", "format": book.add_format(look)})


@pytest.mark.parametrize(
    ("fill", "added", "codes"),
    [
        (lambda b, s: s.write(1, 0, 8.25, b.add_format({"num_format": "0"})), ["8 "], ["hidden_digits"]),
        (lambda b, s: s.write(1, 0, 8, b.add_format({"num_format": ";;;"})), [], ["hidden_cells"]),
        (lambda b, s: s.write(1, 0, 8, b.add_format({"color": "white"})), [], ["hidden_cells"]),
        (lambda b, s: s.write(1, 0, 8, b.add_format({"color": "white", "bg_color": "navy"})), ["8 "], []),
        (lambda b, s: s.write_formula(1, 0, "=4*2", None, 8), ["8 "], []),
        (lambda b, s: s.write_formula(1, 0, "=4*2"), ["(not read) "], ["unread_content"]),
        (lambda b, s: s.write_formula(1, 0, "=1/0", None, "#DIV/0!"), ["(not read) "], ["unread_content"]),
        (lambda b, s: s.insert_textbox(0, 1, "ZINC"), ["ZINC"], ["unread_content"]),
        (lambda b, s: s.set_footer("Margin is 9% on expiry day"), ["Margin is 9% on expiry day"], []),
        (lambda b, s: rule(b, s, font_strikeout=True), [], ["unread_content"]),
        (lambda b, s: rule(b, s, bg_color="yellow"), [], []),
        (lambda b, s: s.write_url(1, 0, "https://example.org", string="Rules"), ["Rules "], []),
    ],
)
def test_each_thing_on_a_sheet_is_read_or_mentioned(fill, added, codes):
    assert seen(written(fill)) == (["Symbol TIN", *added], codes)


def test_formula_with_no_stored_value_is_named_by_its_cell():
    book = openpyxl.Workbook()
    book.active.append(["Margin", "=4*2"])
    (warning,) = read_document(saved(book), "a.xlsx").warnings
    assert warning.message.endswith("B1 has a formula with no stored value.")


def test_merged_cell_is_seen_when_its_first_row_is_hidden():
    def fill(_, sheet):
        sheet.merge_range("B2:B3", "8%")
        sheet.write_column(1, 0, ["Old", "Margin"])
        sheet.set_row(1, 0)

    assert seen(written(fill)) == (["Symbol TIN", "Margin 8%"], ["hidden_rows"])


@pytest.mark.parametrize("kind", [b"ms-excel.sheet.macroEnabled", b"ms-excel.template.macroEnabled"])
def test_workbook_with_macros_and_a_template_are_read(kind):
    with zipfile.ZipFile(io.BytesIO(written(lambda *_: None))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    usual = b"openxmlformats-officedocument.spreadsheetml.sheet"
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(usual, kind)
    assert seen(zipped({**parts, "xl/vbaProject.bin": b"macro"})) == (["Symbol TIN"], [])


def test_old_workbook_that_was_never_calculated_is_unread(libreoffice):
    data = converted(
        written(lambda _, sheet: sheet.write_formula(1, 0, "=17/2", None, 8.5)), "a", "xlsx", "xls"
    )
    empty = data.replace(struct.pack("<d", 8.5), b"\3\0\0\0\0\0\xff\xff")
    assert (seen(data)[1], seen(empty)[1]) == ([], ["unread_content"])


def test_binary_workbook_is_read(libreoffice):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def links(kind, target):
        space = "http://schemas.openxmlformats.org"
        return (
            f'<Relationships xmlns="{space}/package/2006/relationships"><Relationship Id="r" '
            f'Type="{space}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>'
        )

    entry = record(156, struct.pack("<II", 0, 1) + text("r") + text("Terms"))
    row = record(0, struct.pack("<IIH", 0, 0, 300) + bytes(7))
    cells = record(6, bytes(8) + text("Lot")) + record(5, struct.pack("<IId", 1, 0, 2.5))
    parts = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
        "</Types>",
        "_rels/.rels": links("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links("worksheet", "sheet.bin"),
        "xl/workbook.bin": record(131) + record(143) + entry + record(144) + record(132),
        "xl/sheet.bin": record(129) + record(145) + row + cells + record(146) + record(130),
    }
    assert seen(zipped(parts)) == (["Lot 2.5"], [])


def xml_spreadsheet(rows):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>
        <Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="q" ss:Parent="p"/></Styles>
        <Worksheet ss:Name="Terms"><Table>{rows}</Table></Worksheet></Workbook>""".encode()


def test_xml_spreadsheet_reads_as_it_is_shown():
    data = xml_spreadsheet(
        """<Row><Cell><Data ss:Type="String"><S>Old </S>Margin</Data></Cell>
        <Cell ss:Index="3" ss:StyleID="q"><Data ss:Type="Number">0.08</Data></Cell></Row>
        <Row ss:Hidden="1"><Cell><Data ss:Type="String">4%</Data></Cell></Row>
        <Row><Cell><Data ss:Type="DateTime">2025-03-04T00:00:00.000</Data></Cell>
        <Cell ss:Index="3" ss:Formula="=1+1"/></Row>"""
    )
    assert seen(data) == (["Margin 8.00%", "4 March 2025 (not read)"], ["hidden_rows", "unread_content"])


def test_xml_spreadsheet_with_a_vast_merged_cell_is_refused():
    with pytest.raises(CircdiffError, match="over the limit"):
        seen(xml_spreadsheet('<Row><Cell ss:MergeDown="999999999"/></Row>'))


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("The lot is 1,000 kg.\nThe limit is 5,000 MT.", None),
        ("Fee: Rs 1,20,000\nDeposit: Rs 5,00,000", None),
        ("Lot Size 1,000\nPosition Limit 25,000", None),
        ("1,000 kg is the lot\n2,000 kg is the limit", None),
        ("Index,Lot\nNifty 50,100\nNifty 100,250", ","),
        ("TIN,100,250\nZINC,200,500", ","),
        ('Lot,"1,000 kg"\nLimit,"5,000 MT"', ","),
        ("Lot;Rs 1,000\nLimit;Rs 5,000", ";"),
    ],
)
def test_commas_inside_figures_do_not_make_text_a_csv(text, delimiter):
    assert csv_delimiter(text) == delimiter
