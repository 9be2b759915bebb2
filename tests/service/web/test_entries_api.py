from entered import RAISED, number
from filed import file

ENTRIES = "/api/v1/entries"


def test_fact_is_corrected_once_and_the_second_try_is_a_conflict(client, archive):
    file(archive, RAISED)
    fact = client.get(ENTRIES, params={"circular": number(3)}).json()["facts"][0]
    draft = {"kind": "correct", "circular": number(3), "item": fact["id"], "new": "9%", "why": "Misread"}
    assert [client.post(ENTRIES, json=draft).status_code for _ in range(2)] == [200, 409]
    clause = client.get("/api/v1/contracts/TIN/terms").json()["fields"]["initial_margin"]
    assert (clause["terms"]["minimum"]["number"], clause["entered"]["who"]) == ("9", "officer")
    assert [one["why"] for one in client.get(ENTRIES).json()["entries"]] == ["Misread"]


def test_unusable_draft_is_refused_with_its_cause(client, archive):
    file(archive, RAISED)
    draft = {"kind": "correct", "circular": number(3), "symbols": ["TIN"], "field": "lot size", "why": "x"}
    refused = client.post(ENTRIES, json=draft | {"new": "9%"})
    assert (refused.status_code, "such as 30 kg" in refused.text) == (400, True)
    assert client.post(ENTRIES, json=draft | {"valeu": "5 MT"}).is_client_error
    assert client.get(ENTRIES).json()["entries"] == []
