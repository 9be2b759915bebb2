"""What the pages and the API of a notice share: their parameters, and the notice as a file."""

from typing import Annotated, Literal

from fastapi import Depends, Form, Response, UploadFile
from fastapi.responses import HTMLResponse
from pydantic import Field

from ...model.clients import Notice, NoticeTemplate
from ...reports.clients.letterhead import Letterhead
from ...reports.clients.mail import as_mail
from ...reports.clients.word_file import as_word
from ..archive.store import Archive
from ..clients import firm_template
from ..clients.firm_template import WordFile
from ..clients.notices import MOST_CHANGES
from .access.roles import Administrator
from .desk import TheDesk
from .parameters import Page, Parameters, Words
from .responses import download

# "mail" is the HTML shown in place, to be copied.
NoticeFormat = Literal["mail", "html", "docx"]

# It has inline styles, and may be the firm's own markup. So it gets an origin of its own, and runs nothing.
_MAIL_POLICY = (
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; "
    "base-uri 'none'; frame-ancestors 'none'"
)


class WhichOffers(Parameters):
    circular: Words = Field(None, description="Its number. By default, the latest circulars.")
    symbol: Words = Field(None, description="Only circulars that change this contract.")
    page: Page = 1


class WhichNotice(Parameters):
    change: list[str] = Field([], max_length=MOST_CHANGES, description="An id, once for each change.")
    title: Annotated[str | None, Field(max_length=200)] = None
    format: NoticeFormat | None = None


class WhichPrice(Parameters):
    circular: Annotated[str, Field(max_length=500)]
    symbol: Annotated[str, Field(max_length=500)]
    price: Words = Field(None, description="Such as 47,000 or Rs 47,000.")


def notice_as(format: NoticeFormat, notice: Notice, archive: Archive) -> Response:
    name = f"notice-{notice.date}"
    if format == "docx":
        letterhead = firm_template.letterhead_in(archive)
        return download(as_word(notice, letterhead and Letterhead(*letterhead)), f"{name}.docx")
    mail = as_mail(notice, firm_template.template_in(archive).mail)
    if format == "html":
        # The mark tells a browser the encoding, where the firm's template does not.
        return download(mail.encode("utf-8-sig"), f"{name}.html")
    return HTMLResponse(mail, headers={"Content-Security-Policy": _MAIL_POLICY})


def _saved(
    desk: TheDesk,
    who: Administrator,
    seen: Annotated[int, Form()],
    firm: Annotated[str, Form()] = "",
    opening: Annotated[str, Form()] = "",
    closing: Annotated[str, Form()] = "",
    disclaimer: Annotated[str, Form()] = "",
    mail: Annotated[str, Form()] = "",
    no_letterhead: Annotated[bool, Form()] = False,
    letterhead: UploadFile | None = None,
) -> NoticeTemplate:
    """With no new letterhead, the one that is held stays."""
    words = {"firm": firm, "opening": opening, "closing": closing, "disclaimer": disclaimer, "mail": mail}
    sent = (
        WordFile(letterhead.filename[-200:], letterhead.file.read())
        if letterhead and letterhead.filename
        else None
    )
    with desk.archive() as archive:
        kept = sent or (None if no_letterhead else firm_template.letterhead_in(archive))
        firm_template.save(archive, who, NoticeTemplate.model_validate(words | {"seen": seen}), kept)
        return firm_template.template_in(archive)


SavedTemplate = Annotated[NoticeTemplate, Depends(_saved)]
