"""What stands in a circular's fields or its file's name is shown, and never obeyed, in every output."""

import csv
import io
import re
import zipfile
from email.message import Message

import openpyxl
import pytest
from circdiff.compare import compare
from circdiff.reports import render
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.lookup import queries
from circdiff.service.archive.static_reports import file_name
from filed import TODAY, changes, file, listed
from lxml import etree, html
from made import OLD, edited, letter, read_all, run
from markdown_it import MarkdownIt
from saved_as import comma_separated, web_page
from served import links_to_follow, page_of, sign, upload
from servers import mail_server

# Each has the word zork in the place that would be obeyed.
ATTACKS = {
    "markup": '<zork>a</zork> "><img src=zork> </title></textarea> ![b](zork) [c](zork) `zork` **zork**',
    "template": "{{ 'zo' ~ 'rk' | upper }} {% zork %} {0.zork} %(zork)s ${zork}",
    "formula": '=HYPERLINK("zork")',
    "other formula": "@zork+1",
    "rich text": "<r><t>zork</t></r>",
    "escape": "\x1b]0;zork\x07 \x9b2J \u202ezork",
    "line break": "a\r\nBcc: zork@example.org\u2028# zork\n=zork",
    "search": "zork\" OR (subject:x) NEAR/2 * ' --",
    "path": "..\\..\\zork; filename=zork.exe",
}
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202e]")


def hostile(text):
    """Two circulars with the text in the subject, the letter, a label, a clause, a cell and a footnote."""
    held = text.replace("\n", "\ue000")
    new = OLD.replace("014", "015").replace("February 3", "March 3")
    for old, words in {
        "Listing of the Mithril June 2025 contract": f"{held} margins",
        "The annexure holds their terms.": f"\n\n{held} The margin is under review.",
        "Delivery Logic\tCompulsory": f"Delivery Logic\t{held}\nVault {held}\t{held}",
        "\tYes\t": f"\t{held}\t",
        "Margin is collected": held,
    }.items():
        new = edited(new, old, words)
    stated = letter(
        f"Symbol\tExisting Packing\tRevised Packing\nMITHRIL\tDrums\t{held}", subject=f"Sub: {held}"
    )
    return [data.replace("\ue000".encode(), b"\n") for data in (web_page(new), web_page(stated))]


@pytest.fixture(params=ATTACKS)
def attack(request):
    return ATTACKS[request.param]


@pytest.fixture
def results(archive, attack):
    file(archive, OLD)
    file(archive, *hostile(attack), name=attack)
    contract = queries.find_contract(archive, "MITHRIL")
    circulars = [one for data in hostile(attack) for one in read_all(data, attack)]
    return [
        circulars,
        compare(read_all(comma_separated(OLD), attack), circulars),
        changes(archive),
        listed(archive),
        queries.spec(archive, contract, TODAY),
        queries.history(archive, contract),
    ]


def assert_shown_and_not_obeyed(page):
    assert page.xpath("//zork | //*[@src='zork' or @href='zork'] | //h1[.='zork']") == []
    assert "zoRK" not in page.text_content()


def test_in_every_format_of_every_result(results):
    for result in results:
        shown = render(result)
        assert ("zork" in shown, CONTROL.search(shown), "zoRK" in shown) == (True, None, False)
        marked = html.fromstring(MarkdownIt().enable("table").render(render(result, "markdown")))
        assert marked.xpath("//code[.='zork'] | //strong[.='zork']") == []
        for page in (html.fromstring(render(result, "html")), marked):
            assert_shown_and_not_obeyed(page)
            assert "zork" in page.text_content()
        rows = list(csv.reader(io.StringIO(render(result, "csv"))))
        assert len({len(row) for row in rows}) == 1
        assert [cell for row in rows for cell in row if cell.lstrip()[:1] in ("=", "@")] == []
        word = zipfile.ZipFile(io.BytesIO(render(result, "docx"))).read("word/document.xml")
        assert "zork" in "".join(etree.fromstring(word).itertext())
        sheet = openpyxl.load_workbook(io.BytesIO(render(result, "xlsx"))).active
        cells = [cell for row in sheet for cell in row if "zork" in str(cell.value)]
        assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
        assert [cell.value for cell in cells] == [c.lstrip("'") for row in rows for c in row if "zork" in c]


def test_in_the_desk_and_its_download_headers(client, archive, results, attack):
    sign(client, "EXMX/OPS/015/2025", "all", "action", note=attack)
    upload(client, (attack, b"\0 no circular"))
    seen, waiting, shown = set(), ["/"], 0
    while waiting:
        if (address := waiting.pop().partition("#")[0]) in seen or "format=" in address or not address:
            continue
        seen.add(address)
        answer = client.get(address)
        assert answer.status_code == 200, address
        if disposition := answer.headers.get("content-disposition"):
            (header := Message())["Content-Disposition"] = disposition
            assert [name for name, _ in header.get_params(header="Content-Disposition")[1:]] == [
                "filename"
            ] * 2
            assert re.fullmatch(r"[\w -][\w. -]*", header.get_filename(), re.ASCII)
        else:
            assert_shown_and_not_obeyed(page := page_of(answer))
            shown += "zork" in page.text_content()
            waiting += links_to_follow(page)
    assert shown >= 6


def test_in_a_search(archive, results, attack):
    assert "EXMX/OPS/014/2025" not in [one.number for one in listed(archive, attack).circulars]
    assert len(listed(archive, "zork").circulars) == 2


def test_in_an_alert(archive, attack):
    file(archive, OLD)
    file(archive, *hostile(attack), name=attack, rules=AlertRules(["desk"]))
    alerts = archive.db.execute("SELECT title, body FROM alerts").fetchall()
    assert any("zork" in body for _, body in alerts)
    assert [title for title, body in alerts if "\n" in title or CONTROL.search(title + body)] == []


def test_in_the_name_of_a_report(attack):
    assert re.fullmatch(r"[A-Za-z0-9-]{6,90}", file_name(attack * 20))


def test_file_name_reaches_neither_the_terminal_nor_a_mail_header_as_a_command(inbox, archive):
    for text in ATTACKS.values():
        (inbox / f"x{text.replace('/', '|')}").write_text(f"%PDF-1.4 {len(text)}")
    with mail_server() as mail:
        (archive.folder / "circdiff.toml").write_text(f'alert_urls = ["{mail.url}"]')
        done = run("watch", inbox, "--once", "--settle", "0", "--archive", archive.folder)
    assert ("zork" in done.stderr, CONTROL.search(done.stderr), "\n=zork" in done.stderr) == (
        True,
        None,
        False,
    )
    assert any("Bcc: zork" in one["Subject"] for one in mail.received)
    assert {(one["Bcc"], one["To"]) for one in mail.received} == {(None, "desk@example.org")}
