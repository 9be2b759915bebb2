"""The page of `calendar`."""

from ...model.calendar import KIND_NAMES, Calendar, CalendarEvent, Unfixed
from ...model.dates import WEEKDAYS, spoken
from ..phrases import counted
from .plain_page import Page, Section

_COLUMNS = ["date", "kind", "what", "symbols", "circular", "exchange", "remarks", "source", "id"]
_MOST_SYMBOLS = 6


def calendar_page(calendar: Calendar) -> Page:
    period = " ".join(
        f"{word} {spoken(day)}" for word, day in (("from", calendar.first), ("to", calendar.last)) if day
    )
    top = Section(f"{counted(len(calendar.events), 'event')} {period}".strip(), is_major=True, long_column=4)
    rows = [
        [
            f"{WEEKDAYS[one.date.weekday()][:3].title()} {spoken(one.date)}",
            KIND_NAMES[one.kind],
            contracts_in(one),
            one.circular or "",
            ". ".join([one.what.rstrip("."), *remarks_on(one)]) + ".",
        ]
        for one in calendar.events
    ]
    top.table = [["Day", "Kind", "Contracts", "Circular", "What"], *rows] if rows else []
    unfixed = Section("No day is fixed for these", long_column=3)
    unfixed.table = [
        ["Month", "Contracts", "Circular", "What"],
        *(
            [spoken(one.month), contracts_in(one), one.circular or "", f"{one.what}: {one.why}."]
            for one in calendar.not_fixed
        ),
    ]
    sheet = [_COLUMNS, *map(_row, calendar.events), *map(_row, calendar.not_fixed)]
    return Page("Calendar", [top, unfixed] if calendar.not_fixed else [top], sheet)


def contracts_in(one: CalendarEvent | Unfixed, most: int | None = None) -> str:
    """With its exchange."""
    shown = one.symbols[:most]
    more = f" and {len(one.symbols) - len(shown)} more" if len(shown) < len(one.symbols) else ""
    return f"{one.exchange or ''} {', '.join(shown)}{more}".strip()


def title_of(event: CalendarEvent) -> str:
    """It can stand alone, in a list of other people's appointments."""
    lead = f"{KIND_NAMES[event.kind]}: " if event.kind in ("deadline", "action") else ""
    return ": ".join(filter(None, [contracts_in(event, _MOST_SYMBOLS), lead + event.what]))


def remarks_on(event: CalendarEvent) -> list[str]:
    remarks = (
        ["Worked out from the contract's rule and the exchange's holidays"] if event.is_worked_out else []
    )
    return [*remarks, f"Entered by {event.entered.who}"] if event.entered else remarks


def _row(one: CalendarEvent | Unfixed) -> list[str]:
    shared = [one.kind, one.what, ", ".join(one.symbols), one.circular or "", one.exchange or ""]
    if isinstance(one, Unfixed):
        return ["", *shared, f"Some day in {spoken(one.month)}: {one.why}", "", ""]
    return [str(one.date), *shared, ". ".join(remarks_on(one)), str(one.source or ""), one.id]
