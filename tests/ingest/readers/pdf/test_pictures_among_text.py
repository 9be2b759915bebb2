import re

import pytest
from circdiff.ingest.document import text_of
from circdiff.ingest.readers import read_document
from drawn import MIDDLE, ROWS, baseline, pdf, table
from made import codes, read
from pictured import logo, ruled, signature, words
from PIL import Image
from reportlab.lib.utils import ImageReader

MARGINS = [["Contract", "Margin"], ["Copper", "8%"], ["Nickel", "12.5%"]]


def page_with(image, *box):
    def page(canvas):
        canvas.drawImage(ImageReader(image), *box)
        canvas.drawString(60, 600, "Here is a line with enough letters for the page to be no scan.")
        canvas.drawString(60, 500, "The margin is now")
        canvas.drawString(200, 500, "for all.")

    return page


def made(*pages):
    return read_document(pdf(*pages), "made.pdf")


def labels(document):
    return re.findall(r"\(picture [a-z]{12}\)", text_of(document.blocks))


def test_words_in_a_picture_take_their_place_in_the_line(tesseract):
    document = made(page_with(words("12.5% net"), 143, 495, 55, 16))
    sentence = document.blocks[-1]
    assert (sentence.text, sentence.source.ocr) == ("The margin is now 12.5% net for all.", True)
    assert (codes(document), document.blocks[0].source.ocr) == (["ocr_picture"], False)


def test_picture_between_the_words_of_a_cell_is_read(tesseract):
    def page(canvas):
        table(canvas, [*ROWS[:2], ("Initial Margin", "Minimum"), ROWS[3]])
        canvas.drawImage(ImageReader(words("8%")), MIDDLE + 48, baseline(2) - 4, 24, 16)
        canvas.drawString(MIDDLE + 74, baseline(2), "of value")

    assert read(pdf(page)).specs[0].fields["initial_margin"].text == "Minimum 8% of value"


@pytest.mark.parametrize(("mark", "text"), [((6, 26, 30, 29), "now – for"), ((14, 8, 18, 20), "now for")])
def test_dash_or_apostrophe_that_is_a_picture_needs_no_warning(mark, text):
    image = Image.new("L", (48, 52), 255)
    image.paste(0, mark)
    document = made(page_with(image, 146, 497, 12, 13))
    assert (codes(document), text in document.blocks[-1].text) == ([], True)


def test_value_that_is_a_picture_is_read_in_its_cell(tesseract):
    def page(canvas):
        table(canvas, [*ROWS[:2], ("Initial Margin", ""), ROWS[3]])
        canvas.drawImage(ImageReader(words("8%")), MIDDLE + 5, baseline(2) - 4, 24, 16)

    circular = read(pdf(page))
    margin = circular.specs[0].fields["initial_margin"]
    assert (margin.text, margin.source.ocr, circular.from_ocr) == ("8%", True, False)


@pytest.mark.parametrize("bottom", [300, 730], ids=["in the body", "at the head"])
def test_pasted_table_is_a_table(tesseract, bottom):
    document = made(page_with(logo(), 40, 760, 130, 45), page_with(ruled(MARGINS), 60, bottom, 180, 68))
    assert [one.grid() for one in document.blocks if hasattr(one, "rows")] == [MARGINS]


def test_table_that_is_cut_into_strips_is_one_picture(tesseract):
    whole = ruled(MARGINS)

    def page(canvas):
        page_with(logo(), 40, 760, 130, 45)(canvas)
        for top in range(0, 170, 34):
            canvas.drawImage(ImageReader(whole.crop((0, top, 450, top + 34))), 60, 400 - top * 0.4, 180, 13.6)

    assert made(page).blocks[-1].grid() == MARGINS


@pytest.mark.parametrize("has_tesseract", [True, False])
@pytest.mark.parametrize(
    ("image", "box"),
    [
        (Image.new("L", (8, 8)), (45, 498, 7, 7)),
        (signature(), (60, 400, 110, 45)),
        (logo(), (60, 400, 130, 45)),
        (words("Example Exchange 2025"), (40, 760, 400, 50)),
        (words("DRAFT", ink="#eee"), (40, 420, 500, 150)),
    ],
    ids=["bullet", "signature", "logo", "letterhead", "watermark"],
)
def test_picture_that_holds_no_terms_gives_nothing(image, box, has_tesseract, monkeypatch):
    if not has_tesseract:
        monkeypatch.setenv("PATH", "")
    document = made(page_with(image, *box))
    assert (codes(document), document.blocks[-1].text) == ([], "The margin is now for all.")


def test_unread_picture_is_named_by_what_it_shows_and_not_by_its_place(monkeypatch):
    monkeypatch.setenv("PATH", "")
    other = ruled([*MARGINS[:2], ["Nickel", "12.6%"]])
    places = [(ruled(MARGINS), 300), (ruled(MARGINS), 251.3), (other, 300)]
    documents = [made(page_with(image, 60, bottom, 180, 68)) for image, bottom in places]
    (first,), (moved,), (changed,) = map(labels, documents)
    assert first == moved != changed
    assert codes(documents[0]) == ["unread_picture"]


def test_many_pictured_forms_in_a_long_text_are_named_and_not_read():
    def form(canvas):
        canvas.drawImage(ImageReader(ruled([["Name", ""], ["Address", ""]])), 40, 60, 515, 700)

    def text(canvas):
        canvas.drawString(60, 500, "Here is a line with enough letters for the page to be no scan.")

    document = made(*[text] * 36, *[form] * 4)
    (warning,) = document.warnings
    assert (warning.code, len(labels(document))) == ("unread_picture", 4)
    assert "pages 37–40" in warning.message


def test_real_phrase_that_word_printed_as_a_picture_is_read(real, tesseract):
    document = read_document((real / "public" / "nse-66938-expiry-day.pdf").read_bytes(), "real.pdf")
    assert codes(document) == ["ocr_picture"]
    assert "New Expiry Day" in text_of(document.blocks)
