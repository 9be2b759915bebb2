"""The page of sources and missing numbers."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse

from ....model.errors import NotHeldError
from ....model.sources import MissingNumbers
from ....reports import source_phrases
from ...archive.incoming import source_health
from ...archive.lookup import queries
from ...archive.lookup.missing_numbers import missing_numbers
from ..desk import TheDesk
from ..parameters import WhichNumbers
from ..responses import page

router = APIRouter()


@router.get("/sources")
def sources(request: Request, desk: TheDesk, which: Annotated[WhichNumbers, Query()]) -> Response:
    with desk.archive() as archive:
        with archive.session():
            found = source_health.sources_in(archive.db)
        try:
            missing = missing_numbers(archive, which.issuer, which.year)
        except NotHeldError:
            missing = MissingNumbers(series=[], not_in_a_row={})
        issuers = queries.issuers(archive)
    return page(
        request, "sources", found=found, missing=missing, issuers=issuers, which=which, words=source_phrases
    )


@router.post("/sources/forget")
def forget(desk: TheDesk, key: Annotated[str, Form()]) -> Response:
    with desk.archive() as archive, archive.session(writes=True):
        source_health.retire(archive.db, [key])
    return RedirectResponse("/sources", 303)
