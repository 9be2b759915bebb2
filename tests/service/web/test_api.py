import pytest
from circdiff.model import Report
from made import MITHRIL_PDFS
from served import upload


@pytest.mark.lowest
def test_risk_system_uploads_and_asks_for_the_margin(client):
    files = [(path.name, path.read_bytes()) for path in MITHRIL_PDFS]
    assert [one["circulars"][0]["kind"] for one in upload(client, *files).json()["files"]] == ["added"] * 3
    assert upload(client, files[0]).json()["files"][0]["circulars"][0]["kind"] == "known"

    def margin(**query):
        clause = client.get("/api/v1/contracts/MITHRIL/terms", params=query).json()["fields"][
            "initial_margin"
        ]
        return clause["terms"]["minimum"]["number"], clause["circular"]

    assert (margin(), margin(as_of="2025-03-02")) == (("8", "EXMX/OPS/052/2025"), ("4", "EXMX/OPS/014/2025"))
    assert len(client.get("/api/v1/contracts/MITHRIL/history").json()["steps"]) == 4


def test_circulars_and_changes_come_in_pages(client, samples):
    first, second = (client.get(f"/api/v1/circulars?limit=2&page={page}").json() for page in (1, 2))
    assert [(len(one["circulars"]), one["more"]) for one in (first, second)] == [(2, True), (1, False)]
    march = Report.model_validate(
        client.get("/api/v1/changes?from=2025-03-01&to=2025-03-31&severity=material").json()
    )
    assert [one.field for one in march.comparisons[0].changes] == [
        "initial_margin",
        "position_limit",
        "tender_period",
    ]
    assert client.get("/api/v1/changes?limit=1").json()["warnings"][0]["code"] == "more"


def test_error_is_json(client, samples):
    answer = client.get("/api/v1/contracts/GOLD/terms")
    assert (answer.status_code, answer.json()) == (404, {"detail": "the archive holds no terms for GOLD"})
    assert client.get("/api/v1/changes?from=yesterday").json()["detail"].startswith("from: ")


@pytest.mark.lowest
def test_openapi_describes_the_api_and_nothing_else(client):
    document = client.get("/api/v1/openapi.json").json()
    assert sorted(path.removeprefix("/api/v1/") for path in document["paths"]) == [
        "actions", "actions/{number}", "actions/{number}/notes", "actions/{number}/proof",
        "actions/{number}/proof/{sha256}",
        "approvals", "calendar", "changes", "circulars", "circulars/{key}", "contracts/{symbol}/history",
        "contracts/{symbol}/terms", "entries", "inbox", "log", "missing", "money", "my-contracts",
        "notice", "notice/changes", "notice/template", "outcomes", "pack", "sources",
    ]  # fmt: skip
    assert "HeldField" in document["components"]["schemas"]


def test_mistyped_parameter_is_refused(client, samples):
    answer = client.get("/api/v1/contracts/MITHRIL/terms?as-of=2025-02-10")
    assert (answer.status_code, "as-of" in answer.json()["detail"]) == (400, True)
