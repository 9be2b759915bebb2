import drawn
import pytest
import worded
from circdiff.model.errors import UnreadableError
from made import codes, letter, read, read_all

LABELS = ["Symbol", "Contract Size", "Tick Size", "Trading Hours", "Position Limits", "Delivery Unit"]
EMPTY = {
    "pages": ["3", "4", "4", "5", "7", "12"],
    "pages after leaders": [f"........ {page}" for page in (3, 4, 4, 5, 7, 12)],
    "named pages": [f"Page {page}" for page in (9, 4, 4, 5, 7, 2)],
    "ranges of pages": ["ii", "4-5", "5", "6", "7-9", "12"],
    "nothing": [""] * 6,
    "underscores": ["________"] * 6,
    "dots": ["........"] * 6,
    "gaps with units": ["____", "____ MT", "Rs. ____ per kg", "hh:mm to hh:mm", "____ lots", "____ MT"],
    "placeholders": ["[symbol]", "[insert size]", "TBD", "To be filled by the member", "XXXX", "(specify)"],
    "a name and gaps": ["TIN", *["______"] * 5],
}


def html(rows):
    cells = "".join(f"<tr><td>{label}</td><td>{value}</td></tr>" for label, value in rows)
    return f"<html><body><table>{cells}</table></body></html>"


FORMATS = {
    "tabs.txt": lambda rows: "\n".join("\t".join(row) for row in rows),
    "spaces.txt": lambda rows: "\n".join(f"{label:30}{value}" for label, value in rows),
    "numbered.txt": lambda rows: "\n".join(f"4.{at}.\t{a}\t{b}" for at, (a, b) in enumerate(rows, 1)),
    "colons.txt": lambda rows: "\n".join(f"{label} : {value}" for label, value in rows),
    "page.html": html,
    "file.docx": lambda rows: worded.word(worded.table(*rows)),
    "ruled.pdf": lambda rows: drawn.pdf(lambda canvas: drawn.table(canvas, rows)),
    "unruled.pdf": lambda rows: drawn.pdf(lambda canvas: drawn.words(canvas, rows)),
}


def specs_in(values, name):
    try:
        circulars = read_all(FORMATS[name](list(zip(LABELS, values, strict=True))), name)
    except UnreadableError:
        return []
    return [spec for one in circulars for spec in one.specs]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("kind", EMPTY)
def test_contents_page_or_blank_form_is_no_specification(kind, name):
    assert specs_in(EMPTY[kind], name) == []


@pytest.mark.parametrize("name", FORMATS)
def test_same_labels_with_terms_are_a_specification(name):
    (spec,) = specs_in(["TIN", "5", "10", "TBD", "600", "______"], name)
    assert spec.fields["tick_size"].terms["amount"].number == 10


def test_bare_figures_that_are_not_in_the_order_of_pages_are_terms():
    assert read("Lot Size\t50\nTick Size\t1\nMaximum Order Size\t900").specs


def test_contents_before_a_specification_lend_it_nothing():
    contents = FORMATS["tabs.txt"](zip(LABELS, EMPTY["pages"], strict=True))
    (spec,) = read(f"{contents}\n\nSymbol\tTIN\nContract Size\t5 MT\nTick Size\tRs 2").specs
    assert [one.text for one in spec.fields.values()] == ["TIN", "5 MT", "Rs 2"]


@pytest.mark.parametrize("ending", [" ........ 4", ": ________"])
def test_empty_entries_in_a_letter_are_not_an_unread_specification(ending):
    circular = read(letter("\n\n".join(label + ending for label in LABELS)))
    assert not circular.specs
    assert "unread_table" not in codes(circular)
