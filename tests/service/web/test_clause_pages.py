"""Going through a long text's changes on the desk."""

import io
import zipfile

import pytest
from circdiff.service.archive.records import sign_offs
from filed import file
from rule_books import master, rule_book, rules, within
from served import page_of, words_of

KEY = "EXMX/OPS/1/2024"
RULES = rules(70)


@pytest.fixture
def versions(archive):
    file(archive, master(2023, RULES), master(2024, within(RULES, dict.fromkeys(range(60), 7))))


def submit(client, page, of, **more):
    (form,) = page.xpath(f"//form[@aria-label='Sign off {of}']")
    return client.post(form.get("action"), data=dict(form.form_values()) | {"verdict": "reviewed"} | more)


def signed(archive):
    return [one.change.partition(",")[0] for one in sign_offs.of_circular(archive.db, KEY)]


def test_the_inbox_shows_a_few_clauses_and_leads_to_each(client, versions):
    inbox = client.get("/")
    assert "60 changes to review" in words_of(inbox)
    links = page_of(inbox).xpath("//article[@class='card']//td/a/@href")
    assert len(links) == 6
    page = page_of(client.get(links[-1]))
    assert page.get_element_by_id(links[-1].partition("#")[2]) is not None
    assert len(page.xpath("//section[@class='document']/article")) == 25


def test_signing_one_clause_comes_back_to_its_page(client, archive, versions):
    answer = submit(client, page_of(client.get(f"/circulars/{KEY}?page=2")), "30")
    assert signed(archive) == ["30"]
    assert "26 to 50 of 60" in words_of(answer)


def test_ticked_clauses_a_page_and_all_are_signed_at_once(client, archive, versions):
    page = page_of(client.get(f"/circulars/{KEY}?show=open"))
    assert "no change was ticked" in words_of(submit(client, page, "the ticked clauses")).lower()
    ticked = page.xpath("//input[@name='ticked']/@value")[1:3]
    page = page_of(submit(client, page, "the ticked clauses", ticked=ticked))
    assert signed(archive) == ["2", "3"]
    answer = submit(client, page, "this page")
    assert len(signed(archive)) == 27
    assert "with the clauses that this page does not show" in words_of(answer)
    submit(client, page_of(answer), "all")
    assert sum(map(str.isdigit, signed(archive))) == 60
    assert "Changes to review 0" in words_of(client.get("/"))


def test_a_clause_that_needs_action_waits_in_that_tray(client, versions):
    submit(
        client,
        page_of(client.get(f"/circulars/{KEY}")),
        "9",
        verdict="needs action",
        note="Tell the branches",
    )
    assert "Tell the branches" in words_of(client.get("/?tray=action"))


def test_the_register_counts_all_lists_the_first_and_downloads_all(client, versions):
    words = words_of(client.get("/register"))
    assert "60 clauses changed" in words
    assert "And 40 more" in words
    assert client.get("/register?format=csv").text.count("clause changed") == 60
    assert "60 clauses changed" in words_of(client.get("/circulars"))
    assert len(client.get("/api/v1/changes").json()["documents"][0]["sections"]) == 60


def test_the_word_file_has_the_unchanged_clauses_too(client, versions):
    word = zipfile.ZipFile(io.BytesIO(client.get(f"/circulars/{KEY}?format=docx").content))
    assert RULES[-1] in word.read("word/document.xml").decode()


def test_routine_clauses_are_listed_with_nothing_to_sign(client, archive):
    file(archive, rule_book(RULES), name="rules-2019.txt")
    file(archive, rule_book([*RULES[1:], RULES[0]]), name="rules-2024.txt")
    (address,) = page_of(client.get("/register")).xpath("//section[@class='document']/h2/a/@href")
    page = page_of(client.get(f"{address}?show=routine"))
    assert len(page.xpath("//table[@class='routine-lines']//tr")) == len(RULES)
    assert page.xpath("//form[starts-with(@action, '/sign-offs')]") == []


def test_a_clause_stays_text(client, archive):
    file(archive, master(2023, RULES), master(2024, [*RULES, "A member shall type <script>x</script> & go."]))
    for address in ("/", "/register", f"/circulars/{KEY}"):
        assert "<script>x" in words_of(client.get(address))
