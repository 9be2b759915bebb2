"""What an archive notes of a long text, so that its other versions are found without reading them all."""

import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.base import Frozen, digest
from ...model.circular import Circular
from ...model.dates import MONTHS, WEEKDAYS, find_dates
from ...model.order_of_issue import in_natural_order
from ...model.vocabulary import Vocabulary
from .likeness import words_of

# With fewer clauses it is a letter, and letters share their formulas.
LONG = 25

# Two texts that have half their pairs of words in common share a fingerprint 99 times in 100.
_FINGERPRINTS = 16
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?:[-–/]\d\d(?!\d))?(?!\d)")
_EDITION = re.compile(r"(?<![a-z])(?:v|ver|version|edition|rev|revision|issue)[\W_]*(\d+(?:\.\d+)*)", re.I)
_SHORT_FORM = re.compile(r"\(\W?([A-Z]{2,})s?\W?\)")
_CALENDAR = {name.casefold()[:length] for name in (*MONTHS, *WEEKDAYS) for length in (3, None)} - {"may"}


class Profile(Frozen):
    """Versions sort by `position`: day, number, edition, length. The day is guessed unless `is_dated`.

    A book is a text that is kept up to date and issued again. `supersedes` are the numbers that stand
    where it says so. `template` is a digest of its words without figures and dates.
    """

    key: str
    position: tuple[str, str, str, str]
    is_dated: bool
    numbers: list[str]
    issuer: str | None
    title: str
    symbols: list[str]
    is_book: bool
    is_long: bool
    states_rules: bool
    says_it_supersedes: bool
    supersedes: list[str]
    words: int
    template: str
    fingerprints: list[str]

    @property
    def order(self) -> str:
        return "\t".join([*self.position, self.key])

    @property
    def is_a_mere_notice(self) -> bool:
        return not (self.is_book or self.is_long or self.says_it_supersedes or self.supersedes)

    @property
    def clues(self) -> list[str]:
        """Two versions have one of these in common, unless one names the other."""
        is_found_by_title = self.title and (self.is_book or not self.symbols)
        return [*([f"title {self.issuer} {self.title}"] if is_found_by_title else []), *self.fingerprints]


def profile_of(key: str, circular: Circular, vocabulary: Vocabulary) -> Profile:
    """Of a circular that has an outline."""
    text = "\n".join(one.text for one in circular.outline)
    words, name = words_of(text), circular.subject or ""
    is_book, is_long = is_a_book(circular, vocabulary), len(circular.outline) >= LONG
    saying = list(_where_it_supersedes(circular, vocabulary))
    named = {one.number for one in circular.references if any(_bare(one.number) in said for said in saying)}
    named |= {one.circular for one in circular.deferrals if one.kind == "withdrawn"}
    edition = _EDITION.search(f"{name} {circular.source.file}")
    return Profile(
        key=key,
        position=(
            str(circular.date or _guessed_day(f"{name} {circular.source.file}", text)),
            in_natural_order(circular.number),
            in_natural_order(edition[1] if edition else None),
            f"{len(words):09}",
        ),
        is_dated=bool(circular.date),
        numbers=circular.numbers,
        issuer=circular.issuer,
        title=_title(name, vocabulary),
        symbols=sorted({spec.symbol for spec in circular.specs}),
        is_book=is_book,
        is_long=is_long,
        states_rules=_states_rules(name, vocabulary),
        says_it_supersedes=bool(saying),
        supersedes=sorted(named),
        words=len(words),
        template=digest([one for one in words_of(_undated(text)) if one.isalpha() and one not in _CALENDAR]),
        fingerprints=_fingerprints(words) if is_book or (is_long and not circular.specs) else [],
    )


def is_a_book(circular: Circular, vocabulary: Vocabulary) -> bool:
    """By its title; or because it has neither the number nor the date that a notice would have."""
    name = circular.subject or ""
    if vocabulary.pattern("passing_titles").search(name):
        return False
    if not (circular.number or circular.specs) and (not circular.date or _states_rules(name, vocabulary)):
        return True
    return bool(vocabulary.pattern("book_titles").search(name))


def is_more_than_a_letter(circular: Circular, vocabulary: Vocabulary) -> bool:
    return len(circular.outline) >= LONG or is_a_book(circular, vocabulary)


def _states_rules(name: str, vocabulary: Vocabulary) -> bool:
    return bool(vocabulary.pattern("rule_titles").search(name))


def _title(name: str, vocabulary: Vocabulary) -> str:
    """The words of a title that stay from one version to the next."""
    initials = "".join(word[0] for word in words_of(name) if len(word) > 3).upper()
    name = _SHORT_FORM.sub(lambda short: " " if short[1] in initials else short[0], name)
    name = _YEAR.sub(" ", _undated(_EDITION.sub(" ", name)))
    return " ".join(vocabulary.label_words(vocabulary.pattern("edition_words").sub(" ", name)))


def _undated(text: str) -> str:
    edges = [0, *(edge for one in find_dates(text) for edge in (one.start, one.end)), len(text)]
    return " ".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def _guessed_day(name: str, text: str) -> str:
    """The latest time that its title or its file's name gives; failing that, the latest that it mentions."""
    for words in (name, text):
        if times := [*(one.iso for one in find_dates(words)), *(one[:4] for one in _YEAR.findall(words))]:
            return max(times)
    return ""


def _where_it_supersedes(circular: Circular, vocabulary: Vocabulary) -> Iterator[str]:
    says = vocabulary.pattern("supersedes").search
    return (_bare(one.text) for one in (*circular.paragraphs, *circular.outline) if says(one.text))


def _bare(text: str) -> str:
    return "".join(text.split()).upper()


def _fingerprints(words: Sequence[str]) -> list[str]:
    """MinHash: the pairs of words fall into bins by their hashes, and each two bins give their least."""
    bins = 2 * _FINGERPRINTS
    hashes = {zlib.crc32(f"{one} {other}".encode()) for one, other in pairwise(words)}
    least = {value % bins: value for value in sorted(hashes, reverse=True)}
    return [
        f"print {least[at]:x} {least[at + 1]:x}" for at in range(0, bins, 2) if {at, at + 1} <= least.keys()
    ]
