"""What may be a clause's value in a sentence: an amount, a time, a day, a place or words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ....model.alignment import apart
from ....model.base import Value
from ....model.dates import WEEKDAYS
from ....model.quantities import figure_key
from ..spans.sentences import Sentence
from ..spans.spacy_matchers import Mention, is_stop_word
from .cited_rows import is_a_cited_row
from .date_roles import days_in

Kind = Literal["amount", "time", "day", "place", "words"]
# The roles of a change, those that a person should look at, and those that explain a figure away.
Role = Literal[
    "new", "old", "extra", "total", "difference",
    "stated", "bound", "condition", "suggestion", "charge",
    "history", "kept", "penalty", "example", "market", "reference",
]  # fmt: skip

_ORDINAL = r"(?:last|first|second|third|fourth|penultimate|\d\d?(?:st|nd|rd|th))"
_OF_THE_MONTH = r"\s+of\s+(?:\w+\s+){0,3}?(?:month|week)\b"
DAY_RULE = re.compile(
    rf"\b(?:{_ORDINAL}\s+)?(?:{'|'.join(WEEKDAYS)})s?\b(?:{_OF_THE_MONTH})?"
    rf"|\b{_ORDINAL}(?:\s+(?:\w+\s+)?day)?{_OF_THE_MONTH}",
    re.IGNORECASE,
)
_STRIKE_SCHEME = re.compile(r"(?<![\w-])\d{1,3} ?[-–] ?1 ?[-–] ?\d{1,3}(?![\w-])")
_ENDS_WORDS = frozenset({",", ";", ".", "(", ":", "with", "for", "in", "on", "and", "vide", "as", "under"})
_BEFORE_A_YEAR = frozenset({"in", "of", "since", ",", "year", "for", "act", "regulations", "rules", "fy"})
_LONGEST_WORDS = 6


@dataclass(slots=True, eq=False)
class Figure:
    start: int
    end: int
    value: Value
    kind: Kind = "amount"
    role: Role = "stated"


def figures_in(sentence: Sentence, about: set[str]) -> list[Figure]:
    """`about` are the clauses that the words around the sentence name.

    Numbers that only refer have a role.
    """
    named = {one.key for one in sentence.clauses}
    clauses = [
        sentence.lexicon.vocabulary.clause(key) for key in named - {"last_trading_day", "trading_session"}
    ]
    is_expiry = "last_trading_day" in (named or about)
    found: list[Figure] = [
        *(_days(sentence) if is_expiry else []),
        *_times(sentence),
        *(_places(sentence) if any(one.place for one in clauses) else []),
        *(_strike_schemes(sentence) if "strikes" in named else []),
        *_amounts(sentence),
        *(_words(sentence) if any(not one.units and not one.place for one in clauses) else []),
    ]
    return apart(found)


def _said(sentence: Sentence, start: int, end: int, kind: Kind) -> Figure:
    return Figure(start, end, Value(text=sentence.between(start, end).strip("\"“”'‘’ ")), kind)


def _amounts(sentence: Sentence) -> Iterator[Figure]:
    names = {at for one in sentence.contracts for at in range(one.start, one.end)}
    for at, value in sentence.figures():
        is_per = sentence.word(at - 1) in ("per", "/") and sentence.tag(at - 2) == "QTY"
        before = dict(sentence.figures()).get(at - 2) if sentence.word(at - 1) == "(" and at > 1 else None
        is_restated = isinstance(before, Value) and figure_key(before) == figure_key(value)
        refers = at in names or is_per or is_restated or (value.unit is None and _only_refers(sentence, at))
        yield Figure(at, at + 1, value, role="reference" if refers else "stated")


def _only_refers(sentence: Sentence, at: int) -> bool:
    """A bare number that marks a list's item, counts things, is an ordinal or a year, or cites a rule."""
    word, before, after = sentence.word(at), sentence.word(at - 1), sentence.word(at + 1)
    is_marker = after in (".", ")") and at + 2 < len(sentence.tokens) and before in ("", "(", ";", ":", ".")
    is_year = re.fullmatch(r"(?:19|20)\d\d", word) and (before in _BEFORE_A_YEAR or (not at and after == ","))
    is_a_count = (
        word.isalpha() and before not in ("to", "from") and not sentence.cued("instead", start=at - 4, end=at)
    )
    is_cited = any(one.end == at for one in sentence.cued("place", "harmless"))
    is_a_grade = (
        at > 1
        and len(word) == 1
        and sentence.tokens[at - 1].istitle()
        and not any(one.end == at for one in (*sentence.contracts, *sentence.clauses))
    )
    is_cited = is_cited or is_a_grade or is_a_cited_row(sentence.text, sentence.starts[at])
    is_first = at == 0 and len(sentence.tokens) > 1 and sentence.tokens[1][0].isupper()
    return bool(is_marker or is_year or is_a_count or is_cited or is_first) or after in (
        "st",
        "nd",
        "rd",
        "th",
    )


def _times(sentence: Sentence) -> Iterator[Figure]:
    """Hours from one time to another are one value, unless one time is said to move to the other."""
    times = [at for at, _ in sentence.tagged("TIME")]
    moves = (
        times
        and sentence.cued("changes")
        and sentence.says(r"(?:clos|open|end|start)(?:e|es|s|ing)?\b|exten|shorten")
    )
    for at in times:
        later = next((one for one in times if at < one <= at + 3), None)
        is_a_span = later and sentence.word(later - 1) in ("to", "-", "–", "till", "until", "and")
        is_a_move = moves and len(times) == 2 and sentence.word(at - 1) == "from"
        yield _said(sentence, at, later + 1 if later and is_a_span and not is_a_move else at + 1, "time")


def _strike_schemes(sentence: Sentence) -> Iterator[Figure]:
    """So many strikes in the money, one at it and so many out of it, as in "12-1-12", are one value."""
    for found in _STRIKE_SCHEME.finditer(sentence.text):
        places = [at for at, start in enumerate(sentence.starts) if found.start() <= start < found.end()]
        if places:
            yield _said(sentence, places[0], places[-1] + 1, "words")


def _days(sentence: Sentence) -> Iterator[Figure]:
    """A date is an expiry's only beside another, or where the letter says that the expiry is moved."""
    days = [one for one in days_in(sentence) if not one.is_plain and one.role not in ("deadline", "history")]
    for found in DAY_RULE.finditer(sentence.text):
        places = [
            at
            for at, word in enumerate(sentence.words)
            if found.start() < word.end and word.start < found.end()
        ]
        start, end = places[0], places[-1] + 1
        beside = (
            end + (sentence.word(end) in (",", "(")),
            start - 1 - (sentence.word(start - 1) in (",", "(")),
        )
        if "DATE" not in map(sentence.tag, beside):
            days = [one for one in days if one.role != "in_force"]
            yield _said(sentence, start, end, "day")
    is_of_another_clause = any(one.key != "last_trading_day" for one in sentence.clauses)
    if (
        sentence.cued("changes", "instead", "revised")
        and not is_of_another_clause
        and (len(days) > 1 or (days and days[0].role != "in_force"))
    ):
        yield from (_said(sentence, one.at, one.at + 1, "day") for one in days)


def _places(sentence: Sentence) -> Iterator[Figure]:
    taken = {at for one in (*sentence.clauses, *sentence.contracts) for at in range(one.start, one.end)}
    taken |= {at for cues in sentence.cues.values() for one in cues for at in range(one.start, one.end)}
    vocabulary = sentence.lexicon.vocabulary

    def is_name(at: int) -> bool:
        word = sentence.word(at)
        is_common = is_stop_word(word) or word in WEEKDAYS or vocabulary.is_only("common", word)
        return (
            sentence.tag(at) == "WORD" and sentence.tokens[at].istitle() and at not in taken and not is_common
        )

    for start in (at for at in range(len(sentence.tokens)) if is_name(at) and not is_name(at - 1)):
        end = next(at for at in range(start, len(sentence.tokens) + 1) if not is_name(at))
        if sentence.word(end) not in ("futures", "options", "contract", "contracts", "exchange"):
            yield _said(sentence, start, end, "place")


def _words(sentence: Sentence) -> Iterator[Figure]:
    """The two sides of "from cash settlement to compulsory delivery" and of "be X instead of Y"."""
    cues = [one for one in sentence.cued("from", "to", "instead") if not _says_when(sentence, one)]
    ends = {one.start for one in sentence.cued("from", "to", "instead", "effective", "future", "present")}
    openers = [one.end for one in cues] + [
        at + 1 for at, word in enumerate(sentence.lower) if word == "be" or sentence.word(at - 1) == "packed"
    ]
    kinds = [one.key for one in cues]
    if "instead" not in kinds and not ("from" in kinds and "to" in kinds and sentence.cued("changes")):
        return
    for opener in sorted(openers):
        start = end = opener + (sentence.word(opener) in ("the", "a"))
        while sentence.tag(end) == "WORD" and end not in ends and sentence.word(end) not in _ENDS_WORDS:
            end += 1
        is_a_verb = sentence.cued("changes", start=start, end=start + 1)
        if 0 < end - start <= _LONGEST_WORDS and not is_a_verb and sentence.tag(end) in ("WORD", ""):
            yield _said(sentence, start, end, "words")


def _says_when(sentence: Sentence, cue: Mention) -> bool:
    """True for the "from" of "from the next session, delivery is changed to ...", which opens no value."""
    verbs = sentence.cued("future", "present", start=cue.end)
    if cue.key != "from" or not verbs or sentence.cued("changes", end=cue.start):
        return False
    return not sentence.cued("to", start=cue.end, end=verbs[0].start)
