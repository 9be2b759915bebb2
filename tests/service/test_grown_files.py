"""A file that is saved over the one that it begins with."""

import re

import pytest
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive import store
from circdiff.service.archive.incoming.grown_files import was_cut_short
from circdiff.service.archive.readings import read_for_archive
from circdiff.service.archive.verification import problems
from circdiff.service.intake.rebuilding import rebuild
from filed import file, listed, margin, spec, tin
from make_pdfs import typeset


def appended(pdf, objects):
    """An incremental update, as a program that signs or edits writes it."""
    root, size = re.findall(rb"/Root (\d+ 0 R)", pdf)[-1], re.findall(rb"/Size (\d+)", pdf)[-1]
    before, table = re.findall(rb"startxref\s+(\d+)", pdf)[-1], b"xref\n"
    for number, body in objects.items():
        table += b"%d 1\n%010d 00000 n \n" % (number, len(pdf))
        pdf += b"%d 0 obj%bendobj\n" % (number, body)
    trailer = b"trailer\n<< /Size %b /Root %b /Prev %b >>\n" % (size, root, before)
    return pdf + table + trailer + b"startxref\n%d\n%%%%EOF\n" % len(pdf)


def objects_of(pdf):
    return {int(number): body for number, body in re.findall(rb"(?ms)^(\d+) 0 obj(.*?)endobj", pdf)}


def edited(old, new):
    pdf = typeset(tin(1, old))
    return pdf, appended(pdf, objects_of(typeset(tin(1, new))))


def readings(archive):
    return archive.db.execute("SELECT count(*) FROM readings").fetchone()[0]


@pytest.mark.parametrize(("old", "new"), [(4, 6), (6, 4)])
def test_pdf_edited_by_appending_is_a_reissue_and_is_applied(archive, old, new):
    effects = file(archive, *edited(old, new), path="/in/a.pdf", rules=AlertRules(["desk"]))
    assert (effects, readings(archive), margin(archive)[0]) == ([("reissued", "EXMX/OPS/1/2025")], 2, new)
    assert (archive.alerts_waiting(), list(problems(archive))) == (2, [])


def test_pdf_that_grew_and_says_the_same_is_a_copy(archive):
    assert file(archive, *edited(4, 4), path="/in/a.pdf") == [("known", "EXMX/OPS/1/2025")]
    assert (readings(archive), listed(archive).circulars[0].reissued) == (2, False)


@pytest.mark.parametrize("packing", ["Drums", "Bags", "Cases"])
def test_text_with_a_clause_added_is_a_reissue_and_is_applied(archive, packing):
    text = tin(1, 4).rstrip()
    effects = file(archive, text, f"{text}\nDelivery Unit\t5 MT in {packing}\n", path="/in/a.txt")
    assert (effects[0][0], readings(archive), "delivery_unit" in spec(archive).fields) == (
        "reissued",
        2,
        True,
    )


@pytest.mark.parametrize(
    ("earlier", "rest", "is_cut"),
    [
        (b"%PDF-1.4 a %%EOF\n", b"b %%EOF", False),
        (b"%PDF-1.4 a\n", b"b %%EOF", True),
        (b"<HTML><p>One.</p>\n", b"</HTML>", True),
        (b"<html>One.</html>", b"<p>Two.</p>", False),
        (b"One.\n", b"Two.\n", False),
        (b"One.", b" Two.\nThree.", False),
        (b"Lot size 10", b"0\nTick 1", False),
        (b"Last five day", b"s\n", False),
        (b"Deliv", b"ery unit\nTick 1", True),
        (b"1 " * 2048, b"2", True),
        (b"1\n" * 2048, b"2", False),
        (("1\n" * 1024).encode("utf-16-le"), "2".encode("utf-16-le"), False),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_only_a_file_that_plainly_broke_off_was_cut_short(earlier, rest, is_cut):
    assert was_cut_short(earlier, earlier + rest) == is_cut


def test_rebuild_reads_a_whole_file_that_was_set_aside_and_no_stalled_copy(archive, monkeypatch):
    class Readers:
        def run(self, jobs):
            return ((job, read_for_archive(job.data, job.name, archive.vocabulary)) for job in jobs)

    text = tin(2, 8)
    with monkeypatch.context() as format_1:
        format_1.setattr(store, "was_cut_short", lambda *_: True)
        file(archive, *edited(4, 6), path="/in/a.pdf")
        file(archive, text[: text.index("Margin") + 3], text, path="/in/b.txt")
    assert [one.reissued for one in listed(archive).circulars] == [False, False]
    assert rebuild(archive, Readers(), lambda done, _: done) == []
    assert [one.reissued for one in listed(archive).circulars] == [False, True]
    assert (margin(archive, "2025-01-20")[0], readings(archive), list(problems(archive))) == (6, 3, [])
