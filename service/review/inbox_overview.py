"""What the inbox shows: a page of each tray, and what takes effect or is due soon."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import NamedTuple, get_args

from ...model.archive import Failure
from ...model.dates import start_of
from ...model.outcomes import Decision, Tray
from ...model.report import SEVERITIES, Report, Reported, Severity
from ...reports.changes.questions_and_deadlines import Deadline, deadlines_of
from ..archive.inbox.clause_tasks import Clause, with_words
from ..archive.inbox.my_contracts import IS_FOLDED, my_contracts, symbols_in
from ..archive.inbox.tasks import Task, tasks_of
from ..archive.inbox.tray_queries import SOON, Count, InboxFilter, Matching, tick_of, without_outcome
from ..archive.inbox.trays import Waiting, position_of, start_of_first
from ..archive.lookup.queries import failures
from ..archive.records.outcomes import outcome_of
from ..archive.store import Archive

TRAYS: tuple[Tray, ...] = get_args(Tray)
_MOST_SOON = 10
_CLAUSES_ON_A_CARD = 6


class Card(NamedTuple):
    """A circular with some of its tasks. `starts` is date.min if they have no day, or never take effect.

    Of a long text's waiting clauses it has the first few, and how many there are of each severity.
    """

    key: str
    report: Report
    tasks: list[Task]
    starts: date
    clauses: Sequence[Clause] = ()
    clause_counts: Mapping[Severity, int] = {}
    severity: Severity = "routine"
    decision: Decision = Decision()

    @property
    def circular(self) -> Reported:
        return self.report.circulars[0]

    @property
    def symbols(self) -> list[str]:
        return [one for one in symbols_in(self.report) if one]

    @property
    def first_expiry(self) -> str | None:
        """Set if `starts` is only the first day of an expiry month, which no circular named."""
        entries = (task.entry for task in self.tasks if task.entry and task.entry.day != self.starts)
        return next((one.from_expiry for one in entries if f"{one.from_expiry}-01" == str(self.starts)), None)


class Pile(NamedTuple):
    """One page of a tray."""

    cards: list[Card]
    more: bool


@dataclass(frozen=True, slots=True)
class Overview:
    """`counts` are of what matches the filter, and `totals` of all. `tick` marks the moment that it shows."""

    piles: dict[Tray, Pile]
    counts: dict[Tray, Count]
    totals: dict[Tray, Count]
    is_filtered: bool
    without_outcome: int
    tick: int


@dataclass(frozen=True, slots=True)
class Outlook:
    """What stands beside the trays. It leaves out what is folded away; `has_folded` if any contract is."""

    soon: list[Card]
    more_soon: bool
    due: list[tuple[str, Deadline]]
    has_folded: bool
    failures: list[Failure]
    alerts_waiting: int
    is_empty: bool


def overview(
    archive: Archive, today: date, sizes: Mapping[Tray, int], page: int = 1, wanted: InboxFilter | None = None
) -> Overview:
    with archive.session():
        everything, matching = (Matching(archive.db, one or InboxFilter()) for one in (None, wanted))
        counts: dict[Tray, Count] = {tray: matching.count(tray) for tray in TRAYS}
        return Overview(
            piles={
                tray: _pile(archive, tray, matching.keys(tray, today), size, page)
                if counts[tray].circulars
                else Pile([], more=False)
                for tray, size in sizes.items()
            },
            counts=counts,
            totals={tray: everything.count(tray) for tray in TRAYS},
            is_filtered=matching.is_filtered,
            without_outcome=without_outcome(archive.db),
            tick=tick_of(archive.db),
        )


def outlook(archive: Archive, today: date) -> Outlook:
    with archive.session():
        soon = list(islice(_taking_effect_soon(archive, today), _MOST_SOON + 1))
        return Outlook(
            soon=soon[:_MOST_SOON],
            more_soon=len(soon) > _MOST_SOON,
            due=list(islice(_due_soon(archive, today), _MOST_SOON + 1)),
            has_folded=bool(my_contracts(archive.db).left_out),
            failures=failures(archive),
            alerts_waiting=archive.alerts_waiting(),
            is_empty=not archive.db.execute("SELECT 1 FROM circulars").fetchone(),
        )


def _card(archive: Archive, key: str, tray: Tray) -> Card:
    report = archive.signed_report(key, most_clauses=0)
    query = "SELECT home, severity FROM trays INDEXED BY trays_by_key WHERE key = ? AND tray = ?"
    home, severity = archive.db.execute(query, (key, tray)).fetchone()
    waiting = position_of(archive.db, key, report).trays.get(home, Waiting([], []))
    card = Card(key, report, waiting.tasks, start_of_first(report, waiting))
    card = card._replace(severity=SEVERITIES[severity], decision=outcome_of(archive.db, key))
    if not waiting.clauses:
        return card
    _, first = with_words(archive.db, key, waiting.clauses[:_CLAUSES_ON_A_CARD])
    return card._replace(clauses=first, clause_counts=Counter(one.stub.severity for one in waiting.clauses))


def _pile(archive: Archive, tray: Tray, in_order: Iterator[str], size: int, page: int) -> Pile:
    keys = list(islice(in_order, size * (page - 1), size * page + 1))
    return Pile([_card(archive, key, tray) for key in keys[:size]], len(keys) > size)


def _taking_effect_soon(archive: Archive, today: date) -> Iterator[Card]:
    """Reviewed or not: a change that was signed last month still has to be acted on today."""
    for key, report, day in _starting_soon(archive, today):
        tasks = [
            one
            for one in tasks_of(report)
            if one.entry
            and start_of(one.entry.day, one.entry.from_expiry) == day
            and one.entry.status == "standing"
        ]
        starting = (one for one in report.documents if one.effective_date == day)
        counts = sum((one.counts for one in starting), Counter[Severity]())
        del counts["routine"]
        if tasks or counts:
            yield Card(key, report, tasks, day, clause_counts=counts)


def _due_soon(archive: Archive, today: date) -> Iterator[tuple[str, Deadline]]:
    for key, report, day in _starting_soon(archive, today):
        yield from ((key, one) for one in deadlines_of(report.circulars) if one.due == day and not one.flag)


def _starting_soon(archive: Archive, today: date) -> Iterator[tuple[str, Report, date]]:
    query = (
        "SELECT DISTINCT starts, key FROM entries WHERE starts BETWEEN ? AND ? AND severity > 0 "
        f"AND NOT {IS_FOLDED} ORDER BY 1, 2"
    )
    for starts, key in archive.db.execute(query, (str(today), str(today + SOON))):
        yield key, archive.signed_report(key, most_clauses=0), date.fromisoformat(starts)
