"""The change to one clause of a long text, in the words that every report, alert and sheet uses."""

from dataclasses import dataclass

from ...model.circular import Section
from ...model.report import Difference, Run, SectionChange, Severity, edits_of
from ..changes.one_change import Detail
from ..phrases import arrow, clipped, counted, in_brief, movement

NO_CHAPTER = "Outside any chapter"

_DIFFERENCES_IN_BRIEF = 3
_LONGEST_HEADING = 80
_OPENING = 110
# A longer cell is prose, whose edits say more than its two texts do.
_LONGEST_CELL = 70
_REASONS = {
    "renumbered": "renumbered, with the same words",
    "moved": "moved, with the same words",
    "split": "split, with the same words",
    "joined": "joined, with the same words",
    "cross-reference": "a cross-reference follows a renumbering",
}


@dataclass(frozen=True, slots=True)
class SectionEntry:
    """`citation` gives the old number too where it differs, as in "4.2 (was 4.1)". `brief` is one line.

    `details` are the figures, dates, binding words and cells that differ.
    """

    change: SectionChange
    citation: str
    heading: str
    chapter: str
    brief: str
    details: list[Detail]

    @property
    def title(self) -> str:
        return " ".join(filter(None, [self.citation, self.heading]))

    @property
    def section(self) -> Section:
        """The new one, or the old one if it was removed."""
        return next(one for one in (self.change.new, self.change.old) if one)

    @property
    def kind(self) -> str:
        return self.change.reason or self.change.kind

    @property
    def severity(self) -> Severity:
        return self.change.severity

    @property
    def redline(self) -> list[Run]:
        return self.change.redline

    @property
    def sources(self) -> str:
        return " → ".join(str(one.source) for one in (self.change.old, self.change.new) if one)


def section_entry(change: SectionChange) -> SectionEntry:
    sides = [one for one in (change.new, change.old) if one]
    details = [_detail(one) for one in change.differences]
    citation = _citation(change)
    heading = clipped(sides[0].heading or "", _LONGEST_HEADING)
    return SectionEntry(
        change=change,
        citation=citation,
        heading=(heading if heading != citation else "") if citation or heading else opening(sides[0]),
        chapter=sides[0].chapter or "",
        brief=_brief(change, sides[0], details),
        details=details,
    )


def cited(section: Section | None) -> str:
    return (section.citation or section.number or "") if section else ""


def opening(section: Section) -> str:
    """What names a clause that has neither number nor heading."""
    return f"“{clipped(section.text)}”"


def _citation(change: SectionChange) -> str:
    was, now = cited(change.old), cited(change.new)
    if not (change.old and change.new) or was == now:
        return now or was
    return f"{now or 'Unnumbered'} (was {was or 'unnumbered'})"


def _detail(difference: Difference) -> Detail:
    old, new = (value.text if value else "" for value in (difference.old, difference.new))
    where = difference.where or ""
    if where and max(len(old), len(new)) > _LONGEST_CELL:
        fate = "reworded" if old and new else "added" if new else "removed"
        return Detail(where, f"{where}: {fate}", old, new)
    if old and new:
        told = arrow(difference.old, difference.new)
    else:
        told = f"“{clipped(old or new, 70)}” {'added' if new else 'removed'}"
    moved = movement(difference.old, difference.new)
    return Detail(where, f"{where}: {told}" if where else told, old, new, movement=moved, is_figure=True)


def _brief(change: SectionChange, section: Section, details: list[Detail]) -> str:
    if change.reason:
        return _REASONS[change.reason]
    if not (change.old and change.new):
        words = section.text.removeprefix(section.heading or "").lstrip(" \n:.-–—") or section.text
        return f"{change.kind}: “{clipped(words, _OPENING)}”"
    edits = sorted(edits_of(change.redline), key=lambda edit: -len("".join(edit)))
    figures = [one for one in details if one.is_figure]
    words = in_brief(_untold(edits, figures))
    # A word that only came or went says more in the edit that holds it.
    quoted = set(words.replace("“", " ").replace("”", " ").split())
    briefs = list(dict.fromkeys(one.brief for one in figures if one.title or one.old + one.new not in quoted))
    told, rest = briefs[:_DIFFERENCES_IN_BRIEF], briefs[_DIFFERENCES_IN_BRIEF:]
    return (
        "; ".join(filter(None, [*told, counted(len(rest), "more difference") if rest else words]))
        or change.kind
    )


def _untold(edits: list[tuple[str, str]], details: list[Detail]) -> list[tuple[str, str]]:
    """The edits with words that no typed difference accounts for."""
    told = {word for one in details for word in f"{one.old} {one.new} |".split()}
    return [edit for edit in edits if not told.issuperset(" ".join(edit).split())]
