"""The guide is followed as a reader would follow it, and must print what its pages show."""

import os
import re
import shlex
import shutil

import httpx2
import pytest
from feed_server import FeedServer
from made import ROOT, SAMPLES, run
from served import page_of, serving, upload, words_of
from servers import eventually

GUIDE = ROOT / "docs" / "guide"


def text_of(name):
    return (GUIDE / f"{name}.md").read_text("utf-8")


def follow(text, folder, at_the_desk=lambda _folder: ""):
    """Saves each file, whose first line is its name, and gives each command. "…" stands for any output."""
    printed = ""
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "toml":
            (folder / block.split()[1]).write_text(block, "utf-8")
        elif language == "sh":
            lines = [shlex.split(line)[1:] for line in block.split("\n") if line.startswith("circdiff ")]
            printed = "".join(
                at_the_desk(folder) if one[0] == "serve" else give(one, folder) for one in lines
            )
        else:
            pieces = [re.escape(" ".join(piece.split())) for piece in block.split("…")]
            assert re.search(".*".join(pieces), " ".join(printed.split())), f"{block}\nis not in\n{printed}"


def give(arguments, folder):
    done = run(*arguments, cwd=folder)
    assert done.returncode in ((0, 1) if arguments[0] == "diff" else (0,)), done.stderr
    return done.stdout + done.stderr


def sign_off_and_drop_a_circular(folder):
    """Gives what the terminal and the file of alerts then say."""
    told, alerts = [], folder / "circdiff-archive" / "alerts.txt"
    with (
        serving(folder / "circdiff-archive", tell=told.append) as url,
        httpx2.Client(base_url=url, follow_redirects=True, timeout=90, trust_env=False) as desk,
    ):
        (address,) = page_of(desk.get("/")).xpath("//a[.='Initial margin']/@href")
        (form,) = page_of(desk.get(address)).xpath("//form[@aria-label='Outcome']")
        (outcome,) = form.xpath("button[.='Applicable']/@value")
        desk.post(form.action, data=dict(form.form_values()) | {"outcome": outcome, "note": "Checked"})
        assert words_of(desk.get(address)).count("Reviewed by") == 3
        upload(desk, ("exmx-2025-077.pdf", (SAMPLES / "exmx-2025-077.pdf").read_bytes()), path="/upload")
        eventually(lambda: "EXMX/RISK/077/2025" in alerts.read_text("utf-8"))
    return "".join(told).replace(url, "http://127.0.0.1:8000") + alerts.read_text("utf-8")


@pytest.fixture(scope="module")
def after_first_steps(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shutil.copytree(SAMPLES, folder / "samples")
    with pytest.MonkeyPatch.context() as patch:
        # This runs before the fixture that hides the user's own settings, such as real alert addresses.
        for name in [name for name in os.environ if name.startswith("CIRCDIFF_")]:
            patch.delenv(name)
        follow(text_of("first-steps"), folder, sign_off_and_drop_a_circular)
    return folder


@pytest.fixture
def clone(after_first_steps, tmp_path):
    return shutil.copytree(after_first_steps, tmp_path / "clone")


def test_first_steps_end_with_a_signed_off_change_and_one_alert(clone):
    alerts = (clone / "circdiff-archive" / "alerts.txt").read_text("utf-8")
    assert re.findall(r"^\d{4}-\S+ \S+  (.*)", alerts, re.MULTILINE) == [
        "Test alert from circdiff",
        "2 changes to MITHRIL under EXMX/RISK/077/2025.",
    ]
    assert "applicable" in give(["list"], clone).lower()


@pytest.mark.parametrize(
    "name",
    [
        "working-day",
        "compare-master-circulars",
        "correct-a-value",
        "prepare-for-an-inspection",
        "add-an-exchange",
    ],
)
def test_recipe_prints_what_its_page_shows(clone, name):
    assert "```text" in text_of(name)
    follow(text_of(name), clone)


def test_first_look_at_a_feed_prints_what_its_page_shows_and_sends_no_alert(clone, monkeypatch):
    monkeypatch.setenv("CIRCDIFF_FEED_PAUSE_SECONDS", "0")
    with FeedServer() as site:
        site.publish("Margins", "margins.pdf", (SAMPLES / "exmx-2025-091.pdf").read_bytes())
        text, count = re.subn(r"feeds = \[.*\]", f'feeds = ["{site.url}"]', text_of("collect-from-feeds"))
        assert count == 1
        follow(text, clone)
    assert "091" not in (clone / "circdiff-archive" / "alerts.txt").read_text("utf-8")
