"""Who issued a circular."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...model.vocabulary import Vocabulary
from ..document import squeezed

_LONGEST_NAME = 10
_COMPANY = re.compile(
    r"(?:[\w&.()]+,? ){1,8}(?:Limited|Ltd|Inc|LLC|LLP|plc|AG|Berhad)\b\.?(?: \(.*\))?", re.I
)
_PROPER_NAME = re.compile(r"[A-Z][\w&.]*(?: (?:[A-Z&][\w&.]*|of|and))*")
_DESK = re.compile(r"^[^,]+, (?=\S+ \S+ \S)")
_SMALL_WORDS = re.compile(r"\b(?:in|on|for|to|from|by|with|at|as)\b", re.IGNORECASE)


def is_issuers_name(text: str, vocabulary: Vocabulary) -> bool:
    """True for the name of a known issuer, a company or a market, on a line of its own."""
    words = text.split()
    if not 1 < len(words) <= _LONGEST_NAME or _SMALL_WORDS.search(text):
        return False
    if any(
        vocabulary.pattern(name).search(re.sub("(?i)limited", "", text)) for name in ("revisions", "triggers")
    ):
        return False
    if re.match(r"\w+(?:ion|ment|ing|al|er|ch) of\b", text, re.IGNORECASE):
        return False
    letters = squeezed(text)
    if _COMPANY.fullmatch(text) or any(
        letters.startswith(one) and len(letters) < len(one) + 20 for one, _ in _known_names(vocabulary)
    ):
        return True
    kinds = list(vocabulary.pattern("institutions").finditer(text))
    ends_so = kinds and re.fullmatch(r"(?: of \w+)?", text[kinds[-1].end() :], re.IGNORECASE)
    return bool(ends_so and _PROPER_NAME.fullmatch(text))


def issuer_of(number: str | None, letterhead: Sequence[str], text: str, vocabulary: Vocabulary) -> str | None:
    """By the number's format; else by its prefix; else by a name in the letterhead, or in the text."""
    known_name = known_issuer_in("\n".join(letterhead), vocabulary)
    if number and (known := vocabulary.issuer_of(number)):
        # A clearing corporation may number its circulars in its exchange's series.
        if known_name and vocabulary.issuers[known_name].exchange == known:
            return known_name
        # A format of figures alone is not one issuer's own.
        if number[0].isalpha() or known_name or not _name_in(letterhead, vocabulary):
            return known
    prefix = re.fullmatch(r"([A-Z]{2,})[/-]\S*", number or "")
    if prefix and not known_name and not vocabulary.is_only("number_labels", prefix[1]):
        return prefix[1]
    return (
        known_name
        or _name_in(letterhead, vocabulary)
        or known_issuer_in(text, vocabulary)
        or _name_in(text.splitlines()[-4:], vocabulary)
        or _brand_in([line for line in letterhead if not number or number in line], text, vocabulary)
    )


def known_issuer_in(text: str, vocabulary: Vocabulary) -> str | None:
    """The first that the text names."""
    words = squeezed(text)
    places = [(words.find(name), key) for name, key in _known_names(vocabulary)]
    return min(((at, key) for at, key in places if at >= 0), default=(0, None))[1]


@lru_cache(maxsize=8)
def _known_names(vocabulary: Vocabulary) -> list[tuple[str, str]]:
    """Each squeezed, with its issuer."""
    return [(squeezed(name), key) for key, issuer in vocabulary.issuers.items() for name in issuer.names]


def _brand_in(lines: Sequence[str], text: str, vocabulary: Vocabulary) -> str | None:
    """The name in "Examplex > Bulletin" or "Examplex Circular", if the letter too uses it as a name."""
    for line in lines:
        name = re.match(r"([A-Z]\w+)(?: [/>|›»])? ", line)
        if not name or not vocabulary.pattern("notice_titles").match(line, name.end()):
            continue
        is_common = any(vocabulary.is_only(one, name[1]) for one in ("trade", "addressees", "institutions"))
        if not is_common and re.search(rf"\b(?:Team|Board of) {name[1]}\b|\b{name[1]} [Tt]eam\b", text):
            return name[1]
    return None


def _name_in(lines: Sequence[str], vocabulary: Vocabulary) -> str | None:
    """A line may go on after the name, as "Example Clearing Advisory Notice" does."""
    lines = [line.partition("<")[0].strip(' "') for line in lines]
    for line in lines:
        if is_issuers_name(line, vocabulary) and ">" not in line:
            return _DESK.sub("", line)
    for line in lines:
        kinds = [line[: one.end()] for one in vocabulary.pattern("institutions").finditer(line[:80])]
        if name := next((one for one in reversed(kinds) if is_issuers_name(one, vocabulary)), None):
            return name
    return None
