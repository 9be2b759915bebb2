"""Make the manual's pictures from the samples, by following the guide: python docs/guide/make_pictures.py

It uses the Chromium on the PATH, or else the one that `playwright install chromium` fetches.
"""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, sync_playwright

GUIDE = Path(__file__).resolve().parent
PICTURES, SAMPLES = GUIDE / "pictures", GUIDE.parents[1] / "samples"
COMMAND = Path(sys.executable).with_name("circdiff")
REVISION, NOTICE = "EXMX/OPS/052/2025", "EXMX/RISK/091/2025"
WIDTH, MARGIN = 1100, 12


@contextmanager
def empty_desk(folder: Path) -> Generator[str]:
    """Gives its address. It has none of this user's settings, and signs as "compliance"."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("CIRCDIFF_")}
    environment |= {"USER": "compliance", "LOGNAME": "compliance"}
    command = [COMMAND, "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True) as desk:
        try:
            yield next(found[0] for line in desk.stderr or () if (found := re.search(r"http://\S+\d", line)))
        finally:
            desk.terminate()
            desk.communicate()


def save(page: Page, path: Path, last: Locator, first: Locator | None = None) -> None:
    """From the top of `first`, or of the page, to the foot of `last`. Few colours keep the file small."""
    page.wait_for_load_state("networkidle")
    page.mouse.move(0, 0)
    top = first.evaluate("one => one.getBoundingClientRect().top + scrollY") - MARGIN if first else 0
    foot = last.evaluate("one => one.getBoundingClientRect().bottom + scrollY") + MARGIN
    clip = {"x": 0, "y": top, "width": WIDTH, "height": foot - top}
    picture = Image.open(io.BytesIO(page.screenshot(full_page=True, clip=clip))).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(path, optimize=True)
    print(f"{path}: {path.stat().st_size // 1000} KB")


def drop(page: Page, desk: str, *names: str) -> None:
    page.goto(desk)
    page.get_by_label("Or choose files").set_input_files([SAMPLES / name for name in names])
    page.wait_for_url("**/upload")


def first_steps(page: Page, desk: str) -> None:
    drop(page, desk, "exmx-2025-014.pdf", "exmx-2025-052.pdf")
    page.goto(desk)
    save(page, PICTURES / "inbox.png", page.locator("main"))
    change = page.locator("article", has=page.get_by_role("heading", name="Initial margin"))
    page.goto(f"{desk}/circulars/{REVISION}")
    save(page, GUIDE.parent / "desk.png", change)
    save(page, PICTURES / "evidence.png", change, change)
    outcome = page.locator("#outcome")
    outcome.get_by_label("Note (needed").fill("Checked against the annexure")
    save(page, PICTURES / "outcome.png", outcome, outcome)
    outcome.get_by_role("button", name="Applicable", exact=True).click()
    page.get_by_label("Next step").get_by_text("Checked against the annexure").wait_for()


def correction(page: Page, desk: str) -> None:
    page.goto(f"{desk}/circulars/{REVISION}")
    page.get_by_role("link", name="Correct or strike out: Initial margin").click()
    page.get_by_label("New value").fill("9%")
    page.get_by_label("Reason").fill("The exchange confirmed 9% in writing")
    save(page, PICTURES / "correction.png", page.locator(".entry-sides"), page.locator(".kicker"))


def pack(page: Page, desk: str, folder: Path) -> None:
    zipped = page.request.get(f"{desk}/pack.zip?from=2025-01-01&to=2025-03-31").body()
    zipfile.ZipFile(io.BytesIO(zipped)).extractall(folder / "pack")
    page.goto((folder / "pack" / "index.html").as_uri())
    save(page, PICTURES / "pack.png", page.locator("table", has_text=REVISION).first)


def question(page: Page, desk: str) -> None:
    drop(page, desk, "exmx-2025-091.pdf")
    page.goto(f"{desk}/circulars/{NOTICE}")
    save(page, PICTURES / "question.png", page.locator("#questions"), page.locator("#questions"))


def master_circular(page: Page, folder: Path) -> None:
    report = folder / "changes.html"
    subprocess.run([COMMAND, "diff", *sorted(SAMPLES.glob("masters/*.pdf")), "-o", report], check=False)
    page.goto(report.as_uri())
    save(page, PICTURES / "master.png", page.locator("article").first, page.locator("article").first)


def main() -> None:
    with tempfile.TemporaryDirectory() as name, empty_desk(Path(name)) as desk, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 600})
        page.set_default_timeout(45_000)
        first_steps(page, desk)
        correction(page, desk)
        pack(page, desk, Path(name))
        question(page, desk)
        master_circular(page, Path(name))


if __name__ == "__main__":
    main()
