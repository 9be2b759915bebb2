import gzip
import threading
import time
from importlib.metadata import version

import pytest
from circdiff.model.errors import CircdiffError
from circdiff.model.limits import MEGABYTE, Limit
from circdiff.service.intake.feeds.addresses import FeedAddress, resolved
from circdiff.service.intake.feeds.client import Client, FetchError, Pace, seconds_to_wait
from circdiff.service.intake.feeds.source import feeds_of
from circdiff.service.settings import load_settings
from feed_server import FeedServer, Reply
from servers import self_signed

SMALL = Limit(1, "MB for a file")


def get(site, path, hosts=(), **pace):
    client = Client(FeedAddress(site.url, hosts), Pace(pause=0, **pace), threading.Event())
    return client.get(site.root + path, size=SMALL).data


def moved(to):
    return Reply(status=302, headers={"Location": to})


@pytest.mark.parametrize(
    ("feed", "link", "is_allowed"),
    [
        ("https://www.nseindia.com/f", "https://nsearchives.nseindia.com/a.zip", True),
        ("https://www.nseindia.com/f", "http://NSEINDIA.com./a.zip", True),
        ("https://www.nseindia.com/f", "https://www.nseindia.com:8443/a", False),
        ("https://www.nseindia.com/f", "https://notnseindia.com/a", False),
        ("https://www.nseindia.com/f", "https://www.nseindia.com.example.org/a", False),
        ("https://www.nseindia.com/f", "https://www.nseindia.com@example.org/a", False),
        ("https://www.nseindia.com/f", "https://example.org\\@www.nseindia.com/a", False),
        ("https://www.nseindia.com/f", "//example.org/a", False),
        ("https://www.nseindia.com/f", "ftp://www.nseindia.com/a", False),
        ("https://www.nseindia.com/f", "file:///circulars/a.pdf", False),
        ("https://www.nseindia.com/f", "https://[broken/a", False),
        ("https://www.sebi.gov.in/f", "https://sebi.gov.in/a", True),
        ("https://www.sebi.gov.in/f", "https://other.gov.in/a", False),
        ("https://one.co.in/f", "https://two.co.in/a", False),
        ("https://one.github.io/f", "https://two.github.io/a", False),
        ("http://192.0.2.1:81/f", "/a", True),
        ("http://192.0.2.1:81/f", "http://192.0.2.1/a", False),
        ("http://192.0.2.1:81/f", "http://198.51.2.1:81/a", False),
        ("http://[2001:db8::1]:81/f", "http://[2001:db8::2]:81/a", False),
        ("http://intranet/f", "http://intranet:81/a", False),
        ("https://example.com/f", "https://files.example.net/a", True),
        ("https://example.com/f", "https://more.example.net/a", False),
        ("https://example.com/f", "http://192.0.2.9:81/a", True),
        ("https://example.com/f", "http://192.0.2.9:82/a", False),
    ],
)
@pytest.mark.lowest
def test_link_may_lead_only_to_the_feeds_domain_or_a_listed_host(feed, link, is_allowed):
    address = FeedAddress(feed, ["Files.example.net", "192.0.2.9:81"])
    assert (address.refusal(resolved(link, feed)) is None) == is_allowed


def test_every_redirect_is_judged_before_it_is_followed(site, other_site):
    site.pages |= {"/a": moved("b"), "/b": moved(f"{other_site.root}/c")}
    other_site.pages["/c"] = b"there"
    with pytest.raises(FetchError, match="feed_hosts"):
        get(site, "/a")
    assert not other_site.requests
    assert get(site, "/a", [other_site.host]) == b"there"


def test_redirects_come_to_an_end(site):
    site.pages["/a"] = moved("/a")
    with pytest.raises(FetchError, match="more than 10 times"):
        get(site, "/a")


@pytest.mark.lowest
def test_client_gives_its_own_name_and_unpacks_the_answer(site):
    site.pages["/a"] = Reply(gzip.compress(b"words" * 50_000), headers={"Content-Encoding": "gzip"})
    assert get(site, "/a") == b"words" * 50_000
    assert site.requests[0][1]["User-Agent"].startswith(f"circdiff/{version('circdiff')} ")


@pytest.mark.parametrize(
    "reply",
    [
        Reply(bytes(2 * MEGABYTE)),
        Reply(lambda stream: stream.write(bytes(2 * MEGABYTE))),
        Reply(gzip.compress(bytes(2 * MEGABYTE)), headers={"Content-Encoding": "gzip"}),
    ],
)
def test_answer_over_the_size_limit_is_refused(site, reply):
    site.pages["/a"] = reply
    with pytest.raises(FetchError, match="over the limit of 1 MB"):
        get(site, "/a")


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nServer: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_answer_that_trickles_is_given_up(site, start):
    def trickle(stream):
        stream.write(start)
        for _ in range(100):
            stream.write(b".")
            time.sleep(0.03)

    site.pages["/a"] = Reply(trickle, status=0)
    with pytest.raises(FetchError, match="seconds for a download"):
        get(site, "/a", download=0.1)


def test_secure_site_is_read_in_chunks_once_its_certificate_is_trusted(tmp_path, monkeypatch):
    chunks = b"4\r\nTick\r\n5\r\n size\r\n"
    with FeedServer(certificate := self_signed(tmp_path)) as site:
        for path, body in {"/whole": chunks + b"0\r\n\r\n", "/part": chunks}.items():
            head = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nConnection: close\r\n\r\n"
            site.pages[path] = Reply(head + body, status=0)
        with pytest.raises(FetchError, match="certificate"):
            get(site, "/whole")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
        assert get(site, "/whole") == b"Tick size"
        with pytest.raises(FetchError, match="cut off"):
            get(site, "/part")


def test_client_pauses_between_requests(site):
    class Waits(list):
        wait, is_set = list.append, lambda _: False

    client = Client(FeedAddress(site.url), Pace(pause=2), waits := Waits())
    client.get(site.url)
    client.get(site.url)
    assert waits == [0, 2]


def test_firms_proxy_is_used_and_its_password_is_never_shown(site, monkeypatch):
    with FeedServer() as proxy:
        monkeypatch.setenv("http_proxy", f"http://desk:pa55word@{proxy.host}")
        proxy.pages[f"{site.root}/a"] = b"by proxy"
        assert (get(site, "/a"), site.requests) == (b"by proxy", [])
        proxy.fail = lambda _: "hang up"
        with pytest.raises(FetchError) as raised:
            get(site, "/a")
    assert "pa55word" not in str(raised.value)


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        ("120", 120),
        ("Thu, 01 Jan 1970 00:05:00 GMT", 200),
        ("Thu Jan  1 00:05:00 1970", 200),
        ("Thu, 01 Jan 1970 00:00:00 GMT", 0),
        ("9" * 400, 86400),
        ("soon", None),
        ("nan", None),
    ],
)
def test_retry_after_is_read_in_both_forms(header, seconds):
    assert seconds_to_wait(header, now=100) == seconds


def test_feeds_come_from_the_environment_and_a_new_key_makes_no_new_feed(tmp_path, monkeypatch):
    queries = ["part=1&token=first-one", "part=1&token=second-one", "part=2"]
    monkeypatch.setenv("CIRCDIFF_FEEDS", " ".join(f"https://example.com/f?{one}" for one in queries))
    labels = {one.label for one in feeds_of(load_settings(None, tmp_path))}
    assert len(labels) == 2
    assert not any("-one" in label for label in labels)


@pytest.mark.parametrize("address", ["example.com/f?key=s3cret", "file:///s3cret.xml", "https://"])
def test_bad_feed_address_is_refused_without_being_quoted(address):
    with pytest.raises(CircdiffError, match="feeds: each must be") as raised:
        FeedAddress(address)
    assert "s3cret" not in str(raised.value)
