import io

import openpyxl
import pytest
from circdiff.ingest.document import text_of
from circdiff.ingest.readers.formats import read_document
from mailed import compound_file
from PIL import Image, ImageDraw, ImageFont
from worded import STANDARD, paragraph, seen, table, word

CHUNK = paragraph("Before") + '<w:altChunk r:id="aFChunk"/>' + paragraph("After")
MHT = (
    b"MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=b\r\n\r\n--b\r\n"
    b"Content-Type: text/html\r\n\r\n<p>Margin 6%</p>\r\n--b--\r\n"
)


def drawing(kind, content, frame="inline"):
    graphic = (
        "<a:graphic>"
        f'<a:graphicData uri="{STANDARD}/drawingml/2006/{kind}">{content}</a:graphicData></a:graphic>'
    )
    return f"<w:r><w:drawing><wp:{frame}>{graphic}</wp:{frame}></w:drawing></w:r>"


def embedded(program, aspect="Content"):
    held = f'<o:OLEObject ProgID="{program}" DrawAspect="{aspect}" r:id="package"/>'
    return f"<w:r><w:object>{held}</w:object></w:r>"


def workbook():
    book = openpyxl.Workbook()
    for row in (["Month", "Add-on"], ["May", "2%"]):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_text_box_is_read_once_and_does_not_break_the_sentence():
    box = f"<w:txbxContent>{paragraph('In the box')}</w:txbxContent>"
    new = drawing("wordprocessingShape", f"<wps:wsp><wps:txbx>{box}</wps:txbx></wps:wsp>", "anchor")
    old = f"<w:r><w:pict><v:shape><v:textbox>{box}</v:textbox></v:shape></w:pict></w:r>"
    both = (
        f'<mc:AlternateContent><mc:Choice Requires="wps">{new}</mc:Choice>'
        f"<mc:Fallback>{old}</mc:Fallback></mc:AlternateContent>"
    )
    assert seen(paragraph("Margin is ", both, "6%")) == (["Margin is 6%", "In the box"], [])


def test_word_art_is_read_in_the_text_and_is_a_watermark_in_the_header():
    art = paragraph('<w:r><w:pict><v:shape><v:textpath string="DRAFT"/></v:shape></w:pict></w:r>')
    section = '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>'
    assert seen(art + section, header=art) == (["DRAFT"], [])


@pytest.mark.parametrize(
    "chunk",
    [word(paragraph("Margin 6%")), b"<html><p>Margin 6%</p></html>", MHT, b"Margin 6%"],
    ids=["DOCX", "HTML", "MHT", "text"],
)
def test_included_document_is_read_in_its_place(chunk):
    assert seen(CHUNK, aFChunk=chunk) == (["Before", "Margin 6%", "After"], [])
    assert (
        str(read_document(word(CHUNK, aFChunk=chunk), "a.docx").blocks[1].source.part)
        == "included document 1"
    )


def test_included_rtf_is_read_in_its_place(libreoffice):
    assert seen(CHUNK, aFChunk=rb"{\rtf1 Margin 6%\par}") == (["Before", "Margin 6%", "After"], [])


@pytest.mark.parametrize("linked", [{}, {"aFChunk": bytes(range(9)) * 9}], ids=["missing", "damaged"])
def test_included_document_that_cannot_be_read_is_warned_of(linked):
    assert seen(CHUNK, **linked) == (["Before", "After"], ["unread_content"])


def test_embedded_workbook_is_a_table_in_its_cell():
    document = read_document(
        word(table(["Margin", paragraph(embedded("Excel.Sheet.12"))]), package=workbook()), "a"
    )
    assert document.blocks[0].rows[0].cells[1].tables[0].grid() == [["Month", "Add-on"], ["May", "2%"]]


def test_file_shown_as_an_icon_is_an_annexure():
    document = read_document(word(paragraph(embedded("Excel.Sheet.12", "Icon")), package=workbook()), "a")
    assert (document.blocks, text_of(document.attachments[0].blocks)) == ([], "Month Add-on\nMay 2%")


@pytest.mark.parametrize(
    "written",
    [
        embedded("Equation.3"),
        embedded("Visio.Drawing.11"),
        drawing("novelty", ""),
        drawing("chart", "<c:chart/>"),
    ],
)
def test_object_that_cannot_be_read_is_warned_of(written):
    assert seen(paragraph(written), package=bytes(range(9)) * 9) == ([], ["unread_content"])


def test_chart_is_read_as_a_table_of_its_figures():
    chart = (
        '<c:ser><c:tx><c:v>Margin</c:v></c:tx><c:cat><c:strRef><c:pt idx="0"><c:v>May</c:v>'
        "</c:pt></c:strRef></c:cat>"
        '<c:val><c:numRef><c:formatCode>0%</c:formatCode><c:pt idx="0">'
        "<c:v>7.0000000000000007E-2</c:v></c:pt>"
        "</c:numRef></c:val></c:ser>"
    )
    assert seen(paragraph(drawing("chart", '<c:chart r:id="chart"/>')), chart=chart) == (
        [" Margin", "May 7%"],
        [],
    )


def test_smart_art_is_read():
    body = paragraph(drawing("diagram", '<dgm:relIds r:dm="diagramData"/>'))
    points = "<dgm:pt><dgm:t><a:p><a:r><a:t>Pay-in T+2</a:t></a:r></a:p></dgm:t></dgm:pt>"
    assert seen(body, diagramData=points) == (["Pay-in T+2"], [])


def test_picture_is_read_less_what_is_cropped_off(tesseract):
    picture, font = Image.new("L", (900, 240), "white"), ImageFont.load_default(44)
    for top, words in ((30, "Initial margin is 8% of value"), (150, "Initial margin was 4% of value")):
        ImageDraw.Draw(picture).text((20, top), words, font=font)
    picture.save(saved := io.BytesIO(), "PNG")
    body = paragraph(drawing("picture", '<a:blip r:embed="image"/><a:srcRect b="50000"/>'))
    assert seen(body, image=saved.getvalue()) == (["Initial margin is 8% of value"], ["ocr_picture"])


def test_picture_that_is_only_linked_is_warned_of():
    assert seen(paragraph(drawing("picture", '<a:blip r:link="far"/>'))) == ([], ["unread_picture"])


def test_file_wrapped_in_an_ole_object_is_unwrapped():
    def sized(data):
        return len(data).to_bytes(4, "little") + data

    dropped = sized(b"\x02\0a.txt\0a.txt\0\0\0\x03\0" + sized(b"a.txt\0") + sized(b"Margin 6%"))
    for streams in ({"\x01Ole10Native": dropped}, {"Package": word(paragraph("Margin 6%"))}):
        document = read_document(word(paragraph(embedded("Package")), package=compound_file(streams)), "a")
        assert [text_of(one.blocks) for one in document.attachments] == ["Margin 6%"]
