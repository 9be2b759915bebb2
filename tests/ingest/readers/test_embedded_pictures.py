import pytest
from circdiff.ingest.document import text_of
from circdiff.ingest.readers.embedded_pictures import read_picture
from circdiff.ingest.readers.formats import read_document
from circdiff.model.base import Source
from circdiff.model.errors import CircdiffError
from pictured import logo, ruled, saved, signature, words
from PIL import Image

PLACE = Source(file="made.docx", part="table 1")
ROWS = [["Contract", "Margin"], ["Copper", "8%"], ["Nickel", "12.5%"]]
SENTENCE = "The initial margin is 8% of value"


@pytest.mark.parametrize("size", [14, 28, 90])
def test_value_in_a_picture_is_read_and_marked(tesseract, size):
    blocks, warnings = read_picture(saved(words("Minimum 8%", size)), PLACE)
    assert (text_of(blocks), blocks[0].source) == ("Minimum 8%", PLACE.but(ocr=True))
    assert [one.code for one in warnings] == ["ocr_picture"]


@pytest.mark.parametrize(("ink", "paper"), [("red", "white"), ("white", "navy")])
def test_value_in_colour_is_no_logo(tesseract, ink, paper):
    assert text_of(read_picture(saved(words("12.5%", ink=ink, paper=paper)), PLACE)[0]) == "12.5%"


@pytest.mark.parametrize("size", [15, 40])
def test_table_in_a_picture_is_a_table(tesseract, size):
    (table,), _ = read_picture(saved(ruled(ROWS, size)), PLACE)
    assert table.grid() == ROWS


@pytest.mark.parametrize("has_tesseract", [True, False])
@pytest.mark.parametrize(
    "image",
    [logo(), signature(), signature("blue"), Image.new("L", (600, 3))],
    ids=["logo", "pen", "ink", "rule"],
)
def test_logo_signature_and_rule_give_nothing(image, has_tesseract, monkeypatch):
    if not has_tesseract:
        monkeypatch.setenv("PATH", "")
    assert read_picture(saved(image), PLACE) == ([], [])


def test_without_tesseract_a_picture_is_named_and_the_same_picture_has_the_same_name(monkeypatch):
    monkeypatch.setenv("PATH", "")
    pictures = [words("8%"), words("8%"), words("6%"), ruled(ROWS)]
    warnings = [one for picture in pictures for one in read_picture(saved(picture), PLACE)[1]]
    assert [one.code for one in warnings] == ["unread_picture"] * 4
    assert warnings[0] == warnings[1] != warnings[2]


def test_picture_in_an_unknown_format_is_named():
    _, (warning,) = read_picture(b"\x01\0\0\0 a metafile", PLACE)
    assert warning.code == "unread_picture"
    assert warning.message.startswith("made.docx, table 1: ")


def turned_by_its_camera():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(words(SENTENCE).rotate(90, expand=True), "JPEG", exif=exif, quality=95)


def sixteen_bits():
    grey = words(SENTENCE, ink=40, paper=230, mode="L")
    return saved(grey.convert("I").point(lambda level: level * 257).convert("I;16"), "TIFF")


@pytest.mark.parametrize(
    "data",
    [
        saved(words(SENTENCE, paper=(0, 0, 0, 0), mode="RGBA")),
        sixteen_bits(),
        turned_by_its_camera(),
        saved(words(SENTENCE).convert("CMYK"), "JPEG", quality=95),
        saved(words(SENTENCE), "MPO", save_all=True, append_images=[words("Preview 4%")], quality=95),
    ],
    ids=["transparent", "16 bits", "turned", "CMYK", "second image"],
)
def test_picture_file_reads_as_it_looks(tesseract, data):
    assert text_of(read_document(data, "scan").blocks) == SENTENCE


def test_tesseract_that_gives_no_table_of_words_is_a_failure_and_no_blank_page(tmp_path, monkeypatch):
    program = tmp_path / "tesseract"
    program.write_text("#!/bin/sh\necho The margin\n")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(CircdiffError, match=r"scan\.png: Tesseract failed: it gave no table of words"):
        read_document(saved(words(SENTENCE)), "scan.png")
