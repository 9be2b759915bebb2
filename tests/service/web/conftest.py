from dataclasses import replace

import pytest
from circdiff.model.vocabulary import default_vocabulary
from circdiff.service.alerts.queue import AlertRules
from circdiff.service.review import accounts
from circdiff.service.settings import Settings
from circdiff.service.web.app import create_app
from circdiff.service.web.desk import Reach
from circdiff.service.web.desk_setup import open_desk
from fastapi.testclient import TestClient
from filed import file
from made import MITHRIL_PDFS
from served import PASSWORD


@pytest.fixture(scope="session")
def workers(tmp_path_factory):
    """A desk whose workers all tests share, since each takes seconds to start."""
    folder = tmp_path_factory.mktemp("desk")
    with open_desk(folder, default_vocabulary(), Settings(), AlertRules([]), Reach()) as desk:
        yield desk


@pytest.fixture(scope="session")
def router(workers):
    """Shared, since FastAPI works through every route at a router's first request."""
    return create_app(workers).router


@pytest.fixture
def client_for(workers, router, archive):
    def client_for(**changes):
        desk = replace(workers, folder=archive.folder, **{"owner": "officer", **changes})
        app = create_app(desk)
        app.router = router
        return TestClient(app, base_url="http://127.0.0.1:8000")

    return client_for


@pytest.fixture
def client(client_for):
    return client_for()


@pytest.fixture
def samples(archive):
    for path in MITHRIL_PDFS:
        file(archive, path.read_bytes(), name=path.name)


@pytest.fixture
def account(archive):
    accounts.add(archive, "Compliance", PASSWORD)


@pytest.fixture
def page(chromium):
    """Anything that the policy blocks, and any error in a script, fails the test."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=90_000)
    complaints = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_default_timeout(90_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        yield page
    assert complaints == []
