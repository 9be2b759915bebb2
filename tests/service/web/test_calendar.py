import html
import json
import re
from datetime import date

import icalendar
import pytest
from assigned import assign, change, move, open_accounts
from circdiff.cli.app import app
from circdiff.service.review import accounts
from circdiff.service.web.access.origins import COOKIE
from dated import circular, holidays, listing
from filed import file
from served import page_of
from typer.testing import CliRunner

YEAR = date.today().year + 1
DUTY = f"Members shall submit <x-form A>; and BEGIN:VEVENT, too, by March 20, {YEAR}."


@pytest.fixture(autouse=True)
def circulars(archive):
    file(archive, circular(1, "March 3", DUTY), holidays())


def events_in(content):
    return icalendar.Calendar.from_ical(content).walk("VEVENT")


def command(archive, *options):
    done = CliRunner().invoke(app, ["calendar", "--archive", str(archive.folder), *options])
    assert done.exit_code == 0, done.exception
    return done.stdout


def own_feed(client, archive):
    open_accounts(archive, "Dealing", role="reader")
    client.cookies[COOKIE] = accounts.issue(archive, "Dealing", "session")
    return new_address(client)


def new_address(client):
    return html.unescape(re.findall(r'readonly value="([^"]+)"', client.post("/calendar/feed").text)[0])


def test_the_page_shows_one_month_and_keeps_text_as_text(client):
    page = client.get(f"/calendar?month={YEAR}-03").text
    assert "&lt;x-form A&gt;" in page
    assert "Feast of March" not in page
    assert "Feast of March" in client.get("/calendar?month=2025-03").text
    assert "Feast of March" not in client.get("/calendar?month=2025-03&kind=expiry").text


@pytest.mark.parametrize("query", ["month=2025-13", "month=0000-01", "kind=feast"])
def test_a_month_or_kind_that_is_none_is_refused(client, query):
    assert client.get(f"/calendar?{query}").status_code == 400


def test_the_command_and_the_api_agree_and_begin_today(client, archive):
    answer = client.get("/api/v1/calendar").json()
    assert answer == json.loads(command(archive, "-f", "json"))
    assert [(one["date"], one["kind"]) for one in answer["events"]] == [(f"{YEAR}-03-20", "deadline")]


def test_an_action_stands_on_its_due_date_until_it_is_done(client, archive):
    def due():
        return [
            (one["date"], one["id"]) for one in client.get("/api/v1/calendar?kind=action").json()["events"]
        ]

    assign(archive, key="EXMX/OPS/1/2025", due=date(YEAR, 3, 18))
    ((_, identity),) = due()
    change(archive, due=date(YEAR, 3, 19))
    assert due() == [(f"{YEAR}-03-19", identity)]
    assert 'href="/actions/1"' in client.get(f"/calendar?month={YEAR}-03").text
    move(archive, "done", note="Sent")
    assert due() == []


def test_what_the_firm_does_not_trade_is_folded_away_and_not_dropped(client, archive):
    words = "The initial margin on {} is raised from 4% to 6% with effect from March 10, 2025."
    file(archive, circular(2, "March 3", words.format("TIN")), circular(3, "March 3", words.format("LEAD")))
    client.put("/api/v1/my-contracts", json={"contracts": {"EXMX": ["TIN"]}, "seen": 0})
    page = page_of(client.get("/calendar?month=2025-03"))
    assert page.xpath("//details//li//strong/text()") == ["EXMX LEAD"]
    addresses = map(client.base_url.join, page.xpath("//*[@id='subscribe']//code/text()"))
    feeds = [client.get(one.copy_add_param("from", "2025-03-01")).text for one in addresses]
    assert [("TIN" in one, "LEAD" in one) for one in feeds] == [(True, True), (True, False)]


def test_contracts_that_expire_together_share_a_line(client, archive):
    tin = listing([("May 2, 2025", "June 20, 2025")], number=7)
    file(archive, f"{tin}\n{tin[tin.index('Symbol') :].replace('TIN', 'LEAD')}")
    page = page_of(client.get("/calendar?month=2025-06&kind=expiry"))
    assert page.xpath("//main//li//strong/text()") == ["EXMX LEAD, TIN"]


def test_the_widest_period_is_answered(client):
    assert len(client.get("/api/v1/calendar?from=0001-01-01&to=9999-12-31").json()["events"]) == 7


@pytest.mark.parametrize("ending", ["txt", "html", "md", "csv", "ics"])
def test_the_command_writes_the_format_that_the_name_ends_in(archive, tmp_path, ending):
    path = tmp_path / f"days.{ending}"
    command(archive, "--from", "2025-03", "--to", "2025-03", "-o", str(path))
    assert "Feast of March" in path.read_text("utf-8")
    assert "Feast of June" not in path.read_text("utf-8")


def test_the_feed_has_all_day_events_and_the_same_bytes_each_time(client):
    answer = client.get("/calendar.ics")
    (event,) = events_in(answer.content)
    assert answer.headers["content-type"] == "text/calendar; charset=utf-8"
    assert (event.start, event.end) == (date(YEAR, 3, 20), date(YEAR, 3, 21))
    assert event["description"].startswith(DUTY)
    assert event["dtstamp"].dt.date() == date(2025, 3, 3)
    assert client.get("/calendar.ics").content == answer.content


def test_with_accounts_the_feed_needs_its_secret_which_opens_nothing_else(client, client_for, archive):
    address, outlook = own_feed(client, archive), client_for()
    secret = address.partition("secret=")[2]
    assert len(events_in(outlook.get(address).content)) == 1
    assert outlook.get("/calendar.ics").status_code == 403
    assert outlook.get(f"/calendar?secret={secret}", follow_redirects=False).status_code == 303
    assert outlook.get("/api/v1/calendar", headers={"Authorization": f"Bearer {secret}"}).status_code == 401
    token = accounts.issue(archive, "Dealing", "token")
    assert outlook.get(f"/calendar.ics?secret={token}").status_code == 403
    assert secret not in "".join(archive.db.iterdump())


def test_an_address_ends_when_it_is_replaced_or_stopped_or_its_account_goes(client, client_for, archive):
    open_accounts(archive, "Compliance", role="administrator")
    first, second, outlook = own_feed(client, archive), new_address(client), client_for()
    assert [outlook.get(one).status_code for one in (first, second)] == [403, 200]
    client.post("/calendar/feed", data={"do": "end"})
    assert outlook.get(second).status_code == 403
    third = new_address(client)
    accounts.remove(archive, "Dealing")
    assert outlook.get(third).status_code == 403
