"""The earlier circulars that a letter can defer, whether it names them by number, by date or by title."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....model.dates import spoken
from ..deadlines.cues import Wording, pattern, screened, shows, wording_of
from ..spans.sentences import Sentence
from .references import own_citations

_UNKNOWN_NUMBER = r"\b(?:{paper}|ser)[ -]?(?:no\.? ?|# ?|number )?:? ?(?P<number>[a-z]{0,6}\d[\w/-]*\w)"
_BY_DATE = (
    r"\b(?P<paper>{paper}) "
    r"(?:(?:on |titled |regarding )?TITLE,? |(?:on|regarding) (?:[a-z-]+ ){1,15}(?=dated))?"
    r"(?:dated|dt\.?|of|issued on|(?<=TITLE )on) (?=DATE)"
)
_BY_TITLE = r"\b(?P<paper>{paper}) (?:on |titled |regarding )?(?=TITLE)"
_SHORTEST_NUMBER = 3
# How many characters before "circular" its issuer may be named.
_NEAR = 32


class Named(NamedTuple):
    """A circular in a sentence's wording. `name` is empty for one of another issuer."""

    start: int
    end: int
    name: str
    day: str | None
    is_numbered: bool


def named_in(sentence: Sentence) -> list[Named]:
    wording = wording_of(sentence)
    own = {number for _, number in own_citations(sentence)}
    named = [
        _numbered(wording, one.start, one.end, one.meaning if one.meaning in own else "")
        for one in wording.tagged("REF")
        if one.meaning != sentence.lexicon.number
    ]
    for found in screened(_UNKNOWN_NUMBER).finditer(wording.text):
        number = found["number"].upper()
        if len(number) >= _SHORTEST_NUMBER and number != sentence.lexicon.number:
            named.append(_numbered(wording, *found.span("number"), number))
    named += _unnumbered(wording)
    return sorted(one._replace(name="") if _is_foreign(sentence, one) else one for one in named)


def under_their_numbers(named: Sequence[list[Named]]) -> list[list[Named]]:
    """A circular that is named by its date takes the number that the letter gives it elsewhere."""
    numbers = {one.day: one.name for found in named for one in found if one.is_numbered and one.day}
    return [
        [one if one.is_numbered else one._replace(name=numbers.get(one.day or "", one.name)) for one in found]
        for found in named
    ]


def is_a_compilation(sentence: Sentence, circular: Named) -> bool:
    before = wording_of(sentence).text[max(circular.start - _NEAR, 0) : circular.start + len("master")]
    return bool(re.search("master|consolidated", before))


def is_an_aside(words: str) -> bool:
    """Whether these words lead to a circular as the source of something else: "the levy imposed vide"."""
    issuer_and_kind = r"(?:\w+['’]?s? ){0,3}?(?:{paper}s?\W*)?(?:(?:download|ref|reference|nos?|number)\W+)*"
    found = pattern(rf"\b{{aside}} {issuer_and_kind}$").search(words)
    return bool(found) and not shows("decides", words[found.start() :])


def _numbered(wording: Wording, start: int, end: int, number: str) -> Named:
    dated = pattern(r"[ ,(]*(?:dated|dt\.?|of) DATE").match(wording.text, end)
    return Named(start, end, number, wording.tagged("DATE", end)[0].meaning if dated else None, True)


def _unnumbered(wording: Wording) -> list[Named]:
    named: dict[int, Named] = {}
    for found in screened(_BY_TITLE).finditer(wording.text):
        title = wording.tagged("TITLE", found.end())[0]
        named[found.start()] = Named(
            found.start(), title.end, f'{found["paper"]} "{title.meaning}"', None, False
        )
    for found in screened(_BY_DATE).finditer(wording.text):
        day = wording.tagged("DATE", found.end())[0]
        name = f"{found['paper']} dated {spoken(day.meaning)}"
        named[found.start()] = Named(found.start(), day.end, name, day.meaning, False)
    # A letter or a gazette's notification is someone else's, or no circular at all.
    return [
        one for one in named.values() if not one.name.startswith(("letter", "notification", "communication"))
    ]


def _is_foreign(sentence: Sentence, circular: Named) -> bool:
    vocabulary, number = sentence.lexicon.vocabulary, sentence.lexicon.number
    if not number or vocabulary.issuer_of(circular.name):
        return False
    before = wording_of(sentence).text[max(circular.start - _NEAR, 0) : circular.start]
    issuers = {word for word in re.findall(r"\w+", before.upper())[-4:] if word in vocabulary.issuers}
    return bool(issuers) and vocabulary.issuer_of(number) not in issuers
