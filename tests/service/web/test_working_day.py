"""A working day in a real Chromium, on the desk that `make serve` opens."""

import json
import zipfile
from datetime import date

import pytest
import sample_desk
from circdiff.service.archive.store import Archive
from made import run
from playwright.sync_api import expect
from recent_notices import Notices
from served import PASSWORD, serving

NOTICES = Notices(date.today())
KEY = NOTICES.number("RISK", 208)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).filter(visible=True).click()


def go_to(page, name):
    place = page.get_by_role("navigation", name="Desk").get_by_role("link", name=name, exact=True)
    if not place.is_visible():
        page.get_by_text("More", exact=True).click()
    place.click()


def log_in(page, name):
    if (leave := page.get_by_role("button", name="Log out")).is_visible():
        leave.click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Log in")
    expect(page.get_by_text(f"Signing as {name}")).to_be_visible()


def add_an_account(page, name):
    form = page.get_by_role("form", name="Add an account")
    form.get_by_label("Name").fill(name)
    for field in form.get_by_label("password").all():
        field.fill(PASSWORD)
    press(page, "Add the account")


def two_people_are_set_up(page):
    go_to(page, "Settings")
    add_an_account(page, "Compliance")
    expect(page.get_by_role("button", name="Log in")).to_be_visible()
    log_in(page, "Compliance")
    add_an_account(page, "Operations")
    press(page, "Turn the second approver on")
    expect(page.get_by_role("button", name="Turn the second approver off")).to_be_visible()


def notice_arrives_and_is_put_right(page, notice):
    page.get_by_label("Or choose files").set_input_files(notice)
    page.get_by_role("status").get_by_role("link", name=KEY).click()
    expect(page.get_by_label("Next step")).to_contain_text("answer the question")
    expect(page.locator("#questions img")).to_be_visible()
    press(page, "Confirm")
    page.get_by_role("link", name="Correct or strike out: Initial margin").click()
    page.get_by_label("New value").fill("9%")
    page.get_by_label("Reason").fill("The exchange confirmed 9% by telephone")
    press(page, "Save the correction")
    expect(page.locator("#entries")).to_contain_text("awaits approval")


def action_is_assigned(page):
    press(page, "Not applicable")
    expect(page.get_by_label("Note (needed")).to_be_focused()
    press(page, "Applicable")
    page.get_by_label("Next step").get_by_role("link", name="add an action").click()
    page.get_by_label("What is to be done").fill("Raise the margin in our system")
    page.get_by_label("Owner").select_option("Operations")
    expect(page.get_by_label("Due")).to_have_value(str(NOTICES.day(8)))
    press(page, "Add the action")


def action_is_done(page):
    go_to(page, "Actions")
    page.get_by_role("link", name="Raise the margin in our system").click()
    page.get_by_label("Proof").set_input_files({"name": "set.txt", "mimeType": "text/plain", "buffer": b"9%"})
    press(page, "Mark done")
    expect(page.get_by_text("Somebody other than Operations has to approve it")).to_be_visible()
    expect(page.get_by_role("button", name="Approve")).to_have_count(0)


@pytest.mark.long
def test_notice_is_corrected_acted_on_and_approved_and_the_pack_shows_it_all(page, tmp_path):
    sample_desk.main(tmp_path)
    with serving(desk := tmp_path / "desk") as url:
        page.goto(url)
        two_people_are_set_up(page)
        log_in(page, "Operations")
        notice_arrives_and_is_put_right(page, tmp_path / "new-notice.pdf")
        log_in(page, "Compliance")
        page.goto(f"{url}/circulars/{KEY}")
        press(page, "Approve all 2 above")
        action_is_assigned(page)
        log_in(page, "Operations")
        action_is_done(page)
        address = page.url
        log_in(page, "Compliance")
        page.goto(address)
        press(page, "Approve")
        go_to(page, "Inspection pack")
        with page.expect_download() as download:
            press(page, "Download the pack")
        zipfile.ZipFile(download.value.path()).extractall(pack := tmp_path / "pack")

    page.goto((pack / "index.html").as_uri())
    expect(page.get_by_role("row", name=f"{KEY} Issued")).to_contain_text("Applicable")
    for told in ("Done by Operations", "Approved by Compliance", "set.txt"):
        expect(page.get_by_role("row", name="Raise the margin in our system")).to_contain_text(told)
    expect(page.get_by_role("row").filter(has_text="confirmed 9% by telephone")).to_contain_text(
        "Approved by Compliance"
    )
    assert b"9%" in [one.read_bytes() for one in pack.glob("proof/*/*")]
    page.get_by_role("link", name=KEY).first.click()
    expect(page.locator("body")).to_contain_text("4% → 9%")

    assert run("check", "--rebuild", "--archive", desk).returncode == 0
    shown = run("spec", "ORICHALCUM", "--as-of", NOTICES.day(20), "-f", "json", "--archive", desk)
    terms = {name: one["terms"] for name, one in json.loads(shown.stdout)["fields"].items()}
    assert [terms[one]["minimum"]["number"] for one in ("initial_margin", "extreme_loss_margin")] == [
        "9",
        "2",
    ]
    with Archive(desk) as archive:
        assert [one.state for one in archive.report(KEY).entries] == ["in force"] * 2
