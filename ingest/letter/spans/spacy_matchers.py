"""spaCy's matchers, loaded only when a letter is read."""

# spaCy's Cython classes carry few types.
# pyright: reportUnknownMemberType=false, reportUnknownVariableType=false, reportUnknownArgumentType=false

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib import import_module
from itertools import chain, product
from typing import TYPE_CHECKING, Any, NamedTuple

from ....model.alignment import apart
from ....model.garbage_collection import loading_a_library

if TYPE_CHECKING:
    from spacy.matcher import Matcher, PhraseMatcher
    from spacy.tokens import Doc, Span
    from spacy.vocab import Vocab

_STEP = re.compile(r"(?P<choices>.+?)(?:(?P<op>[?*+])|\{0,(?P<most>\d+)\})?")


class Mention(NamedTuple):
    """Tokens `start` up to `end`, and the key of what they name."""

    start: int
    end: int
    key: str = ""


class Phrases:
    """Phrases, each as its words, with their keys. Those that are `known` already are not compiled again."""

    def __init__(self, keys: Mapping[tuple[str, ...], str], known: Phrases | None = None) -> None:
        self._keys = keys
        self._known = known if known and known._keys.items() <= keys.items() else None
        taken = self._known._keys if self._known else {}
        self._matcher = _phrase_matcher({words: key for words, key in keys.items() if words not in taken})

    def found_in(self, doc: Doc) -> list[tuple[int, int, str]]:
        """The start, end and key of every mention, overlapping or not, whatever its case."""
        strings = _vocab().strings
        found = [(start, end, strings[key]) for key, start, end in self._matcher(doc)]
        return found + self._known.found_in(doc) if self._known else found


@cache
def _load_spacy() -> None:
    with loading_a_library():
        import_module("spacy")


@cache
def _vocab() -> Vocab:
    """The matchers ask only for a word's tag and its lower case. A whole language would build a tokenizer."""
    _load_spacy()
    from spacy.attrs import LOWER
    from spacy.vocab import Vocab

    return Vocab(lex_attr_getters={LOWER: str.lower})


def make_doc(words: Sequence[str], tags: Sequence[str] | None = None) -> Doc:
    _load_spacy()
    import numpy as np
    from spacy.tokens import Doc

    doc = Doc(_vocab(), words=list(words))
    if tags:
        # Given to `Doc` itself, each word's tag would be looked up anew.
        codes = {tag: _vocab().strings.add(tag) for tag in set(tags)}
        column: Any = np.array([codes[tag] for tag in tags], np.uint64)
        doc.from_array(["TAG"], column)
    return doc


def match(span: Span, *patterns: str) -> list[Mention]:
    """The longest matches of any pattern, in order, none overlapping.

    A pattern is a row of steps. A step is words with | between them, a tag in capitals, or _ for any
    word with no tag; it may end in ?, *, + or {0,n}.
    """
    return longest(Mention(start, end) for _, start, end in _matcher(patterns)(span))


def may_match(words_and_tags: set[str], *patterns: str) -> bool:
    """False if each pattern needs a word or a tag that is not among these."""
    return any(not any(map(words_and_tags.isdisjoint, _needs(pattern))) for pattern in patterns)


def is_stop_word(word: str) -> bool:
    return word in _stop_words()


@cache
def _stop_words() -> set[str]:
    _load_spacy()
    from spacy.lang.en.stop_words import STOP_WORDS

    return {*STOP_WORDS}


@cache
def _matcher(patterns: tuple[str, ...]) -> Matcher:
    _load_spacy()
    from spacy.matcher import Matcher

    matcher = Matcher(_vocab(), validate=False)
    for pattern in patterns:
        matcher.add("pattern", [list(chain(*steps)) for steps in product(*map(_forms, pattern.split()))])
    return matcher


@cache
def _needs(pattern: str) -> list[list[str]]:
    """The choices of each step that cannot be left out."""
    steps = filter(None, map(_STEP.fullmatch, pattern.split()))
    needed = (step["choices"] for step in steps if step["op"] in (None, "+") and not step["most"])
    return [choices.split("|") for choices in needed if choices != "_"]


def _phrase_matcher(keys: Mapping[tuple[str, ...], str]) -> PhraseMatcher:
    _load_spacy()
    from spacy.matcher import PhraseMatcher

    matcher = PhraseMatcher(_vocab(), attr="LOWER")
    for words, key in keys.items():
        matcher.add(key, [make_doc(words)])
    return matcher


def _forms(written: str) -> list[list[dict[str, Any]]]:
    """The rules for a step. A range is spelt out for each length: spaCy's own takes exponential time."""
    step = _STEP.fullmatch(written)
    assert step
    choices = ["WORD"] if step["choices"] == "_" else step["choices"].split("|")
    rule: dict[str, Any] = {"TAG" if choices[0].isupper() else "LOWER": {"IN": choices}}
    if step["most"]:
        return [[rule] * count for count in range(int(step["most"]) + 1)]
    return [[rule | {"OP": step["op"]} if step["op"] else rule]]


def longest(mentions: Iterable[Mention]) -> list[Mention]:
    ranked = sorted(mentions, key=lambda one: (one.start - one.end, one.start, one.key))
    return apart(ranked) if len(ranked) > 1 else ranked
