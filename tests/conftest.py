import gc
import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from preloaded import preloaded_python, workers_started_by

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What is imported now lives to the end, so the search for garbage need never look at it."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_collection_modifyitems(items):
    """Long tests go first, so that no core waits for one at the end."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))


@pytest.fixture(autouse=True, scope="session")
def quick_starts():
    with preloaded_python():
        yield


@pytest.fixture
def cold_workers():
    """Each is a new Python, as in use, so that its memory can be measured."""
    with workers_started_by(sys.executable):
        yield


@pytest.fixture(autouse=True)
def no_settings_of_the_user(monkeypatch):
    for name in [name for name in os.environ if name.startswith("CIRCDIFF_") and name != "CIRCDIFF_NO_SKIPS"]:
        monkeypatch.delenv(name)


@pytest.fixture
def real():
    folder = Path(__file__).resolve().parents[2] / "shared" / "circulars"
    if not folder.is_dir():
        pytest.skip("the real circulars in ../shared belong to their issuers, and are not in this repository")
    return folder


@pytest.fixture
def tesseract():
    if not shutil.which("tesseract"):
        pytest.skip("Tesseract is not installed")


@pytest.fixture
def libreoffice():
    return shutil.which("soffice") or pytest.skip("LibreOffice is not installed")


@pytest.fixture
def dovecot():
    """A running server, with an empty inbox."""
    from imap_server import DOVECOT, imap_server

    if not DOVECOT:
        pytest.skip("Dovecot is not installed")
    with imap_server() as server:
        yield server


@pytest.fixture
def chromium():
    return shutil.which("chromium") or pytest.skip("Chromium is not installed")


@pytest.fixture(scope="session")
def nginx():
    return shutil.which("nginx") or shutil.which("/usr/sbin/nginx") or pytest.skip("nginx is not installed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CIRCDIFF_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"no test may be skipped here: {report.longrepr}"
    return report
