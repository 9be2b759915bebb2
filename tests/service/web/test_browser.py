"""The desk in a real Chromium, on a real server."""

import getpass

import pytest
from made import SAMPLES, run
from playwright.sync_api import expect
from served import PASSWORD, serving

KEY = "EXMX/OPS/052/2025"
PAGES = [
    "/",
    "/circulars",
    f"/circulars/{KEY}",
    "/circulars/EXMX/RISK/077/2025",
    "/contracts",
    "/contracts/MITHRIL",
    "/register",
    "/compare",
    f"/compare?old=EXMX/OPS/014/2025&new={KEY}",
    "/sign-offs",
    "/sources",
    "/login",
    "/actions",
    f"/actions/new?circular={KEY}",
    f"/entries/new?circular={KEY}&kind=add",
    "/approvals",
    "/calendar?month=2025-03",
    "/my-contracts",
    f"/notice?circular={KEY}",
    "/pack",
    "/settings",
]
DROP = """files => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
    const drop = new DragEvent("drop", {dataTransfer: transfer, bubbles: true});
    document.querySelector("h1").dispatchEvent(drop);
}"""
CONTROLS = "a[href]:not([tabindex='-1']), button:enabled, input, select, textarea, summary"


def tab_to(page, locator):
    for _ in range(80):
        page.keyboard.press("Tab")
        if locator.evaluate("one => one === document.activeElement"):
            return
    pytest.fail("the keyboard never reached it")


def test_two_pdfs_are_dropped_seen_and_signed_and_the_sign_off_outlives_the_server(page, tmp_path):
    pdfs = [SAMPLES / f"exmx-2025-{number}.pdf" for number in ("052", "014")]
    with serving(tmp_path) as url:
        page.goto(url)
        page.evaluate(DROP, [[path.name, list(path.read_bytes())] for path in pdfs])
        expect(page.locator("h1")).to_contain_text("3 changes to review")
        page.get_by_role("link", name="Initial margin").click()
        change = page.locator("article", has=page.get_by_role("heading", name="Initial margin"))
        expect(change.locator(".figure")).to_contain_text("4% → 8%")
        for alt in ("Old, page 2 of the original. Marked: 4%", "New, page 2 of the original. Marked: 8%"):
            expect(change.get_by_alt_text(alt)).to_be_visible()
            assert change.get_by_alt_text(alt).evaluate("image => image.naturalWidth") > 800
        change.get_by_text("Sign off this change alone").click()
        change.get_by_label("Note").fill("Raised in our system")
        change.get_by_role("button", name="Mark reviewed").click()
        expect(change).to_contain_text(f"Reviewed by {getpass.getuser()}")
        change.get_by_role("link", name="whole page").last.click()
        expect(page.get_by_alt_text("Page 2 of exmx-2025-052.pdf")).to_be_visible()
    with serving(tmp_path) as url:
        page.goto(url)
        expect(page.locator("h1")).to_contain_text("2 changes to review")
        page.goto(f"{url}/circulars/{KEY}")
        expect(page.locator("article").first).to_contain_text("Raised in our system")
    assert "Sign-offs: 1." in run("check", "--archive", tmp_path).stdout


def test_keyboard_alone_logs_in_uploads_and_signs(page, archive, account):
    with serving(archive.folder) as url:
        page.goto(url)
        expect(page.get_by_label("Name")).to_be_focused()
        page.keyboard.type("compliance")
        page.keyboard.press("Tab")
        page.keyboard.type(f"{PASSWORD}\n")
        page.wait_for_url(f"{url}/")
        with page.expect_file_chooser() as chooser:
            tab_to(page, page.get_by_label("Or choose files"))
            page.keyboard.press("Enter")
        chooser.value.set_files(SAMPLES / "exmx-2025-077.txt")
        page.wait_for_url("**/upload")
        tab_to(page, page.get_by_role("heading", name="EXMX/RISK/077/2025").get_by_role("link"))
        page.keyboard.press("Enter")
        page.wait_for_url("**/circulars/**")
        tab_to(page, page.get_by_label("Note (needed"))
        page.keyboard.type("Tell the dealers\n")
        tab_to(page, page.get_by_role("button", name="For information"))
        page.keyboard.press("Enter")
        expect(page.get_by_label("Next step")).to_contain_text("For information, by Compliance")
        expect(page.locator("article").first).to_contain_text("Tell the dealers")


def test_every_page_fits_a_phone_has_labels_and_can_be_tabbed_through(page, archive, samples):
    page.set_viewport_size({"width": 320, "height": 640})
    with serving(archive.folder) as url:
        for path in PAGES:
            page.goto(url + path)
            assert page.evaluate("document.documentElement.scrollWidth") <= 320, path
            fields = page.locator("input:not([type=hidden]), select, textarea")
            assert fields.evaluate_all("all => all.every(one => one.labels.length || one.ariaLabel)"), path
            page.evaluate("""() => {
                window.seen = new Set();
                const isOutlined = one => getComputedStyle(one).outlineStyle != "none";
                addEventListener("focusin", ({target}) => isOutlined(target) && seen.add(target));
            }""")
            controls = page.locator(CONTROLS).filter(visible=True)
            # A day has a stop for each of its parts, and a picture that scrolls has one.
            further = 3 * page.locator("[type=date], [type=month]").count() + page.locator("img").count()
            for _ in range(controls.count() + further + 1):
                page.keyboard.press("Tab")
            assert (
                controls.evaluate_all("all => all.filter(one => !seen.has(one)).map(one => one.outerHTML)")
                == []
            )


def test_nothing_is_told_by_colour_alone(page, archive, samples):
    with serving(archive.folder) as url:
        page.goto(f"{url}/circulars/{KEY}")
        lines = page.locator("del, ins, main a").evaluate_all(
            "all => all.map(one => one.tagName + ' ' + getComputedStyle(one).textDecorationLine)"
        )
        assert set(lines) == {"DEL line-through", "INS underline", "A underline"}
        assert set(page.locator(".tag, .unannounced").all_inner_texts()) == {
            "material",
            "○ not reviewed",
            "Not announced",
        }
