"""The API's routes on circulars, contracts and sources."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Response, UploadFile
from pydantic import Field

from ....model.archive import History, Listing, TermsInForce, Uploads
from ....model.report import Report
from ....model.sources import MissingNumbers, Sources
from ...archive.incoming.source_health import sources_in
from ...archive.lookup import queries
from ...archive.lookup.missing_numbers import missing_numbers
from ...intake.uploads import take_upload
from ..desk import Desk, TheDesk
from ..parameters import WhichChanges, WhichCirculars, WhichContract, WhichNumbers, WhichTerms

router = APIRouter()

Limit = Annotated[int, Field(ge=1, le=1000, description="Circulars on a page.")]


class CircularsPage(WhichCirculars):
    limit: Limit = 100


class ChangesPage(WhichChanges):
    limit: Limit = 100


@router.post("/circulars", responses={422: {"description": "A file could not be read.", "model": Uploads}})
def upload(desk: TheDesk, response: Response, files: list[UploadFile], alerts: bool = True) -> Uploads:
    """Store files. If one cannot be read the status is 422, and the others are stored all the same."""
    done = take_uploads(desk, files, alerts=alerts)
    response.status_code = 422 if any(one.failure for one in done.files) else 200
    return done


@router.get("/circulars")
def circulars(desk: TheDesk, which: Annotated[CircularsPage, Query()]) -> Listing:
    """The circulars, the latest first. `from` and `to` are days of issue."""
    with desk.archive() as archive:
        return queries.listing(archive, which.sieve, which.limit, which.page)


@router.get("/circulars/{key:path}")
def circular(desk: TheDesk, key: str) -> Report:
    """A circular's report and sign-offs. `key` is its number, slashes and all."""
    with desk.archive() as archive, archive.session():
        return archive.signed_report(archive.key_of(key)).but(as_of=date.today())


@router.get("/changes")
def changes(desk: TheDesk, which: Annotated[ChangesPage, Query()]) -> Report:
    """Changes by effective date, the latest first. The warning `more` says that there is another page."""
    with desk.archive() as archive:
        return queries.changes(archive, which.selection, date.today(), which.limit, which.page)


@router.get("/contracts/{symbol}/terms")
def terms(desk: TheDesk, symbol: str, which: Annotated[WhichTerms, Query()]) -> TermsInForce:
    """The terms in force, each with its circular. The margin is `fields.initial_margin.terms.minimum`."""
    with desk.archive() as archive:
        contract = queries.find_contract(archive, symbol, which.exchange, which.instrument)
        return queries.spec(archive, contract, date.today(), which.as_of, which.expiry)


@router.get("/contracts/{symbol}/history")
def history(desk: TheDesk, symbol: str, which: Annotated[WhichContract, Query()]) -> History:
    """A contract's terms over time."""
    with desk.archive() as archive:
        return queries.history(
            archive, queries.find_contract(archive, symbol, which.exchange, which.instrument)
        )


@router.get("/sources")
def sources(desk: TheDesk) -> Sources:
    """How each feed, mailbox and watched folder is doing, and what could not be collected."""
    with desk.archive() as archive, archive.session():
        return sources_in(archive.db)


@router.get("/missing")
def missing(desk: TheDesk, which: Annotated[WhichNumbers, Query()]) -> MissingNumbers:
    """The numbers that the archive lacks, of issuers that number their circulars in a row."""
    with desk.archive() as archive:
        return missing_numbers(archive, which.issuer, which.year)


def take_uploads(desk: Desk, files: list[UploadFile], *, alerts: bool) -> Uploads:
    rules = desk.rules if alerts else None
    with desk.archive() as archive:
        return Uploads(
            files=[
                take_upload(archive, desk.read, one.filename or "", one.file.read(), rules) for one in files
            ]
        )
