"""Two versions of a long text as one, in the order of both."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import chain

from ...model.circular import Section
from ...model.report import Counterparts, DocumentComparison, SectionChange
from ..long_texts.clause_changes import cited, section_entry
from .clauses import tracked_clause
from .markup import Markup
from .tables import Rows, with_tables


def tracked_text(markup: Markup, document: DocumentComparison) -> Iterator[str]:
    """The whole text where the comparison still has it, and otherwise the clauses that changed."""
    if not document.whole_text:
        return with_tables(markup, _changed_clauses(markup, document.sections))
    clauses = (tracked_clause(markup, *one) for one in _in_order(document.whole_text))
    return with_tables(markup, chain.from_iterable(clauses))


def _in_order(text: Sequence[Counterparts]) -> Iterator[tuple[Sequence[Section], Sequence[Section], str]]:
    """A clause that moved goes where it stood and comes where it stands. What goes precedes what comes."""
    staying, last = list[Counterparts](), -1
    for one in text:
        if one.old and one.new and one.is_in_place and one.old_place > last:
            staying.append(one)
            last = one.old_place
    stays = {id(one) for one in staying}
    going = deque(sorted((one for one in text if one.old and id(one) not in stays), key=_old_place))
    ahead = deque(staying)
    for one in (one for one in text if one.new):
        while going and (not ahead or going[0].old_place < ahead[0].old_place):
            yield going.popleft().old, [], ""
        if id(one) in stays:
            yield ahead.popleft().old, one.new, ""
        else:
            yield [], one.new, _move(one) if one.old else ""
    yield from ((one.old, [], "") for one in going)


def _old_place(one: Counterparts) -> int:
    return one.old_place


def _move(clause: Counterparts) -> str:
    """Its words are all marked as new, so this must say whether any of them is."""
    origin = _place(clause.old[0])
    changed = [section_entry(one).brief for one in clause.changes if one.redline]
    return f"Moved from {origin}, " + (f"and changed: {changed[0]}" if changed else "with the same words.")


def _place(section: Section) -> str:
    return ", ".join(filter(None, [section.chapter, cited(section).rstrip(".")])) or "another place"


def _changed_clauses(markup: Markup, changes: Sequence[SectionChange]) -> Iterator[str | Rows]:
    """Each under its chapter and with its full citation, since the clauses above it are not there."""
    chapter = ""
    for change in changes:
        entry = section_entry(change)
        if entry.chapter and entry.chapter != chapter:
            yield markup.text(chapter := entry.chapter, "Heading1")
        olds, news = (
            [one.but(number=cited(one), depth=1)] if one else [] for one in (change.old, change.new)
        )
        note = f"Moved from {_place(olds[0])}, with the same words." if change.reason == "moved" else ""
        yield from tracked_clause(markup, olds, news, note)
