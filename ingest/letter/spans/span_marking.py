"""Mark the clauses, the known contracts and the cues of some sentences, in one spaCy `Doc`."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, chain
from typing import TYPE_CHECKING

from .cues import kinds_by_phrase
from .lexicon import SILENT
from .spacy_matchers import Mention, Phrases, longest, make_doc
from .tagged_words import WORD

if TYPE_CHECKING:
    from .sentences import Sentence

_BREAK = "¶"
_ENDS_A_LEVY = "not be? apply|applicable|levied|charged|collected|payable on|with|w.e.f.|w.e.f|from|effective"


def mark_spans(sentences: Sequence[Sentence]) -> NameFinder:
    """Makes one `Doc` of all the sentences, and marks the clauses, the known contracts and the cues."""
    tokens: list[str] = []
    tags: list[str] = []
    for one in sentences:
        tokens += [*one.tokens, _BREAK]
        tags += [*one.tags, "END"]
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
        self.starts = [0, *accumulate(len(one.tokens) + 1 for one in sentences)]
        words = list(chain.from_iterable([*one.norms, _BREAK] for one in sentences))
        self._places = [at for at, word in enumerate(words) if word not in SILENT]
        self._doc = make_doc([words[at] for at in self._places])

    def find(self, phrases: Phrases) -> list[list[Mention]]:
        """Each sentence's longest mentions."""
        places = self._places
        found = [(places[start], places[end - 1] + 1, key) for start, end, key in phrases.found_in(self._doc)]
        return [longest(own) if own else [] for own in _by_sentence(found, self.starts)]


def _by_sentence(mentions: Iterable[tuple[int, int, str]], starts: Sequence[int]) -> list[list[Mention]]:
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
        and not _only_names_a_charge(sentence, one, cues)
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


def _is_a_parameter(sentence: Sentence, name: Mention) -> bool:
    """True for "moisture", which names the quality clause by one of its parts."""
    vocabulary = sentence.lexicon.vocabulary
    return name.key == "quality" and not vocabulary.field_for(sentence.between(name.start, name.end))


def _only_names_a_charge(sentence: Sentence, name: Mention, cues: Sequence[Mention]) -> bool:
    """True for the "moisture" of "moisture rebate"."""
    return _is_a_parameter(sentence, name) and any(
        cue.start == name.end and "charge" in kinds_by_phrase()[cue.key] for cue in cues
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
    """A word in a clause's name is no cue, but for one that says which parameter of quality is meant.

    The vocabulary's words of change count as `changes`.
    """
    named = {at for one in sentence.clauses for at in range(one.start, one.end)}
    parameters = {one.start for one in sentence.clauses if _is_a_parameter(sentence, one)}
    kept = longest(
        one
        for one in phrases
        if (
            one.start not in named
            or not named.issuperset(range(one.start, one.end))
            or (one.start in parameters and "qualifier" in kinds_by_phrase()[one.key])
        )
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
    is_timed = "effective" in cues or any(
        sentence.tagged("DATE", one.end, one.end + 3) for one in cues.get("from", ())
    )
    for one in sentence.find(_ENDS_A_LEVY) if "not" in cues and is_timed else []:
        cues["not"] = [cue for cue in cues["not"] if cue.start != one.start]
        cues.setdefault("withdraws", []).append(Mention(one.start, one.start + 1, "withdraws"))
    for one in [cue for cue in cues.get("withdraws", ()) if sentence.word(cue.start).startswith("lift")]:
        if sentence.find("to the|a? QTY"):
            cues["withdraws"].remove(one)
            cues.setdefault("changes", []).append(one._replace(key="changes"))
    revisions = list(sentence.lexicon.vocabulary.screened("revisions").finditer(sentence.text))
    starts = {start: at for at, start in enumerate(sentence.starts)} if revisions else {}
    for found in revisions:
        if (at := starts.get(found.start())) is not None and at not in named:
            cues.setdefault("changes", []).append(Mention(at, at + len(found[0].split()), "changes"))
    return cues


@cache
def _cue_phrases() -> Phrases:
    return Phrases({tuple(WORD.findall(phrase)): phrase for phrase in kinds_by_phrase()})
