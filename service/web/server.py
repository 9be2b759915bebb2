"""Listen, and serve the desk until told to stop."""

import os
import socket
import ssl
import threading
import webbrowser
from dataclasses import dataclass
from pathlib import Path

import uvicorn

from ...model.errors import CircdiffError
from .access.guard import is_loopback
from .access.proxies import network_of
from .app import create_app
from .desk import Desk, Reach

_LAST_REQUESTS = 5


@dataclass(frozen=True, slots=True)
class Address:
    """`names` are further host names to answer to. With a `certificate`, the desk speaks HTTPS."""

    host: str
    port: int
    names: tuple[str, ...] = ()
    certificate: Path | None = None
    key: Path | None = None
    proxies: tuple[str, ...] = ()

    @property
    def reach(self) -> Reach:
        own = () if is_loopback(self.host) else (self.host, socket.gethostname())
        names = frozenset(name.lower() for name in (*self.names, *own))
        return Reach(is_loopback(self.host), names, tuple(map(network_of, self.proxies)))

    def url(self, port: int) -> str:
        host = socket.gethostname() if self.host in ("0.0.0.0", "::", "") else self.host
        return f"{'https' if self.certificate else 'http'}://{f'[{host}]' if ':' in host else host}:{port}/"


def listen(address: Address) -> socket.socket:
    if address.certificate:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(address.certificate, address.key)
        except OSError as error:
            cause = (
                "it is no PEM certificate with its key" if isinstance(error, ssl.SSLError) else error.strerror
            )
            raise CircdiffError(f"{address.certificate}: {cause}") from error
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        listener = socket.create_server((address.host, address.port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise CircdiffError(
            f"cannot listen on {address.host}, port {address.port}: {cause.lower()}"
        ) from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(desk: Desk, address: Address, listener: socket.socket, stop: threading.Event) -> None:
    """Until `stop` is set or a signal comes. It sets `stop` as it ends."""
    config = uvicorn.Config(
        create_app(desk),
        lifespan="off",
        ws="none",
        log_level="warning",
        server_header=False,
        # Uvicorn would believe whatever a proxy on loopback passes on, even what the client wrote.
        proxy_headers=False,
        timeout_graceful_shutdown=_LAST_REQUESTS,
        ssl_certfile=address.certificate,
        ssl_keyfile=address.key,
    )
    server = uvicorn.Server(config)

    def end_when_told() -> None:
        stop.wait()
        server.should_exit = True

    threading.Thread(target=end_when_told, daemon=True).start()
    try:
        server.run([listener])
    finally:
        stop.set()


def show_in_a_browser(url: str) -> None:
    """From a thread, since a browser in the terminal would wait for the page."""
    threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
