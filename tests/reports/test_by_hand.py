"""Whatever a person entered says who, when and why, in every report and every format."""

import io
import zipfile
from datetime import UTC, date, datetime
from itertools import product

import pytest
from built import amendment, circular, deadline, store
from circdiff.compare import compare
from circdiff.model.facts import fact_of
from circdiff.model.hand_entries import Draft, HandEntry
from circdiff.model.vocabulary import default_vocabulary
from circdiff.reports import render
from circdiff.reports.changes.report_view import view_of
from circdiff.reports.formats import FORMATS
from circdiff.reports.jinja_engines import fill
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.store import Archive
from circdiff.service.review.entries import record
from filed import changes, spec
from lxml import etree, html

MISREAD = amendment("initial_margin", "61%", "03-10", term="minimum")


def entry(number, kind, why, state="in force", **more):
    at, words = datetime(2025, 2, 4, 9, 30, tzinfo=UTC), f"Words of entry {number}."
    usual = {"who": "maker", "at": at, "circular": "EXMX/RISK/1/2025", "words": words}
    return HandEntry(number=number, kind=kind, why=why, state=state, **usual | more)


CORRECTED = entry(1, "correct", "A smudge", approved_by="checker", overrules=[fact_of(MISREAD)])
ENTRIES = [
    CORRECTED,
    entry(2, "deadline", "Told by phone"),
    entry(3, "strike", "Only an example"),
    entry(4, "reject", "A penalty", state="waiting"),
]
CHANGE = amendment("initial_margin", "6%", "03-10", term="minimum", entered=CORRECTED.mark)
DEADLINE = deadline(date(2025, 3, 20)).but(entered=ENTRIES[1].mark)
REPORT = compare(circular(1, CHANGE, obligations=[DEADLINE])).but(entries=ENTRIES)


def words(result, format):
    if format == "alert":
        return fill("alert.txt.j2", {"view": view_of(result), "circular": result.circulars[0], "opening": ""})
    text = render(result, format, width=400)
    if format in ("xlsx", "docx"):
        with zipfile.ZipFile(io.BytesIO(text)) as package:
            parts = [package.read(name) for name in package.namelist() if name.endswith(".xml")]
        return " ".join("".join(etree.fromstring(part).itertext()) for part in parts)
    return html.fromstring(text).body.text_content() if format == "html" else text


def lacking(text, *wanted):
    is_dated = "4 February 2025 at 09:30" in text or "2025-02-04" in text
    return [one for one in wanted if one not in text] + ([] if is_dated else ["when"])


@pytest.mark.parametrize("format", [*FORMATS, "alert"])
def test_report_shows_each_entry_and_what_had_been_read(format):
    text = words(REPORT, format)
    reasons = [one.why for one in ENTRIES]
    assert lacking(text, "maker", "checker", "61%", "Words of entry 3", *reasons) == []
    assert "awaits approval" in text or "waiting" in text


def test_terms_history_and_register_mark_what_was_entered(tmp_path):
    with Archive(tmp_path, default_vocabulary()) as archive:
        store(archive, circular(1, MISREAD))
        typed = {"field": "initial_margin", "symbols": ["TIN"], "new": "6%", "why": "A smudge"}
        record(archive, Draft(kind="correct", circular="EXMX/RISK/1/2025", **typed), "maker")
        terms, history = spec(archive), queries.history(archive, queries.find_contract(archive, "TIN"))
        register = changes(archive)
    for result, format in product((terms, history, register), FORMATS):
        text = words(result, format)
        assert [one for one in ("maker", "A smudge", "61%") if one not in text] == [], format


def test_entered_change_is_not_merged_with_its_like_that_was_read():
    read = CHANGE.but(symbols=["ZINC"], entered=None)
    entries = view_of(compare(circular(1, CHANGE, read))).entries
    assert [(one.contracts, one.flags) for one in entries] == [
        (["TIN"], ["entered by a person"]),
        (["ZINC"], []),
    ]


def test_sheet_with_nothing_entered_has_no_columns_for_it():
    assert "entered_by" not in render(compare(circular(1, MISREAD)), "csv")
