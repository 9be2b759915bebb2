import io
import re
from datetime import date, timedelta

import built
import openpyxl
import pytest
from circdiff.ingest.pool import Limits, SharedPool
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.archive.inbox.tasks import tasks_of
from faults import read_badly
from filed import file, listed, notice, start, tin
from generated import circular
from made import NEW, OLD, SAMPLES, letter
from served import links_to_follow, page_of, sign, upload, words_of

KEY = "EXMX/OPS/052/2025"


def raised(number, days):
    day = date.today() + timedelta(days=days)
    body = f"The initial margin of METAL{number} is raised from 4% to 9% with effect from {day:%B %d, %Y}."
    return letter(body, number=f"EXMX/OPS/{number}/2025", date="January 2, 2020")


def numbers(response, where):
    return [int(one.split("/")[2]) for one in page_of(response).xpath(f"{where}/a[1]/text()")]


def test_empty_archive_says_what_to_do_first(client):
    assert "Upload a circular and an earlier one" in words_of(client.get("/"))


def test_inbox_puts_the_nearest_day_first_and_the_long_past_last(client, archive):
    file(archive, raised(1, -400), raised(2, 60), raised(3, -2), raised(4, 1), raised(5, 20))
    assert numbers(client.get("/"), "//h3") == [4, 3, 5, 2, 1]
    assert "Takes effect tomorrow" in words_of(client.get("/"))


def test_reviewed_change_leaves_the_inbox_but_is_still_shown_as_coming(client, archive):
    file(archive, raised(1, 20), raised(2, 60), raised(3, 3))
    sign(client, "EXMX/OPS/3/2025", "all")
    inbox = client.get("/")
    assert (numbers(inbox, "//h3"), numbers(inbox, "//aside//li")) == ([1, 2], [3, 1])
    assert "2 changes to review" in words_of(inbox)


def test_change_that_needs_action_stays_in_the_inbox_with_its_note(client, samples):
    sign(client, KEY, "Position limit", "needs action", "Two clients are over it")
    (tray,) = page_of(client.get("/")).xpath("//section[starts-with(h2, 'Needing action')]")
    assert re.search("Position limit.*by officer.*Two clients are over it", tray.text_content(), re.S)


def test_circular_to_be_read_waits_until_it_is_signed(client, archive):
    file(archive, notice(1, "Members should watch their margins."), notice(2, "The canteen is shut."))
    assert numbers(client.get("/"), "//section[starts-with(h2, 'Circulars to read')]//strong") == [1]
    sign(client, "EXMX/OPS/1/2025", "all")
    assert "Circulars to read 0 Routine notices 2" in words_of(client.get("/"))


def test_tray_has_pages_that_leave_nothing_out(client, archive):
    file(archive, *(raised(number, number) for number in range(1, 28)))
    pages = [numbers(client.get(f"/?tray=review&page={page}"), "//h3") for page in (1, 2)]
    assert pages == [list(range(1, 26)), [26, 27]]
    assert "See all changes to review" in words_of(client.get("/"))


def test_upload_tells_how_each_circular_stands_after_all_the_files(client):
    answer = upload(client, ("new.txt", NEW), ("bad.pdf", b"%PDF-1.4"), ("old.txt", OLD), path="/upload")
    assert f"{KEY}: added. 3 changes to MITHRIL" in words_of(answer)
    assert "bad.pdf: not read: the PDF is cut off" in words_of(answer)


def test_failed_upload_stays_until_it_is_dismissed(client, archive):
    assert upload(client, ("bad.pdf", b"%PDF-1.4")).status_code == 422
    archive.forget_vanished_failures()
    (name,) = page_of(client.get("/")).xpath("//button[.='Dismiss']/@value")
    assert "could not be read" not in words_of(client.post("/failures/dismiss", data={"file": name}))


@pytest.mark.parametrize("name", ["../../escape.txt", "/etc/escape.txt", "C:\\Windows\\escape.txt"])
def test_uploaded_name_never_becomes_a_path(client, archive, tmp_path, name):
    assert upload(client, (name, OLD)).json()["files"][0]["file"] == "escape.txt"
    assert (listed(archive).circulars[0].files, list(tmp_path.rglob("escape*"))) == (["escape.txt"], [])


def test_upload_is_read_in_a_limited_worker(client_for):
    with SharedPool(read_badly, 1, Limits(seconds=0.5)) as read:
        (answer,) = upload(client_for(read=read), ("slow.pdf", b"hang")).json()["files"]
    assert "more than 0.5 seconds" in answer["failure"]


def test_upload_sends_alerts_unless_it_is_of_old_circulars(client_for, archive):
    client = client_for(rules=AlertRules(["desk"]))
    upload(client, ("a", OLD), path="/api/v1/circulars?alerts=false")
    upload(client, ("b", NEW))
    assert listed(archive).alerts_waiting == 1


@pytest.mark.lowest
def test_signing_all_signs_each_and_leaves_a_verdict_that_was_given(client, samples):
    sign(client, KEY, "Position limit", "needs action")
    sign(client, KEY, "all", note="Seen")
    log = client.get(f"/api/v1/circulars/{KEY}").json()["sign_offs"]
    assert [(one["verdict"], one["reviewer"], one["change"][:17]) for one in log] == [
        ("needs action", "officer", "MITHRIL: Position"),
        ("reviewed", "officer", "MITHRIL: Initial "),
        ("reviewed", "officer", "MITHRIL: Tender p"),
    ]
    assert "No line has been altered" in words_of(client.get("/sign-offs"))


def test_change_that_was_altered_while_its_page_was_open_is_not_signed(client, archive):
    file(archive, tin(1, 4), tin(3, 8))
    (form,) = page_of(client.get("/circulars/EXMX/OPS/3/2025")).xpath("//form[@action='/sign-offs']")
    file(archive, tin(2, 6))
    answer = client.post("/sign-offs", data=dict(form.form_values()) | {"verdict": "reviewed"})
    assert (answer.status_code, "nothing was signed" in words_of(answer)) == (409, True)


@pytest.mark.lowest
def test_register_as_a_workbook_carries_the_sign_offs(client, samples):
    sign(client, KEY, "Initial margin", note="Raised in our system")
    book = openpyxl.load_workbook(io.BytesIO(client.get("/register?symbol=mithril&format=xlsx").content))
    heads, *rows = book.active.values
    rows = {row[heads.index("clause")]: dict(zip(heads, row, strict=True)) for row in rows}
    assert [rows["Initial margin"][key] for key in ("review", "reviewer", "review_note", "sign_off")] == [
        "reviewed", "officer", "Raised in our system", "1"
    ]  # fmt: skip
    assert (rows["Tender period"]["review"], rows["Launch calendar"]["review"]) == ("not reviewed", None)
    assert "minimum 4% → 8%" in book["sign-offs"]["F2"].value


@pytest.mark.lowest
def test_contract_shows_its_terms_on_a_day_each_with_its_circular(client, samples):
    def margin(query):
        (row,) = page_of(client.get(f"/contracts/mithril?{query}")).xpath("//tr[th='Initial Margin']")
        return row.xpath("td/div/text()")[0][:10], row.xpath(".//a/text()")[0]

    assert margin("as_of=2025-03-02&expiry=") == ("Minimum 4%", "EXMX/OPS/014/2025")
    assert margin("as_of=&expiry=2025-03") == ("Minimum 8%", KEY)
    assert "no terms that were in force on that day" in words_of(
        client.get("/contracts/MITHRIL?as_of=2020-01-01")
    )


def test_chart_steps_with_the_figure_and_leaves_out_what_was_deferred(client, archive):
    put_off = notice(4, "Circular EXMX/OPS/3/2025 is deferred until further notice.").replace(
        "April 01", "March 02"
    )
    file(archive, tin(1, 4), tin(2, 8), tin(3, 12), put_off)
    file(archive, notice(5, f"The initial margin of TIN is cut from 8% to 2% {start(5)}."))
    marks = page_of(client.get("/contracts/TIN")).xpath("//circle")
    assert [mark.text_content().split()[0] for mark in marks] == ["4%", "8%", "2%"]
    heights = [196 - int(mark.get("cy")) for mark in marks]
    assert heights == pytest.approx([heights[1] / 2, heights[1], heights[1] / 4], abs=1)
    other = page_of(client.get("/contracts/TIN?figure=tender_period.days")).xpath("//circle")
    assert [mark.text_content() for mark in other] == ["5 days from 10 January 2025"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("search=unsettled", [77]),
        ("from=2025-02-01&to=2025-02-28", [52]),
        ("issuer=EXMX&triage=", [77, 52, 14]),
        ("triage=notice", []),
    ],
)
def test_circulars_are_filtered_and_searched(client, samples, query, found):
    shown = page_of(client.get(f"/circulars?{query}")).xpath("//tbody//strong/text()")
    assert [int(one.split("/")[2]) for one in shown] == found


def test_next_page_of_circulars_keeps_the_filter(client, archive):
    file(archive, *map(circular, range(52)))
    (following,) = page_of(client.get("/circulars?search=terms")).xpath("//a[@rel='next']/@href")
    assert following == "/circulars?search=terms&page=2"
    assert len(page_of(client.get(following)).xpath("//tbody/tr")) == 2


def test_original_comes_back_byte_for_byte(client, samples):
    (address,) = page_of(client.get("/circulars")).xpath("//a[.='exmx-2025-052.pdf']/@href")
    assert client.get(address).content == (SAMPLES / "exmx-2025-052.pdf").read_bytes()


def test_uploaded_web_page_is_only_ever_a_download(client, archive):
    paragraphs = "".join(f"<p>{line}</p>" for line in tin(1, 4).split("\n\n")[:4])
    upload(client, ("c.html", f"<html><script>alert(1)</script>{paragraphs}"))
    (digest,) = listed(archive).circulars[0].originals
    headers = client.get(f"/originals/{digest}").headers
    assert (headers["content-type"], headers["x-content-type-options"]) == (
        "application/octet-stream",
        "nosniff",
    )
    assert headers["content-disposition"].startswith('attachment; filename="c.html"')
    assert client.get(f"/originals/{digest}/view").status_code == 404


def test_any_two_circulars_or_contracts_are_compared(client, archive, samples):
    file(archive, tin(1, 6))
    assert "minimum 4% → 8%" in words_of(client.get(f"/compare?old=exmx/ops/014/2025&new={KEY}"))
    contracts = "/compare?first=EXMX:MITHRIL:futures&second=EXMX:{}:futures"
    assert "minimum 8% against 6%" in words_of(client.get(contracts.format("TIN")))
    two_days = words_of(
        client.get(contracts.format("MITHRIL") + "&first_day=2025-02-10&second_day=2025-03-10")
    )
    assert "on 10 February 2025 and EXMX MITHRIL on 10 March 2025 differ in" in two_days


@pytest.mark.lowest
def test_two_versions_of_a_text_are_compared_clause_by_clause(client, archive):
    duties = ["keep a ledger", "name an officer", "answer a complaint within {} days", "pay its dues"]
    rules = "\n\n".join(f"{at}. Every member shall {duty}." for at, duty in enumerate(duties, 1))
    for number, days in ((1, 30), (2, 15)):
        head = f"Circular No.: EXMX/LAW/{number}/2025\nMarch {number}, 2025\n\nSub: Rules of conduct\n\n"
        file(archive, (head + rules.format(days)).encode(), name=f"rules-{number}.txt")
    shown = words_of(client.get("/compare?old=EXMX/LAW/1/2025&new=EXMX/LAW/2/2025"))
    assert "30 days → 15 days" in shown
    assert "Old, as printed rules-1.txt" in shown


def test_every_link_leads_somewhere_and_every_format_downloads(client, samples):
    sign(client, KEY, "all")
    seen, waiting, endings = set(), ["/", f"/compare?old=EXMX/OPS/014/2025&new={KEY}"], set()
    while waiting:
        if (address := waiting.pop().partition("#")[0]) in seen or not address:
            continue
        seen.add(address)
        answer = client.get(address)
        assert answer.status_code == 200, address
        if "content-disposition" in answer.headers:
            endings.add(answer.headers["content-disposition"].rpartition(".")[2])
            continue
        page = page_of(answer)
        assert all(one.startswith(("/", "#", "data:")) for one in page.xpath("//@href | //@src | //@action"))
        waiting += links_to_follow(page)
    assert endings == {"pdf", "html", "xlsx", "docx", "csv", "md", "json", "txt", "ics"}


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/nowhere", 404, "no such page"),
        ("/circulars/EXMX/9", 404, "no circular EXMX/9"),
        ("/contracts/MITHRYL", 404, "it has MITHRIL"),
        ("/originals/00", 404, "no such file"),
        ("/compare?old=A&new=B", 404, "no circular A"),
        ("/contracts/MITHRIL?expiry=soon", 400, "Expiry"),
        ("/register?from=2025-02-01&to=2025-01-01", 400, "after its end"),
        ("/circulars?page=99999999999999999999", 400, "Page"),
    ],
)
def test_wrong_address_gets_a_page_that_says_why(client, samples, address, status, words):
    answer = client.get(address)
    assert (answer.status_code, words in words_of(answer)) == (status, True)


def test_questions_and_deadlines_wait_in_the_inbox_until_their_circular_is_signed(client, archive):
    due = [built.deadline(date.today() + timedelta(days=5))]
    built.store(archive, built.circular(1, proposals=[built.proposal()]), built.circular(2, obligations=due))
    question, duty = "Does the initial margin of TIN change by 2%?", "Members shall file a return."
    assert [client.get("/").text.count(words) for words in (question, duty)] == [1, 2]
    assert "Margins go up by 2%." in client.get("/circulars/EXMX/RISK/1/2025").text
    assert duty in client.get("/register?upcoming=true").text
    for key in ("EXMX/RISK/1/2025", "EXMX/RISK/2/2025"):
        (task,) = tasks_of(archive.report(key))
        client.post("/sign-offs", data={"circular": key, "tasks": task.id, "verdict": "reviewed"})
    # A deadline is still listed as due.
    assert [client.get("/").text.count(words) for words in (question, duty)] == [0, 1]
