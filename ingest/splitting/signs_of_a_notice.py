"""Whether a text is a notice at all, as against a sheet, an error page or other prose."""

from collections.abc import Sequence
from itertools import takewhile

from ...model.quantities import states_a_figure
from ...model.vocabulary import Vocabulary
from ..document import Block, Paragraph, text_of
from ..header.assembly import PlacedHeader
from ..header.own_numbers import is_full
from ..header.unlabelled_lines import could_be_a_sentence, is_sentence, speaks_of_terms

_FIRST_BLOCKS = 40


def is_a_notice(placed: PlacedHeader, body: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """A circular's number is enough. Without one it takes the form of a letter and the words of the trade."""
    marks = placed.marks
    if placed.numbers and ("number" in marks or is_full(placed.numbers[0])):
        return True
    if placed.date and {"subject", "title"} <= marks:
        return True
    words = f"{placed.subject or ''}\n{text_of(body[:_FIRST_BLOCKS])}"
    trade = {one.casefold() for one in vocabulary.pattern("trade").findall(words)}
    form = len(marks & {"reference", "date", "subject", "addressee", "sender", "title"})
    prose = [
        one.text
        for one in takewhile(lambda one: isinstance(one, Paragraph), body)
        if isinstance(one, Paragraph)
    ]
    has_prose = any(is_sentence(text, vocabulary) or could_be_a_sentence(text) for text in prose)
    if form >= 2:
        return bool(trade) and (has_prose or "subject" in marks)
    is_announced = vocabulary.pattern("notice_titles").search(placed.subject or "")
    if form or is_announced:
        return has_prose and (len(trade) > 2 or (bool(trade) and speaks_of_terms(words, vocabulary)))
    return states_a_change(body[: len(prose)], vocabulary)


def states_a_change(blocks: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """True if a paragraph has a clause, a word of change and a figure, among words of the trade."""
    return any(
        all(vocabulary.pattern(name).search(block.text) for name in ("triggers", "revisions", "trade"))
        and states_a_figure(block.text)
        for block in blocks
        if isinstance(block, Paragraph)
    )
