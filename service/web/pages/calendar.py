"""The calendar's page, and the feed that a calendar program subscribes to."""

import calendar as months
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Annotated, Literal, NamedTuple

from fastapi import APIRouter, Form, Query, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import Field

from ....model.calendar import KIND_NAMES, CalendarEvent
from ....model.errors import CircdiffError
from ....reports.icalendar_file import to_ics
from ....reports.pages.calendar import contracts_in, remarks_on
from ...archive.calendar.day_rules import days_of, month_after
from ...archive.calendar.periods import calendar_of
from ...archive.inbox.my_contracts import MyContracts, my_contracts
from ...review import accounts
from ..access.guard import FEED
from ..desk import TheDesk
from ..parameters import WhichDays, WhichEvents
from ..responses import Format, download, download_as, link, page

router = APIRouter()

_FEED_LOOKS_BACK = timedelta(days=90)


class CalendarPage(WhichEvents):
    month: Annotated[str, Field(pattern=r"^(19|2[0-9])[0-9]{2}-(0[1-9]|1[0-2])$")] | None = None
    format: Format | Literal["ics"] | None = None


class Feed(WhichDays):
    secret: str | None = None
    mine: bool = False


class Day(NamedTuple):
    date: date
    events: list[CalendarEvent]


@router.get("/calendar")
def calendar(request: Request, desk: TheDesk, which: Annotated[CalendarPage, Query()]) -> Response:
    month = which.month or str(date.today())[:7]
    first, *_, last = days_of(month)
    with desk.archive() as archive:
        found = calendar_of(archive, replace(which.events, first=first, last=last))
        with archive.session():
            mine = my_contracts(archive.db)
        has_a_feed = accounts.has_a_feed(archive, request.state.user)
    if which.format == "ics":
        return download(to_ics(found).encode(), f"calendar-{month}.ics")
    if which.format:
        return download_as(which.format, found, f"calendar {month}")
    # A contract that was asked for by name is shown, whether or not the firm trades it.
    shown = [one for one in found.events if which.symbol or mine.covers(one.exchange, one.symbols)]
    folded = {one.id for one in found.events} - {one.id for one in shown}
    weeks = months.Calendar().monthdatescalendar(first.year, first.month)
    return page(
        request,
        "calendar",
        which=which,
        month=month,
        earlier=month_after(month, -1),
        later=month_after(month),
        kinds=KIND_NAMES,
        weeks=[[_day(day, shown) for day in week] for week in weeks],
        days=_days(shown),
        folded=_days([one for one in found.events if one.id in folded]),
        not_fixed=found.not_fixed,
        contracts_in=contracts_in,
        remarks_on=remarks_on,
        has_a_feed=has_a_feed,
        **_addresses(request),
    )


@router.get(FEED)
@router.head(FEED, include_in_schema=False)
def feed(desk: TheDesk, which: Annotated[Feed, Query()]) -> Response:
    """The guard has checked the secret."""
    with desk.archive() as archive:
        found = calendar_of(archive, which.wanted(date.today() - _FEED_LOOKS_BACK))
        with archive.session():
            mine = my_contracts(archive.db) if which.mine else MyContracts()
    events = [one for one in found.events if mine.covers(one.exchange, one.symbols)]
    return Response(to_ics(found.but(events=events)), media_type="text/calendar")


@router.post("/calendar/feed")
def change_feed(
    request: Request, desk: TheDesk, do: Annotated[Literal["make", "end"], Form()] = "make"
) -> Response:
    """The new address is shown once, in this answer, since only its digest is kept."""
    if not getattr(request.state, "has_logged_in", False):
        raise CircdiffError(f"while there is no account the feed needs no secret: it is at {FEED}")
    with desk.archive() as archive:
        if do == "end":
            accounts.end_feed(archive, request.state.user)
            return RedirectResponse("/calendar#subscribe", 303)
        secret = accounts.issue(archive, request.state.user, "feed")
    return page(request, "calendar_feed", **_addresses(request, secret))


def _addresses(request: Request, secret: str | None = None) -> dict[str, object]:
    feed = str(request.base_url).rstrip("/") + FEED
    return {
        "feed": link(feed, secret=secret),
        "feed_of_mine": link(feed, secret=secret, mine="true"),
        "is_local": request.base_url.hostname in ("127.0.0.1", "localhost", "::1"),
    }


def _day(day: date, events: Sequence[CalendarEvent]) -> Day:
    """Contracts of which one circular says the same share a line."""
    lines: dict[object, CalendarEvent] = {}
    for one in (one for one in events if one.date == day):
        alike = (one.kind, one.what, one.key, one.is_worked_out, one.entered, one.action)
        lines[alike] = one.but(symbols=[*lines[alike].symbols, *one.symbols]) if alike in lines else one
    return Day(day, list(lines.values()))


def _days(events: Sequence[CalendarEvent]) -> list[Day]:
    return [_day(day, events) for day in dict.fromkeys(one.date for one in events)]
