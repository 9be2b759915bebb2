import pytest
from circdiff.compare import compare
from circdiff.ingest.files import parse_bytes
from circdiff.ingest.readers.office.word.numerals import numeral
from circdiff.model.vocabulary import default_vocabulary
from worded import paragraph, run, seen, table, word


def level(depth, kind, pattern, more=""):
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>'
        f'<w:lvlText w:val="{pattern}"/>{more}</w:lvl>'
    )


def lists(*levels, second=""):
    return (
        f'<w:abstractNum w:abstractNumId="0">{"".join(levels)}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
        f'<w:num w:numId="2"><w:abstractNumId w:val="0"/>{second}</w:num>'
    )


def item(depth=0, key=1, text="x", more=""):
    numbered = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'
    return paragraph(*filter(None, [text]), properties=numbered + more)


def labels(items, numbering, **more):
    return [line.removesuffix("x").strip() for line in seen("".join(items), numbering=numbering, **more)[0]]


OUTLINE = (level(0, "decimal", "%1."), level(1, "decimal", "%1.%2"), level(2, "lowerLetter", "(%3)"))


def test_deeper_levels_start_again_under_each_clause():
    found = labels(map(item, [0, 1, 2, 2, 1, 2, 0, 1]), lists(*OUTLINE))
    assert found == ["1.", "1.1", "(a)", "(b)", "1.2", "(a)", "2.", "2.1"]


def test_level_that_is_skipped_counts_as_begun():
    assert labels(map(item, [1, 0]), lists(*OUTLINE)) == ["1.1", "2."]


def test_level_can_be_told_never_to_start_again():
    numbering = lists(OUTLINE[0], level(1, "lowerRoman", "%2)", '<w:lvlRestart w:val="0"/>'))
    assert labels(map(item, [0, 1, 0, 1]), numbering) == ["1.", "i)", "2.", "ii)"]


def test_second_list_runs_on_unless_it_overrides_the_start():
    items = [item(), item(key=2), item(key=2)]
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride>'
    assert labels(items, lists(*OUTLINE)) == ["1.", "2.", "3."]
    assert labels(items, lists(*OUTLINE, second=restart)) == ["1.", "7.", "8."]


def test_legal_numbering_shows_every_level_in_digits():
    numbering = lists(level(0, "upperRoman", "Part %1"), level(1, "decimal", "%1.%2", "<w:isLgl/>"))
    assert labels(map(item, [0, 0, 1]), numbering) == ["Part I", "Part II", "2.1"]


def test_style_numbers_its_paragraphs_unless_one_opts_out():
    styles = (
        '<w:style w:type="paragraph" w:styleId="H2"><w:pPr><w:numPr><w:numId w:val="1"/>'
        "</w:numPr></w:pPr></w:style>"
    )
    numbering = lists(OUTLINE[0], level(1, "decimal", "%1.%2", '<w:pStyle w:val="H2"/>'))
    heading = '<w:pStyle w:val="H2"/>'
    items = [item(), paragraph("x", properties=heading), item(key=0, more=heading)]
    assert labels(items, numbering, styles=styles) == ["1.", "1.1", ""]


def test_deleted_clause_gives_up_its_number_and_a_struck_one_keeps_it():
    deleted = item(text=f"<w:del>{run('x')}</w:del>", more="<w:rPr><w:del/></w:rPr>")
    assert labels([item(), deleted, item(text=run("x", "<w:strike/>")), item()], lists(*OUTLINE)) == [
        "1.",
        "3.",
    ]


def test_bullet_of_any_font_is_a_plain_bullet():
    assert labels([item()], lists(level(0, "bullet", "o"))) == ["•"]


@pytest.mark.parametrize(
    ("count", "kind", "shown"),
    [
        (28, "lowerLetter", "bb"),
        (49, "upperRoman", "XLIX"),
        (12, "ordinal", "12th"),
        (21, "ordinalText", "Twenty-first"),
        (3, "decimalZero", "03"),
    ],
)
def test_numeral(count, kind, shown):
    assert numeral(count, kind) == shown


@pytest.mark.parametrize(
    "kind",
    [("decimal", "%1."), ("decimal", "%1"), ("lowerRoman", "(%1)"), ("upperLetter", "%1."), ("bullet", "o")],
)
@pytest.mark.parametrize("where", ["own column", "label"])
def test_rows_numbered_by_word_are_no_change(kind, where):
    rows = [
        ("Symbol", "TIN"),
        ("Trading Unit", "5 MT"),
        ("Tick Size", "Re. 1"),
        ("Initial Margin", "6%"),
        ("Packing", "Drums"),
    ]
    numbered = [
        (item(text=""), *row) if where == "own column" else (item(text=row[0]), row[1]) for row in rows
    ]
    title = paragraph("Contract Specifications of Tin")
    old, new = (
        parse_bytes(
            word(title + table(*one), numbering=lists(level(0, *kind))), "a.docx", default_vocabulary()
        )
        for one in (rows, numbered)
    )
    assert [pair.changes for pair in compare(old, new).comparisons] == [[]]
