"""What a circular asks of a reviewer."""

from collections.abc import Sequence
from dataclasses import dataclass

from ....model.base import digest
from ....model.report import Report
from ....model.review import Matter, Review, Reviews
from ....reports.changes.grouping import entries_of
from ....reports.changes.matters_to_sign import reasons_to_read
from ....reports.changes.one_change import Entry
from ....reports.phrases import counted, listed


@dataclass(frozen=True, slots=True)
class Task:
    """A change to review; or, with no `entry`, the circular to read."""

    entry: Entry | None
    matters: Sequence[Matter]
    review: Review

    @property
    def id(self) -> str:
        """Differs as soon as the change does, so that nobody signs what they were not shown."""
        return digest(sorted(one.id for one in self.matters))[:20]

    @property
    def is_open(self) -> bool:
        return self.review.state in ("open", "reopened")

    @property
    def words(self) -> str:
        if not (entry := self.entry):
            kinds = [one.gist[0] for one in self.matters]
            nouns = {"proposal": "question", "deadline": "deadline"}
            asks = [counted(kinds.count(kind), noun) for kind, noun in nouns.items() if kind in kinds]
            return "The circular and its warnings" + (f", with {listed(asks)}" if asks else "")
        told = "; ".join(detail.brief for detail in entry.details)
        flags = "".join(f" ({flag})" for flag in entry.flags)
        return f"{listed(entry.contracts)}: {entry.label}: {told}. From: {entry.when}{flags}"


def tasks_of(report: Report) -> list[Task]:
    """Of one circular's report: its changes in the report's order, and last the reading, if it needs any."""
    tasks = [Task(one, one.matters, one.review) for one in entries_of(report) if one.severity != "routine"]
    reasons = list(reasons_to_read(report))
    return [*tasks, Task(None, reasons, Reviews(report.sign_offs).of(reasons))] if reasons else tasks
