"""Verbs that put something off or withdraw it, and the thing that each acts on."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..deadlines.cues import pattern, screened, shows, wording_of
from ..spans.sentences import Sentence

Kind = Literal["withdraws", "defers", "extends", "restarts"]

_KINDS: tuple[Kind, ...] = ("withdraws", "defers", "extends", "restarts")
_OPENING = r"; |\b{reports} (?:that |(?=to ))"
_PREAMBLE = (
    r"\W*(?:[\d.]+ )?"
    r"(?:(?:and )?(?:{preamble}|{refers})\b[^,]*, |(?:\w+ly|however|therefore|further|hence|thus),? )*"
)
_ASIDE = r"\bnos?\b\W*(?=REF|\d)|\(.*?\)|, which [^,]*,"
_AFTER_THE_HEAD = r"\b(?:vide|under|in|by|per|through|which|that (?:is|are|was|were)|named|listed|covered)\b"


class Act(NamedTuple):
    """A verb in a sentence's wording, and where the words stand for the thing that it acts on."""

    kind: Kind
    verb: re.Match[str]
    start: int
    end: int

    @property
    def thing(self) -> str:
        return self.verb.string[self.start : self.end]

    @property
    def is_passive(self) -> bool:
        return self.verb["passive"] is not None

    @property
    def head(self) -> str:
        """The thing without its source: "the levy" of "the levy imposed vide circular 9"."""
        return pattern(_AFTER_THE_HEAD).split(self.thing)[0]


def acts_in(sentence: Sentence) -> Iterator[Act]:
    """Those that the sentence does now: none that it denies, requests, foresees or recalls."""
    text = wording_of(sentence).text
    for kind in _KINDS:
        for verb in screened(rf"\b(?:(?P<passive>{{{kind}_after}})|{{{kind}}})\b").finditer(text):
            start = _start_of_the_clause(text[: verb.start()])
            before = text[start : verb.start()]
            act = Act(kind, verb, *((start, verb.start()) if verb["passive"] else (verb.end(), len(text))))
            is_doubtful = shows("doubt", pattern(_ASIDE).sub("", before))
            is_an_aside = re.search(r"\b(?:which|that|who) $", before)
            if not (is_doubtful or is_an_aside or shows("occasion", act.thing)):
                yield act


def _start_of_the_clause(before: str) -> int:
    """Past such words as "in view of this, it has been decided that", unless they hold a condition."""
    if re.search(r"\b(?:if|in case|in the event|request(?:s|ed)? that)\b", before):
        return 0
    start = max((one.end() for one in pattern(_OPENING).finditer(before)), default=0)
    preamble = pattern(_PREAMBLE).match(before, start)
    return preamble.end() if preamble else start
