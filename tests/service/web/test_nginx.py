"""The desk behind a real nginx, with the configuration and the command that the manual gives."""

import re
import socket
import ssl
import subprocess
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import httpx2
import pytest
from circdiff.model.errors import CircdiffError
from circdiff.model.limits import MEGABYTE
from circdiff.service.settings import Settings
from circdiff.service.web import server
from circdiff.service.web.access import login
from made import OLD, ROOT
from served import PASSWORD, upload
from servers import eventually, self_signed

MANUAL = (ROOT / "docs" / "server.md").read_text("utf-8")
(DOCUMENTED,) = re.findall(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)
((NAME, PROXY),) = re.findall(r"circdiff serve --allow-host (\S+) --proxy (\S+)", MANUAL)
BARE = "server { listen 443; location / { proxy_pass http://127.0.0.1:8000; } }"
WITH_HOST = DOCUMENTED.replace("$http_host", "$host")
HOST_ALONE = re.sub(r".*X-Forwarded.*\n", "", WITH_HOST)


@contextmanager
def desk_at(desk, address):
    stop = threading.Event()
    with server.listen(address) as listener:
        thread = threading.Thread(target=server.serve, args=(desk, address, listener, stop))
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            stop.set()
            thread.join()


@contextmanager
def nginx_at(program, folder, site, desk_port, pem):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    site = site.replace(":8000", f":{desk_port}").replace("listen 443", f"listen 127.0.0.1:{port}")
    site = re.sub(r"/etc/ssl/desk\.\w+", str(pem), site)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    # As one process it stays the user that it was started as, and can reach the test's folder.
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {paths}\n{site} }}"
    )
    with subprocess.Popen([program, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]) as process:
        try:
            eventually(lambda: (folder / "pid").exists() or process.poll() is not None)
            assert process.poll() is None
            yield port
        finally:
            process.kill()


@pytest.fixture
def behind(nginx, workers, archive, tmp_path):
    """Starts both, and gives a function that makes a browser at one of loopback's addresses."""
    pem, running = self_signed(tmp_path), ExitStack()

    def behind(site, names=(NAME,), proxies=(PROXY,), **changes):
        address = server.Address("127.0.0.1", 0, names, proxies=proxies)
        desk = replace(workers, folder=archive.folder, reach=address.reach, **changes)
        desk_port = running.enter_context(desk_at(desk, address))
        port = running.enter_context(nginx_at(nginx, tmp_path, site, desk_port, pem))
        scheme = "https" if " ssl;" in site else "http"

        def browser(source="127.0.0.2", *, is_direct=False):
            trusting = ssl.create_default_context(cafile=pem)
            client = httpx2.Client(
                base_url=f"http://127.0.0.1:{desk_port}" if is_direct else f"{scheme}://127.0.0.1:{port}",
                headers={}
                if is_direct
                else {"Host": f"{NAME}:{port}", "Origin": f"{scheme}://{NAME}:{port}"},
                transport=httpx2.HTTPTransport(verify=trusting, local_address=source),
                trust_env=False,
                timeout=90,
            )
            return running.enter_context(client)

        return browser

    with running:
        yield behind


def log_in(client, password=PASSWORD, **headers):
    return client.post("/login", data={"name": "compliance", "password": password}, headers=headers)


def test_desk_with_no_account_serves_nothing_through_a_bare_proxy_pass(behind):
    browser = behind(BARE, names=(), proxies=())
    assert [browser().get(path).status_code for path in ("/", "/api/v1/circulars")] == [303, 401]
    assert browser(is_direct=True).get("/api/v1/circulars").status_code == 200


@pytest.mark.parametrize(
    "site",
    [DOCUMENTED, WITH_HOST, HOST_ALONE, HOST_ALONE.replace(" ssl;", ";")],
    ids=["documented", "$host", "$host alone", "$host alone without TLS"],
)
def test_posts_are_taken_from_the_desk_alone_and_the_cookie_is_secure_behind_tls(behind, account, site):
    client = behind(site)()
    answer, scheme = log_in(client), client.base_url.scheme
    cookies = answer.headers.get_list("set-cookie")
    assert (answer.status_code, {"Secure" in one for one in cookies}) == (303, {scheme == "https"})
    others = [f"{scheme}://{NAME}:9", f"{scheme}://{NAME}", f"{scheme}://other.example", "null"]
    assert [client.post("/logout", headers={"Origin": one}).status_code for one in others] == [403] * 4
    assert log_in(client, Origin=f"{scheme}://other.example").status_code == 403
    assert client.get("/").status_code == 200
    assert (client.post("/logout").status_code, client.get("/").status_code) == (303, 303)


@pytest.mark.parametrize("value", ["$remote_addr", "$proxy_add_x_forwarded_for"])
def test_failed_logins_lock_out_their_client_alone_whatever_address_it_claims(
    behind, account, monkeypatch, value
):
    monkeypatch.setattr(login, "_FOR_A_NAME_FROM_AN_ADDRESS", 1)
    browser = behind(DOCUMENTED.replace("$remote_addr", value))
    client = browser("127.0.0.3")
    tries = [log_in(client, "wrong", **{"X-Forwarded-For": f"192.0.2.{n}"}).status_code for n in range(2)]
    assert tries == [401, 429]
    assert (log_in(browser()).status_code, log_in(client).status_code) == (303, 429)


@pytest.mark.parametrize("is_direct", [False, True], ids=["proxy not named", "not from the proxy"])
def test_forwarded_address_is_believed_only_from_a_named_proxy(behind, account, monkeypatch, is_direct):
    monkeypatch.setattr(login, "_FOR_A_NAME_FROM_AN_ADDRESS", 1)
    client = behind(HOST_ALONE, proxies=(PROXY,) * is_direct)(is_direct=is_direct)
    tries = [log_in(client, "wrong", **{"X-Forwarded-For": f"192.0.2.{n}"}).status_code for n in range(2)]
    assert tries == [401, 429]


def test_many_addresses_together_cannot_guess_without_end():
    attempts = login.Attempts()
    assert sum(attempts.allows("name", f"address{number}") for number in range(80)) == 50


def test_upload_of_just_the_limit_passes(behind, account):
    client = behind(DOCUMENTED, upload_megabytes=2)()
    log_in(client)
    sizes = (2 * MEGABYTE, 2 * MEGABYTE + 2048)
    answers = [upload(client, ("a.pdf", b"%PDF-1.4".ljust(size))) for size in sizes]
    assert [(one.status_code, "limit of 2 MB" in one.text) for one in answers] == [(422, False), (413, True)]
    assert upload(client, ("a.txt", OLD)).status_code == 200
    assert f"client_max_body_size {Settings().upload_megabytes + 1}m;" in DOCUMENTED


def test_proxy_must_be_an_address():
    with pytest.raises(CircdiffError, match="--proxy takes an IP address"):
        _ = server.Address("127.0.0.1", 0, proxies=("nginx",)).reach
