"""Two versions of a long text, in the HTML, text and Markdown reports."""

import io
import random
import re

import made
import pytest
from circdiff.compare import compare
from circdiff.model import Circular, Section, Source
from circdiff.model.circular import Passage
from circdiff.model.evidence import Cutting, Picture
from circdiff.reports import render
from circdiff.reports.changes.report_view import view_of
from circdiff.reports.formats import with_evidence
from circdiff.reports.long_texts import clause_evidence
from circdiff.reports.long_texts.side_by_side import sides_of
from PIL import Image
from playwright.sync_api import sync_playwright

FORMATS = ["html", "terminal", "markdown"]
RULES = [
    "The auditor may inspect the records on any working day.",
    "A member shall keep the records of each trade for five years.",
    "A complaint must be answered within 30 days of its receipt.",
    "Fees are payable every quarter to the treasurer.",
    "The board can waive any of these rules for good cause shown.",
    "Notices go to the registered address of the member.",
]
EDITED = [RULES[0].replace("inspect", "examine"), RULES[1], RULES[2].replace("30", "15"), *RULES[3:]]


def document(texts, name="old", first=1):
    """A text's lines with bars in them are its table."""
    outline = [
        Section(
            number=str(at + first),
            citation=str(at + first),
            text=text,
            chapter="Records" if at < 2 else "Conduct",
            source=Source(file=name, page=at + 1),
            tables=[rows] if (rows := [row.split(" | ") for row in text.split("\n") if " | " in row]) else [],
        )
        for at, text in enumerate(texts)
    ]
    return Circular(number=name.upper(), source=Source(file=name), outline=outline)


def report(old, new, first=1):
    return compare(document(old), document(new, "new", first), clauses=True)


def sides(old, new):
    (change,) = report([*RULES, old], [*RULES, new]).documents[0].sections
    return sides_of(change)


def words(runs, op=None):
    return "".join(run.text for run in runs if op in (None, run.op))


def cut(sources):
    png = io.BytesIO()
    Image.new("P", (60, 20)).save(png, "PNG")
    return {one: Cutting((Picture(one.page, png.getvalue(), (("15", (5, 5, 20, 15)),)),)) for one in sources}


@pytest.mark.parametrize(
    ("new", "first", "headline", "tone"),
    [
        (EDITED, 1, "2 clauses changed: 1 material and 1 in wording only.", "alert"),
        (RULES, 1, "No changes in 6 clauses.", "clear"),
        (RULES, 11, "No changes in 6 clauses, apart from 6 routine ones.", "clear"),
    ],
)
def test_headline_counts_the_clauses(new, first, headline, tone):
    view = view_of(report(RULES, new, first))
    assert (view.headline, view.tone) == (headline, tone)


@pytest.mark.parametrize("format", FORMATS)
def test_material_change_comes_first_with_its_figures_and_pages(format):
    shown = render(report(RULES, EDITED), format)
    assert shown.index("30 days → 15 days") < shown.index("examine")
    assert "old, page 3" in shown
    assert "new, page 3" in shown


def test_changes_are_counted_by_chapter():
    (shown,) = view_of(report(RULES, EDITED)).documents
    assert shown.by_chapter[1:] == [["Records", "", "1", ""], ["Conduct", "1", "", ""]]


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_every_link_leads_to_a_change(format):
    shown = render(report(RULES, EDITED), format)
    assert set(re.findall(r'[("]#(s\d+)', shown)) == set(re.findall(r'id="(s\d+)"', shown)) == {"s1", "s2"}


def test_run_of_renumbering_is_said_once_in_each_chapter():
    (shown,) = view_of(report(RULES, RULES, first=11)).documents
    assert shown.routine == [
        ("Records", "1 to 2", "11 to 12", "2 clauses renumbered"),
        ("Conduct", "3 to 6", "13 to 16", "4 clauses renumbered"),
    ]


def test_old_side_keeps_its_own_spelling():
    old, new = sides(
        "Keep FIVE copies for a year, or a month.", "Keep five copies for a year, or one month more."
    )
    assert words(old.near[0].runs) == "Keep FIVE copies for a year, or a month."
    assert words(new.near[0].runs) == "Keep five copies for a year, or one month more."


def test_each_side_is_its_own_text_whatever_the_edits():
    dice = random.Random(1)
    stock = [*" ".join(RULES).split(), "\n", "\n"]
    for _ in range(60):
        old = dice.choices(stock, k=60)
        new = [dice.choice([*[word] * 20, word.upper(), "", f"{word} anew", "other"]) for word in old]
        texts = " ".join(old), " ".join([*new, "at last"])
        for change in report([*RULES, texts[0]], [*RULES, texts[1]]).documents[0].sections:
            for side, own, op in zip(
                sides_of(change), (change.old, change.new), ("removed", "added"), strict=True
            ):
                blocks = (side.whole or side.near) if side else []
                assert " ".join(words(one.runs) for one in blocks).split() == (
                    own.text.split() if own else []
                )
                marked = "".join(words(one.runs, op) for one in blocks)
                assert marked == words(change.redline, op).replace("\n", "")


def test_long_table_shows_its_head_and_the_changed_row():
    rows = ["Breach | Fine", *(f"Late return of kind {at} | Rs {at}00" for at in range(1, 41))]
    text = "\n".join(rows)
    old, new = sides(text, text.replace("Rs 2000", "Rs 2500"))
    head, before, row, after = new.near[0].rows
    assert ([words(cell).strip() for cell in head], before, after) == (
        ["Breach", "Fine"],
        "19 unchanged rows",
        "20 unchanged rows",
    )
    assert [words(cell, "added") for cell in row] == ["", "Rs 2500"]
    assert len(old.whole[0].rows) == 41


def test_old_side_shows_the_paragraph_that_words_were_put_into():
    text = "\n".join(f"Step {at} is taken by the desk in the usual manner." for at in range(30))
    old, _ = sides(text, text.replace("Step 12 is", "Step 12 is not"))
    assert [one.left_out or words(one.runs)[:7] for one in old.near] == [
        "12 unchanged paragraphs",
        "Step 12",
        "17 unchanged paragraphs",
    ]


@pytest.mark.parametrize("format", FORMATS)
def test_text_of_a_clause_stays_text(format):
    odd = "<img src=x> [a](b) \x1b[2J"
    new = document([*EDITED, f"Pay 5% {odd}\nHead | {odd}"], "new")
    new = new.but(
        subject=odd,
        outline=[one.but(chapter=odd + one.chapter, citation=odd, heading=odd) for one in new.outline],
    )
    shown = render(compare(document(RULES), new, clauses=True), format)
    assert "src=x" in shown
    assert "\x1b" not in shown
    assert format == "terminal" or not re.search(r"(?<!\\)<img", shown)
    assert format != "markdown" or "[a](b)" not in shown


def test_both_versions_are_cut_from_their_pages():
    shown = with_evidence(report(RULES, EDITED), cut)
    assert shown.count("<img") == 4
    assert "cuttings stop" not in shown


def test_cuttings_stop_at_a_size_and_the_page_says_so(monkeypatch):
    whole = with_evidence(report(RULES, EDITED), cut)
    monkeypatch.setattr(clause_evidence, "MOST_BYTES", sum(map(len, re.findall(r'src="(.*?)"', whole))) - 1)
    shown = with_evidence(report(RULES, EDITED), cut)
    assert shown.count("<img") == 2
    assert "cuttings stop after change 1." in shown


def test_no_page_is_cut_for_changes_past_the_bound():
    asked = []
    added = [f"Form {at} shall be filed." for at in range(150)]
    shown = with_evidence(
        report(RULES, [*RULES, *added]), lambda sources: asked.extend(sources) or cut(sources)
    )
    assert len(asked) == 120
    assert "cuttings stop after change 120." in shown


@pytest.mark.parametrize("format", FORMATS)
def test_long_text_is_parsed_to_its_chapters(format):
    long = document(RULES * 10)
    long = long.but(paragraphs=[Passage(text=one.text, source=one.source) for one in long.outline])
    shown = render(long, format)
    assert all(words in shown for words in ("Outline of 60 clauses", "Conduct", "58", "pages 3–60"))
    assert RULES[0] not in shown


def with_a_new_part():
    new = document([*EDITED, "Appeals", "An appeal shall be made in writing.", "It costs Rs 500."], "new")
    outline = [one.but(depth=1) if at > 6 else one for at, one in enumerate(new.outline)]
    return compare(document(RULES), new.but(outline=outline), clauses=True)


def test_new_clause_and_those_under_it_are_read_as_one():
    (shown,) = view_of(with_a_new_part()).documents
    assert [(one.numbers, one.severities, one.brief) for one in shown.stretches] == [
        ("1", ["material"], "30 days → 15 days"),
        ("2–4", ["material", "wording"], "added, with 2 more clauses: “Appeals”"),
        ("5", ["wording"], "“inspect” → “examine”"),
    ]


@pytest.mark.parametrize("format", FORMATS)
def test_every_clause_of_a_new_part_is_shown(format):
    shown = render(with_a_new_part(), format)
    assert all(text in shown for text in ("Appeals", "made in writing", "It costs Rs 500"))


def test_cells_keep_their_columns_where_the_text_leaves_out_an_empty_one():
    grid = [["No.", "Class", "Fee"], ["", "Firms", "Rs 900"]]
    new = document([*RULES, "No. | Class | Fee\nFirms | Rs 900"], "new")
    new = new.but(outline=[*new.outline[:-1], new.outline[-1].but(tables=[grid])])
    (change,) = compare(document(RULES), new, clauses=True).documents[0].sections
    (table,) = sides_of(change)[1].near
    assert [[words(cell).strip() for cell in row] for row in table.rows] == grid


def test_long_cell_is_told_by_its_edits():
    text = f"Step | Duty\nReview | {RULES[0]} {RULES[4]}"
    (shown,) = view_of(report([*RULES, text], [*RULES, text.replace("good", "sound")])).documents
    (entry,) = shown.entries.values()
    assert entry.brief == "“good” → “sound”"
    assert [one.brief for one in entry.details] == ['row "Review", column "Duty": reworded']


def test_annexures_are_counted_and_shown_after_the_specification():
    of_contracts = made.report(made.BASICS, made.BASICS.replace("5 MT", "2 MT"))
    numbers = {"new_circular": of_contracts.comparisons[0].new_circular}
    both = of_contracts.but(documents=[report(RULES, EDITED).documents[0].but(**numbers)])
    assert view_of(both).headline.endswith("2 other clauses changed: 1 material and 1 in wording only.")
    for format in FORMATS:
        shown = render(both, format)
        assert shown.rindex("2 MT") < shown.index("The rest of the text")


def test_filter_needs_no_script_and_a_printed_page_says_that_it_is_set(chromium):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(java_script_enabled=False)
        page.set_content(with_evidence(with_a_new_part(), cut))

        def seen():
            return [
                text
                for text in ("15 days", "examine", "Appeals", "Rs 500")
                if text in page.inner_text("body")
            ]

        assert seen() == ["15 days", "examine", "Appeals", "Rs 500"]
        page.get_by_label("Wording").check()
        assert "15 days" not in seen() and "Rs 500" not in seen() and "examine" in seen()
        page.get_by_label("Material").check()
        assert seen() == ["15 days", "Appeals", "Rs 500"]
        assert page.locator("img:visible").count() == 3
        page.get_by_label("Page cuttings").uncheck()
        assert page.locator("img:visible").count() == 0
        page.emulate_media(media="print")
        assert "some changes are not shown" in page.inner_text("body")
