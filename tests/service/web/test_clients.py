import io
import re
from html import unescape

import docx
import pytest
from circdiff.model.clients import NoticeTemplate
from circdiff.service.archive.inbox.tasks import tasks_of
from circdiff.service.archive.readings import reading_of
from circdiff.service.archive.records import log
from circdiff.service.archive.store import Arrival
from circdiff.service.archive.verification import problems
from circdiff.service.clients import firm_template
from circdiff.service.review import accounts, signing
from entered import enter
from filed import file, notice, start
from letterheads import letterhead
from lxml import html
from made import LEVY, NEW, OLD, SAMPLES, edited, read
from served import PASSWORD

REVISED, KEY = "EXMX/OPS/052/2025", "EXMX/OPS/2/2025"
MARGIN = "From 3 March 2025, the initial margin on Mithril futures rises from 4% to 8%."
RAISED = notice(2, f"The initial margin of Tin futures is revised from 4% to 8% {start(3)}.")


@pytest.fixture
def mithril(archive):
    file(archive, OLD, NEW, LEVY)


def offered(client, circular=""):
    return client.get("/api/v1/notice/changes", params={"circular": circular}).json()["changes"]


def made(client, changes, path="/api/v1/notice", **more):
    return client.get(path, params={"change": [one["id"] for one in changes], **more})


def test_changes_of_several_circulars_are_ticked_shown_and_downloaded(client, mithril):
    page = client.get(unescape(re.search(r'"(/notice\?[^"]+)"', client.get(f"/circulars/{REVISED}").text)[1]))
    ids = re.findall(r'name="change" value="([^"]+)"', page.text)
    ticked = [{"id": ids[-1]}, {"id": ids[0]}]
    preview = made(client, ticked, "/notice", preview=True).text.partition('id="preview"')[2]
    word = docx.Document(io.BytesIO(made(client, ticked, "/notice", format="docx").content))
    step = "margin of 1% applies to long (buy) positions in Mithril futures, making 3% in all"
    for text in (
        preview,
        made(client, ticked, format="html").text,
        " ".join(p.text for p in word.paragraphs),
    ):
        assert text.index(MARGIN) < text.index(f"{REVISED} of 24 February 2025") < text.index(step)
        assert "tender period" not in text


def test_mail_is_shown_in_a_sandbox_and_the_page_keeps_the_desks_policy(client, mithril):
    changes = offered(client, REVISED)
    mail, page = (made(client, changes, "/notice", format=one) for one in ("mail", ""))
    assert mail.headers["content-security-policy"].startswith("sandbox; default-src 'none'")
    assert mail.headers["x-content-type-options"] == "nosniff"
    assert "unsafe-inline" not in page.headers["content-security-policy"]


def test_question_is_never_offered(client, archive):
    file(archive, (SAMPLES / "exmx-2025-091.txt").read_bytes())
    assert archive.report("EXMX/RISK/091/2025").circulars[0].proposals
    assert ["initial" in one["words"] for one in offered(client)] == [False, False]


def test_assumed_date_is_never_given_as_the_effective_date(client, archive):
    file(archive, OLD, edited(NEW, " with effect from March 3, 2025", ""))
    words = offered(client, REVISED)[0]["words"]
    assert words.startswith(
        "The initial margin on Mithril futures rises from 4% to 8%. Please see the circular"
    )


def test_change_that_altered_since_it_was_ticked_is_refused(client, archive):
    file(archive, RAISED)
    ticked = offered(client, KEY)
    file(archive, notice(3, f"The implementation of circular {KEY} is deferred to April 7, 2025."))
    for answer in (made(client, ticked), made(client, ticked, "/notice", format="docx")):
        assert (answer.status_code, "has altered since" in answer.text) == (409, True)
    assert offered(client, KEY)[0]["words"].startswith("From 7 April 2025")


@pytest.mark.parametrize(
    ("later", "why", "told"),
    [
        (f"The implementation of circular {KEY} is deferred until further notice.", "deferred", "is put off"),
        (f"Circular {KEY} is withdrawn.", "withdrawn", "is withdrawn"),
        (f"In circular {KEY}, “8%” should be read as “6%”.", "corrected by", "to read “6%” in place of “8%”"),
    ],
)
def test_change_that_no_longer_holds_is_held_back_and_the_later_circular_is_told(
    client, archive, later, why, told
):
    file(archive, RAISED)
    ticked = offered(client, KEY)
    file(archive, notice(3, later))
    answer = made(client, ticked)
    assert (answer.status_code, why in answer.text) == (409, True)
    assert told in made(client, offered(client, "EXMX/OPS/3/2025")).json()["changes"][0]["words"]


def test_change_read_by_ocr_is_held_back_until_it_is_reviewed(client, archive):
    circular = read(RAISED)
    (one,) = circular.amendments
    scanned = circular.but(amendments=[one.but(source=one.source.but(ocr=True))])
    archive.take_in(Arrival("scan.txt", RAISED.encode()), [reading_of(scanned, archive.vocabulary)])
    assert "read by OCR" in made(client, offered(client)).json()["detail"]
    signing.sign(archive, KEY, [tasks_of(archive.report(KEY))[0].id], "officer", "reviewed", "")
    assert made(client, offered(client)).status_code == 200


@pytest.mark.parametrize(
    ("query", "status"), [("preview=true", 400), ("change=x", 409), ("circular=x", 404), ("", 200)]
)
def test_notice_of_nothing_says_so(client, query, status):
    assert client.get(f"/notice?{query}").status_code == status


def test_firms_words_layout_and_letterhead_are_saved_logged_and_used(client, archive, mithril):
    words = {
        "seen": 0,
        "firm": "<Our> Broking",
        "opening": "Hello\r\n\r\nAgain",
        "mail": "<i>{{ firm }}</i>{{ changes }}",
    }
    page = client.post("/notice/template", data=words, files={"letterhead": ("ours.docx", letterhead())})
    assert ("Saved." in page.text, "&lt;Our&gt; Broking" in page.text) == (True, True)
    assert "the mail template and the letterhead" in log.latest(archive.db, 1)[0].words
    changes = offered(client, REVISED)
    assert made(client, changes).json()["opening"] == ["Hello", "Again"]
    assert made(client, changes, format="mail").text.startswith("<i>&lt;Our&gt; Broking</i>")
    word = docx.Document(io.BytesIO(made(client, changes, format="docx").content))
    assert word.sections[0].header.paragraphs[0].text.strip() == "<Our> Broking"
    assert client.post("/notice/template", data={"seen": 0, "firm": "Stale"}).status_code == 409
    seen = client.get("/api/v1/notice/template").json()["seen"]
    kept = client.post("/api/v1/notice/template", data={"seen": seen, "firm": "Ours"}).json()
    assert (kept["letterhead"], kept["mail"]) == ("ours.docx", "")
    dropped = client.post("/api/v1/notice/template", data={"seen": kept["seen"], "no_letterhead": True})
    assert dropped.json()["letterhead"] is None


def test_bad_letterhead_saves_nothing_and_loses_nothing_that_was_typed(client):
    words = {"seen": 0, "firm": "Typed with care"}
    answer = client.post("/notice/template", data=words, files={"letterhead": ("ours.docx", b"text")})
    assert answer.status_code == 400
    assert ("ours.docx: it is not a word file" in answer.text.lower(), "Typed with care" in answer.text) == (
        True,
        True,
    )
    assert client.get("/api/v1/notice/template").json()["seen"] == 0


@pytest.mark.parametrize("role", ["reader", "reviewer"])
def test_anyone_makes_a_notice_but_only_an_administrator_sets_the_template(client, archive, role):
    file(archive, RAISED)
    accounts.add(archive, "Desk", PASSWORD, role)
    client.post("/login", data={"name": "Desk", "password": PASSWORD})
    assert made(client, offered(client), "/notice", format="docx").content.startswith(b"PK")
    assert client.post("/notice/template", data={"seen": 0, "firm": "Mine"}).status_code == 403


def test_margin_on_a_circulars_page_leads_to_the_sum(client, mithril):
    (address,) = map(unescape, re.findall(r'href="(/money[^"]+)"', client.get(f"/circulars/{REVISED}").text))
    assert "Price in Rs for 1 kg" in client.get(address).text
    assert (
        "4% to 8% on 25,000 grams at Rs 47,000 a kg is Rs 47,000 more."
        in client.get(f"{address}&price=47,000").text
    )
    assert client.get(f"/api/v1{address}&price=Rs 47,000").json()["sums"][0]["difference"] == "47000"
    refused = client.get(f"{address}&price=<b>")
    assert (refused.status_code, "“&lt;b&gt;” is not a price" in refused.text) == (400, True)


def test_notice_opened_from_a_circular_has_its_changes_ticked_and_the_others_folded(client, mithril):
    page = html.fromstring(client.get("/notice", params={"circular": REVISED}).text)
    own = [one["id"] for one in offered(client, REVISED)]
    assert page.xpath("//input[@checked]/@value") == own
    assert page.xpath("//input[@name='change'][not(ancestor::details[not(@open)])]/@value") == own
    assert page.xpath("//details//input[@name='change']")
    unticked = client.get("/notice", params={"circular": REVISED, "title": "", "page": 1})
    assert not html.fromstring(unticked.text).xpath("//input[@checked]")


def test_whoever_chooses_is_told_what_is_unreviewed_unanswered_or_entered(client, archive):
    file(archive, (SAMPLES / "exmx-2025-091.txt").read_bytes(), RAISED)
    unanswered = offered(client, "EXMX/RISK/091/2025")[0]
    assert unanswered["cautions"] == ["not reviewed", "its circular has an unanswered question"]
    assert "has an unanswered question" in client.get("/notice").text
    assert "unanswered" not in made(client, [unanswered], format="html").text
    enter(archive, "correct", "amendment", month=2, new="9%")
    assert offered(client, KEY)[0]["cautions"] == ["entered by a person"]


def test_deferral_that_a_later_circular_has_overtaken_is_held_back(client, archive):
    deferred = f"The implementation of circular {KEY} is deferred to {{}} 7, 2025."
    file(archive, RAISED, notice(3, deferred.format("May")), notice(4, deferred.format("June")))
    (earlier,), (later,) = (offered(client, f"EXMX/OPS/{month}/2025") for month in (3, 4))
    assert ("overtaken by EXMX/OPS/4/2025" in earlier["held_back"], later["held_back"]) == (True, None)


def test_check_finds_a_stored_template_that_was_altered(archive):
    firm_template.save(archive, "officer", NoticeTemplate(mail="<p>{{ changes }}</p>"), None)
    assert list(problems(archive)) == []
    with archive.session(writes=True):
        archive.db.execute("UPDATE notice_files SET content = 'other'")
    (problem,) = problems(archive)
    assert problem.startswith("the mail template of the notice for clients is missing or altered")
