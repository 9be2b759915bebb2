import csv
import hashlib
import io
import json
import subprocess
import zipfile
from datetime import date

import pytest
from circdiff.model.errors import CircdiffError
from circdiff.service.inspection.pack import write_pack
from circdiff.service.inspection.summed_zip import enclosed_name
from circdiff.service.review import outcomes
from filed import file
from lxml import html
from made import MITHRIL_PDFS, run

KEY = "EXMX/OPS/052/2025"


@pytest.fixture
def samples(archive):
    for path in MITHRIL_PDFS:
        file(archive, path.with_suffix(".txt").read_bytes(), name=f"{path.stem}.txt")


def pack(archive, first=date.min, last=date.max):
    write_pack(archive, first, last, "Compliance", lambda _sources: {}, out := io.BytesIO())
    return zipfile.ZipFile(out)


def rows(packed, name):
    return list(csv.DictReader(io.StringIO(packed.read(name).decode("utf-8-sig"))))


def test_command_writes_a_pack_that_sha256sum_accepts_and_that_opens_offline(archive, samples, tmp_path):
    period = ("--from", "2025-01", "--to", "2025-12")
    done = run("pack", *period, "-o", tmp_path / "pack.zip", "--archive", archive.folder)
    assert (done.returncode, "3 circulars" in done.stdout) == (0, True), done.stderr
    zipfile.ZipFile(tmp_path / "pack.zip").extractall(folder := tmp_path / "unpacked")
    checked = subprocess.check_output(["sha256sum", "--strict", "-c", "SHA256SUMS"], cwd=folder)
    assert checked.count(b": OK") == sum(one.is_file() for one in folder.rglob("*")) - 1
    for page in folder.rglob("*.html"):
        links = {link.partition("#")[0] for _, _, link, _ in html.parse(page).getroot().iterlinks()}
        assert [one for one in links if not (one.startswith("data:") or (page.parent / one).exists())] == []
    originals = {one.read_bytes() for one in (folder / "originals").iterdir()}
    assert originals == {path.with_suffix(".txt").read_bytes() for path in MITHRIL_PDFS}


def test_period_has_what_was_issued_took_effect_or_was_worked_on(archive, samples):
    def grounds(day):
        found = rows(pack(archive, day, day), "register.csv")
        return [(row["circular"], row["in_the_period_because"]) for row in found]

    outcomes.decide(archive, KEY, "Compliance", "applicable", "", seen=0)
    issued = archive.timeline.circular(KEY).date
    assert [grounds(day) for day in (issued, date(2025, 3, 3), date.today(), date(2001, 1, 1))] == [
        [(KEY, "issued")], [(KEY, "takes effect")], [(KEY, "worked on")], []
    ]  # fmt: skip


def test_register_has_each_outcome_and_peoples_text_stays_text(archive, samples):
    reason = '=HYPERLINK("x") <script>alert(1)</script>'
    outcomes.decide(archive, KEY, "Compliance", "not applicable", reason, seen=0)
    packed = pack(archive)
    assert [(row["outcome"], row["reason"]) for row in rows(packed, "register.csv")] == [
        ("no outcome yet", ""), ("not applicable", f"'{reason}"), ("no outcome yet", "")
    ]  # fmt: skip
    index = html.fromstring(packed.read("index.html"))
    assert (index.xpath("//script"), reason in index.text_content()) == ([], True)
    assert "not yet accounted for: 2" in index.text_content()


def test_log_can_be_checked_without_circdiff(archive, samples):
    for seen in (0, 1):
        outcomes.decide(archive, KEY, "Compliance", "applicable", "₹ noted", seen=seen)
    first, second = json.loads(pack(archive).read("log-hashes.json"))
    assert hashlib.sha256(second["text"].encode()).hexdigest() == second["hash"]
    assert json.loads(second["text"])[0] == first["hash"]


def test_altered_original_is_left_out_and_named(archive, samples):
    next((archive.folder / "originals").glob("*/*")).write_bytes(b"other")
    packed = pack(archive)
    assert b"The archive is damaged" in packed.read("index.html")
    assert sum(name.startswith("originals/") for name in packed.namelist()) == 2


def test_period_that_ends_before_it_begins_is_refused(archive):
    with pytest.raises(CircdiffError, match="after its end"):
        pack(archive, date(2025, 2, 1), date(2025, 1, 1))


@pytest.mark.parametrize(
    ("name", "enclosed"),
    [
        ("Margin file.PDF", "Margin-file-abc.pdf"),
        ("page.html", "page-html-abc.bin"),
        ("..\\..\\a\nb.svg", "a-b-svg-abc.bin"),
        ("परिपत्र.pdf", "abc.pdf"),
    ],
)
def test_enclosed_file_has_a_plain_name_that_no_browser_runs(name, enclosed):
    assert enclosed_name(name, "abc") == enclosed
