"""Which alerts to send, what they say, and the queue that they wait in."""

import re
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from ...model.report import Report, Severity
from ...reports.changes.report_view import view_of
from ...reports.jinja_engines import fill
from ...reports.safe_text import printable
from ..archive.database import now
from ..archive.lookup.report_filters import Item, Selection

_OPENINGS = {
    "added": "",
    "reissued": "Reissued. ",
    "rebased": "Report revised, because an earlier circular arrived late, or was deferred or withdrawn. ",
}
_LONGEST_TITLE = 200


@dataclass(frozen=True, slots=True)
class AlertRules:
    """`destinations` are digests of recipients. With `symbols`, news of others is not sent.

    `places` says where each stands in the settings, and `heirs` which of them a format-1 digest stands for.
    `owners` has the destinations of those owners of actions who have their own, by their names in lower case.
    """

    destinations: Sequence[str]
    severity: Severity = "wording"
    symbols: Sequence[str] = ()
    places: Mapping[str, str] = field(default_factory=dict[str, str])
    heirs: Mapping[str, Sequence[str]] = field(default_factory=dict[str, Sequence[str]])
    owners: Mapping[str, Sequence[str]] = field(default_factory=dict[str, Sequence[str]])
    reminder_days: int = 0

    def for_owner(self, name: str, *, and_the_firm: bool = False) -> list[str]:
        """An owner who has no address of their own is reached at the firm's."""
        own = self.owners.get(name.casefold(), [])
        return list(dict.fromkeys([*own, *(self.destinations if and_the_firm or not own else [])]))

    def wants(self, item: Item) -> bool:
        """A question may hide a material change, so no severity leaves it out."""
        severity = "routine" if item.is_question else self.severity
        return Selection(symbols=self.symbols and [*self.symbols, ""], severity=severity).wants(item)

    def queue_report(
        self, database: sqlite3.Connection, kind: str, report: Report, items: Sequence[Item]
    ) -> None:
        # A holiday changes no term and asks for no sign-off, and yet it is news.
        holidays = [Item(one.date, None, "", "wording") for one in report.circulars[0].holidays]
        if self.destinations and any(map(self.wants, [*items, *holidays])):
            view = view_of(report.but(as_of=date.today()))
            (circular,) = report.circulars
            title = view.headline if circular.title in view.headline else f"{circular.title}: {view.headline}"
            body = fill("alert.txt.j2", {"view": view, "circular": circular, "opening": _OPENINGS[kind]})
            _queue(database, self.destinations, ("" if kind == "added" else "Updated: ") + title, body)

    def queue_failure(self, database: sqlite3.Connection, name: str, reason: str) -> None:
        body = (
            f"{name} could not be read: {reason}.\nIt may hold a change. It "
            "will be tried again when the file changes."
        )
        _queue(database, self.destinations, f"Could not read {name}", body)

    def queue_notice(
        self, database: sqlite3.Connection, title: str, body: str, to: Sequence[str] | None = None
    ) -> None:
        """News that is of no circular, which no severity or symbol leaves out. By default, to the firm."""
        _queue(database, to or self.destinations, title, body)


def _queue(database: sqlite3.Connection, destinations: Sequence[str], title: str, body: str) -> None:
    title, body = " ".join(_inert(title).split())[:_LONGEST_TITLE], _inert(body)
    rows = [(destination, title, body, now()) for destination in destinations]
    database.executemany("INSERT INTO alerts (destination, title, body, queued_at) VALUES (?, ?, ?, ?)", rows)


def _inert(text: str) -> str:
    """Chat services take <!channel> and <https://…|words> as commands, and [words](address) as a link."""
    return re.sub(r"<(?=[!@#/a-zA-Z])|\](?=\()", r"\g<0> ", printable(text))
