"""Tell the words that only pass a circular on from the circular itself."""

from collections.abc import Sequence
from decimal import Decimal

from ...model.base import Caution
from ...model.quantities import find_quantities
from ...model.vocabulary import Vocabulary
from ..document import Block, Table, text_of
from ..header.unlabelled_lines import speaks_of_terms
from .parts import Part
from .signs_of_a_notice import states_a_change

Figure = tuple[Decimal | None, str | None]

_LONGEST_QUOTE = 200


def is_a_covering_note(part: Part, attached: Sequence[Part], vocabulary: Vocabulary) -> bool:
    """An e-mail's body is one, unless it is itself the letter."""
    if not attached or part.header.number:
        return False
    has_its_own = any(one.header.number or one.has_letter for one in attached)
    return has_its_own or not (part.has_letter and states_a_change(part.blocks, vocabulary))


def is_small_talk(part: Part) -> bool:
    """A mail's text that is no letter, and has no table that could be an annexure."""
    return not (part.has_letter or part.header.number or any(isinstance(one, Table) for one in part.blocks))


def what_notes_add(notes: Sequence[Part], circulars: Sequence[Part], vocabulary: Vocabulary) -> list[Caution]:
    """A warning for each note that gives a term a figure which the circulars lack, as a correction does."""
    stated = [one for note in notes for one in note.whole or note.blocks if _states_terms(one, vocabulary)]
    if not stated:
        return []
    known = {one for part in circulars for block in part.whole or part.blocks for one in _figures(block)}
    return [_not_read(block) for block in stated if not all(_is_among(one, known) for one in _figures(block))]


def _states_terms(block: Block, vocabulary: Vocabulary) -> bool:
    text = text_of([block])
    if isinstance(block, Table):
        return speaks_of_terms(text, vocabulary)
    return bool(vocabulary.pattern("triggers").search(text))


def _figures(block: Block) -> set[Figure]:
    """In a sentence, a number with no unit is as often a telephone's or a day's, so it does not count."""
    values = [one.value for line in text_of([block]).split("\n") for one in find_quantities(line)]
    return {(one.number, one.unit) for one in values if one.unit or isinstance(block, Table)}


def _is_among(figure: Figure, known: set[Figure]) -> bool:
    """A cell may leave its unit to the head of its column."""
    number, unit = figure
    return bool({figure, (number, None)} & known) if unit else any(number == one for one, _ in known)


def _not_read(block: Block) -> Caution:
    words = " ".join(text_of([block]).split())[:_LONGEST_QUOTE]
    message = f'{block.source}: the covering note has a figure that the circular lacks: "{words}"'
    return Caution(code="unread_content", message=message)
