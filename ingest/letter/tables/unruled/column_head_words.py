"""The words of which column heads are made, and how well a run of them reads as one head."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

from .....model.dates import find_dates
from .....model.vocabulary import Vocabulary

_NOUNS = frozenset({"measure", "when", "name", "label", "symbol", "serial"})
# Heads that come in sets under an upper head.
SUB_HEADS = frozenset({"age", "side", "holder", "stage", "instrument"})
_BARE_UNIT = re.compile(
    r"%|₹|\$|rs\.?|inr|usd|mt|kgs?|lots|days|crores?|lakhs?|shares|tonnes|units", re.IGNORECASE
)
_LONGEST_PHRASE = 6
# What a head costs above each kind of column, by the noun in it. None is a head with no known noun.
_FIT: dict[str, dict[str | None, float]] = {
    "serial": {"serial": 0, None: 6},
    "name": {"name": 0, "symbol": 0.3, "label": 0.3, "when": 2, "measure": 2.5, None: 1},
    "label": {"label": 0, "name": 0.5, "symbol": 2, "measure": 3, None: 1.5},
    "ticker": {"symbol": 0, "name": 0.3, "label": 0.5, None: 1.5},
    "figure": {"measure": 0, "when": 3, "symbol": 3, None: 1},
    "date": {"when": 0, "measure": 2.5, "name": 1.5, None: 1},
    "weekday": {"when": 0, "measure": 1, None: 1},
    "time": {"measure": 0, "when": 1, None: 1},
    "mixed": {"measure": 0, "when": 0.5, None: 0.5},
}
_MISFIT = 5
TEXT_COLUMNS = frozenset({"serial", "name", "label", "ticker"})


class Term(NamedTuple):
    """A known phrase and the part that it plays in a head; or one unknown word, with an empty part."""

    text: str
    part: str


@lru_cache(maxsize=50_000)
def terms_of(words: tuple[str, ...], vocabulary: Vocabulary) -> tuple[Term, ...]:
    """The fewest terms that make up the words."""
    if not words:
        return ()
    phrases, keys = _phrases(vocabulary), [_key(word) for word in words[:_LONGEST_PHRASE]]
    readings = [(Term(words[0], _part_of(words[0], phrases)), *terms_of(words[1:], vocabulary))]
    for size in range(2, len(keys) + 1):
        if part := phrases.get(" ".join(keys[:size])):
            readings.append((Term(" ".join(words[:size]), part), *terms_of(words[size:], vocabulary)))
    return min(reversed(readings), key=len)


def words_of(head: str) -> tuple[str, ...]:
    """What stands in brackets is one word, and so is a date."""
    for when in reversed(find_dates(head)):
        head = head[: when.start] + head[when.start : when.end].replace(" ", "\0") + head[when.end :]
    return tuple(word.replace("\0", " ") for word in re.findall(r"\([^()]{1,60}\)\S*|\S+", head))


def parts_in(text: str, vocabulary: Vocabulary) -> list[str]:
    return [term.part for term in terms_of(words_of(text)[:60], vocabulary)]


def has_head_word(text: str, vocabulary: Vocabulary) -> bool:
    return bool(set(parts_in(text, vocabulary)) & {*_NOUNS, *SUB_HEADS, "since", "unit"})


@lru_cache(maxsize=50_000)
def cost_of(words: tuple[str, ...], column: str, vocabulary: Vocabulary) -> float:
    """How badly the words read as the head of such a column. Each term costs 1, and each fault more."""
    if not words:
        return 3 if column in ("name", "serial") else 12
    cost, parts = _as_any_head(words, vocabulary)
    return cost + _misfit(parts, column)


@lru_cache(maxsize=50_000)
def _as_any_head(words: tuple[str, ...], vocabulary: Vocabulary) -> tuple[float, tuple[str, ...]]:
    terms = terms_of(words, vocabulary)
    parts = tuple([term.part for term in terms])
    return len(terms) + _faults_of_order(terms) + _faults_of_number(parts), parts


def _faults_of_order(terms: Sequence[Term]) -> float:
    parts = [term.part for term in terms]
    cost = 4.0 * (
        parts[0] in ("link", "note") or (parts[0] == "unit" and len(parts) > 1 and terms[0].text != "%")
    )
    cost += 2 * (terms[0].text[0].islower()) + 4 * (parts[-1] == "link")
    cost += 1.5 * (parts[-1] == "modifier" and terms[-1].text[0].isupper())
    cost += (
        1.5 * (terms[0].text == "From" and len(terms) == 1)
        + 1.2 * (parts[0] == "since" and "date" in parts)
        + 1.5 * (parts[-1] == "since" and "measure" in parts)
    )
    cost += 3 * (parts[0] in SUB_HEADS and terms[0].text.startswith("(") and len(parts) > 1)
    for at, (before, part) in enumerate(pairwise(parts)):
        is_capital = terms[at + 1].text[0].isupper()
        cost += 3 * (before in ("unit", "date") and part in (*_NOUNS, "modifier", ""))
        cost += 1.2 * (part in SUB_HEADS and is_capital and before in (*_NOUNS, "unit", "date"))
        cost += 1.2 * (part in ("", "modifier") and is_capital and before in _NOUNS)
        cost += 2 * (
            part == "age" and is_capital and before in _NOUNS and bool(_NOUNS & set(parts[at + 2 :]))
        )
        cost += 1.2 * (part == "age" and is_capital and before in ("", "modifier"))
    return cost


def _faults_of_number(parts: Sequence[str]) -> float:
    single = [part for part in parts if part in SUB_HEADS or part in ("date", "since")]
    cost = 6.0 * (len(single) - len(set(single)))
    nouns = _nouns(parts)
    cost += sum(1.5 if a == b == "measure" else 2.5 for a, b in pairwise(nouns))
    return cost + 2 * max(parts.count("unit") - 1, 0)


def _nouns(parts: Sequence[str]) -> list[str]:
    """Less those that only qualify another, as in "name of the commodity"."""
    nouns: list[str] = []
    is_linked = False
    for part in parts:
        if part in _NOUNS and not (is_linked and nouns):
            nouns.append(part)
        is_linked = part == "link" or (is_linked and part not in (*_NOUNS, "age", "unit"))
    return nouns


def _misfit(parts: tuple[str, ...], column: str) -> float:
    fit, nouns = _FIT[column], _nouns(parts)
    if column in TEXT_COLUMNS:
        stray = 3 * ("age" in parts) + 3 * ("since" in parts or "date" in parts) + 1.5 * ("unit" in parts)
        return stray + max((fit.get(noun, _MISFIT) for noun in nouns), default=fit[None])
    if not nouns:
        is_telling = SUB_HEADS & set(parts) or "date" in parts or (column == "date" and "since" in parts)
        return 0.3 if is_telling else fit[None] + 2 * (parts == ("unit",))
    return fit.get(nouns[-1], _MISFIT) + 1.5 * (nouns[0] in ("name", "symbol", "serial") and len(nouns) > 1)


@lru_cache(maxsize=4096)
def _key(word: str) -> str:
    if word.startswith("("):
        return word
    found = re.findall(r"[^\W_]+", word.casefold().replace("(s)", ""))
    return (
        " ".join(one if one.endswith("ss") or len(one) < 3 else one.removesuffix("s") for one in found)
        or word
    )


def _part_of(word: str, phrases: dict[str, str]) -> str:
    if word.startswith("(") or _BARE_UNIT.fullmatch(word):
        inner = phrases.get(_key(word.strip("()")), "")
        return inner if inner in SUB_HEADS else "note" if inner == "symbol" else "unit"
    if word in ("From", "To"):
        return "age"
    if find_dates(word):
        return "date"
    first = re.split(r"[/(%]", word)[0]
    return phrases.get(_key(word)) or phrases.get(_key(first), "")


@cache
def _phrases(vocabulary: Vocabulary) -> dict[str, str]:
    named = [label for one in vocabulary.fields.values() for label in (*one.labels, *one.phrases)]
    listed = {"age": ("old_heads", "new_heads"), "symbol": ("symbol_heads",)}
    parts = [("measure", named), ("symbol", vocabulary.clause("symbol").labels)]
    parts += tomllib.loads(
        (files("circdiff.model") / "data" / "column_heads.toml").read_text("utf-8")
    ).items()
    parts += [("when", vocabulary.clause(one).labels) for one in ("last_trading_day", "contract_start_day")]
    parts += [(part, vocabulary.words.get(name, [])) for part, names in listed.items() for name in names]
    return {" ".join(map(_key, phrase.split())): part for part, phrases in parts for phrase in phrases}
