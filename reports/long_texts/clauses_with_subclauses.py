"""A clause that came or went together with the clauses under it, which a reader takes in as one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model.circular import Section
from ...model.report import SEVERITIES, Severity
from ..phrases import counted
from .clause_changes import SectionEntry, opening


@dataclass(frozen=True, slots=True)
class Stretch:
    """One entry, or several that are read as one. They are keyed by their numbers in the report."""

    entries: dict[int, SectionEntry]

    @property
    def number(self) -> int:
        return next(iter(self.entries))

    @property
    def first(self) -> SectionEntry:
        return self.entries[self.number]

    @property
    def is_joint(self) -> bool:
        return len(self.entries) > 1

    @property
    def numbers(self) -> str:
        return f"{self.number}–{max(self.entries)}" if self.is_joint else str(self.number)

    @property
    def severities(self) -> list[Severity]:
        """The gravest first."""
        return sorted({one.severity for one in self.entries.values()}, key=SEVERITIES.index, reverse=True)

    @property
    def kind(self) -> str:
        more = f", with {counted(len(self.entries) - 1, 'more clause')}" if self.is_joint else ""
        return self.first.kind + more

    @property
    def brief(self) -> str:
        if not self.is_joint:
            return self.first.brief
        return self.kind if self.first.section.heading else f"{self.kind}: {opening(self.first.section)}"


def read_together(entries: Sequence[SectionEntry]) -> Iterator[list[SectionEntry]]:
    """`entries` are in the text's order. Routine ones are left out."""
    run: list[SectionEntry] = []
    for entry in (one for one in entries if one.severity != "routine"):
        if run and not _goes_on(run, entry):
            yield run
            run = []
        run.append(entry)
    if run:
        yield run


def _goes_on(run: Sequence[SectionEntry], entry: SectionEntry) -> bool:
    head, last, own = (one.section for one in (run[0], run[-1], entry))
    return (
        entry.kind in ("added", "removed")
        and (entry.kind, entry.chapter) == (run[0].kind, run[0].chapter)
        and own.depth > head.depth
        and _is_near(last, own)
    )


def _is_near(before: Section, after: Section) -> bool:
    """Unchanged clauses are not listed, so only the pages can show that many lie between."""
    return 0 <= (after.source.page or 0) - (before.source.last_page or before.source.page or 0) <= 1
