"""The days that a circular offers as an action's due date."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ....model.report import Report
from ....reports.changes.one_change import Entry
from ....reports.phrases import clipped
from ..inbox.tasks import tasks_of


class Offer(NamedTuple):
    """`source` says where the day comes from, such as "the day on which the circular takes effect"."""

    day: date
    source: str


def offers_of(report: Report, today: date, first: Offer | None = None) -> list[Offer]:
    """The best first: `first`, then the nearest that is to come, then those that have passed.

    A day that circdiff only assumed is not offered, nor any day of a circular that no longer stands.
    """
    if report.circulars[0].status != "standing":
        return []
    found = sorted(_stated_days(report), key=lambda one: (one.day < today, abs(one.day - today)))
    by_day: dict[date, Offer] = {}
    for offer in filter(None, [first, *found]):
        by_day.setdefault(offer.day, offer)
    return list(by_day.values())


def offer_of_a_deadline(due: date | None, text: str) -> Offer | None:
    return Offer(due, f"the deadline “{clipped(text, 140).rstrip('.')}”") if due else None


def offer_of_a_change(report: Report, entry: Entry) -> Offer | None:
    dated = (*report.comparisons, *report.amendments)
    is_stated = any(one.effective_date == entry.day and not one.date_assumed for one in dated)
    if not (entry.day and is_stated and entry.status == "standing"):
        return None
    return Offer(entry.day, f"the day on which the change to {entry.label.lower()} takes effect")


def _stated_days(report: Report) -> Iterator[Offer]:
    circular = report.circulars[0]
    if circular.effective_date:
        yield Offer(circular.effective_date, "the day on which the circular takes effect")
    yield from filter(None, (offer_of_a_deadline(one.due, one.text) for one in circular.obligations))
    yield from filter(None, (offer_of_a_change(report, one.entry) for one in tasks_of(report) if one.entry))
