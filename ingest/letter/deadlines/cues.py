"""The cues of deadlines.toml, and the form of a sentence on which they are tried."""

import re
import tomllib
from datetime import date
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal, NamedTuple

from ....model.base import Frozen
from ....model.screened_patterns import Screened
from ..spans.sentences import Sentence, once_for_a_sentence

Role = Literal["cited", "old", "period", "expiry", "new", "by", "from", "until", "after"]

_MASKED_TAGS = ("DATE", "MONTH", "REF", "TIME")
_TITLE = re.compile(r"""[“‘"'](?<=\s.)[^“”"]{10,250}?[”’"'](?!\w)""")
_NAMED_SIGN = re.compile(r"\{([a-z_]+)\}")
# How far from a day, in characters, a cue is sought.
_REACH = 320


class Cue(Frozen):
    role: Role
    before: str | None = None
    after: str | None = None
    example: str


class Sign(Frozen):
    any: list[str]
    example: str


class Cues(Frozen):
    cues: list[Cue]
    signs: dict[str, Sign]


class Mark(NamedTuple):
    """A tag in the wording, and the date or number that it stands for."""

    start: int
    end: int
    tag: str
    meaning: str

    @property
    def day(self) -> date:
        return date.fromisoformat(self.meaning)


class Wording(NamedTuple):
    """A sentence in small letters, with a tag in place of each date, time, circular's number and title."""

    text: str
    marks: tuple[Mark, ...]

    def tagged(self, tag: str, start: int = 0, end: int | None = None) -> list[Mark]:
        stop = len(self.text) if end is None else end
        return [one for one in self.marks if one.tag == tag and start <= one.start < stop]


@cache
def known_cues() -> Cues:
    text = (files("circdiff.model") / "data" / "deadlines.toml").read_text("utf-8")
    return Cues.model_validate(tomllib.loads(text))


@cache
def pattern(written_pattern: str) -> re.Pattern[str]:
    """The regular expression, with each {sign} spelt out."""
    return re.compile(_spelt_out(written_pattern))


@cache
def screened(written_pattern: str) -> Screened:
    """As `pattern`, for one that is sought all through many sentences and is in few."""
    return Screened(_spelt_out(written_pattern))


@lru_cache(maxsize=256)
def shows(sign: str, text: str) -> bool:
    return bool(_sign(sign).search(text))


def last_place(sign: str, text: str) -> int:
    """Where the last words of this sign end, or -1."""
    return max((one.end() for one in _sign(sign).finditer(text)), default=-1)


def role_of(wording: Wording, day: Mark) -> Role | None:
    before = wording.text[max(day.start - _REACH, 0) : day.start]
    leads = _without_the_moment(before)
    for cue in known_cues().cues:
        if cue.after and not pattern(cue.after).match(wording.text, day.end):
            continue
        if not cue.before:
            return cue.role
        ending = screened(rf"(?<!\w)(?:{cue.before})$")
        if ending.may_be_in(before) and any(map(ending.compiled.search, leads)):
            return cue.role
    return None


@once_for_a_sentence
def wording_of(sentence: Sentence) -> Wording:
    text, position = "", 0
    marks: list[Mark] = []
    for one in _marks_in(sentence):
        if one.start >= position:
            text += _plain(sentence.text[position : one.start])
            text += " " if text[-1:].isalnum() else ""
            marks.append(one._replace(start=len(text), end=len(text) + len(one.tag)))
            text, position = text + one.tag, one.end
    return Wording(text + _plain(sentence.text[position:]), tuple(marks))


def _marks_in(sentence: Sentence) -> list[Mark]:
    marks = [
        Mark(w.start, w.end, w.tag, str(w.meaning)) for _, w in sentence.tagged_words if w.tag in _MASKED_TAGS
    ]
    # Quoted words that hold a date or an order are a provision, and no title.
    titles = [
        Mark(*found.span(), "TITLE", found[0][1:-1])
        for found in _TITLE.finditer(sentence.text)
        if " shall " not in found[0] and not any(found.start() < one.start < found.end() for one in marks)
    ]
    return sorted([*marks, *titles])


@cache
def _sign(sign: str) -> Screened:
    return screened(rf"\b{{{sign}}}(?!\w)")


def _plain(text: str) -> str:
    is_singly_spaced = text.isprintable() and "  " not in text
    return text.lower() if is_singly_spaced else re.sub(r"\s+", " ", text.lower())


def _spelt_out(written: str) -> str:
    signs = known_cues().signs
    return _NAMED_SIGN.sub(lambda name: f"(?:{_spelt_out('|'.join(signs[name[1]].any))})", written)


def _without_the_moment(before: str) -> list[str]:
    """The words before a day, and the same less each further word of "at noon on Friday,"."""
    leads = [before.rstrip()]
    last_word = pattern(r"(?:(?<!\w){moment}|[,():.'’/-])$")
    while found := last_word.search(leads[-1], max(len(leads[-1]) - 30, 0)):
        leads.append(leads[-1][: found.start()].rstrip())
    return leads
