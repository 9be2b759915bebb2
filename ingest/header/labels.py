"""The labels of a header's lines, found however their words are broken by spaces."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from ...model.quick_search import in_small_letters
from ...model.vocabulary import Vocabulary

LabelKind = Literal["number", "reference", "date", "subject", "sender", "addressee", "aside", "kept"]

_LISTS: dict[LabelKind, str] = {
    "number": "number_labels",
    "reference": "reference_labels",
    "date": "date_labels",
    "subject": "subject_labels",
    "sender": "sender_labels",
    "addressee": "addressee_labels",
    "aside": "aside_labels",
    "kept": "effective_labels",
}
_MARKS = re.compile(r"[ .#*]*(?P<colon>:[ :*]*(?:[–-] ?)?|[–—-]+ )?[ *]*")


class Label(NamedTuple):
    """`end` is where its value begins."""

    kind: LabelKind
    text: str
    end: int
    has_colon: bool


def spaced(word: str) -> str:
    """A pattern for the word with or without spaces and full stops between its letters."""
    return "[ .]{0,2}".join(re.escape(letter) for letter in word if letter not in " .*")


def label_at(text: str, position: int, vocabulary: Vocabulary) -> Label | None:
    """The longest label that begins just here. Its value may be glued to it, as in "Notice No12"."""
    patterns = _patterns(vocabulary).get(in_small_letters(text[position : position + 1]), ())
    found: list[tuple[re.Match[str], LabelKind]] = [
        (match, kind) for kind, pattern in patterns if (match := pattern.match(text, position))
    ]
    if not found:
        return None
    match, kind = max(found, key=lambda one: one[0].end())
    marks = _MARKS.match(text, match.end()) or match
    return Label(kind, match[0], marks.end(), bool(marks["colon"]))


def only_label(text: str, vocabulary: Vocabulary) -> Label | None:
    """The label, if the text is one and no more."""
    label = label_at(text, 0, vocabulary)
    return label if label and label.end == len(text) else None


@lru_cache(maxsize=8)
def _patterns(vocabulary: Vocabulary) -> dict[str, list[tuple[LabelKind, re.Pattern[str]]]]:
    """For each initial, a pattern for the labels of each kind that begin with it."""
    patterns: dict[str, list[tuple[LabelKind, re.Pattern[str]]]] = {}
    for kind, name in _LISTS.items():
        for initial, labels in groupby(sorted(vocabulary.words[name], key=_initial), _initial):
            patterns.setdefault(initial, []).append((kind, _any_label(labels)))
    return patterns


def _initial(label: str) -> str:
    return in_small_letters(label.lstrip(" .*")[:1])


def _any_label(labels: Iterable[str]) -> re.Pattern[str]:
    ordered = sorted(labels, key=len, reverse=True)
    choice = "|".join(spaced(one) + ("[a-z]*" if one.endswith("*") else "") for one in ordered)
    return re.compile(rf"(?i:{choice})(?![a-z]|(?<=[A-Z])[A-Z])")
