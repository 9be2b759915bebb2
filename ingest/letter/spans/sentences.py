"""A letter's sentences, heads and cells, as stretches of one spaCy `Doc` with its spans marked."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Sequence
from functools import cache, cached_property, wraps
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any, TypeVar

from ....model.base import Source, Value
from ....model.limits import CELL_LENGTH
from ....model.searching import in_small_letters
from .cues import kinds_by_phrase
from .lexicon import SILENT, Lexicon, norms
from .spacy_matchers import Mention, Phrases, longest, make_doc, match, may_match
from .tagged_words import WORD, Word, words_of

if TYPE_CHECKING:
    from spacy.tokens import Span

Result = TypeVar("Result")

_STOP = re.compile(r"[.?!][\"”’)]?\s+(?=[A-Z“\"]|\(?(?:\d\d?|[a-z]|[ivx]+)[.)] [A-Z])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:nos?|rs|re|mr|ms|dr|ltd|pvt|inc|co|ref|viz|sr|encl|asst|max|min|sept?|[a-z])|^\W*[\divx.]+)$",
    re.I,
)
# After "5 p.m." or "Ltd." only such a word shows that another sentence begins.
_OPENS = re.compile(r"(?:The|This|These|There|It|Members|All|We|You|Please|For|In)\b")
_MARKER = re.compile(r"\W*[\da-z.]{1,5}|.*\b(?:i\.e|viz|e\.g)", re.IGNORECASE)
# Work on a sentence grows faster than its length. One that is longer than this is read in pieces.
_PIECE = re.compile(r".{1,1200}$|.{400,1200};\s|.{400,1200}\s|.{1200}", re.DOTALL)
_BREAK = "¶"
_ENDS_A_LEVY = "not be? apply|applicable|levied|charged|collected|payable on|with|w.e.f.|w.e.f|from|effective"


class Sentence:
    """`mark_spans` sets `clauses`, `known_contracts` and `cues`, and `mark_contracts` then `contracts`."""

    def __init__(self, text: str, source: Source, lexicon: Lexicon) -> None:
        self.text, self.source, self.lexicon = text, source, lexicon
        self.contracts: list[Mention] = []
        self.worked_out: dict[object, Any] = {}
        self._found: dict[tuple[str, ...], list[Mention]] = {}
        self._cued: dict[tuple[str, ...], list[Mention]] = {}

    @cached_property
    def words(self) -> list[Word]:
        return words_of(self.text, self.lexicon.number, self.lexicon.issued, self.lexicon.vocabulary)

    @cached_property
    def tokens(self) -> list[str]:
        return [self.text[start:end] for start, end, _, _ in self.words]

    @cached_property
    def lower(self) -> list[str]:
        return list(map(str.casefold, self.tokens))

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
        return self.lower[at] if 0 <= at < len(self.words) else ""

    def tag(self, at: int) -> str:
        return self.words[at].tag if 0 <= at < len(self.words) else ""

    def find(self, *patterns: str) -> list[Mention]:
        if patterns not in self._found:
            is_worth_trying = self.words and may_match(self._words_and_tags, *patterns)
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
        words = self.words[max(start, 0) : end]
        return self.text[words[0].start : words[-1].end] if words else ""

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
            return self._tagged
        places = range(len(self.words))[max(start, 0) : end]
        return [one for one in self._tagged if one[0] in places]

    @cached_property
    def _tagged(self) -> list[tuple[int, Word]]:
        return [(at, word) for at, word in enumerate(self.words) if word.tag != "WORD"]

    @cached_property
    def _words_and_tags(self) -> set[str]:
        return {*self.lower, "WORD", *[word.tag for _, word in self._tagged]}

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


def mark_spans(sentences: Sequence[Sentence]) -> NameFinder:
    """Makes one `Doc` of all the sentences, and marks the clauses, the known contracts and the cues."""
    tokens: list[str] = []
    tags: list[str] = []
    for one in sentences:
        tokens += [*one.tokens, _BREAK]
        tags += [*[word.tag for word in one.words], "END"]
    doc, names = make_doc(tokens, tags), NameFinder(sentences)
    starts, lexicon = names.starts, sentences[0].lexicon
    clauses, contracts = names.find(lexicon.clauses), names.find(lexicon.contracts)
    cues = _by_sentence(_cue_phrases().found_in(doc), starts)
    for at, one in enumerate(sentences):
        one.span = doc[starts[at] : starts[at + 1] - 1]
        one.clauses, one.known_contracts = _clause_names(one, clauses[at], cues[at]), contracts[at]
        one.cues = _cues_by_kind(one, cues[at])
    return names


class NameFinder:
    """Finds names in some sentences, whatever their plurals, spellings and hyphens."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.starts = [0, *accumulate(len(one.words) + 1 for one in sentences)]
        words = list(chain.from_iterable([*one.norms, _BREAK] for one in sentences))
        self._places = [at for at, word in enumerate(words) if word not in SILENT]
        self._doc = make_doc([words[at] for at in self._places])

    def find(self, phrases: Phrases) -> list[list[Mention]]:
        """Each sentence's longest mentions."""
        places = self._places
        found = [
            Mention(places[start], places[end - 1] + 1, key)
            for start, end, key in phrases.found_in(self._doc)
        ]
        return [longest(own) if own else [] for own in _by_sentence(found, self.starts)]


def _by_sentence(mentions: Sequence[Mention], starts: Sequence[int]) -> list[list[Mention]]:
    own: list[list[Mention]] = [[] for _ in starts[1:]]
    for start, end, key in mentions:
        at = bisect(starts, start) - 1
        own[at].append(Mention(start - starts[at], end - starts[at], key))
    return own


def _clause_names(sentence: Sentence, names: Sequence[Mention], cues: Sequence[Mention]) -> list[Mention]:
    """Not the "position limit" of "market wide position limit", nor the "lot" of "per lot"."""
    return [
        one
        for one in names
        if not is_a_unit(sentence, one.start, one.end)
        and not _only_describes(sentence, one)
        and not any(
            cue.start < one.start and one.end <= cue.end and "market" in kinds_by_phrase()[cue.key]
            for cue in cues
        )
    ]


def _only_describes(sentence: Sentence, name: Mention) -> bool:
    """True for the "expiry" of "May 2026 expiry" and of "expiry position limit"."""
    is_before_a_noun = sentence.word(name.end) in (
        "contract",
        "contracts",
        "month",
        "months",
        "position",
        "limit",
    )
    is_of_a_month = sentence.tag(name.start - 1) == "MONTH" and sentence.word(name.end) not in ("day", "date")
    return sentence.lower[name.start : name.end] in (["expiry"], ["expiries"]) and (
        is_before_a_noun or (is_of_a_month and not sentence.tagged("DATE", name.end + 1))
    )


def is_a_unit(sentence: Sentence, start: int, end: int) -> bool:
    """True for the "lot" of "per lot", "in lots" and "(lots)"."""
    before = sentence.word(start - 1)
    is_a_subject = sentence.word(end) in ("of", "for", "are", "will", "shall", "have") and before not in (
        "in",
        "of",
    )
    counts = (
        end - start == 1
        and sentence.word(start) == "lots"
        and not is_a_subject
        and before not in ("revised", "new")
    )
    return (before in ("per", "/") and sentence.word(start) in ("lot", "lots", "tick", "session")) or counts


def _cues_by_kind(sentence: Sentence, phrases: Sequence[Mention]) -> dict[str, list[Mention]]:
    """A word in a clause's name is no cue. The vocabulary's words of change count as `changes`."""
    named = {at for one in sentence.clauses for at in range(one.start, one.end)}
    kept = longest(
        one
        for one in phrases
        if (not named.issuperset(range(one.start, one.end)) or "qualifier" in kinds_by_phrase()[one.key])
        and not (
            one.key == "following"
            and sentence.word(one.start - 1) in ("", ",")
            and sentence.word(one.end) not in ("are", "is")
        )
    )
    cues: dict[str, list[Mention]] = {}
    for one in kept:
        for kind in kinds_by_phrase()[one.key]:
            cues.setdefault(kind, []).append(Mention(one.start, one.end, kind))
    for one in sentence.find(_ENDS_A_LEVY) if "not" in cues and "effective" in cues else []:
        cues["not"] = [cue for cue in cues["not"] if cue.start != one.start]
        cues.setdefault("withdraws", []).append(Mention(one.start, one.start + 1, "withdraws"))
    for one in [cue for cue in cues.get("withdraws", ()) if sentence.word(cue.start).startswith("lift")]:
        if sentence.find("to the|a? QTY"):
            cues["withdraws"].remove(one)
            cues.setdefault("changes", []).append(one._replace(key="changes"))
    revisions = list(sentence.lexicon.vocabulary.screened("revisions").finditer(sentence.text))
    starts = {word.start: at for at, word in enumerate(sentence.words)} if revisions else {}
    for found in revisions:
        if (at := starts.get(found.start())) is not None and at not in named:
            cues.setdefault("changes", []).append(Mention(at, at + len(found[0].split()), "changes"))
    return cues


@cache
def _cue_phrases() -> Phrases:
    return Phrases({tuple(WORD.findall(phrase)): phrase for phrase in kinds_by_phrase()})
