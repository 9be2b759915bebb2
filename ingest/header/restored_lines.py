"""Give a header its lines back, where a reader joined them into paragraphs or parted label from value."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from ...model.vocabulary import Vocabulary
from ..broken_tables import rejoined
from ..document import Block, Paragraph, squeezed
from .labels import label_at, only_label
from .line_entries import entries_of, labelled_entries
from .unlabelled_lines import could_be_a_sentence, is_cut_short, is_in_title_case, is_sentence, opens_a_letter

_RULE = re.compile(r"(?:[_=]\s*){2,}|(?:-\s*){4,}")
_CLOSED = ("number", "reference", "date", "title")
_MOST_LABELS, _LONGEST_ENTRY, _LINES_AHEAD = 8, 1000, 12


def with_labels_beside_values(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[Block]:
    """Mends a label with its value in the next paragraph, and a column of labels above a column of values."""
    mended: list[Block] = []
    at = 0
    while at < len(blocks):
        pairs = _pairs(blocks[at : at + 2 * _MOST_LABELS], vocabulary)
        mended += pairs or [blocks[at]]
        at += 2 * len(pairs) or 1
    return mended


def lines_of(paragraph: Paragraph, vocabulary: Vocabulary) -> list[str]:
    """The paragraph, cut at each printed line's end that also ends an entry. A sentence is never cut."""
    printed = [" ".join(line.split()) for line in paragraph.lines]
    if squeezed("".join(printed)) != squeezed(paragraph.text):
        printed = [" ".join(paragraph.text.split())]
    printed = [piece.strip() for line in printed for piece in _RULE.split(line) if piece.strip()]
    lines = printed[:1]
    for at, line in enumerate(printed[1:], 1):
        if len(lines[-1]) < _LONGEST_ENTRY and _is_a_break(
            lines[-1], printed[at : at + _LINES_AHEAD], vocabulary
        ):
            lines.append(line)
        else:
            lines[-1] = rejoined(lines[-1], line)
    return lines


def _is_a_break(above: str, below: Sequence[str], vocabulary: Vocabulary) -> bool:
    last = entries_of(above, vocabulary)[-1:]
    kind = last[0].kind if last else "words"
    if kind in _CLOSED:
        return not below[0][0].islower() and not above.endswith((",", "/"))
    if kind == "sentence" or (kind == "words" and could_be_a_sentence(above)):
        return False
    if kind == "letterhead" and not above[-1].islower():
        return not below[0][0].islower()
    if is_cut_short(above, below[0]):
        return False
    if labelled_entries(below[0], vocabulary):
        # The last line of a subject may be a date.
        return kind not in ("words", "subject") or label_at(below[0], 0, vocabulary) is not None
    if opens_a_letter(below[0], vocabulary) or entries_of(below[0], vocabulary)[0].kind == "addressee":
        return True
    is_prose = is_sentence(" ".join(below), vocabulary) and not is_in_title_case(below[0])
    return kind == "letterhead" or (
        is_prose and (kind != "words" or (is_in_title_case(above) and "," not in above))
    )


def _pairs(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[Paragraph]:
    if not (isinstance(blocks[0], Paragraph) and only_label(blocks[0].text, vocabulary)):
        return []
    run = [
        one for one in takewhile(lambda one: isinstance(one, Paragraph), blocks) if isinstance(one, Paragraph)
    ]
    labels = list(_labels(run, vocabulary))
    values = run[len(labels) : 2 * len(labels)]
    if not labels or len(values) < len(labels):
        return []
    pairs = [
        Paragraph(f"{label.text.rstrip(' :')}: {value.text.lstrip(': ')}", label.source.through(value.source))
        for label, value in zip(labels, values, strict=True)
    ]
    if all(value.text.startswith(":") for value in values):
        return pairs
    if labels[0].text == "No." and not any(letter.isdigit() for letter in values[0].text):
        return []  # the second line of a table's "Sr. No."
    if any(label_at(value.text, 0, vocabulary) for value in values[:1]):
        return []
    kinds = [[entry.kind for entry in labelled_entries(pair.text, vocabulary)] for pair in pairs]
    is_known = {"number", "reference", "date", "subject", "aside", "sender", "kept"}
    return pairs if all(one and one[0] in is_known for one in kinds) else []


def _labels(paragraphs: Sequence[Paragraph], vocabulary: Vocabulary) -> Iterator[Paragraph]:
    """A bare "Circular" is a title, and "Content" or "To" has no value."""
    for one in paragraphs:
        if not only_label(one.text, vocabulary) or any(
            vocabulary.is_only(name, one.text) for name in ("notice_titles", "first_headings", "salutations")
        ):
            return
        yield one
