import pytest
from circdiff.service.intake.feeds.ledger import Ledger
from circdiff.service.intake.sources import SourceError
from feed_server import FAULTS, FEED, MODIFIED, Reply, circular, item, rss

HOUR = 3600


class Killed(BaseException):
    pass


def kill(*_, **__):
    raise Killed


def publish(site, *numbers, **more):
    for number in numbers:
        site.publish(f"Item {number}", f"{number}.txt", circular(number), **more)


def failing(path, fault):
    return lambda asked: fault if asked == path else None


@pytest.mark.lowest
def test_first_look_takes_all_in_with_no_alert_and_a_later_item_raises_one(newcomer, site):
    publish(site, 1, 2)
    site.items.append(item("Lost", "/lost.pdf"))
    newcomer.look()
    assert (newcomer.numbers, newcomer.alerts, list(newcomer.awaited)) == ([1, 2], [], ["Lost"])
    publish(site, 3)
    newcomer.look()
    assert (newcomer.numbers, len(newcomer.alerts)) == ([1, 2, 3], 1)
    assert site.paths.count("/files/1.txt") == 1


def test_kill_in_a_first_look_neither_floods_nor_silences_later_items(newcomer, site, monkeypatch):
    publish(site, 1, 2, 3)
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Ledger, "mark_as_done", kill)
        newcomer.look()
    assert newcomer.numbers == [1]
    publish(site, 4)
    newcomer.look()
    assert newcomer.numbers == [1, 2, 3, 4]
    (alert,) = newcomer.alerts
    assert "EXMX/OPS/4/2025" in alert


def test_unchanged_feed_costs_one_conditional_request(reader, site):
    reader.look()
    ((path, headers),) = site.requests
    assert (path, headers["If-Modified-Since"]) == (FEED, MODIFIED)
    assert headers["If-None-Match"].startswith('"')


def test_feed_is_not_taken_for_unchanged_until_its_items_are_recorded(reader, site, monkeypatch):
    publish(site, 1)
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(Ledger, "_keep_conditions", kill)
        reader.look()
    reader.look()
    assert (reader.numbers, len(reader.alerts)) == ([1], 1)


@pytest.mark.parametrize("fault", FAULTS)
def test_failed_link_stands_by_its_title_and_is_fetched_after_it_left_the_feed(reader, site, fault):
    publish(site, 1, 2)
    site.fail = failing("/files/1.txt", fault)
    reader.look()
    site.items.clear()
    reader.look()
    assert (reader.numbers, list(reader.awaited), len(reader.alerts)) == ([2], ["Item 1"], 2)
    site.fail = lambda _: None
    reader.look(after=HOUR)
    assert (reader.numbers, reader.awaited, len(reader.alerts)) == ([1, 2], {}, 3)


def test_link_that_keeps_failing_is_tried_less_and_less_often(reader, site):
    site.items.append(item("Lost", "/lost.pdf"))
    tried = []
    for minute in range(0, 45, 5):
        site.requests.clear()
        reader.look(after=300)
        tried += [minute] * site.paths.count("/lost.pdf")
    assert tried == [0, 5, 10, 20, 40]


def test_owed_link_is_fetched_while_the_feed_is_down(reader, site):
    publish(site, 1)
    site.fail = failing("/files/1.txt", "not found")
    reader.look()
    site.fail = failing(FEED, "server error")
    with pytest.raises(SourceError, match="500"):
        reader.look()
    assert reader.numbers == [1]


def test_item_with_a_new_date_or_link_is_fetched_again(reader, site):
    site.pages |= {"/a": circular(1), "/b": circular(3)}
    for link, day in [
        ("/a", "Monday, June 2, 2025"),
        ("/a", "Tuesday, June 3, 2025"),
        ("/b", "03 Jun, 2025"),
    ]:
        site.items = [item("Tick", link, day, "<guid isPermaLink='false'>7</guid>")]
        reader.look()
        site.pages["/a"] = circular(2)
    assert reader.numbers == [1, 2, 3]


def test_mended_link_settles_the_broken_one(reader, site):
    site.pages["/right"] = circular(1)
    for link in ("/wrong", "/right"):
        site.items = [item("Tick", link, more="<guid isPermaLink='false'>7</guid>")]
        reader.look()
    assert (reader.numbers, reader.awaited) == ([1], {})


def test_items_that_share_a_title_and_date_are_each_awaited(reader, site):
    site.items = [item("Listing", "/lost.pdf")]
    reader.look()
    site.items = []
    site.publish("Listing", "1.txt", circular(1))
    reader.look()
    assert (reader.numbers, list(reader.awaited)) == ([1], ["Listing"])


@pytest.mark.parametrize("path", [FEED, "/files/1.txt"])
def test_site_that_asks_for_a_wait_is_asked_no_more_in_that_look(reader, site, path):
    publish(site, 1, 2)
    site.fail = failing(path, Reply(status=429, headers={"Retry-After": "600"}))
    with pytest.raises(SourceError) as raised:
        reader.look()
    assert (raised.value.retry_after, site.paths[-1]) == (600, path)
    site.fail = lambda _: None
    reader.look(after=600)
    assert reader.numbers == [1, 2]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("forbidden", "403 Forbidden.*does not work round"),
        ("challenge", "blocks programs.*does not work round"),
        ("error page", "error page"),
        ("empty", "no RSS or Atom feed"),
        (Reply(rss(item("Tick", "/files/1.txt"))[:-60]), "cut off"),
    ],
)
def test_failed_feed_is_reported_after_one_request_and_is_no_first_look(newcomer, site, fault, cause):
    publish(site, 1)
    site.fail = lambda _: fault
    with pytest.raises(SourceError, match=cause):
        newcomer.look()
    assert site.paths == [FEED]
    site.fail = lambda _: None
    newcomer.look()
    assert (newcomer.numbers, newcomer.alerts) == ([1], [])


def test_stopped_look_leaves_the_rest_for_the_next(reader, site):
    publish(site, 1, 2)
    site.fail = lambda path: reader.stop.set() if path == "/files/1.txt" else None
    reader.look()
    assert ("/files/2.txt" in site.paths, reader.awaited) == (False, {})
    site.fail = lambda _: None
    reader.stop.clear()
    reader.look()
    assert reader.numbers == [1, 2]


def test_password_and_key_are_sent_but_never_stored(newcomer, site, other_site):
    newcomer.url, newcomer.hosts = f"http://desk:pa55word@{site.host}{FEED}?key=s3cret-key", [other_site.host]
    newcomer.look()
    links = ["/1.txt?key=s3cret-key", f"{other_site.root}/2.txt"]
    site.items = [item("Tick", one, more=f"<guid>{one}</guid>") for one in links]
    newcomer.look()
    stored = "\n".join(newcomer.archive.db.iterdump())
    assert "s3cret" not in stored and "pa55word" not in stored
    site.pages[links[0]], other_site.pages["/2.txt"] = circular(1), circular(2)
    newcomer.look()
    assert newcomer.numbers == [1, 2]
    assert all("Authorization" in headers for _, headers in site.requests)
    assert not any("Authorization" in headers for _, headers in other_site.requests)
