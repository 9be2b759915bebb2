import subprocess
import sys

import pytest
from circdiff.model.schema import schema
from made import ROOT, SAMPLES, changes
from preloaded import quick_command
from source_imports import imports_of

LAYERS = {"model": 0, "ingest": 1, "compare": 1, "reports": 1, "service": 2, "cli": 3}
SERVICE = {"archive": 0, "alerts": 1, "intake": 2, "review": 2, "clients": 2, "inspection": 2, "web": 3}


@pytest.mark.lowest
def test_committed_schema_is_current():
    assert (ROOT / "docs" / "schema.json").read_text("utf-8").strip() == schema(), "run: make schema"


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_point_one_way(folder):
    allowed = {folder, *(other for other in LAYERS if LAYERS[other] < LAYERS[folder])}
    names = {(name, path.name) for path in (ROOT / folder).rglob("*.py") for name in imports_of(path)}
    own = [(name, file) for name, file in names if name.startswith("circdiff.")]
    assert own
    assert [(name, file) for name, file in own if name.split(".")[1] not in allowed] == []
    assert [(name, file) for name, file in names if name.split(".")[0] in ("pymupdf", "fitz")] == []


@pytest.mark.parametrize("folder", SERVICE)
def test_imports_point_one_way_within_the_service(folder):
    barred = {other for other in SERVICE if other != folder and SERVICE[other] >= SERVICE[folder]}
    paths = (ROOT / "service" / folder).rglob("*.py")
    names = {(name, path.name) for path in paths for name in imports_of(path)}
    own = [(name, file) for name, file in names if name.startswith("circdiff.service.")]
    assert own
    assert [(name, file) for name, file in own if name.split(".")[2] in barred] == []


@pytest.mark.parametrize("number", ["014", "052"])
def test_sample_pdf_says_what_its_text_says(number):
    sample = SAMPLES / f"exmx-2025-{number}"
    assert changes(sample.with_suffix(".txt").read_bytes(), sample.with_suffix(".pdf").read_bytes()) == []


@pytest.mark.long
@pytest.mark.parametrize("pattern", ["text/*", "typeset/*", "public/*"])
def test_answer_key_is_all_right(real, tesseract, pattern):
    command = [sys.executable, real.parent / "acceptance", "--command", quick_command(), pattern]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
