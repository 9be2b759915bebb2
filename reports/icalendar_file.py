"""A calendar as iCalendar, for Outlook and its like. The same events give the same bytes."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta

import icalendar

from ..model.calendar import KIND_NAMES, Calendar, CalendarEvent
from .pages.calendar import contracts_in, remarks_on, title_of
from .safe_text import printable

_EPOCH = date(2000, 1, 1)
# In characters. The description has it whole.
_LONGEST_TITLE = 200


def to_ics(calendar: Calendar) -> str:
    whole = icalendar.Calendar()
    heading = {
        "version": "2.0",
        "prodid": "-//circdiff//calendar//EN",
        "method": "PUBLISH",
        "x-wr-calname": "circdiff",
        "x-published-ttl": "PT1H",
    }
    _fill(whole, heading)
    for event in calendar.events:
        whole.add_component(_all_day(event))
    return whole.to_ical().decode()


def _all_day(event: CalendarEvent) -> icalendar.Event:
    """It is stamped with the date of its last circular, so that a later word on it outranks an earlier."""
    fixed_on, title = max(event.fixed_on or _EPOCH, _EPOCH), " ".join(title_of(event).split())
    lines = [
        event.what,
        contracts_in(event),
        *remarks_on(event),
        event.circular and f"Circular {event.circular}",
    ]
    properties = {
        "uid": f"{event.id}@circdiff",
        "dtstamp": datetime.combine(fixed_on, time.min, UTC),
        "sequence": (fixed_on - _EPOCH).days,
        "dtstart": event.date,
        "dtend": min(event.date, date.max - timedelta(1)) + timedelta(1),
        "summary": printable(title if len(title) <= _LONGEST_TITLE else f"{title[:_LONGEST_TITLE]}…"),
        "description": printable("\n".join(filter(None, lines))),
        "categories": [KIND_NAMES[event.kind]],
        "transp": "TRANSPARENT",
    }
    component = icalendar.Event()
    _fill(component, properties)
    return component


def _fill(component: icalendar.Component, properties: Mapping[str, object]) -> None:
    for name, value in properties.items():
        component.add(name, value)  # pyright: ignore[reportUnknownMemberType]
