"""Each case gives a text, and below "-->" its blocks. Nothing there means prose, and "?" a doubt."""

import re
from collections import Counter
from io import BytesIO
from pathlib import Path

import pytest
from circdiff.ingest.broken_tables import settle_lines
from circdiff.ingest.document import Paragraph, Table, text_of
from circdiff.ingest.letter.tables.heads_and_rows import listing_of
from circdiff.ingest.letter.tables.restored_tables import with_tables_restored
from circdiff.ingest.readers.formats import read_document
from circdiff.ingest.spec.labels import field_of
from circdiff.model.vocabulary import default_vocabulary
from reportlab.pdfgen.canvas import Canvas

VOCABULARY = default_vocabulary()
_WRITTEN = (Path(__file__).parent / "unruled_tables.txt").read_text("utf-8")
CASES = {
    name: (text, expected.splitlines())
    for name, text, expected in re.findall(
        r"=== ([a-z][^\n]*)\n(.*?)-->\n(.*?)(?=^=== [a-z]|\Z)", _WRITTEN, re.S | re.M
    )
}


def restored(text):
    document = read_document(text.encode(), "notice.txt", lambda label: bool(field_of(label, VOCABULARY)))
    blocks = [settle_lines(one) if isinstance(one, Table) else one for one in document.blocks]
    return with_tables_restored(blocks, VOCABULARY)


def listings(text):
    return [listing_of(block) for block in restored(text) if isinstance(block, Table)]


def shown(blocks):
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.text
        else:
            listing = listing_of(block)
            yield from (" | ".join(cells) for cells in [listing.heads, *(cells for cells, _ in listing.rows)])
            yield from filter(None, [listing.doubt])


@pytest.mark.parametrize("name", [name for name, (_, lines) in CASES.items() if len(lines) > 1])
def test_table_has_its_heads_and_cells(name):
    text, expected = CASES[name]
    assert [line.strip() for line in shown(restored(text))] == [line.strip() for line in expected]


@pytest.mark.parametrize("name", [name for name, (_, lines) in CASES.items() if lines == ["?"]])
def test_table_that_is_a_guess_says_so(name):
    assert [bool(listing.doubt) for listing in listings(CASES[name][0])] == [True]


@pytest.mark.parametrize("name", [name for name, (_, lines) in CASES.items() if not lines])
def test_prose_stays_prose(name):
    assert not listings(CASES[name][0])


def test_no_word_is_lost():
    for name, (text, _) in CASES.items():
        kept = Counter(re.findall(r"\w+", text_of(restored(text))))
        assert not Counter(re.findall(r"\w+", text)) - kept, name


def test_each_row_has_its_own_lines_and_the_table_its_unit():
    [listing] = listings("(in MT)\nCommodity Existing Revised\nGuar\nseed 900 1,000\nMaize 500 600\n")
    assert listing.title == "(in MT)"
    assert [source.lines for _, source in listing.rows] == [(3, 4), (5, 5)]


def test_pdf_without_rules_gives_an_upper_head_to_each_column_below_it():
    file = BytesIO()
    page = Canvas(file)
    page.drawString(72, 760, "The margins on the contracts below are revised as follows.")
    page.drawString(72, 700, "Commodity")
    for middle, text in ((260, "Initial Margin"), (420, "ELM")):
        page.drawCentredString(middle, 715, text)
    rows = (["Existing", "Revised"] * 2, ["8%", "10.5%", "1%", "2%"], ["6%", "7%", "1%", "1%"])
    for at, (name, cells) in enumerate(zip(("", "Tin", "Lead Mini"), rows, strict=True)):
        page.drawString(72, 700 - 15 * at, name)
        for column, text in enumerate(cells):
            page.drawRightString(245 + 80 * column, 700 - 15 * at, text)
    page.save()
    blocks = read_document(file.getvalue(), "notice.pdf").blocks
    assert list(shown(with_tables_restored(blocks, VOCABULARY)))[1:] == [
        "Commodity | Initial Margin Existing | Initial Margin Revised | ELM Existing | ELM Revised",
        "Tin | 8% | 10.5% | 1% | 2%",
        "Lead Mini | 6% | 7% | 1% | 1%",
    ]
