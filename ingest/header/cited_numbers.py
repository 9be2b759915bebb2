"""Tell a header's own numbers from those of the circulars that it cites."""

import re
from collections.abc import Sequence

from ...model.vocabulary import Vocabulary
from .issuers import is_issuers_name, known_issuer_in
from .letter_opening import Placed
from .line_entries import NUMBERS, Entry, is_dated


def without_citations(zone: list[Placed], vocabulary: Vocabulary) -> list[Placed]:
    """A line that cites another circular belongs to the letter, and so does the date on it."""
    marked: list[Placed] = []
    for at, one in enumerate(zone):
        if is_dated(one.entry) and marked and marked[-1].kind == "kept" and marked[-1].block == one.block:
            marked[-1] = marked[-1]._replace(entry=Entry("kept", f"{marked[-1].entry.text} {one.entry.text}"))
            marked.append(one._replace(entry=Entry("aside", "")))
        elif one.kind in NUMBERS and _is_cited(zone, at, vocabulary):
            marked.append(one._replace(entry=Entry("kept", one.entry.text)))
        else:
            marked.append(one)
    return marked


def _is_cited(zone: Sequence[Placed], at: int, vocabulary: Vocabulary) -> bool:
    entry = zone[at].entry
    first = next(index for index, one in enumerate(zone) if one.kind in NUMBERS)
    is_below_subject = any(one.kind == "subject" for one in zone[:at])
    if at + 1 < len(zone) and is_dated(zone[at + 1].entry):
        has_date = any(one.kind == "date" and not is_dated(one.entry) for one in zone)
        return first < at or has_date or is_below_subject
    if entry.kind == "number" and entry.rank >= 0:
        return False
    if first < at and (is_below_subject or any(one.kind == "words" for one in zone[first:at])):
        return True
    others = [one.entry for one in zone if one.kind == "number" and one.entry.value != entry.value]
    is_of_a_circular = entry.kind == "reference" and re.search(r"(?i):.*\b(?:circular|notice)\b", entry.text)
    if any(is_of_a_circular or _series(one.value) == _series(entry.value) for one in others):
        return True
    return _is_passed_on(zone, at, vocabulary)


def _series(number: str) -> str:
    return re.sub(r"\d+", "0", number)


def _is_passed_on(zone: Sequence[Placed], at: int, vocabulary: Vocabulary) -> bool:
    """True where a broker gives an exchange's number under its own name."""
    entry = zone[at].entry
    heads = [one.entry for one in zone if one.kind in ("sender", "letterhead")]
    names = " ".join(one.value for one in heads)
    if issuer := vocabulary.issuer_of(entry.value):
        is_named = any(one.kind == "sender" or is_issuers_name(one.value, vocabulary) for one in heads)
        is_known = issuer.casefold() in names.casefold() or known_issuer_in(names, vocabulary)
        return is_named and not is_known and entry.value[0].isalpha()
    owner = entry.text.split()[0].casefold()
    return entry.rank < 0 and any(one.kind == "sender" for one in zone[:at]) and owner not in names.casefold()
