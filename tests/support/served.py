"""The desk as a process of its own, and short ways to read its pages."""

import base64
import io
import re
import subprocess
from contextlib import contextmanager

from lxml import html
from PIL import Image
from preloaded import quick_command

PASSWORD = "correct horse"


@contextmanager
def serving(folder, *options, tell=lambda _log: None, **settings):
    """Gives the desk's address. It must stop cleanly on SIGTERM, having logged no traceback."""
    command = [quick_command(), "serve", "--archive", folder, "--port", "0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **settings) as process:
        try:
            for line in process.stderr:
                tell(line)
                if found := re.search(r"desk is at (https?://\S+\d)", line):
                    break
            yield found[1]
        finally:
            process.terminate()
            log = process.communicate(timeout=60)[1]
    tell(log)
    assert (process.returncode, "Traceback" in log, log.endswith("Stopped.\n")) == (0, False, True), log


def page_of(response):
    assert response.headers["content-type"].startswith("text/html"), response.text
    return html.fromstring(response.text)


def words_of(response):
    return " ".join(page_of(response).find(".//main").text_content().split())


def links_to_follow(page):
    """The calendar's months have no end, and of a list of facts the last one's form stands for the others."""
    is_a_month = "@rel and contains(@href, 'month=')"
    is_of_many = "ancestor::ul[contains(@class, 'to-correct')] and ../following-sibling::li"
    return page.xpath(f"//a[not({is_a_month}) and not({is_of_many})]/@href")


def upload(client, *files, path="/api/v1/circulars"):
    """Each file is a name and its content."""
    return client.post(path, files=[("files", one) for one in files])


def sign(client, key, of, verdict="reviewed", note=""):
    (form,) = page_of(client.get(f"/circulars/{key}")).xpath(f"//form[@aria-label='Sign off {of}']")
    return client.post("/sign-offs", data=dict(form.form_values()) | {"verdict": verdict, "note": note})


def picture_of(image):
    return Image.open(io.BytesIO(base64.b64decode(image.get("src").partition(",")[2]))).convert("RGB")
