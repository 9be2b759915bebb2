"""The changed clauses of a long text, as a reviewer goes through them."""

import sqlite3
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ....model.report import DocumentComparison, Report
from ....model.review import Review, Reviews, SignOff
from ....reports.changes.matters_to_sign import of_section
from ....reports.long_texts.clause_changes import SectionEntry, section_entry
from ..stored_reports import Stub, load_with, stubs

Shown = Literal["all", "open", "action", "material", "wording", "routine"]


class ClauseTask(NamedTuple):
    stub: Stub
    review: Review

    @property
    def id(self) -> str:
        """Differs as soon as the words do, before or after, so that nobody signs what they were not shown."""
        return self.stub.matter.id

    @property
    def is_open(self) -> bool:
        return self.review.state in ("open", "reopened")

    def is_among(self, shown: Shown) -> bool:
        states = {"all": True, "open": self.is_open, "action": self.review.state == "needs action"}
        return states.get(shown, self.stub.severity == shown)


class Clause(NamedTuple):
    """A task with its words."""

    task: ClauseTask
    document: DocumentComparison
    entry: SectionEntry

    @property
    def words(self) -> str:
        return f"{self.entry.title}, against {self.document.old_title}: {self.entry.brief}"


def clause_tasks(database: sqlite3.Connection, key: str, log: Sequence[SignOff]) -> list[ClauseTask]:
    """The gravest first. A routine change is no task."""
    reviews = Reviews(log)
    return [ClauseTask(one, reviews.of([one.matter])) for one in stubs(database, key)]


def with_words(
    database: sqlite3.Connection, key: str, tasks: Sequence[ClauseTask]
) -> tuple[Report, list[Clause]]:
    """The report with these clauses alone, and the clauses in the tasks' order."""
    report = load_with(database, key, [one.stub for one in tasks])
    changes = (change for document in report.documents for change in document.sections)
    by_place = dict(zip(sorted(one.stub.place for one in tasks), changes, strict=True))
    return report, [
        Clause(one, report.documents[one.stub.document], section_entry(by_place[one.stub.place]))
        for one in tasks
    ]


def reviewed_entries(document: DocumentComparison, reviews: Reviews) -> list[tuple[SectionEntry, Review]]:
    """Those that need attention, the material ones first."""
    changes = (one for grade in ("material", "wording") for one in document.sections if one.severity == grade)
    return [(section_entry(one), reviews.of([of_section(document, one)])) for one in changes]
