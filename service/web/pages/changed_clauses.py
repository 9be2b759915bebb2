"""A long text's changed clauses on its circular's page, a few at a time."""

from dataclasses import dataclass
from typing import get_args

from ....model.report import Report
from ....model.review import Review
from ...archive.inbox.clause_tasks import Clause, ClauseTask, Shown, clause_tasks, with_words
from ...archive.records import sign_offs
from ...archive.store import Archive
from ...archive.stored_reports import stubs
from ..parameters import Page, Parameters

_ON_A_PAGE = 25
_ROUTINE_ON_A_PAGE = 200


class WhichClauses(Parameters):
    show: Shown = "all"
    page: Page = 1


@dataclass(frozen=True, slots=True)
class ClausePage:
    """`counts` and `open` are of all pages. `first` is the place of this page's first clause, from 1."""

    show: Shown
    number: int
    more: bool
    first: int
    clauses: list[Clause]
    counts: dict[Shown, int]
    open: list[ClauseTask]

    @property
    def has_open_elsewhere(self) -> bool:
        return not {one.task.id for one in self.clauses}.issuperset(one.id for one in self.open)


def clause_page(archive: Archive, key: str, which: WhichClauses) -> tuple[Report, ClausePage]:
    """The signed report, with this page's clauses alone. Past the last page, it is the last."""
    log = sign_offs.of_circular(archive.db, key)
    tasks = clause_tasks(archive.db, key, log)
    chosen, size = [one for one in tasks if one.is_among(which.show)], _ON_A_PAGE
    if which.show == "routine":
        chosen = [ClauseTask(one, Review("open")) for one in stubs(archive.db, key, routine=True)]
        size = _ROUTINE_ON_A_PAGE
    number = min(which.page, max(len(chosen) - 1, 0) // size + 1)
    start = size * (number - 1)
    report, clauses = with_words(archive.db, key, chosen[start : start + size])
    counts: dict[Shown, int] = {name: sum(one.is_among(name) for one in tasks) for name in get_args(Shown)}
    counts["routine"] = sum(one.counts["routine"] for one in report.documents)
    waiting = [one for one in tasks if one.is_open]
    page = ClausePage(which.show, number, len(chosen) > start + size, start + 1, clauses, counts, waiting)
    return report.but(sign_offs=log), page
