"""The entries of a letter's opening, each with the block that it stands in."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.base import Source
from ...model.vocabulary import Vocabulary
from ..broken_tables import rejoined
from ..document import Block, Paragraph
from .line_entries import Entry, Kind, entries_of
from .restored_lines import lines_of
from .unlabelled_lines import could_be_a_sentence, is_a_headline, is_cut_short

# A regulator's list of addressees can fill a page.
_MOST_BLOCKS = 60
_MOST_NUMBERS, _LONGEST_SUBJECT = 4, 300
# A shorter line did not have to wrap.
_SHORTEST_FULL_LINE = 45
_FIRST_NUMBER = re.compile(r"^\(?(?:1(?:\.0)?|[AI])[.)]? +")


class Placed(NamedTuple):
    block: int
    source: Source
    entry: Entry

    @property
    def kind(self) -> Kind:
        return self.entry.kind


def opening_at(blocks: Sequence[Block], start: int, vocabulary: Vocabulary) -> list[Placed]:
    """Down to the end of the first block that holds a sentence, a table or a heading of the letter."""
    placed: list[Placed] = []
    for at, block in enumerate(blocks[start : start + _MOST_BLOCKS], start):
        if not isinstance(block, Paragraph):
            return [*placed, Placed(at, block.source, Entry("table", ""))]
        entries = [one for line in lines_of(block, vocabulary) for one in _entries(line, vocabulary)]
        if entries and _is_a_title(entries[-1], blocks[at + 1 : at + 2], vocabulary):
            entries[-1] = entries[-1]._replace(kind="words")
        placed += [Placed(at, block.source, entry) for entry in entries]
        is_a_list = sum(one.kind == "number" for one in placed) > _MOST_NUMBERS
        if is_a_list or any(entry.kind == "sentence" for entry in entries):
            break
    return placed


def whole_subject(opening: Sequence[Placed], at: int, vocabulary: Vocabulary) -> tuple[str, int]:
    """The subject that begins at this entry, with the lines that it wraps on to, and the entry after them."""
    subject, end = opening[at].entry.value, at + 1
    while end < len(opening) and _wraps(subject, opening[end - 1], opening[end], vocabulary):
        subject, end = rejoined(subject, opening[end].entry.text).strip(), end + 1
    return subject.strip(" *"), end


def _is_a_title(entry: Entry, below: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """True for "We are changing our hours" above a date or a greeting, where no letter has begun yet."""
    if entry.kind != "sentence" or not is_a_headline(entry.value):
        return False
    lines = [line for one in below if isinstance(one, Paragraph) for line in lines_of(one, vocabulary)]
    return any(
        one.kind in ("date", "addressee") for line in lines[:1] for one in entries_of(line, vocabulary)
    )


def _entries(line: str, vocabulary: Vocabulary) -> Iterator[Entry]:
    heading = _FIRST_NUMBER.sub("", line).rstrip("?")
    if vocabulary.is_only("first_headings", heading) and not vocabulary.is_only("aside_labels", line):
        yield Entry("sentence", line)
        return
    for entry in entries_of(line, vocabulary):
        if entry.kind == "subject":
            yield from _parted_from_its_letter(entry, vocabulary)
        else:
            yield entry


def _parted_from_its_letter(subject: Entry, vocabulary: Vocabulary) -> list[Entry]:
    """Mends a subject that runs on into the first sentence. One with no clear end is left to the letter."""
    words = subject.value
    starts = [
        one.start()
        for name in ("openings", "subject_ends")
        for one in vocabulary.pattern(name).finditer(words, 1, _LONGEST_SUBJECT)
        if one[0][0].isupper() and not is_cut_short(words[: one.start()].strip(), one[0])
    ]
    for end in sorted(starts):
        rest = entries_of(words[end:], vocabulary)
        is_another_day = rest[0].kind == "date" and vocabulary.is_only("other_days", words[:end].split()[-1])
        if rest[0].kind != "words" and not (is_another_day and not re.match(r"\w+ ?:", words[end:])):
            return [subject._replace(value=words[:end].strip()), *rest]
    return [subject] if len(words) <= 2 * _LONGEST_SUBJECT else [Entry("sentence", words)]


def _wraps(subject: str, above: Placed, below: Placed, vocabulary: Vocabulary) -> bool:
    text = below.entry.text
    if below.kind not in ("words", "letterhead", "title", "date", "addressee"):
        return False
    if not subject or is_cut_short(subject, text):
        return True
    if below.kind == "addressee" or could_be_a_sentence(text) or subject.endswith("."):
        return False
    if below.kind != "words":
        is_name = below.kind == "letterhead" and not vocabulary.pattern("footers").search(text)
        return is_name and subject.endswith((",", "-", "–")) and _is_just_below(above.source, below.source)
    is_full = len(above.entry.text) >= _SHORTEST_FULL_LINE or subject.endswith((",", "-", "–", ":"))
    return is_full and ": " not in text and _is_just_below(above.source, below.source)


def _is_just_below(above: Source, below: Source) -> bool:
    if above.lines and below.lines:
        return below.lines[0] - above.lines[1] <= 1
    if not (above.box and below.box and above.page == below.page):
        return False
    heights = [box[3] - box[1] for box in (above.box, below.box)]
    return below.box[1] - above.box[3] < 0.75 * min(*heights, 14)
