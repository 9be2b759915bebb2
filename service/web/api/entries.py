"""People's entries."""

from typing import Annotated

from fastapi import APIRouter, Query, Request

from ....model.hand_entries import Draft, HandEntries
from ...review import entries
from ..desk import TheDesk

router = APIRouter()


@router.get("/entries")
def list_entries(
    desk: TheDesk,
    circular: str | None = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    page: Annotated[int, Query(ge=1, le=1_000_000)] = 1,
) -> HandEntries:
    """The entries, the latest first. With a `circular`, its own in order, and the `facts` that it has."""
    with desk.archive() as archive:
        return entries.of_circular(archive, circular) if circular else entries.latest(archive, limit, page)


@router.post("/entries", responses={409: {"description": "The item has changed, or an entry on it waits."}})
def make_entry(desk: TheDesk, request: Request, draft: Draft) -> HandEntries:
    """Make an entry. To `correct` with no `item` does what `circdiff record` does."""
    make = entries.record if draft.kind == "correct" and not draft.item else entries.enter
    with desk.archive() as archive:
        return make(archive, draft, request.state.user)
