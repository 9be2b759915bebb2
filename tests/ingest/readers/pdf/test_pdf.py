import io

import pytest
from circdiff.ingest.readers import read_document
from circdiff.model import CircdiffError
from circdiff.reports import render
from drawn import (
    LEFT,
    MIDDLE,
    RIGHT,
    ROWS,
    TOP,
    baseline,
    grid_lines,
    pdf,
    picture,
    table,
    tables,
    words,
)
from made import BASICS, NEW, OLD, changes, codes, read, report
from make_pdfs import typeset
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from saved_as import scanned

GRID = [list(row) for row in ROWS]


def texts(data):
    return {key: field.text for key, field in read(data, "made.pdf").specs[0].fields.items()}


def margin_cell(draw):
    def page(canvas):
        table(canvas, [*ROWS[:2], ("Initial Margin", ""), ROWS[3]])
        draw(canvas, MIDDLE + 5, baseline(2))

    return texts(pdf(page))["initial_margin"]


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.lowest
def test_pdf_gives_what_its_text_gives(ruled):
    assert changes(NEW, typeset(NEW, ruled=ruled)) == []
    assert [one.text for one in read(typeset(NEW, ruled=ruled)).paragraphs] == [
        one.text for one in read(NEW).paragraphs
    ]


def test_value_keeps_its_page_and_box():
    source = (
        read(pdf(lambda canvas: canvas.drawString(60, 500, "Tin"), table))
        .specs[0]
        .fields["trading_unit"]
        .source
    )
    assert (source.page, source.box) == (2, (LEFT, 102, RIGHT, 122))


def as_thin_boxes_with_shading(canvas):
    canvas.setFillGray(0.8)
    canvas.rect(LEFT + 6, TOP - 16, 80, 12, stroke=0, fill=1)
    canvas.setFillGray(0)
    for x0, y0, x1, y1 in grid_lines(4):
        canvas.rect(x0, y1, x1 - x0 + 0.5, y0 - y1 + 0.5, stroke=0, fill=1)


def as_one_path(canvas):
    canvas.lines(grid_lines(4))


def in_a_form(canvas):
    canvas.beginForm("rules")
    canvas.lines([tuple(value / 2 for value in line) for line in grid_lines(4)])
    canvas.endForm()
    canvas.saveState()
    canvas.scale(2, 2)
    canvas.doForm("rules")
    canvas.restoreState()


def without_an_outer_border(canvas):
    lines = grid_lines(4)
    canvas.lines([*lines[1:4], lines[6]])


def inside_a_page_border(canvas):
    canvas.rect(20, 20, 555, 800)
    canvas.lines(grid_lines(4))


@pytest.mark.parametrize(
    "rules",
    [as_thin_boxes_with_shading, as_one_path, in_a_form, without_an_outer_border, inside_a_page_border],
)
def test_rules_are_found_however_they_are_drawn(rules):
    (found,) = tables(pdf(lambda canvas: (rules(canvas), words(canvas, ROWS))))
    assert found.grid() == GRID
    assert found.rows[0].placement is None


def test_table_is_joined_across_pages_without_its_repeated_head():
    head = ("Launch Month", "Expiry Month")
    first = lambda canvas: (table(canvas), table(canvas, [head, ("May 2031", "July 2031")], top=200))  # noqa: E731
    spec = read(pdf(first, lambda canvas: table(canvas, [head, ("June 2031", "August 2031")]))).specs[0]
    assert [row.expiry for row in spec.calendar] == ["2031-07", "2031-08"]
    assert "notes" not in spec.fields


def test_cell_and_label_that_cross_a_page_stay_in_their_row():
    first = [*ROWS, ("Delivery Period", "The greater of cost")]
    found = (
        read(
            pdf(lambda c: table(c, first), lambda c: table(c, [("Margin", "or 20%"), ("Quality", "Bright")]))
        )
        .specs[0]
        .fields
    )
    assert (found["delivery_period_margin"].text, found["quality"].text) == (
        "The greater of cost or 20%",
        "Bright",
    )
    assert (
        found["delivery_period_margin"].source.page,
        found["delivery_period_margin"].source.last_page,
    ) == (1, 2)


def test_merged_cells_show_their_value_at_each_place():
    def page(canvas):
        xs = (60, 160, 260, 360)
        canvas.lines([(60, 760, 360, 760), (60, 740, 360, 740), (60, 720, 260, 720), (60, 700, 360, 700)])
        canvas.lines([(x, 740 if x == 260 else 760, x, 700) for x in xs])
        words(canvas, [("Name", "Both"), ("A", "1", "Shared"), ("B", "2")], xs)

    shown = [[cell.shown for cell in row.cells] for row in tables(pdf(page))[0].rows]
    assert shown == [["Name", "Both", "Both"], ["A", "1", "Shared"], ["B", "2", "Shared"]]


def test_word_broken_in_a_narrow_cell_is_whole():
    def page(canvas):
        canvas.grid([60, 104, 300], [760, 720, 700])
        for y, text in ((748, "Wareho"), (736, "use"), (706, "Pune")):
            canvas.drawString(65, y, text)

    assert tables(pdf(page))[0].grid() == [["Warehouse"], ["Pune"]]


def test_superscript_stays_in_its_line_and_apart_from_its_figure():
    def draw(canvas, x, y):
        text = canvas.beginText(x, y)
        for piece, rise in (("On the 5", 0), ("th", 4), (" take 5", 0), ("2", 4), (" and more", 0)):
            text.setFont("Helvetica", 6 if rise else 10)
            text.setRise(rise)
            text.textOut(piece)
        canvas.drawText(text)

    assert margin_cell(draw) == "On the 5th take 5² and more"


def test_bold_made_by_drawing_each_letter_twice_is_read_once():
    def draw(canvas, x, y):
        for at, letter in enumerate("44%"):
            for offset in (0, 0.3):
                canvas.drawString(x + 5.56 * at + offset, y, letter)

    assert margin_cell(draw) == "44%"


def test_bold_made_by_drawing_the_page_twice_is_read_once():
    assert (
        tables(pdf(lambda canvas: (table(canvas), canvas.translate(0.4, 0), words(canvas, ROWS))))[0].grid()
        == GRID
    )


@pytest.mark.parametrize(("degrees", "grey"), [(35, 0), (0, 0.8)])
def test_watermark_stays_out_of_the_cells(degrees, grey):
    def page(canvas):
        table(canvas)
        canvas.translate(220, 690)
        canvas.rotate(degrees)
        canvas.setFillGray(grey)
        canvas.setFont("Helvetica", 48)
        canvas.drawString(0, 0, "DRAFT 99")

    assert tables(pdf(page))[0].grid() == GRID


@pytest.mark.parametrize("degrees", [90, 180, 270])
@pytest.mark.parametrize("flagged", [False, True])
def test_rotated_page_is_read_upright(degrees, flagged):
    def page(canvas):
        canvas.setPageRotation(degrees if flagged else 0)
        canvas.translate(425, 425)
        canvas.rotate(degrees)
        canvas.translate(-425, -425)
        table(canvas)

    assert tables(pdf(page, pagesize=(850, 850)))[0].grid() == GRID


@pytest.mark.parametrize("text", ["4% 8% flat", "4%8% flat"])
def test_struck_out_text_is_not_in_force_and_underlined_text_is(text):
    def draw(canvas, x, y):
        canvas.drawString(x, y, text)
        canvas.line(x, y + 3, x + 14.5, y + 3)
        canvas.line(x + 15, y - 1.5, x + 50, y - 1.5)

    assert margin_cell(draw) == "8% flat"


def test_running_header_footer_and_page_number_are_left_out():
    def page(rows, number):
        def draw(canvas):
            canvas.drawString(60, 810, "Trade well with us")
            table(canvas, rows)
            canvas.drawString(60, 40, "1 Example Road")
            canvas.drawString(500, 25, f"{number} of 2")

        return draw

    found = texts(pdf(page(ROWS, 1), page([("", "that are sealed"), ("Quality", "Bright")], 2)))
    assert (found["packing"], list(found)[-1]) == ("Drums that are sealed", "quality")


def test_character_outside_the_basic_plane_does_not_shift_the_words_after_it():
    cmap = b"1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfchar <7E> <D83DDE00> endbfchar"
    data = pdf(lambda canvas: (canvas.drawString(60, 800, "a ~ ~ b"), table(canvas)), pageCompression=0)
    data = data.replace(b"/Name /F1", b"/ToUnicode 99 0 R /Name /F1").replace(
        b"xref\n", b"99 0 obj\n<< /Length %d >>\nstream\n%s\nendstream\nendobj\nxref\n" % (len(cmap), cmap), 1
    )
    heading, found = read_document(data, "made.pdf").blocks
    assert heading.text == "a 😀 😀 b"
    assert found.grid() == GRID


def with_no_unicode_map(data):
    """The same glyphs, under a map that gives private codes for them."""
    cmap = b"1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfrange <21> <7E> <E021> endbfrange"
    stream = b"99 0 obj\n<< /Length %d >>\nstream\n%s\nendstream\nendobj\nxref\n" % (len(cmap), cmap)
    return data.replace(b"/Name /F1", b"/ToUnicode 99 0 R /Name /F1").replace(b"xref\n", stream, 1)


def test_font_that_gives_codes_goes_through_ocr(tesseract):
    circular = read(with_no_unicode_map(pdf(table)))
    assert (circular.specs[0].fields["initial_margin"].terms["minimum"].number, codes(circular)) == (
        4,
        ["ocr"],
    )


@pytest.mark.lowest
def test_crooked_scan_gives_its_table_and_is_marked_in_every_report(tesseract):
    result = report(OLD, scanned(typeset(NEW), degrees=1.5))
    found = {(one.field, one.new.text) for one in result.comparisons[0].changes if one.term}
    assert found >= {("initial_margin", "8%"), ("tender_period", "3 trading days")}
    for format in ("terminal", "html", "markdown", "json", "csv"):
        assert "read by OCR" in render(result, format)


def test_scan_on_its_side_and_a_picture_are_read(tesseract):
    png = io.BytesIO()
    picture(pdf(table)).save(png, "PNG")
    for data in (scanned(pdf(table), degrees=90), png.getvalue()):
        assert texts(data)["initial_margin"] == "Minimum 4% of value"


def test_without_tesseract_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(CircdiffError, match=r"scan\.pdf: it is a scan.*apt install tesseract-ocr"):
        read(scanned(pdf(table)), "scan.pdf")


def test_without_tesseract_a_scanned_page_among_others_is_no_all_clear(monkeypatch):
    monkeypatch.setenv("PATH", "")
    mixed = pdf(table, lambda canvas: canvas.drawImage(ImageReader(picture(pdf(table))), 0, 0, 595, 842))
    result = report(pdf(table), mixed)
    assert (codes(result), result.incomplete) == (["unread_page"], True)
    assert "no all-clear" in render(result)


def test_pdf_that_only_forbids_copying_is_read():
    assert (
        tables(pdf(table, encrypt=StandardEncryption("", "owner", canCopy=0, canModify=0)))[0].grid() == GRID
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf(table, encrypt="secret"), "password"),
        (pdf(table)[:-300], "cut off"),
        (b"%PDF-1.4\nrubbish\n%%EOF", "corrupt"),
        (b"<html><body><h1>403 Forbidden</h1></body></html>", "web page.*403 Forbidden"),
        (pdf(lambda canvas: None), "no text"),
    ],
    ids=["password", "cut", "corrupt", "error page", "blank"],
)
def test_bad_pdf_gets_its_cause(data, cause):
    with pytest.raises(CircdiffError, match=rf"^bad\.pdf: .*{cause}"):
        read(data, "bad.pdf")


def test_real_pdfs_that_are_no_circulars_are_refused(real):
    paths = sorted((real / "other").glob("*.pdf"))
    assert paths
    for path in paths:
        with pytest.raises(CircdiffError, match="not a circular"):
            read(path.read_bytes())


def test_real_tables_from_word_come_out_as_tables(real):
    shapes = [
        (len(one.rows), one.width)
        for one in tables((real / "public" / "nse-71777-holidays.pdf").read_bytes())
    ]
    assert shapes[1:3] == [(16, 4), (5, 4)]
    annexure = tables((real / "public" / "nse-64625-lot-size.pdf").read_bytes())[-1]
    assert [row.cells[1].shown for row in annexure.rows[1:9]] == ["NIFTY"] * 5 + ["BANKNIFTY"] * 3


def test_real_pdf_without_rules_gives_all_that_its_text_gives(real):
    text, borderless = (
        real / "text" / "mcx-2019-504-silver.txt",
        real / "typeset" / "mcx-2019-504-silver.borderless.pdf",
    )
    assert changes(text.read_bytes(), borderless.read_bytes()) == []


def test_footer_of_a_file_with_one_page_is_no_note():
    assert changes(BASICS, typeset(BASICS)) == []
