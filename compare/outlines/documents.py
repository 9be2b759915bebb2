"""What became of each clause between two versions of a text."""

from collections.abc import Iterator, Sequence

from ...model.circular import Circular, Section
from ...model.report import Counterparts, DocumentComparison, Run, SectionChange
from ...model.vocabulary import Vocabulary
from ..redline import Redline
from ..specs.prose_terms import apart_from_terms
from .cross_references import Renumbering
from .differences import changed_cells, changed_values
from .letterhead import without_letterhead
from .likeness import share_within, word_pairs, words_of
from .pairing import Clause, Match, pair

# The share of the shorter text's pairs of words that the other must have too.
_ONE_TEXT, _ONE_LONG_TEXT_BY_ITS_TITLE = 0.55, 0.3
_FEWEST_CLAUSES = 3
# Letters that state changes share their formulas, and are versions of one text only if they are this long.
_LONGEST_LETTER = 25


def are_versions(old: Circular, new: Circular) -> bool:
    """True if they are mostly one text, and that is made of clauses."""
    fewest = min(len(old.outline), len(new.outline))
    is_a_letter = new.amendments or new.launches or new.deferrals or new.corrections
    if fewest < (_LONGEST_LETTER if is_a_letter else _FEWEST_CLAUSES):
        return False
    texts = (word_pairs(words_of(" ".join(one.text for one in side.outline))) for side in (old, new))
    has_its_title = new.subject and words_of(new.subject) == words_of(old.subject or "")
    least = _ONE_LONG_TEXT_BY_ITS_TITLE if has_its_title and fewest >= 4 * _LONGEST_LETTER else _ONE_TEXT
    return share_within(*sorted(texts, key=len)) >= least


def outline_of(circular: Circular) -> list[Section]:
    """All that it says as clauses, for a comparison that is forced."""
    if circular.is_in_prose or (circular.outline and not circular.specs):
        return circular.outline
    fields = [
        Section(heading=one.label, text=f"{one.label}\n{one.text}", source=one.source, chapter=spec.name)
        for spec in circular.specs
        for one in spec.fields.values()
    ]
    return [
        *(Section(text=one.text, source=one.source) for one in circular.paragraphs),
        *fields,
        *circular.outline,
    ]


def compare_documents(old: Circular, new: Circular, vocabulary: Vocabulary) -> DocumentComparison:
    was, now = without_letterhead(old), without_letterhead(new)
    matches = pair(*([Clause(section, vocabulary) for section in side] for side in (was, now)))
    sides = [([was[at] for at in one.old], [now[at] for at in one.new]) for one in matches]
    renumbering = Renumbering(was, ((olds[0], news[0]) for olds, news in sides if olds and news))
    whole_text = [
        Counterparts(
            old=olds,
            new=news,
            old_place=min(match.old, default=0),
            is_in_place=match.is_in_place,
            changes=list(_changes(match, olds, news, renumbering, vocabulary)),
        )
        for match, (olds, news) in zip(matches, sides, strict=True)
    ]
    changes = [change for one in whole_text for change in one.changes]
    return DocumentComparison(
        old_circular=old.number,
        new_circular=new.number,
        sections=apart_from_terms(changes, old, new),
        unchanged=len(matches) - len(changes),
        whole_text=whole_text,
    )


def _changes(
    match: Match,
    olds: Sequence[Section],
    news: Sequence[Section],
    renumbering: Renumbering,
    vocabulary: Vocabulary,
) -> Iterator[SectionChange]:
    if not (olds and news):
        yield from _came_or_went(olds, news, vocabulary)
        return
    old, new = _as_one(olds), _as_one(news)
    if old.text != new.text and not _say_the_same(olds, news, vocabulary):
        yield _reworded(old, new, renumbering, vocabulary)
    elif len(olds) > 1 or len(news) > 1:
        reason = "joined" if len(olds) > len(news) else "split"
        yield SectionChange(kind="changed", severity="routine", old=old, new=new, reason=reason)
    elif not match.is_in_place or words_of(old.number or "") != words_of(new.number or ""):
        reason = "renumbered" if match.is_in_place else "moved"
        yield SectionChange(kind="moved", severity="routine", old=old, new=new, reason=reason)


def _came_or_went(
    olds: Sequence[Section], news: Sequence[Section], vocabulary: Vocabulary
) -> Iterator[SectionChange]:
    """A number with no words of its own is no clause."""
    old, new = (side[0] if side else None for side in (olds, news))
    redline = Redline(old.text if old else "", new.text if new else "", vocabulary)
    if redline.edits:
        yield SectionChange(
            kind="added" if new else "removed",
            severity=redline.severity(redline.edits, about_places=False),
            redline=[Run(op="added" if new else "removed", text=one.text) for one in (*olds, *news)],
            old=old,
            new=new,
        )


def _reworded(old: Section, new: Section, renumbering: Renumbering, vocabulary: Vocabulary) -> SectionChange:
    """The redline shows every difference.

    A reference that follows a renumbering has no say in its severity.
    """
    shown = Redline(old.text, new.text, vocabulary)
    followed = renumbering.followed(old, new.text)
    real = shown if followed == old.text else Redline(followed, new.text, vocabulary)
    change = SectionChange(kind="changed", severity="routine", redline=shown.runs(), old=old, new=new)
    if not real.edits:
        return change.but(reason="cross-reference")
    cells = list(changed_cells(old.tables, new.tables, vocabulary)) if old.tables and new.tables else []
    in_cells = {value.text for one in cells for value in (one.old, one.new) if value}
    values = [
        one
        for one in changed_values(followed, new.text, real.edits)
        if not all(any(value.text in cell for cell in in_cells) for value in (one.old, one.new) if value)
    ]
    return change.but(severity=real.severity(real.edits, about_places=False), differences=[*values, *cells])


def _say_the_same(olds: Sequence[Section], news: Sequence[Section], vocabulary: Vocabulary) -> bool:
    """The marks of a list may stand in the text on one side, and number its clauses on the other."""
    was, now = (
        {vocabulary.key(text) for text in _spellings(side)}
        | {"".join(vocabulary.key(one.text) for one in side)}
        for side in (olds, news)
    )
    return not was.isdisjoint(now)


def _spellings(pieces: Sequence[Section]) -> set[str]:
    whole = _as_one(pieces)
    return {whole.text, f"{whole.number or ''} {whole.text}", "\n".join(one.text for one in pieces)}


def _as_one(pieces: Sequence[Section]) -> Section:
    first, *rest = pieces
    if not rest:
        return first
    return first.but(
        text="\n".join([first.text, *(f"{one.number or ''} {one.text}".strip() for one in rest)]),
        source=first.source.through(*(one.source for one in rest)),
        tables=[grid for one in pieces for grid in one.tables],
    )
