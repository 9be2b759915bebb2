"""The API's route to the calendar."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query

from ....model.calendar import Calendar
from ...archive.calendar.periods import calendar_of
from ..desk import TheDesk
from ..parameters import WhichDays

router = APIRouter()


@router.get("/calendar")
def calendar(desk: TheDesk, which: Annotated[WhichDays, Query()]) -> Calendar:
    """The days that the circulars fix. With neither end of a period, from today on."""
    with desk.archive() as archive:
        return calendar_of(archive, which.wanted(date.today()))
