import io
import re
import zipfile
from datetime import date

import docx
import pytest
from circdiff.model.clients import Notice, ToldChange
from circdiff.model.errors import CircdiffError, UnreadableError
from circdiff.reports.clients.letterhead import Letterhead
from circdiff.reports.clients.mail import as_mail
from circdiff.reports.clients.word_file import as_word
from letterheads import letterhead
from made import ROOT

WORDS = "The clause reads “<b>{{ firm }} & more</b>”."
NOTICE = Notice(
    firm="Example <Broking>",
    title="Margins",
    date=date(2025, 3, 1),
    opening=["Dear client,"],
    changes=[ToldChange(id="1", circular="1", words=WORDS, source="Circular 7")],
    closing=["Yours,\nCompliance\x07"],
    disclaimer=["No advice."],
)


def texts(data):
    return [one.text for one in docx.Document(io.BytesIO(data)).paragraphs if one.text]


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def with_part(name, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for one, data in (parts(letterhead()) | {name: content}).items():
            package.writestr(one, data)
    return out.getvalue()


def link(kind, target):
    return with_part(
        "word/_rels/settings.xml.rels",
        f'<Relationships><Relationship Type="x/{kind}" Target="{target}" '
        'TargetMode="External"/></Relationships>',
    )


def test_mail_has_only_inline_styles_and_keeps_text_as_text():
    mail = as_mail(NOTICE)
    assert "&lt;b&gt;{{ firm }} &amp; more" in mail
    assert "Example &lt;Broking&gt;" in mail
    assert not re.search(r"<style|class=|<div|src=|href=|\x07", mail)


def test_template_of_the_manual_gives_the_firms_own_layout():
    (template,) = re.findall(r"```html\n(.*?)```", (ROOT / "docs" / "clients.md").read_text("utf-8"), re.S)
    mail = as_mail(NOTICE, template)
    assert "Example &lt;Broking&gt;: Margins</h2>" in mail
    assert "<p>1. The clause reads “&lt;b&gt;" in mail
    assert "Yours,<br>Compliance" in mail


@pytest.mark.parametrize(
    ("template", "cause"),
    [
        ("Hello", "leaves out a change"),
        ("{% for one in changes %}{{ one.words }}{% endfor %}", "leaves out a change or its circular"),
        ("{{ changes }}\n{% if %}", "fault on line 2"),
        ("{{ changes }}{{ frim }}", "'frim' is undefined"),
        ("{{ changes }}{{ changes._items }}", "cannot be filled in"),
        ("{{ changes }}{{ firm * 999999999 }}", "beyond what is allowed"),
        ("{{ changes }}{{ firm | safe }}", "beyond what is allowed"),
        ("{% for one in range(99999) %}{% endfor %}", "beyond what is allowed"),
        ("{% for a in changes %}{% for b in changes %}{% endfor %}{% endfor %}", "beyond what is allowed"),
        ("{% include 'other' %}", "beyond what is allowed"),
        ("{{ changes }}" * 2001, "too many placeholders"),
        ("{{ changes }}<script></script>", "<script> element"),
        ("{{ changes }}\n<img src='logo.png'>", "from outside on line 2"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_mail_template_is_refused_with_its_cause(template, cause):
    with pytest.raises(CircdiffError, match=cause):
        as_mail(NOTICE, template)


def test_mail_template_may_hold_its_logo_but_not_give_endless_text():
    assert "<img" in as_mail(NOTICE, '<img src="data:image/png;base64,AA==">{{ changes }}')
    with pytest.raises(CircdiffError, match="more than 2,000,000"):
        as_mail(NOTICE.but(opening=["word"] * 30), "{% for one in opening %}" + "x" * 99999 + "{% endfor %}")


def test_plain_word_file_has_all_of_the_notice_and_tracks_no_changes():
    data = as_word(NOTICE)
    head = ["Example <Broking>", "Margins", "1 March 2025", "Dear client,"]
    assert texts(data) == [*head, WORDS, "Circular 7", "Yours,\nCompliance\ufffd", "No advice."]
    assert b"trackRevisions" not in parts(data)["word/settings.xml"]


def test_letterhead_is_filled_though_word_split_its_placeholders_and_keeps_all_else():
    blank = letterhead()
    data = as_word(NOTICE, Letterhead("ours.docx", blank))
    document = docx.Document(io.BytesIO(data))
    head = ["Dated 1 March 2025: Margins.", "Dear client,"]
    assert texts(data) == [*head, WORDS, "Circular 7", "Yours,\nCompliance\ufffd", "Signed"]
    assert document.sections[0].header.paragraphs[0].text == " Example <Broking>"
    assert document.sections[0].footer.paragraphs[0].text == "No advice."
    assert document.paragraphs[2].runs[0].font.name == "Georgia"
    changed = {name for name, content in parts(blank).items() if parts(data)[name] != content}
    assert changed == {"word/document.xml", "word/header1.xml", "word/footer1.xml"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: b"%PDF-1.7", "not a Word file"),
        (lambda: letterhead()[:2000], "not a Word file"),
        (lambda: with_part("[Content_Types].xml", "<Types/>"), "not a Word file"),
        (lambda: with_part("word/vbaProject.bin", "x"), "it has macros"),
        (lambda: with_part("word/document.xml", "<w:document"), "it is damaged"),
        (lambda: with_part("word/big.bin", bytes(21 * 2**20)), "over the limit"),
        (lambda: link("image", "logo.png"), "loads logo.png from outside"),
        (lambda: link("oleObject", "sheet.xls"), "embedded object"),
        (lambda: letterhead(["Nothing"]), "must have {{ changes }} once"),
        (lambda: letterhead(["See {{ changes }}"]), "paragraph of its own"),
        (lambda: letterhead(["{{ chnages }}"]), "placeholder {{ chnages }}"),
    ],
)
def test_bad_letterhead_is_refused_by_name(data, cause):
    with pytest.raises(UnreadableError, match=f"^ours.docx: .*{re.escape(cause)}"):
        Letterhead("ours.docx", data())
