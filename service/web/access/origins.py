"""Whether a post comes from one of the desk's own pages."""

import hmac

from fastapi import Request

from .proxies import is_proxied

COOKIE = "circdiff_session"
ORIGIN_COOKIE = "circdiff_origin"
_USUAL_PORTS = {"http": "80", "https": "443"}


def host_and_port(authority: str) -> tuple[str, str]:
    if authority.startswith("["):
        host, _, port = authority[1:].partition("]")
        return host, port.removeprefix(":")
    host, _, port = authority.partition(":")
    return host, port


def seal_of(origin: str, session: str) -> str:
    """Ties a session to the site that it was begun on. No page can make one, since none sees the session."""
    return hmac.digest(session.encode(), origin.lower().encode(), "sha256").hex()


def is_cross_site(request: Request) -> bool:
    """A browser sends one of these headers, and a page cannot forge it. A program sends neither."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    if (origin := request.headers.get("origin")) is None:
        return False
    scheme, _, authority = origin.lower().partition("://")
    theirs, ours = host_and_port(authority), host_and_port(request.headers.get("host", "").lower())
    if theirs[0] != ours[0] or ours[1] or not is_proxied(request):
        return theirs != ours
    # nginx's $host leaves the port out, and another port of this host is another site.
    if port := request.headers.get("x-forwarded-port"):
        return port != (theirs[1] or _USUAL_PORTS.get(scheme))
    session = request.cookies.get(COOKIE)
    if not session or request.scope["path"] == "/login":
        # It acts for no reviewer.
        return False
    seal = request.cookies.get(ORIGIN_COOKIE)
    return seal != seal_of(origin, session) if seal else theirs != ours
