"""Two versions of a long text as a reader goes through them: the gravest changes first, by chapter."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby

from ...model.circular import Grid, Heading
from ...model.dates import spoken
from ...model.report import SEVERITIES, DocumentComparison, Report, SectionChange, Severity
from ..phrases import counted, listed
from .clause_changes import NO_CHAPTER, SectionEntry, section_entry
from .clauses_with_subclauses import Stretch, read_together
from .routine_lines import RoutineLine, routine_lines, routine_tally


@dataclass(slots=True)
class Chapter:
    """`firsts` holds, for each severity, the number of the chapter's first entry."""

    title: str
    counts: Counter[Severity]
    firsts: dict[Severity, int]


@dataclass(slots=True)
class DocumentView:
    """`stretches` hold the entries that need attention, whose numbers run through the whole report.

    `is_annexed` if the text is the prose beside a specification. `flag` says that the new version was put
    off or replaced.
    """

    title: str
    circular: str | None
    versions: tuple[str, str]
    is_annexed: bool
    flag: str
    tally: str
    counts: Counter[Severity]
    chapters: list[Chapter]
    stretches: list[Stretch]
    routine: list[RoutineLine]
    routine_tally: str

    @property
    def by_chapter(self) -> Grid:
        rows = [
            [one.title, *(str(one.counts[severity] or "") for severity in reversed(SEVERITIES))]
            for one in self.chapters
        ]
        return [["Chapter", "Material", "Wording", "Routine"], *rows]

    @property
    def entries(self) -> dict[int, SectionEntry]:
        return {number: entry for one in self.stretches for number, entry in one.entries.items()}

    @property
    def groups(self) -> list[tuple[Severity, str, list[Stretch]]]:
        """The stretches in order, under each severity and chapter."""
        groups = groupby(self.stretches, key=lambda one: (one.severities[0], one.first.chapter))
        return [(severity, chapter, list(own)) for (severity, chapter), own in groups]


def document_views(report: Report) -> list[DocumentView]:
    numbers = count(1)
    return [_view(document, report, numbers) for document in report.documents]


def _view(document: DocumentComparison, report: Report, numbers: Iterator[int]) -> DocumentView:
    everything = [section_entry(change) for change in document.sections]
    places = {title: at for at, title in enumerate(dict.fromkeys(one.chapter for one in everything))}
    ranked = sorted(
        read_together(everything),
        key=lambda run: (all(one.severity != "material" for one in run), places[run[0].chapter]),
    )
    stretches = [Stretch({next(numbers): one for one in run}) for run in ranked]
    old = next((one for one in report.old_circulars if one.number == document.old_circular), None)
    new = next((one for one in report.circulars if one.number == document.new_circular), None)
    if document.old_title and (document.old_circular == document.new_circular or not (old and old.number)):
        old = None
    if document.new_title and not document.new_circular:
        new = None
    has_specs = (
        bool(document.symbols)
        if document.new_key
        else any(one.new_circular == document.new_circular for one in report.comparisons)
    )
    return DocumentView(
        title="The rest of the text" if has_specs else (new and new.subject) or "Clause by clause",
        circular=document.new_circular,
        versions=(
            _version(old, document.old_title or document.old_circular),
            _version(new, document.new_title or document.new_circular),
        ),
        is_annexed=has_specs,
        flag=f"{new.status} by {new.status_circular}" if new and new.status != "standing" else "",
        tally=_tally(document.sections, document.unchanged),
        counts=document.counts,
        chapters=_chapters(everything, stretches),
        stretches=stretches,
        routine=routine_lines(everything),
        routine_tally=routine_tally(everything),
    )


def _version(circular: Heading | None, number: str | None) -> str:
    if not circular:
        return number or "unnumbered"
    return (number or circular.source.file) + (f" of {spoken(circular.date)}" if circular.date else "")


def _tally(changes: Sequence[SectionChange], unchanged: int) -> str:
    kinds = Counter("routine" if one.severity == "routine" else one.kind for one in changes)
    words = {"changed": "reworded", "added": "added", "removed": "removed", "routine": "with routine changes"}
    parts = [f"{kinds[kind]} {told}" for kind, told in words.items() if kinds[kind]]
    whole = counted(len(changes) + unchanged, "clause")
    return f"{whole} compared: {listed([*parts, f'{unchanged} as before'])}."


def _chapters(everything: Sequence[SectionEntry], stretches: Sequence[Stretch]) -> list[Chapter]:
    chapters: dict[str, Chapter] = {}
    for one in everything:
        chapters.setdefault(one.chapter, Chapter(one.chapter or NO_CHAPTER, Counter(), {})).counts[
            one.severity
        ] += 1
    for number, one in (numbered for stretch in stretches for numbered in stretch.entries.items()):
        chapters[one.chapter].firsts.setdefault(one.severity, number)
    return list(chapters.values())
