import io

import pypdfium2
import pytest
from circdiff.ingest.document import text_of
from circdiff.ingest.readers import read_document
from circdiff.ingest.readers.evidence import cut
from circdiff.ingest.readers.pdf.text_layer.annotations import Annotations
from circdiff.ingest.readers.pdf.text_layer.ligatures import LOST, mended
from circdiff.ingest.readers.pdf.text_layer.visible_page import seen_on
from circdiff.model import CircdiffError
from drawn import ROWS, baseline, grid_lines, pdf, table, tables
from drawn import words as write
from made import BASICS, changes, codes, letter, read
from reportlab.lib.utils import simpleSplit

OPENING = "BT /F 10 Tf 60 700 Td (Members are told that the margin on tin is) Tj ET "
SAID = "Members are told that the margin on tin is"
PLACE = "/Rect [246 696 290 710]"
FORM = "/AcroForm << /Fields [6 0 R] /DA (/F 10 Tf 0 g) /DR << /Font << /F 5 0 R >> >> %s >>"
LAYER_OFF = "/OCProperties << /OCGs [9 0 R] /D << /OFF [9 0 R] >> >>"


def stream(content, keys=""):
    return f"<< {keys} /Length {len(content)} >>\nstream\n{content}\nendstream"


def typed(words, state="", at="248 700"):
    return f"q {state} BT /F 10 Tf {at} Td ({words}) Tj ET Q "


def by_hand(content="", note="", look="", catalog="", page="", font="", form=""):
    """One page. Object 6 is the annotation, 7 its appearance, 8 a group and 9 a layer."""
    resources = (
        "/Resources << /Font << /F 5 0 R >> /XObject << /X 8 0 R >> /Properties << /L 9 0 R >> "
        "/ExtGState << /Clear << /ca 0 >> /Half << /ca 0.4 >> >> >>"
    )
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 595 842] >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R {resources} {page} /Annots [{note and '6 0 R'}] >>",
        stream(OPENING + content),
        f"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica {font} >>",
        f"<< /Type /Annot {note} >>",
        stream(look, "/Subtype /Form /BBox [0 0 44 14] /Resources << /Font << /F 5 0 R >> >>"),
        stream(look, f"/Subtype /Form /BBox [0 0 595 842] {form}"),
        "<< /Type /OCG /Name (Draft) >>",
    ]
    out, places = "%PDF-1.7\n", []
    for number, one in enumerate(objects, 1):
        places.append(f"{len(out):010} 00000 n \n")
        out += f"{number} 0 obj\n{one}\nendobj\n"
    end = f"trailer\n<< /Root 1 0 R /Size 10 >>\nstartxref\n{len(out)}\n%%EOF\n"
    return f"{out}xref\n0 10\n0000000000 65535 f \n{''.join(places)}{end}".encode("latin-1")


def seen(data):
    document = read_document(data, "made.pdf")
    return " ".join(text_of(document.blocks).removeprefix(SAID).split()), codes(document)


COVER = "q 1 g 246 696 44 14 re f Q "
DARK = "q 0 0 0.4 rg 246 696 44 14 re f Q "
EIGHT = typed("8%", at="2 4")
HIDDEN = {
    "white": by_hand(typed("9%", "1 g")),
    "nearly white": by_hand(typed("9%", "0.98 g")),
    "on its own colour": by_hand(DARK + typed("9%", "0 0 0.4 rg")),
    "invisible mode": by_hand(typed("9%", "3 Tr")),
    "stencil with no paint": by_hand(typed("9%", "7 Tr")),
    "no opacity": by_hand(typed("9%", "/Clear gs")),
    "group with no opacity": by_hand(
        "/Clear gs /X Do", look=typed("9%"), form="/Group << /S /Transparency >>"
    ),
    "tiny": by_hand("BT /F 1 Tf 248 700 Td (9%) Tj ET"),
    "clipped": by_hand(typed("9%", "0 0 10 10 re W n")),
    "clipped group": by_hand("0 0 10 10 re W n /X Do", look=typed("9%")),
    "under a box": by_hand(typed("9%") + COVER),
    "under a thick line": by_hand(typed("9%") + "1 G 14 w 246 703 m 290 703 l S"),
    "under a picture": by_hand(typed("9%") + "44 0 0 14 246 696 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \xff EI"),
    "under an annotation": by_hand(typed("9%"), f"/Subtype /Square {PLACE} /IC [1 1 1] /C [1 1 1]"),
    "cropped": by_hand(typed("9%", at="400 700"), page="/CropBox [0 0 380 842]"),
    "off the page": by_hand(typed("9%", at="900 700")),
    "layer": by_hand(f"/OC /L BDC {typed('9%')} EMC", catalog=LAYER_OFF),
    "group in a layer": by_hand("/X Do", look=typed("9%"), form="/OC 9 0 R", catalog=LAYER_OFF),
    "hidden note": by_hand("", f"/Subtype /FreeText {PLACE} /F 2 /Contents (8%) /AP << /N 7 0 R >>", EIGHT),
    "note only for print": by_hand("", f"/Subtype /FreeText {PLACE} /F 36 /Contents (8%)"),
}
FIELD = f"/Subtype /Widget /T (margin) {PLACE}"
SHOWN = {
    "white on dark": by_hand(DARK + typed("8%", "1 g")),
    "white on dark, drawn twice": by_hand(DARK + typed("8%", "1 g") * 2),
    "under a tint": by_hand(typed("8%") + "/Half gs 1 1 0 rg 246 696 44 14 re f"),
    "in a frame": by_hand(typed("8%") + "240 690 60 30 re 241 691 58 28 re f*"),
    "hollow letters": by_hand(typed("8%", "1 g 1 Tr")),
    "turned page": by_hand(DARK + typed("8%", "1 g"), page="/Rotate 90 /CropBox [20 30 500 800]"),
    "layer that is on": by_hand(f"/OC /L BDC {typed('8%')} EMC", catalog=LAYER_OFF.replace("OFF", "ON")),
    "highlighted": by_hand(typed("8%"), f"/Subtype /Highlight {PLACE} /C [1 1 0]"),
    "field": by_hand("", f"{FIELD} /FT /Tx /V (0.08) /AP << /N 7 0 R >>", EIGHT, FORM % ""),
    "field with no appearance": by_hand("", f"{FIELD} /FT /Tx /V (8%)", catalog=FORM % ""),
    "field to be drawn anew": by_hand(
        "",
        f"{FIELD} /FT /Tx /V (8%) /AP << /N 7 0 R >>",
        typed("4%", at="2 4"),
        FORM % "/NeedAppearances true",
    ),
    "choice": by_hand("", f"{FIELD} /FT /Ch /Ff 131072 /Opt [[(a) (4%)] [(b) (8%)]] /V (b)", "", FORM % ""),
    "typed note": by_hand("", f"/Subtype /FreeText {PLACE} /AP << /N 7 0 R >>", EIGHT),
    "typed note with no appearance": by_hand("", f"/Subtype /FreeText {PLACE} /Contents (8%)"),
    "stamp": by_hand("", f"/Subtype /Stamp {PLACE} /AP << /N 7 0 R >>", EIGHT),
    "struck by a line": by_hand(
        typed("4%") + typed("8%", at="300 700"), f"/Subtype /Line {PLACE} /L [246 703 290 703]"
    ),
}
RETYPED = {
    "box": by_hand(typed("4%") + COVER + typed("8%")),
    "box, with the same words": by_hand(typed("8%") + COVER + typed("8%")),
    "dark box": by_hand(typed("4%") + DARK + typed("8%", "1 g")),
    "note": by_hand(
        typed("4%"), f"/Subtype /FreeText {PLACE} /AP << /N 7 0 R >>", "1 g 0 0 44 14 re f 0 g " + EIGHT
    ),
    "end of a line clipped": by_hand(typed("8% or 9%", "0 0 264 842 re W n")),
}


@pytest.mark.parametrize("kind", HIDDEN)
def test_what_cannot_be_seen_is_left_out_and_mentioned(kind):
    assert seen(HIDDEN[kind]) == ("", ["hidden_text"])


@pytest.mark.parametrize("kind", SHOWN)
def test_what_can_be_seen_is_read_with_no_warning(kind):
    assert seen(SHOWN[kind]) == ("8%", [])


@pytest.mark.parametrize("kind", RETYPED)
def test_only_what_is_left_in_sight_is_read(kind):
    assert seen(RETYPED[kind]) == ("8%", ["hidden_text"])


def test_figure_covered_in_the_middle_of_a_line_gives_way_to_the_one_typed_there():
    def page(canvas):
        table(canvas)
        left = 205 + canvas.stringWidth("Minimum ")
        canvas.setFillGray(1)
        canvas.rect(left, baseline(2) - 2, canvas.stringWidth("4"), 11, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(left, baseline(2), "8")

    assert tables(pdf(page))[0].grid()[2] == ["Initial Margin", "Minimum 8% of value"]


@pytest.mark.parametrize(("state", "sign"), [("Yes", "☒"), ("Off", "☐")])
def test_check_box_is_read_as_ticked_or_not(state, sign):
    box = f"{FIELD} /FT /Btn /V /{state} /AS /{state} /AP << /N << /Yes 7 0 R >> >>"
    assert seen(by_hand("", box, typed("4", at="2 4"), FORM % "")) == (sign, [])


@pytest.mark.parametrize(
    ("note", "code"),
    [
        ("/Text /Contents (Looks right to me)", "hidden_comment"),
        ("/Text /Contents (Should be 8%)", "unread_content"),
        ("/Caret /Contents (not)", "unread_content"),
        ("/Ink /InkList [[250 700 260 705]]", "unread_content"),
    ],
)
def test_comment_or_handwriting_is_mentioned_and_not_read(note, code):
    assert seen(by_hand("", f"/Subtype {note} {PLACE}")) == ("", [code])


def test_words_marked_to_be_blacked_out_are_left_out():
    assert seen(by_hand(typed("4%"), f"/Subtype /Redact {PLACE}")) == ("", ["unread_content"])


def test_note_in_a_layer_is_read_with_a_warning():
    note = f"/Subtype /FreeText {PLACE} /OC 9 0 R /AP << /N 7 0 R >>"
    assert seen(by_hand("", note, EIGHT, LAYER_OFF)) == ("8%", ["unread_content"])


def test_figure_typed_over_one_that_begins_alike_keeps_all_its_digits():
    line = typed("up to 12%", at="300 700") + "q 1 g 324.5 696 30 14 re f Q " + typed("10%", at="325.02 700")
    assert seen(by_hand(line)) == ("up to 10%", ["hidden_text"])


def test_xfa_form_is_warned_of():
    assert seen(by_hand(look="<xdp/>", catalog="/AcroForm << /Fields [] /XFA 7 0 R >>")) == (
        "",
        ["unread_content"],
    )


def test_figures_drawn_as_shapes_are_warned_of_and_round_bullets_are_not():
    def shapes(*curves):
        bend = "{0} 702 {1} 708 {1} 700 c "
        return "".join(
            f"{x} 700 m {bend.format(x, x + 5) * count} f "
            for x, count in zip((250, 257), curves, strict=True)
        )

    assert seen(by_hand(shapes(4, 7))) == ("", ["unread_content"])
    assert seen(by_hand(shapes(4, 4))) == ("", [])


@pytest.mark.parametrize("code", [1, 2, 12])
def test_ligature_with_no_letters_is_mended_from_its_word(code):
    font = f"/Encoding << /Differences [{code} /g77] >> /FirstChar {code} /LastChar {code} /Widths [500]"
    font = font.replace("/Widths [500]", f"/Widths [{'500 ' * 130}]").replace(
        f"LastChar {code}", "LastChar 127"
    )
    data = by_hand(typed(f"a speci\\{code:03o}ed sum", at="300 700"), font=font)
    assert seen(data) == ("a specified sum", [])


@pytest.mark.parametrize("word", ["e|ff|ect", "se|tt|lement", "o|ffi|ce", "posi|ti|on", "|fl|oor", "a|ft|er"])
def test_known_words_are_mended(word):
    before, letters, after = word.split("|")
    assert mended(before + LOST + after) == before + letters + after


def test_double_letter_of_one_sign_stays_double_before_a_footnotes_mark():
    font = f"/Encoding << /Differences [1 /ff] >> /FirstChar 1 /LastChar 127 /Widths [{'500 ' * 127}]"
    words = typed("e\\001ected", at="300 700").replace("Tj", "Tj 4 Ts (1) Tj")
    assert seen(by_hand(words, font=font)) == ("effected¹", [])


def test_ligature_in_an_unknown_word_is_warned_of():
    data = by_hand(typed("zo\\001ar", at="300 700"), font="/Encoding << /Differences [1 /g77] >>")
    assert seen(data) == (f"zo{LOST}ar", ["unread_content"])


@pytest.mark.parametrize(
    ("lines", "warnings"),
    [
        (["Digitally signed by", "Operations", "Date: 2025.06.02", "10:15:00 +05'30'"], []),
        (["CERTIFIED TRUE COPY"], ["hidden_stamp"]),
        (["WITHDRAWN"], ["unread_content"]),
    ],
)
def test_stamp_across_a_table_stays_out_of_its_cells(lines, warnings):
    def page(canvas):
        table(canvas)
        canvas.setFillColorRGB(0.8, 0, 0)
        for number, line in enumerate(lines):
            canvas.drawString(170, baseline(1) - 11 * number, line)

    document = read_document(pdf(page), "made.pdf")
    assert ([one.grid() for one in document.blocks], codes(document)) == ([[*map(list, ROWS)]], warnings)


def with_attached(data, **files):
    document, out = pypdfium2.PdfDocument(data), io.BytesIO()
    for name, content in files.items():
        document.new_attachment(name).set_data(content)
    document.save(out)
    return out.getvalue()


def covering_letter(canvas):
    for number, line in enumerate(letter("The terms are in the annexure.").splitlines()):
        canvas.drawString(60, 780 - 12 * number, line)


def test_attached_file_is_an_annexure_with_its_own_evidence():
    data = with_attached(pdf(covering_letter), terms=pdf(table), broken=b"\0\1\2\3")
    circular = read(data, "made.pdf")
    source = circular.specs[0].fields["trading_unit"].source
    assert (source.file, codes(circular)) == ("made.pdf/terms", ["unread_attachment"])
    assert cut(data, "made.pdf", [source])[source].pictures


def test_portfolio_with_a_blank_cover_gives_the_files_in_it():
    data = with_attached(pdf(lambda _: None), letter=pdf(covering_letter), terms=pdf(table))
    circular = read(data, "made.pdf")
    assert (circular.number, circular.specs[0].symbol) == ("EXMX/OPS/200/2025", "TIN")


def test_file_pinned_to_a_page_is_read():
    note = f"/Subtype /FileAttachment {PLACE} /FS << /Type /Filespec /F (terms.txt) /EF << /F 7 0 R >> >>"
    (attached,) = read_document(by_hand("", note, BASICS), "made.pdf").attachments
    assert (attached.file, "5 MT" in text_of(attached.blocks)) == ("made.pdf/terms.txt", True)


@pytest.mark.parametrize("rest", [b"4", b"4 0 ob", b"\n4 0 obj\n<< /Length 9 >>\nstream\nBT", b"xref\n0 1"])
def test_file_cut_off_in_an_appended_update_is_refused(rest):
    with pytest.raises(CircdiffError, match="cut off"):
        seen(by_hand() + rest)


LEVY = (
    "Trade in tin has been thin since the spring, and the committee that watches it has asked for more cover "
    "from all who hold it. An additional margin of 3% is imposed on all positions in tin futures with effect "
    "from June 9, 2025, and members are asked to collect it from their clients before the market opens."
)


@pytest.mark.parametrize(("count", "width"), [(2, 220), (3, 140)])
def test_prose_in_columns_is_read_down_each_column(count, width):
    lines = simpleSplit(LEVY, "Helvetica", 10, width)
    depth = -(-len(lines) // count)

    def page(canvas):
        for number, line in enumerate(lines):
            canvas.drawString(60 + (width + 25) * (number // depth), 700 - 12 * (number % depth), line)
        canvas.drawString(60, 600, "Market Operations")

    assert text_of(read_document(pdf(page), "made.pdf").blocks) == f"{LEVY}\nMarket Operations"


def test_old_and_new_wording_side_by_side_stay_a_table():
    def page(canvas):
        for left, head, text in ((60, "Existing", LEVY), (305, "Revised", LEVY.replace("3%", "5%"))):
            for number, line in enumerate([head, *simpleSplit(text, "Helvetica", 10, 220)]):
                canvas.drawString(left, 700 - 12 * number, line)

    assert tables(pdf(page))[0].grid()[0] == ["Existing", "Revised"]


@pytest.mark.parametrize(("written", "count"), [("2%", 0), ("", 0), ("3%", 1)])
def test_merged_cell_equals_its_value_written_once_or_twice(written, count):
    def page(canvas):
        table(canvas, [("Symbol", "TIN"), ("Trading Unit", "5 MT"), ("Tick Size", "Re. 1 per kg")])
        canvas.rect(60, 620, 140, 80)
        canvas.rect(200, 620, 320, 80)
        canvas.drawString(65, 686, "Packing")
        lines = grid_lines(3, (210, 300, 400), 690)
        canvas.lines([*lines[:2], (210, 650, 300, 650), *lines[3:]])
        for x, y, text in [(215, 676, "Kind"), (305, 676, "Rebate"), (215, 656, "Bags"), (215, 636, "Drums")]:
            canvas.drawString(x, y, text)
        canvas.drawString(305, 646, "2%")

    inner = f"<table><tr><td>Kind<td>Rebate<tr><td>Bags<td>2%<tr><td>Drums<td>{written}</table>"
    rows = "".join(f"<tr><td>{line.replace(chr(9), '<td>')}" for line in BASICS.splitlines())
    assert len(changes(f"<html><table>{rows}<tr><td>Packing<td>{inner}</table>", pdf(page))) == count


def test_table_ruled_with_thin_boxes_and_a_speck_at_each_corner_is_read():
    def as_word_draws_it(canvas):
        lines = grid_lines(len(ROWS))
        for x0, y0, x1, y1 in lines:
            canvas.rect(x0, y1, max(x1 - x0, 0.5), max(y0 - y1, 0.5), stroke=0, fill=1)
            canvas.rect(x0, y0, 0.5, 0.5, stroke=0, fill=1)
        write(canvas, ROWS)

    assert tables(pdf(as_word_draws_it))[0].grid() == [list(row) for row in ROWS]


@pytest.mark.parametrize(("grey", "doubt"), [(0, "its text is drawn as shapes"), (1, None)])
def test_page_of_many_curves_is_in_doubt_only_if_they_can_be_seen(grey, doubt):
    def curves(canvas):
        canvas.setFillGray(grey)
        for at in range(200):
            canvas.circle(60 + at * 2, 700, 0.5, stroke=0, fill=1)

    page = pypdfium2.PdfDocument(pdf(curves))[0]
    assert seen_on(page, Annotations(), has_layers=False).doubt == doubt
