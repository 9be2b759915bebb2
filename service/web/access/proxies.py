"""What a request tells of the proxy that it came through, and how much of that is believed."""

import ipaddress
from contextlib import suppress

from fastapi import Request

from ....model.errors import CircdiffError
from ..desk import Network, Reach

_PROXY_HEADERS = ("forwarded", "via", "x-real-ip")
# One subscriber has all the addresses of an IPv6 network of this size.
_IPV6_SUBSCRIBER = 64


def network_of(proxy: str) -> Network:
    try:
        return ipaddress.ip_network(proxy, strict=False)
    except ValueError as error:
        raise CircdiffError(f"--proxy takes an IP address, such as 127.0.0.1, and not {proxy}") from error


def is_proxied(request: Request) -> bool:
    """A bare proxy_pass adds no header, but nginx speaks HTTP/1.0 for it, which no browser does."""
    return request.scope.get("http_version") == "1.0" or any(
        name in _PROXY_HEADERS or name.startswith("x-forwarded-") for name in request.headers
    )


def is_over_tls(request: Request) -> bool:
    """Believed from anyone: a client that lies here only makes its own cookie stricter."""
    told = request.headers.get("x-forwarded-proto", ""), request.headers.get("origin", "").partition(":")[0]
    return "https" in (request.scope["scheme"], *told)


def client_of(request: Request, reach: Reach) -> str:
    """Whose failed logins these are. Of X-Forwarded-For, only the last entry is the proxy's own word."""
    client = request.client.host if request.client else ""
    with suppress(ValueError):
        address = _unmapped(client)
        if any(address in proxy for proxy in reach.proxies):
            address = _unmapped(",".join(request.headers.getlist("x-forwarded-for")).rpartition(",")[2])
        is_ipv6 = address.version == 6
        return str(ipaddress.ip_network((address, _IPV6_SUBSCRIBER), strict=False) if is_ipv6 else address)
    return client


def _unmapped(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    address = ipaddress.ip_address(text.strip())
    return (address.ipv4_mapped or address) if isinstance(address, ipaddress.IPv6Address) else address
