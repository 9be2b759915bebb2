"""Assemble a header from the entries of a letter's opening."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from ...model.quantities import states_a_figure
from ...model.vocabulary import Vocabulary
from ..document import Paragraph
from .cited_numbers import without_citations
from .issue_dates import IssueDate
from .letter_opening import Placed, whole_subject
from .line_entries import NUMBERS, Entry, Kind
from .unlabelled_lines import could_be_a_sentence, is_a_headline, names_readers, speaks_of_terms

_ANCHORS = (*NUMBERS, "date", "subject", "addressee", "sender")
_UNKNOWN_LABEL = re.compile(r"[\w./]+(?: [\w./]+){0,2} ?: (?P<value>.*)")


@dataclass(slots=True)
class Header:
    number: str | None = None
    date: dt.date | None = None
    subject: str | None = None
    other_numbers: list[str] = field(default_factory=list[str])


@dataclass(slots=True)
class PlacedHeader:
    """A header as it stands in a file, from the block `start` to just before `end`.

    `kept` is what belongs to the letter among those blocks. `marks` are the kinds of entry that it has.
    """

    numbers: list[str]
    date: IssueDate | None
    subject: str | None
    start: int
    anchor: int
    end: int
    letterhead: list[str]
    kept: list[Paragraph]
    marks: set[Kind]

    def header(self, *, month_first: bool) -> Header:
        date = self.date and (self.date.month_first if month_first else self.date.day_first)
        return Header(next(iter(self.numbers), None), date, self.subject, self.numbers[1:])


def read_header(opening: Sequence[Placed], vocabulary: Vocabulary) -> PlacedHeader | None:
    """None if the opening has nothing of a header in it."""
    start = opening[0].block if opening else 0
    zone = list(takewhile(lambda one: one.kind not in ("sentence", "table"), opening))
    note = _forwarding_note(zone)
    opening, zone = opening[note:], without_citations(zone[note:], vocabulary)
    at = _subject_at(zone, vocabulary)
    subject, after = whole_subject(zone, at, vocabulary) if at is not None else ("", 0)
    in_subject = range(at or 0, after)
    if not (end := _end_of_header(zone, after)):
        return None
    own = [one for index, one in enumerate(zone[:end]) if index not in in_subject]
    dates = _dates(zone[:end], in_subject)
    numbers = _own_numbers([one.entry for one in own if one.kind in NUMBERS], vocabulary)
    last = zone[end - 1].block
    other_days = [one for one in dates[1:] if one.date and dates[0].date and one.date[0] != dates[0].date[0]]
    kept = [one for one in own if one.entry in other_days or _is_the_letters(one.entry, vocabulary)]
    kept += [zone[at] for at in in_subject[:1] if _states_a_change(zone[at].entry)]
    kept += [one for one in opening[end:] if one.block == last]
    return PlacedHeader(
        numbers=numbers,
        date=dates[0].date if dates else None,
        subject=subject or None,
        start=start,
        anchor=next((one for one in own if one.kind in NUMBERS), zone[0]).block,
        end=last + 1,
        letterhead=_letterhead([one.entry for one in own]),
        kept=[Paragraph(one.entry.text, one.source) for one in kept],
        marks={one.kind for one in zone[:end]},
    )


def _letterhead(entries: Sequence[Entry]) -> list[str]:
    """The lines that may name the issuer. One is a first line such as "Examplex Circular 7/31"."""
    lines = [one.value for one in entries if one.kind in ("sender", "letterhead", "title", "words")]
    return lines + [one.text for one in entries[:1] if one.kind == "number" and one.rank < 0]


def _forwarding_note(zone: Sequence[Placed]) -> int:
    """How many entries belong to a mail that passes on the whole header below it."""
    kinds = [one.kind for one in zone]
    if not {"sender", "subject", "number"} <= set(kinds):
        return 0
    subject, number = kinds.index("subject"), kinds.index("number")
    below = kinds[subject + 1 :]
    begins_anew = "subject" in below or "letterhead" in kinds[subject:number] or kinds.count("date") > 1
    is_whole = "date" in below and bool({"subject", "words"} & set(kinds[number:]))
    return subject + 1 if subject < number and begins_anew and is_whole else 0


def _dates(zone: Sequence[Placed], in_subject: range) -> list[Entry]:
    """The date of issue comes first: one above the subject, and of those one with a label."""
    dated = [(at, one.entry) for at, one in enumerate(zone) if one.entry.date and at not in in_subject]
    dated.sort(key=lambda one: (one[0] > in_subject.start, not re.match(r"[^\d:]+:", one[1].text)))
    return [entry for _, entry in dated]


def _own_numbers(entries: Sequence[Entry], vocabulary: Vocabulary) -> list[str]:
    """The one that it is cited by comes first. Another exchange's number is not its own."""
    ranked = list(dict.fromkeys(one.value for one in sorted(entries, key=lambda one: -one.rank)))
    exchanges = [vocabulary.exchange_of(vocabulary.issuer_of(number)) for number in ranked]
    return [one for one, exchange in zip(ranked, exchanges, strict=True) if exchange in (None, exchanges[0])]


def _subject_at(zone: Sequence[Placed], vocabulary: Vocabulary) -> int | None:
    """By its label; else the first free line below the number; else the likeliest above or below."""
    if labelled := [at for at, one in enumerate(zone) if one.kind == "subject"]:
        return labelled[0]
    free = [at for at, one in enumerate(zone) if one.kind == "words" and not _is_an_aside(one.entry.text)]
    free = [at for at in free if not (at + 1 in free and names_readers(zone[at].entry.text, vocabulary))]
    free = [at for at in free if not _is_a_field(zone, at, free)]
    called = next((at for at, one in enumerate(zone) if one.kind == "addressee"), len(zone))
    # What stands among the addressees is one of them.
    anchor = _last_anchor(zone)
    free = [at for at in free if not called < at < anchor or speaks_of_terms(zone[at].entry.text, vocabulary)]
    below = [at for at in free if at > anchor][:1]
    for at in free:
        before = {"number" if one.kind in NUMBERS else one.kind for one in zone[:at]}
        is_above_addressees = "date" in before and at < called and not zone[at].entry.text.startswith("All ")
        is_placed = "number" in before and (at in below or is_above_addressees)
        if is_placed and len(zone[at].entry.text.split()) > (1 if at in below else 2):
            return at
    above = [at for at in free if at < anchor and _may_be_a_title(zone[at].entry.text)]

    def merit(at: int) -> tuple[bool, bool, int]:
        text = zone[at].entry.text
        words = len(text.split())
        return words > 3 and speaks_of_terms(text, vocabulary), at in below and words > 1, words

    best = max([*below, *above], key=merit, default=None)
    # The best line may be the second of a subject that wraps.
    starts = [at for at in above if best is not None and at < best < whole_subject(zone, at, vocabulary)[1]]
    return min(starts, default=best)


def _may_be_a_title(text: str) -> bool:
    return is_a_headline(text) or not could_be_a_sentence(text[:-1])


def _is_a_field(zone: Sequence[Placed], at: int, free: Sequence[int]) -> bool:
    """True for a line with an unknown label among labelled lines, where a title stands above them all."""
    if not _UNKNOWN_LABEL.fullmatch(zone[at].entry.text):
        return False
    top = at
    while top and (zone[top - 1].kind in NUMBERS or _UNKNOWN_LABEL.fullmatch(zone[top - 1].entry.text)):
        top -= 1
    is_below_masthead = any(one.kind in ("title", "date") for one in zone[:top])
    return top < at and top - 1 in free and is_below_masthead and len(zone[top - 1].entry.text.split()) > 3


def _last_anchor(zone: Sequence[Placed]) -> int:
    """The last of the header's first number, date and addressees. A second date is the letter's."""
    firsts: dict[Kind, int] = {}
    for at, one in enumerate(zone):
        kind = "number" if one.kind in NUMBERS else one.kind
        if kind == "addressee" or (kind in _ANCHORS and kind not in firsts):
            firsts[kind] = at
    return max(firsts.values(), default=-1)


def _end_of_header(zone: Sequence[Placed], after_subject: int) -> int:
    end = max(after_subject, _last_anchor(zone) + 1)
    while 0 < end < len(zone) and _is_more_of_it(zone[end], zone[end - 1]):
        end += 1
    return end


def _is_more_of_it(one: Placed, last: Placed) -> bool:
    is_beside_it = one.kind == "letterhead" and one.block == last.block
    return is_beside_it or one.kind in ("aside", "kept", "title", *NUMBERS)


def _is_an_aside(text: str) -> bool:
    """True for a label that the vocabulary lacks, with a word or two for its value."""
    found = _UNKNOWN_LABEL.fullmatch(text)
    return bool(found) and len(found["value"].split()) < 3


def _states_a_change(title: Entry) -> bool:
    """A title that is a whole sentence may give a figure that the letter does not repeat."""
    return title.kind == "words" and could_be_a_sentence(title.text) and states_a_figure(title.text)


def _is_the_letters(entry: Entry, vocabulary: Vocabulary) -> bool:
    """Words among a header's lines that may say something are not lost with it."""
    if entry.kind == "words":
        return speaks_of_terms(entry.text, vocabulary) or states_a_figure(entry.text)
    if entry.kind in ("aside", "addressee", "sender"):
        return speaks_of_terms(entry.text, vocabulary) and states_a_figure(entry.text)
    return entry.kind == "kept"
