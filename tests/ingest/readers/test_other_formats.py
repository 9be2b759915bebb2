from email.message import EmailMessage

import docx
import pytest
from circdiff.model import CircdiffError
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from made import NEW, OLD, changes, codes, letter, read, read_all
from make_pdfs import typeset
from openpyxl.styles import Font
from saved_as import book_of, delimited, saved, zipped

LETTER, ANNEXURE = NEW.split("Contract Specifications of Mithril")
ROWS = [line.split("\t") for line in ANNEXURE.strip().split("\n")]


def word_table(document, rows):
    table = document.add_table(len(rows), len(rows[0]))
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return table


@pytest.mark.lowest
def test_docx_has_tracked_insertions_and_not_deletions_or_struck_text():
    document = docx.Document()
    table = word_table(
        document, [("Symbol", "TIN"), ("Lot Size", "5 MT"), ("Initial Margin", ""), ("Packing", "Drums")]
    )
    paragraph = table.cell(2, 1).paragraphs[0]
    paragraph._p.append(parse_xml(f"<w:del {nsdecls('w')}><w:r><w:delText>4%</w:delText></w:r></w:del>"))
    paragraph._p.append(parse_xml(f"<w:ins {nsdecls('w')}><w:r><w:t>8%</w:t></w:r></w:ins>"))
    paragraph.add_run(" or 9%").font.strike = True
    table.rows[3]._tr.get_or_add_trPr().append(parse_xml(f"<w:del {nsdecls('w')}/>"))
    found = read(saved(document)).specs[0].fields
    assert (found["initial_margin"].text, found["initial_margin"].source.part) == ("8%", "table 1, row 3")
    assert "packing" not in found


def test_docx_with_its_number_in_the_page_header_and_cells_merged_down():
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Circular No.: EXMX/OPS/7/2025"
    document.add_paragraph("June 2, 2025")
    document.add_paragraph("Lots")
    table = word_table(
        document,
        [("Symbol", "Existing Lot Size", "Revised Lot Size"), ("ACME", "50", "25"), ("BOLT", "40", "")],
    )
    table.cell(1, 2).merge(table.cell(2, 2))
    circular = read(saved(document))
    assert (circular.number, [(one.symbols, one.new.text) for one in circular.amendments]) == (
        "EXMX/OPS/7/2025",
        [(["ACME"], "25"), (["BOLT"], "25")],
    )


def test_saved_page_is_read_through_its_layout_tables():
    page = (
        "<html><meta charset=iso-8859-1><style>.gone{text-decoration:line-through}</style><script>var "
        "a</script>"
        "<nav>Margins | Limits</nav><table><tr><td><table><tr><td>Notice No.</td><td>20310709-3</td>"
        "<td>Notice Date</td><td>09 Jul 2031</td></tr><tr><td>Subject</td><td>Members’ "
        "lots</td></tr></table></td></tr>"
        "<tr><td><p>As below.</p><table><tr><th>Symbol<th>Existing Market Lot<th>Revised Market Lot"
        "<tr><td>ACME<td>10<td><span class=gone>15</span> 20</table></td></tr></table>"
    )
    circular = read(page.encode("cp1252"))
    assert (circular.issuer, circular.subject, [one.new.text for one in circular.amendments]) == (
        "BSE",
        "Members’ lots",
        ["20"],
    )


@pytest.mark.parametrize(
    "annexure",
    [saved(book_of(ROWS)), delimited(ROWS, ","), delimited(ROWS, ";"), typeset(ANNEXURE)],
    ids=["xlsx", "csv", "semicolons", "pdf"],
)
def test_letter_and_annexure_in_a_zip_are_one_circular(annexure):
    data = zipped({"a-annexure.bin": annexure, "letter.pdf": typeset(LETTER), "__MACOSX/._x": "x"})
    circular = read(data, "c.zip")
    assert (circular.number, codes(circular)) == ("EXMX/OPS/052/2025", [])
    assert circular.specs[0].fields["symbol"].source.file == "c.zip/a-annexure.bin"
    assert changes(NEW, data) == []


def test_workbook_gives_what_its_cells_show():
    book = book_of(
        [
            ["Symbol", "Existing Initial Margin", "Revised Initial Margin"],
            ["TIN", 0.07, 0.085],
            ["ZINC", "1%", "2%"],
        ]
    )
    for cell in book.active[2][1:]:
        cell.number_format = "0.0%"
    for cell in book.active[3]:
        cell.font = Font(strike=True)
    (one,) = read(zipped({"l.txt": letter("See the annexure."), "a.xlsx": saved(book)})).amendments
    assert (one.old.text, one.new.text, one.source.part) == ("7.0%", "8.5%", "sheet Sheet, row 2")


def test_table_of_changes_on_its_own_is_read():
    (one,) = read("Symbol,Existing Lot Size,Revised Lot Size\nACME,50,25\n").amendments
    assert (one.symbols, one.new.text) == (["ACME"], "25")


def test_member_that_cannot_be_read_is_named_and_sends_the_circular_to_a_reader():
    circular = read(zipped({"l.txt": letter("We are moving."), "a.pdf": b"%PDF-1.4 cut"}), "c.zip")
    assert (codes(circular), circular.triage) == (["unread_attachment"], "read")
    assert "c.zip/a.pdf" in circular.warnings[0].message


def test_zip_of_two_circulars_gives_both():
    assert len(read_all(zipped({"1.txt": OLD, "inner.zip": zipped({"2.txt": NEW})}))) == 2


@pytest.mark.parametrize(
    ("body", "attachment"), [("Hello, see the margins attached.", NEW), (LETTER, ANNEXURE)]
)
def test_email_gives_the_circular_in_its_attachment_or_its_body(body, attachment):
    message = EmailMessage()
    message["From"], message["Subject"], message["Date"] = (
        "desk@example.org",
        "FYI",
        "Mon, 5 Jan 2026 10:00:00 +0000",
    )
    message.set_content(body)
    message.add_attachment(typeset(attachment), "application", "pdf", filename="a.pdf")
    assert str(read(message.as_bytes()).date) == "2025-02-24"
    assert changes(NEW, message.as_bytes()) == []


def test_cut_off_zip_gets_its_cause():
    with pytest.raises(CircdiffError, match=r"c\.zip: .*cut off"):
        read(zipped({"a.txt": OLD})[:-40], "c.zip")
