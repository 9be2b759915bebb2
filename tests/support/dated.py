"""Circulars that fix days, and short ways to ask for the calendar."""

from datetime import date

from circdiff.service.archive.calendar.periods import Wanted, calendar_of
from made import BASICS, letter

FIFTH = "5th day of the expiry month. If that is a holiday, then the preceding working day."
DAYS_OFF = ["January 27", "March 14", "June 4", "August 15", "September 5", "December 25"]


def circular(number, day, body, subject="Update for members"):
    return letter(body, f"Subject: {subject}", f"EXMX/OPS/{number}/2025", f"{day}, 2025")


def holidays(days=DAYS_OFF, number=90, day="January 1", subject="Trading holidays for 2025"):
    rows = "".join(f"Feast of {one.split()[0]}\t{one}, 2025\n" for one in days)
    return circular(number, day, f"These are the trading holidays:\n\nOccasion\tDate\n{rows}", subject)


def listing(rows, clauses="", number=1, day="January 2"):
    """A specification of TIN with a calendar of (launch, expiry)."""
    calendar = "".join(f"{launch}\t{expiry}\n" for launch, expiry in rows)
    body = (
        f"The terms follow.\n\n{BASICS}{clauses}\nLaunch calendar\n\nLaunch Month\tExpiry Month\n{calendar}"
    )
    return circular(number, day, body)


def calendar(archive, first=None, last=None, **wanted):
    ends = (day and date.fromisoformat(day) for day in (first, last))
    return calendar_of(archive, Wanted(*ends, **wanted))


def days(archive, *kinds):
    return [str(one.date) for one in calendar(archive, kinds=kinds).events]


def ids(archive, *kinds):
    return [one.id for one in calendar(archive, kinds=kinds).events]
