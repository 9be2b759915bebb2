"""The days that an archive's circulars fix."""

import datetime as dt
from typing import Literal

from .base import Frozen, Source, digest
from .entry_mark import Mark

EventKind = Literal["effective", "levy", "deadline", "launch", "tender", "expiry", "holiday", "action"]

KIND_NAMES: dict[EventKind, str] = {
    "holiday": "Holiday",
    "action": "Action due",
    "deadline": "Deadline",
    "effective": "Takes effect",
    "levy": "Additional margin",
    "launch": "Launch",
    "tender": "Tender period",
    "expiry": "Expiry",
}


class CalendarEvent(Frozen):
    """One thing on one day. Its `id` stays the same when it is moved to another day.

    `key` is what the archive holds its circular under. `fixed_on` is the date of the last circular that
    had a say in it. With `is_worked_out`, the day follows from a rule and the exchange's holidays.
    `action` is the number of an action that is due.
    """

    date: dt.date
    kind: EventKind
    what: str
    symbols: list[str] = []
    circular: str | None = None
    id: str
    exchange: str | None = None
    key: str | None = None
    action: int | None = None
    fixed_on: dt.date | None = None
    is_worked_out: bool = False
    source: Source | None = None
    entered: Mark = None


class Unfixed(Frozen):
    """Something that falls in a month, on a day that the circulars do not fix. `why` says what is lacking."""

    month: str
    kind: EventKind
    what: str
    why: str
    symbols: list[str]
    circular: str | None
    exchange: str | None
    key: str


class Calendar(Frozen):
    """The JSON of `circdiff calendar`. `first` and `last` are the ends of the period, where it has them."""

    schema_version: Literal[1] = 1
    first: dt.date | None = None
    last: dt.date | None = None
    events: list[CalendarEvent]
    not_fixed: list[Unfixed] = []


def event_id(*identity: object) -> str:
    """`identity` says which event it is, and so leaves out the day that it now falls on."""
    return digest(identity)[:24]
