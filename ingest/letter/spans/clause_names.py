"""The clauses that a sentence names: in full, for short, or by a name that the vocabulary lacks."""

from functools import lru_cache
from typing import NamedTuple

from ....model.vocabulary import Vocabulary
from .lexicon import norm
from .runs_of_capitals import TRADED
from .sentences import Sentence, once_for_a_sentence
from .spacy_matchers import is_stop_word
from .span_marking import is_a_unit

_LONGEST_MODIFIER = 3
# With a word of its own before it, one of these is another clause, and not a known one for short.
_OF_MANY_KINDS = ("margin", "size", "quantity")


class ClauseName(NamedTuple):
    """`short` is a word such as "limit", which means whichever such clause the letter has named.

    `key` is then what it means where the letter names none, and may be empty.
    """

    start: int
    end: int
    key: str
    short: str = ""


@once_for_a_sentence
def clause_names(sentence: Sentence) -> list[ClauseName]:
    vocabulary = sentence.lexicon.vocabulary
    shorts = short_words(vocabulary)
    kinds = set(filter(vocabulary.pattern("clause_kinds").fullmatch, sentence.norms))
    if not (sentence.clauses or kinds) and shorts.keys().isdisjoint(sentence.norms):
        return []
    known = {one.start: one for one in sentence.clauses}
    taken = {at for one in (*sentence.clauses, *sentence.contracts) for at in range(one.start, one.end)}
    taken |= {at for one in sentence.cued("market", "effective") for at in range(one.start, one.end)}
    names: list[ClauseName] = []
    for at, word in enumerate(sentence.norms):
        if not (at in known or word in shorts or word in kinds):
            continue
        full = known.get(at)
        if full and (full.end - at > 1 or word not in shorts):
            names.append(ClauseName(*full))
        elif full or (at not in taken and not is_a_unit(sentence, at, at + 1)):
            start = _start_of_name(sentence, at) if word in kinds else at
            is_on = sentence.word(at + 1) in ("order", "orders") or (
                (at + 1 in known or norm(sentence.word(at + 1), vocabulary) in shorts) and not full
            )
            if start < at and not is_on and (word in _OF_MANY_KINDS or word not in shorts):
                names.append(
                    ClauseName(start, at + 1, vocabulary.slug(f"{sentence.between(start, at)} {word}"))
                )
            elif word in shorts and not is_on and not (names and names[-1].end == at):
                names.append(ClauseName(at, at + 1, full.key if full else "", word))
    return names


@lru_cache(maxsize=8)
def short_words(vocabulary: Vocabulary) -> dict[str, list[str]]:
    """Each word that may stand for a clause, with the clauses."""
    words: dict[str, list[str]] = {}
    for key, clause in vocabulary.fields.items():
        for word in clause.short:
            words.setdefault(norm(word, vocabulary), []).append(key)
    return words


def other_words(sentence: Sentence, start: int = 0, end: int | None = None) -> list[int]:
    """The places of words that are no cue, name or common word, and so may name something unknown."""
    vocabulary = sentence.lexicon.vocabulary
    spans = (
        *sentence.clauses,
        *sentence.contracts,
        *(one for cues in sentence.cues.values() for one in cues),
    )
    taken = {at for one in spans for at in range(one.start, one.end)}
    return [
        at
        for at, word in enumerate(sentence.lower[start:end], start)
        if at not in taken
        and sentence.tag(at) == "WORD"
        and word.isalpha()
        and len(word) > 2
        and not (is_stop_word(word) or word in TRADED or norm(word, vocabulary) in short_words(vocabulary))
        and not vocabulary.is_only("common", word)
        and sentence.tokens[at] not in sentence.lexicon.own_names
    ]


def _start_of_name(sentence: Sentence, at: int) -> int:
    """Where "maintenance margin" or "block trade threshold" begins."""
    others = other_words(sentence, max(at - _LONGEST_MODIFIER, 0), at)
    start = at
    while at - start < _LONGEST_MODIFIER and sentence.word(start - 1).replace("-", "x").isalpha():
        is_a_cue = any(
            one.end == start for kind, cues in sentence.cues.items() for one in cues if kind != "neutral"
        )
        is_a_name = any(one.end == start for one in (*sentence.contracts, *sentence.clauses))
        if (
            is_a_cue
            or is_a_name
            or is_stop_word(sentence.word(start - 1))
            or sentence.word(start - 1) in TRADED
        ):
            break
        start -= 1
    return next((one for one in others if one >= start and not sentence.word(one).endswith("ing")), at)
