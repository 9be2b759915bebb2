import re
import socket
import ssl
import subprocess
import time

import httpx2
import psutil
import pytest
from circdiff.service.review import accounts
from circdiff.service.web import api
from circdiff.service.web.access import login
from circdiff.service.web.desk import Reach
from circdiff.service.web.entries import routes
from circdiff.service.web.pages import (
    actions,
    alerts,
    circulars,
    clients,
    comparisons,
    contracts,
    inbox,
    sources,
)
from filed import listed
from made import COMMAND, NEW, OLD, run
from served import PASSWORD, page_of, serving, sign, upload, words_of
from servers import eventually, self_signed

ROUTERS = (actions, alerts, api, circulars, clients, comparisons, contracts, routes, inbox, login, sources)


def log_in(client, name="compliance", password=PASSWORD, **more):
    return client.post("/login", data={"name": name, "password": password} | more, follow_redirects=False)


def test_every_route_but_login_and_health_needs_a_login(client, samples, account):
    routes = [*client.app.routes, *(route for module in ROUTERS for route in module.router.routes)]
    calls = {(method, route.path) for route in routes for method in getattr(route, "methods", None) or ()}
    assert {("GET", "/api/v1/openapi.json"), ("POST", "/sign-offs"), ("GET", "/originals/{digest}")} < calls
    open_to_all = set()
    for method, path in calls:
        answer = client.request(method, re.sub(r"\{.*?\}", "MITHRIL", path), follow_redirects=False)
        is_sent_to_log_in = answer.status_code == 303 and answer.headers["location"].startswith("/login")
        if not (answer.headers.get("www-authenticate") if path.startswith("/api/") else is_sent_to_log_in):
            open_to_all.add(path)
        assert "EXMX" not in answer.text
    assert open_to_all == {"/login", "/health"}


@pytest.mark.lowest
def test_login_leads_back_to_the_page_and_names_the_reviewer(client, samples, account):
    (wanted,) = page_of(client.get("/circulars?search=vault")).xpath("//input[@name='next']/@value")
    answer = log_in(client, next=wanted)
    assert answer.headers["location"] == "/circulars?search=vault"
    assert re.search("HttpOnly.*SameSite=lax", answer.headers["set-cookie"])
    assert "Reviewed by Compliance" in words_of(sign(client, "EXMX/OPS/052/2025", "all"))


@pytest.mark.parametrize(
    "away", ["//other.example", "/\\other.example", "https://other.example", "/\t/other.example"]
)
def test_login_leads_to_no_other_site(client, account, away):
    assert log_in(client, next=away).headers["location"] == "/"


def test_login_attempts_are_limited_for_a_while(client, account, monkeypatch):
    assert [log_in(client, password="wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert log_in(client, "COMPLIANCE").status_code == 429
    later = time.monotonic() + 16 * 60
    monkeypatch.setattr(login, "time", type("Clock", (), {"monotonic": lambda: later}))
    assert log_in(client).status_code == 303


def test_one_address_cannot_try_name_after_name():
    attempts = login.Attempts()
    assert sum(attempts.allows(f"name{number}", "address") for number in range(30)) == 20


@pytest.mark.parametrize("end", ["logout", "password", "removal", "expiry"])
def test_session_ends(client, archive, account, end):
    accounts.add(archive, "other", PASSWORD)
    cookie = {"Cookie": log_in(client).headers["set-cookie"].partition(";")[0]}
    assert client.get("/api/v1/circulars", headers=cookie).status_code == 200
    {
        "logout": lambda: client.post("/logout"),
        "password": lambda: accounts.set_password(archive, "compliance", "another one"),
        "removal": lambda: accounts.remove(archive, "compliance"),
        "expiry": lambda: archive.db.execute("UPDATE secrets SET expires = expires - 13 * 3600"),
    }[end]()
    assert client.get("/api/v1/circulars", headers=cookie).status_code == 401


def test_token_opens_the_api_alone_until_it_is_revoked(client, archive):
    def user(*arguments, **options):
        return run("user", *arguments, "--archive", archive.folder, **options)

    assert "at least 8" in user("add", "risk", input="short\n").stderr
    assert user("add", "risk", input=f"{PASSWORD}\n").returncode == 0
    token = user("token", "risk").stdout.strip()
    bearer = {"Authorization": f"Bearer {token}"}
    assert [client.get(path, headers=bearer).url.path for path in ("/api/v1/changes", "/")] == [
        "/api/v1/changes",
        "/login",
    ]
    assert client.get("/api/v1/changes", headers=bearer).status_code == 200
    stored = "\n".join(archive.db.iterdump())
    assert ("$argon2id$" in stored, PASSWORD in stored, token in stored) == (True, False, False)
    user("token", "risk", "--revoke")
    assert client.get("/api/v1/changes", headers=bearer).status_code == 401
    assert (user("list").stdout, user("remove", "risk").returncode, user("list").stdout) == ("risk\n", 0, "")


@pytest.mark.parametrize(
    ("reach", "host", "status"),
    [
        (Reach(), "localhost:8000", 200),
        (Reach(), "[::1]:8000", 200),
        (Reach(), "other.example", 400),
        (Reach(), "127.0.0.1.other.example", 400),
        (Reach(), "192.0.2.7", 400),
        (Reach(is_loopback=False), "192.0.2.7:8000", 200),
        (Reach(is_loopback=False), "other.example", 400),
        (Reach(names=frozenset(["desk.example"])), "Desk.example", 200),
    ],
)
def test_foreign_host_header_is_refused(client_for, reach, host, status):
    assert client_for(reach=reach).get("/health", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://127.0.0.1:8000"}, 200),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_post_from_another_site_is_refused(client, archive, headers, status):
    assert client.post("/upload", files={"files": ("a", OLD)}, headers=headers).status_code == status
    assert len(listed(archive).circulars) == (status == 200)


def test_with_no_account_nobody_comes_in_from_afar(client, client_for):
    assert client_for(reach=Reach(is_loopback=False)).get("/api/v1/changes").status_code == 401
    assert client.get("/api/v1/changes", headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 401


@pytest.mark.parametrize("options", [["--host", "0.0.0.0"], ["--allow-host", "desk.example"]])
def test_it_refuses_to_listen_elsewhere_until_there_is_an_account(tmp_path, options):
    done = run("serve", "--archive", tmp_path / "a", "--port", "0", *options)
    assert (done.returncode, "circdiff user add" in done.stderr, (tmp_path / "a").exists()) == (
        2,
        True,
        False,
    )


def test_port_in_use_gets_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", "--archive", tmp_path, "--port", taken.getsockname()[1])
    assert (done.returncode, done.stderr.count("\n"), "cannot listen" in done.stderr) == (2, 1, True)


def test_upload_over_the_limit_is_refused_even_if_it_does_not_say_its_size(client_for, archive):
    client, large = client_for(upload_megabytes=1), OLD.encode() + b" " * 2**20
    part = (
        b'--x\r\nContent-Disposition: form-data; name="files"; filename="a"\r\n\r\n'
        + large
        + b"\r\n--x--\r\n"
    )
    unsized = client.post(
        "/upload", content=iter([part]), headers={"Content-Type": "multipart/form-data; boundary=x"}
    )
    for answer in (upload(client, ("a", large)), unsized):
        assert (answer.status_code, "limit of 1 MB" in answer.text) == (413, True)
    assert listed(archive).circulars == []


@pytest.mark.parametrize("path", ["/", "/login", "/nowhere", "/api/v1/changes"])
def test_policy_is_strict(client, path):
    policy = client.get(path).headers["content-security-policy"]
    assert (policy.startswith("default-src 'none'"), "frame-ancestors 'none'" in policy) == (True, True)
    assert not re.search(r"unsafe|\*|http", policy)


@pytest.mark.lowest
def test_certificate_gives_https_and_a_secure_cookie(archive, account, tmp_path):
    pem = self_signed(tmp_path)
    with serving(archive.folder, "--certificate", pem) as url:
        trusting = ssl.create_default_context(cafile=pem)
        with httpx2.Client(base_url=url, verify=trusting, trust_env=False) as client:
            assert "Secure" in log_in(client).headers["set-cookie"]


def test_watched_folder_fills_the_inbox(archive, tmp_path):
    (folder := tmp_path / "in").mkdir()
    with (
        serving(archive.folder, "--watch", folder) as url,
        httpx2.Client(base_url=url, trust_env=False) as client,
    ):
        (folder / "old.txt").write_text(OLD)
        (folder / "new.txt").write_text(NEW)
        assert eventually(lambda: "3 changes to review" in client.get("/").text)


def test_desk_ends_if_its_watcher_dies(archive, inbox):
    command = [COMMAND, "serve", "--archive", archive.folder, "--port", "0", "--watch", inbox]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as desk:
        try:
            eventually((archive.folder / "reports" / "index.html").exists)
            for child in psutil.Process(desk.pid).children():
                if "spawn_main" in " ".join(child.cmdline()):
                    child.kill()
            log = desk.communicate(timeout=60)[1]
        finally:
            desk.kill()
    assert (desk.returncode, log.splitlines()[-1]) == (2, "circdiff: the watcher crashed")
