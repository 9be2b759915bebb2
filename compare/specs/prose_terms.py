"""A contract in prose is compared as a specification and as a text. Each change is told once."""

from collections.abc import Sequence

from ...model.circular import Circular, Section
from ...model.quantities import figure_key
from ...model.report import Change, Comparison, DocumentComparison, SectionChange
from ...model.vocabulary import Vocabulary
from ..redline import Redline


def apart_from_terms(changes: Sequence[SectionChange], old: Circular, new: Circular) -> list[SectionChange]:
    """Without what the comparison of the two specifications shows. That one does not compare headings."""
    was, now = ({(spec.symbol, spec.instrument) for spec in side.specs} for side in (old, new))
    paired = {symbol for symbol, _ in was & now} - {symbol for symbol, _ in was ^ now}

    def is_shown(change: SectionChange) -> bool:
        sides = [one for one in (change.old, change.new) if one]
        is_held = all(one.fields and one.symbol in paired for one in sides)
        return is_held and len({(one.heading or "").casefold() for one in sides}) == 1

    return [one for one in changes if one.severity == "routine" or not is_shown(one)]


def told_once(changes: Sequence[Change], vocabulary: Vocabulary) -> list[Change]:
    """Without a change of words that only says a term again, or that another field of the clause has."""
    kept: list[Change] = []
    for one in changes:
        terms = [other for other in changes if other.term and other.field == one.field]
        is_told = any(other.but(field=one.field, label=one.label) == one for other in kept)
        if one.part != "text" or not (is_told or _only_restates(one, terms, vocabulary)):
            kept.append(one)
    return kept


def without_followed_references(
    comparison: Comparison, documents: Sequence[DocumentComparison], vocabulary: Vocabulary
) -> Comparison:
    """A reference that follows a renumbering is among the text's routine changes, and changes no field."""
    followed = [
        (one.old, one.new)
        for document in documents
        for one in document.sections
        if one.reason == "cross-reference" and one.old and one.new and one.new.symbol == comparison.symbol
    ]

    def only_follows(change: Change) -> bool:
        if change.part != "text" or not (followed and change.old and change.new):
            return False
        text = change.old.text
        for was, now in followed:
            text = text.replace(_body(was), _body(now)) if change.field in now.fields else text
        return vocabulary.key(text) == vocabulary.key(change.new.text)

    return comparison.but(changes=[one for one in comparison.changes if not only_follows(one)])


def _only_restates(change: Change, terms: Sequence[Change], vocabulary: Vocabulary) -> bool:
    """True if every edit is of a changed term, which a rule book gives in words, in figures, and twice."""
    values = [(one.old, one.new) for one in terms if one.old and one.new]
    if not (values and change.old and change.new):
        return False
    text = change.old.text
    for was, now in values:
        if text.count(was.text) == change.new.text.count(now.text):
            text = text.replace(was.text, now.text)
    moves = [([figure_key(was)], [figure_key(now)]) for was, now in values]
    edits = Redline(text, change.new.text, vocabulary).edits
    return all(([one.key for one in edit.old], [one.key for one in edit.new]) in moves for edit in edits)


def _body(section: Section) -> str:
    return section.text.removeprefix(section.heading or "").lstrip(" .:–—\n")
