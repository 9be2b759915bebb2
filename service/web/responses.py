"""Pages, downloads and errors, as responses."""

import base64
import hashlib
import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from importlib.resources import files
from typing import Literal
from urllib.parse import quote, urlencode, urlsplit

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, JSONResponse
from markupsafe import Markup

from ...model.base import Source
from ...reports import render
from ...reports.formats import Result, encoded
from ...reports.jinja_engines import fill
from .desk import desk_of

Format = Literal["html", "xlsx", "docx", "csv", "markdown", "json", "terminal"]

API = "/api/v1"
LINES_A_PAGE = 400
_ENDINGS = {"markdown": "md", "terminal": "txt"}
_TEMPLATES = files("circdiff.reports") / "templates"
# They stand in each page, so that the login page needs no other route. The policy knows them by hash.
_OF_FEATURES = sorted(one.name for one in (_TEMPLATES / "desk").iterdir() if one.name.endswith(".css"))
_SHEETS = dict.fromkeys(["style.css", "desk/desk.css", *(f"desk/{name}" for name in _OF_FEATURES)])
_STYLE = Markup("".join((_TEMPLATES / name).read_text("utf-8") for name in _SHEETS))
_SCRIPT = Markup((_TEMPLATES / "desk/desk.js").read_text("utf-8"))


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


SAFETY_HEADERS = {
    "Content-Security-Policy": f"default-src 'none'; style-src {_hash(_STYLE)}; script-src {_hash(_SCRIPT)}; "
    "img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def page(request: Request, name: str, status: int = 200, /, **context: object) -> HTMLResponse:
    role = getattr(request.state, "role", "reader")
    shared = {
        "role": role,
        "just_done": request.query_params.get("told"),
        "to_approve": getattr(request.state, "to_approve", 0),
        "has_approvals": getattr(request.state, "has_approvals", False),
        "can_write": role != "reader",
        "is_administrator": role == "administrator",
        "layout": "desk/base.html.j2",
        "style": _STYLE,
        "script": _SCRIPT,
        "desk": desk_of(request),
        "user": getattr(request.state, "user", None),
        "has_logged_in": getattr(request.state, "has_logged_in", False),
        "path": request.url.path,
        "today": date.today(),
        "here": _here(request),
        "link": link,
        "circular_address": partial(link, "/circulars/"),
        "whole_page": whole_page,
    }
    return HTMLResponse(fill(f"desk/{name}.html.j2", shared | context), status)


def problem(request: Request, status: int, message: str, typed: Sequence[tuple[str, str]] = ()) -> Response:
    """`typed` is what the person had filled in, so that they need not write it again."""
    if is_api(request):
        return JSONResponse({"detail": message}, status)
    sentence = message[:1].upper() + message[1:].rstrip(".") + "."
    back = urlsplit(request.headers.get("referer", ""))._replace(scheme="", netloc="").geturl()
    back = back if request.method == "POST" and is_a_path_here(back) else None
    return page(request, "problem", status, message=sentence, typed=typed, back=back, status=status)


def is_a_path_here(address: str) -> bool:
    """//host and /\\host lead away from this site."""
    return bool(re.fullmatch(r"/(?![/\\])[!-~]*", address))


def is_api(request: Request) -> bool:
    return request.scope["path"].startswith(f"{API}/")


def download(content: bytes, name: str) -> Response:
    """Never shown in place, whatever it holds: an original may be a web page with scripts."""
    plain = re.sub(r"[^A-Za-z0-9._ -]+", "_", name).strip(". ") or "download"
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(
        content, media_type="application/octet-stream", headers={"Content-Disposition": disposition}
    )


def download_as(format: Format, result: Result, name: str, html: Callable[[], str] | None = None) -> Response:
    content = html() if html and format == "html" else render(result, format)
    stem = re.sub(r"[\W_]+", "-", name).strip("-")[:120]
    return download(encoded(content, format), f"{stem}.{_ENDINGS.get(format, format)}")


def link(start: str, end: str = "", /, **query: object) -> str:
    wanted = {name: value for name, value in query.items() if value}
    return start + quote(end) + (f"?{urlencode(wanted)}" if wanted else "")


def whole_page(source: Source, number: int | None = None) -> str:
    line = source.lines[0] if source.lines else 1
    number = number or source.page or (line - 1) // LINES_A_PAGE + 1
    address = link(f"/originals/{source.original}/view", file=source.file, page=number)
    return address + (f"#line-{line}" if source.lines else "")


def _here(request: Request) -> Callable[..., str]:
    """Makes this page's address with some of its parameters changed."""

    def here(**changes: object) -> str:
        return link("", request.scope["path"], **{**request.query_params, **changes})

    return here
