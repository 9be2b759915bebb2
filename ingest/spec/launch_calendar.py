"""A specification's launch calendar."""

import re
from collections.abc import Sequence

from ...model.circular import CalendarRow
from ...model.dates import find_dates
from ..broken_tables import settle_lines
from ..document import Row, Table, squeezed

_LAUNCH = re.compile(r"launch|start|commence|listing|opening", re.IGNORECASE)
_EXPIRY = re.compile(r"expir|last trading|maturity", re.IGNORECASE)
_HEAD_ROWS = 3


def is_calendar_head(row: Row) -> bool:
    return _columns(row) is not None


def is_calendar(table: Table) -> bool:
    return any(is_calendar_head(row) for row in settle_lines(table).rows[:_HEAD_ROWS])


def read_calendar(table: Table) -> tuple[list[CalendarRow], list[Row]]:
    """The calendar's rows, and those rows below its head that give no launch and expiry."""
    rows = settle_lines(table).rows
    at, (launch, expiry) = next((at, found) for at, row in enumerate(rows) if (found := _columns(row)))
    heads = [cell.shown for cell in rows[at].cells]
    calendar: list[CalendarRow] = []
    unread: list[Row] = []
    for row in rows[at + 1 :]:
        texts = [cell.shown for cell in row.cells] + [""] * len(heads)
        launches, expiries = find_dates(texts[launch]), find_dates(texts[expiry])
        if squeezed(row.text) == squeezed(rows[at].text):
            continue
        if not expiries or (texts[launch] and not launches):
            unread.append(row)
        # An empty launch is a cell merged with the one above.
        above = calendar[-1].launch if calendar and not texts[launch] else None
        other = _other_columns(heads, texts, (launch, expiry), [when.iso[:7] for when in expiries])
        calendar += [
            CalendarRow(
                launch=launches[0].iso if launches else above, expiry=when.iso, other=other, source=row.source
            )
            for when in expiries
        ]
    return calendar, unread


def _columns(row: Row) -> tuple[int, int] | None:
    heads = [
        cell.text if len(cell.text) < 60 and not re.search(r"\d", cell.text) else "" for cell in row.cells
    ]
    launch = [
        index for index, head in enumerate(heads) if _LAUNCH.search(head) and "tender" not in head.lower()
    ]
    expiry = [index for index, head in enumerate(heads) if _EXPIRY.search(head) and index not in launch]
    return (launch[0], expiry[0]) if launch and expiry and not row.text.endswith(".") else None


def _other_columns(
    heads: Sequence[str], texts: Sequence[str], taken: tuple[int, int], months: Sequence[str]
) -> dict[str, str]:
    """Cells that say more than the row's serial number or its month of expiry."""
    return {
        head: text
        for index, (head, text) in enumerate(zip(heads, texts, strict=False))
        if index not in taken and text.strip("0123456789.") and [w.iso for w in find_dates(text)] != months
    }
