import io
import zipfile

import pypdfium2
import pytest
from circdiff.compare import compare
from circdiff.ingest import parse
from circdiff.ingest.originals import Originals
from circdiff.reports.formats import with_evidence
from drawn import ROWS, pdf, table
from lxml import html
from made import BASICS, LEVY, NEW, OLD, SAMPLES, edited, letter, run
from make_pdfs import typeset
from PIL import ImageChops
from saved_as import scanned
from served import picture_of

RED, GREEN = (255, 205, 200), (190, 240, 205)


@pytest.fixture
def evidence(tmp_path):
    """The report on these files, which all have one name."""

    def evidence(*contents):
        originals, sides = Originals(), []
        for number, content in enumerate(contents):
            (path := tmp_path / str(number) / "circular").parent.mkdir(exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            sides.append(originals.trace(path, parse(path)))
        return html.fromstring(with_evidence(compare(*sides), originals.cut))

    return evidence


def marked(page):
    return [alt.partition("Marked: ")[2] for alt in page.xpath("//img/@alt")]


def tinted(image, colour):
    """Where the picture has this wash, as shares of its width."""
    picture = picture_of(image)
    xs = [
        x
        for x in range(picture.width)
        for y in range(0, picture.height, 3)
        if picture.getpixel((x, y)) == colour
    ]
    return xs and (min(xs) / picture.width, max(xs) / picture.width)


def margin_table(percent):
    return lambda canvas: table(canvas, [(label, text.replace("4%", percent)) for label, text in ROWS])


def test_diff_puts_both_pictures_in_its_html_report(tmp_path):
    run("diff", SAMPLES / "exmx-2025-014.pdf", SAMPLES / "exmx-2025-052.pdf", "-o", tmp_path / "r.html")
    page = html.fromstring((tmp_path / "r.html").read_bytes())
    assert marked(page) == ["4%", "8%", "12 MT", "10 MT", "5 trading days", "3 trading days"]
    old, new = page.xpath("//img")[:2]
    assert tinted(old, RED) == tinted(new, GREEN) == pytest.approx((0.43, 0.47), abs=0.02)
    assert tinted(old, GREEN) == tinted(new, RED) == []
    assert page.xpath("//script | //link | //a[not(starts-with(@href, '#'))]") == []


def test_text_gives_its_lines(evidence):
    old, new = evidence(OLD, NEW).xpath("//div[@class='numbered']")[:2]
    assert (old[0].text, old.xpath(".//del/text()"), new[0].text, new.xpath(".//ins/text()")) == (
        "30",
        ["4%"],
        "34",
        ["8%"],
    )


def test_only_the_cell_that_changed_is_marked_though_others_have_its_words(evidence):
    page = evidence(typeset(OLD), typeset(edited(OLD, "\t2\tNo\t", "\t2\tYes\t")))
    assert marked(page) == ["No", "Yes"]


def test_letter_has_its_old_and_new_value_marked(evidence):
    (image,) = evidence(typeset(letter("The tender period of ZINC is cut from 5 days to 3 days."))).xpath(
        "//img"
    )
    assert tinted(image, RED)[1] < tinted(image, GREEN)[0]
    assert marked(evidence(typeset(LEVY))) == ["2%", "1%"]


def test_clause_that_runs_over_a_page_gives_a_picture_of_each_part(evidence):
    def second(word):
        return lambda canvas: table(
            canvas, [("", f"or {word}, sealed at the works"), ("Delivery Logic", "Compulsory")]
        )

    assert marked(evidence(pdf(table, second("bags")), pdf(table, second("crates")))) == [
        "",
        "bags,",
        "",
        "crates,",
    ]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_page_that_is_turned_gives_the_same_picture(evidence, degrees):
    def sideways(canvas):
        canvas.translate(*{90: (842, 0), 180: (842, 842), 270: (0, 842)}[degrees])
        canvas.rotate(degrees)
        margin_table("8%")(canvas)

    flagged, out = pypdfium2.PdfDocument(pdf(margin_table("8%"))), io.BytesIO()
    flagged[0].set_rotation(degrees)
    flagged.save(out)
    versions = (pdf(margin_table("8%")), out.getvalue(), pdf(sideways, pagesize=(842, 842)))
    plain, *turned = (evidence(pdf(table), one).xpath("//img")[1] for one in versions)
    for image in turned:
        assert tinted(image, GREEN) == pytest.approx(tinted(plain, GREEN), abs=0.005)
        difference = ImageChops.difference(
            *(picture_of(one).convert("L").resize((40, 1)) for one in (plain, image))
        )
        assert difference.getextrema()[1] < 12


def test_scan_gives_its_straightened_picture(evidence, tesseract):
    page = evidence(pdf(table), scanned(pdf(margin_table("8%")), 1.5))
    assert marked(page) == ["4%", "8%"]
    old, new = page.xpath("//img")
    assert tinted(new, GREEN) == pytest.approx(tinted(old, RED), abs=0.02)


def test_member_of_a_zip_gives_its_picture(evidence):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("terms/new.pdf", typeset(NEW))
    assert marked(evidence(typeset(OLD), packed.getvalue()))[:2] == ["4%", "8%"]


def test_file_with_no_pages_or_lines_says_so_and_keeps_its_source(evidence):
    rows = (BASICS + "Packing\tBags").replace("\t", "<td>").replace("\n", "<tr><td>")
    page = evidence(BASICS + "Packing\tDrums", f"<html><table><tr><td>{rows}</table>")
    assert "No picture can be cut" in page.xpath("//figure")[1].text_content()
