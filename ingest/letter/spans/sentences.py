"""A letter's sentences, heads and cells, as stretches of one spaCy `Doc` with its spans marked."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable
from functools import cache, cached_property, wraps
from typing import TYPE_CHECKING, Any, TypeVar

from ....model.base import Source, Value
from ....model.limits import CELL_LENGTH
from ....model.quick_search import in_small_letters
from .lexicon import Lexicon, norms
from .spacy_matchers import Mention, match, may_match
from .span_marking import mark_spans
from .tagged_words import Word, starts_of, tokens_of

if TYPE_CHECKING:
    from spacy.tokens import Span

Result = TypeVar("Result")

_STOP = re.compile(r"[.?!][\"”’)]?\s+(?=[A-Z“\"]|\(?(?:\d\d?|[a-z]|[ivx]+)[.)] [A-Z])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:nos?|rs|re|mr|ms|dr|ltd|pvt|inc|co|ref|viz|sr|sl|encl|asst|max|min|sept?|[a-z])|^\W*[\divx.]+)$",
    re.I,
)
# After "5 p.m." or "Ltd." only such a word shows that another sentence begins.
_OPENS = re.compile(r"(?:The|This|These|There|It|Members|All|We|You|Please|For|In)\b")
_MARKER = re.compile(r"\W*[\da-z.]{1,5}|.*\b(?:i\.e|viz|e\.g)", re.IGNORECASE)
# Work on a sentence grows faster than its length. One that is longer than this is read in pieces.
_PIECE = re.compile(r".{1,1200}$|.{400,1200};\s|.{400,1200}\s|.{1200}", re.DOTALL)


class Sentence:
    """`mark_spans` sets `clauses`, `known_contracts` and `cues`, and `mark_contracts` then `contracts`."""

    def __init__(self, text: str, source: Source, lexicon: Lexicon) -> None:
        self.text, self.source, self.lexicon = text, source, lexicon
        self.tokens, self.tagged_words = tokens_of(text, lexicon.tagged_in(text))
        self.lower = list(map(str.casefold, self.tokens))
        self.tags = ["WORD"] * len(self.tokens)
        for at, word in self.tagged_words:
            self.tags[at] = word.tag
        self.contracts: list[Mention] = []
        self.worked_out: dict[object, Any] = {}
        self._found: dict[tuple[str, ...], list[Mention]] = {}
        self._cued: dict[tuple[str, ...], list[Mention]] = {}

    @cached_property
    def starts(self) -> list[int]:
        """Where each token begins in the text."""
        return starts_of(self.tokens, self.text)

    @cached_property
    def words(self) -> list[Word]:
        """Slow to make, and seldom needed: `tokens`, `tags` and `tagged_words` answer most questions."""
        tagged = dict(self.tagged_words)
        return [tagged.get(at) or Word(start, self.end_of(at)) for at, start in enumerate(self.starts)]

    @cached_property
    def norms(self) -> list[str]:
        return norms(self.lower, self.lexicon.vocabulary)

    @cached_property
    def span(self) -> Span:
        return self._marked().span

    @cached_property
    def clauses(self) -> list[Mention]:
        return self._marked().clauses

    @cached_property
    def known_contracts(self) -> list[Mention]:
        return self._marked().known_contracts

    @cached_property
    def cues(self) -> dict[str, list[Mention]]:
        return self._marked().cues

    def cued(self, *kinds: str, start: int = 0, end: int | None = None) -> list[Mention]:
        """The cues of these kinds that begin at `start` or later and before `end`, in order."""
        cues = self.cues
        if cues.keys().isdisjoint(kinds):
            return []
        found = self._cued.get(kinds)
        if found is None:
            found = self._cued[kinds] = sorted([one for kind in kinds if kind in cues for one in cues[kind]])
        return found[bisect(found, (start,)) : None if end is None else bisect(found, (end,))]

    def word(self, at: int) -> str:
        """In small letters, and empty past either end."""
        return self.lower[at] if 0 <= at < len(self.tokens) else ""

    def tag(self, at: int) -> str:
        return self.tags[at] if 0 <= at < len(self.tokens) else ""

    def find(self, *patterns: str) -> list[Mention]:
        if patterns not in self._found:
            is_worth_trying = self.tokens and may_match(self._words_and_tags, *patterns)
            self._found[patterns] = match(self.span, *patterns) if is_worth_trying else []
        return self._found[patterns]

    def says(self, pattern: str, start: int = 0, end: int | None = None) -> bool:
        """Whether a word begins with the pattern, which is in small letters, whatever the word's case."""
        text = in_small_letters(self.between(start, end))
        anywhere, at_a_word = _searches(pattern)
        return bool((first := anywhere.search(text)) and at_a_word.search(text, first.start()))

    def between(self, start: int = 0, end: int | None = None) -> str:
        """The text of tokens `start` up to `end`."""
        if start == 0 and end is None:
            return self.text
        places = range(len(self.tokens))[max(start, 0) : end]
        return self.text[self.starts[places[0]] : self.end_of(places[-1])] if places else ""

    def end_of(self, at: int) -> int:
        """Where a token ends in the text."""
        return self.starts[at] + len(self.tokens[at])

    def tagged(self, tag: str, start: int = 0, end: int | None = None) -> list[tuple[int, str]]:
        """The place and meaning of each DATE, MONTH, TIME or REF."""
        return [
            (at, w.meaning)
            for at, w in self._within(start, end)
            if w.tag == tag and isinstance(w.meaning, str)
        ]

    def months(self) -> list[str]:
        """Those that it names, and those of its days."""
        return [iso[:7] for tag in ("MONTH", "DATE") for _, iso in self.tagged(tag)]

    def is_bracketed(self, at: int) -> bool:
        return self.lower[:at].count("(") > self.lower[:at].count(")")

    def figures(self, start: int = 0, end: int | None = None) -> list[tuple[int, Value]]:
        return [
            (at, word.meaning) for at, word in self._within(start, end) if isinstance(word.meaning, Value)
        ]

    def _within(self, start: int, end: int | None) -> list[tuple[int, Word]]:
        """The words that have a tag of their own."""
        if start <= 0 and end is None:
            return self.tagged_words
        places = range(len(self.tokens))[max(start, 0) : end]
        return [one for one in self.tagged_words if one[0] in places]

    @cached_property
    def _words_and_tags(self) -> set[str]:
        return {*self.lower, "WORD", *[word.tag for _, word in self.tagged_words]}

    def _marked(self) -> Sentence:
        """A sentence of no letter is a `Doc` of its own."""
        mark_spans([self])
        return self


def once_for_a_sentence(work: Callable[[Sentence], Result]) -> Callable[[Sentence], Result]:
    """The result is kept with the sentence, and so no longer than its letter."""

    @wraps(work)
    def kept(sentence: Sentence) -> Result:
        if work not in sentence.worked_out:
            sentence.worked_out[work] = work(sentence)
        return sentence.worked_out[work]

    return kept


@cache
def _searches(pattern: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """The first skips to the pattern's initials, which one that opens with \\b cannot."""
    return re.compile(pattern), re.compile(rf"\b(?:{pattern})")


def sentences_of(text: str, source: Source, lexicon: Lexicon) -> list[Sentence]:
    CELL_LENGTH.check(len(text))
    ends: list[int] = []
    for stop in _STOP.finditer(text):
        before = text[max(stop.start() - 12, ends[-1] if ends else 0) : stop.start()]
        if not _ABBREVIATION.search(before) or (
            _OPENS.match(text, stop.end()) and not _MARKER.fullmatch(before)
        ):
            ends.append(stop.end())
    pieces = (text[start:end].strip() for start, end in zip([0, *ends], [*ends, len(text)], strict=True))
    return [Sentence(part.strip(), source, lexicon) for piece in pieces for part in _PIECE.findall(piece)]
