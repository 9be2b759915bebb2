from circdiff.service.archive.incoming import source_health
from filed import file, notice


def test_failing_source_shows_as_text_in_the_inbox_on_its_page_and_in_the_api(client, archive):
    source_health.enrol(archive.db, "board", "<b>Board</b>", "feed", 3600)
    source_health.note_fault(archive.db, "board", "it is down")
    source_health.note_alarm(archive.db, "board", "failing")
    for address in ("/", "/sources"):
        text = client.get(address).text
        assert ("&lt;b&gt;Board" in text, "it is down" in text, "<b>Board" in text) == (True, True, False)
    assert client.get("/api/v1/sources").json()["sources"][0]["state"] == "failing"
    client.post("/sources/forget", data={"key": "board"})
    assert client.get("/api/v1/sources").json()["sources"] == []


def test_missing_numbers_and_arrivals_are_shown(client, archive):
    file(archive, notice(9, "The office is closed.", series="MCX/TRD"), path="/old/nine.txt")
    assert "<td>1-8</td>" in client.get("/sources?issuer=MCX&year=").text
    assert client.get("/api/v1/missing?year=2025").json()["series"][0]["gaps"] == [{"first": 1, "last": 8}]
    assert "/old/nine.txt" in client.get("/circulars/MCX/TRD/9/2025").text
