"""Whether a circular changes contracts, needs a person to read it, or is only a notice."""

from collections.abc import Sequence

from ..model.base import UNREAD_CODES, Source
from ..model.circular import Circular, Passage
from ..model.quantities import states_a_figure
from ..model.vocabulary import Vocabulary

# In paragraphs: what is shown of a letter in which nothing stands out.
_OPENING = 5


def triaged(circular: Circular, vocabulary: Vocabulary) -> Circular:
    """Doubt goes to `read`. A circular to be read says which passages, if it has any text."""
    if circular.specs or circular.launches or circular.amendments or circular.corrections or circular.defers:
        return circular.but(triage="changes")
    paragraphs = circular.paragraphs
    on_terms = [one for one in paragraphs if vocabulary.pattern("triggers").search(one.text)]
    unread = any(warning.code in UNREAD_CODES for warning in circular.warnings)
    has_no_text = not paragraphs and not circular.subject
    if not (
        unread
        or has_no_text
        or on_terms
        or circular.passages
        or subject_matters(circular.subject or "", vocabulary)
    ):
        return circular.but(triage="notice")
    passages = _with_left_overs(on_terms, circular.passages, paragraphs)
    passages = passages or [one for one in paragraphs if states_a_figure(one.text)]
    return circular.but(triage="read", passages=passages or paragraphs[:_OPENING])


def subject_matters(subject: str, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.pattern(name).search(subject) for name in ("triggers", "subject_triggers"))


def _with_left_overs(
    on_terms: Sequence[Passage], left_overs: Sequence[Passage], paragraphs: Sequence[Passage]
) -> list[Passage]:
    """In the letter's order, with each left-over sentence in its paragraph."""
    loose: dict[Source, list[Passage]] = {}
    for one in left_overs:
        loose.setdefault(one.source, []).append(one)
    chosen = {id(one) for one in on_terms}
    whole = [one for one in paragraphs if id(one) in chosen or one.source in loose]
    texts = {one.source: one.text for one in whole}
    return [*whole, *(one for one in left_overs if one.text not in texts.get(one.source, ""))]
