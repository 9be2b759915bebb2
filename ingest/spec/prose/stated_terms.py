"""The terms that a clause states in so many words. Where two figures could be one term, it has none."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ....model.base import Value
from ....model.quantities import figure_key, find_bare_units
from ....model.units import unit_key
from ....model.vocabulary import Vocabulary
from ..terms import garbled_figure, only_figure
from .figures import Figure, figures_in, in_plain_digits

Readings = Iterator[tuple[str, Value | None]]

_FULL_STOP = re.compile(r"(?<!\bU\.S)(?<!\bNo)(?<!\bRs)(?<!\bRe)\.\s+(?=[A-Z“\"(])")
_LIST_MARK = re.compile(r"^\(?(?:[a-z]|[ivx]{2,4}|\d{1,2})\)\s+", re.MULTILINE)
_JOINTS = (re.compile(r";|\b(?:and|nor|but|of which|provided|with)\b"), re.compile(r",\s|\bor\b"))
_EXCEPTION = re.compile(r"\([^()]*\)|\b(?:except|other than|excluding|unless)\b[^,;]*", re.IGNORECASE)
# In characters: how far back the words that govern a figure are sought.
_REACH = 60


class Sentence(NamedTuple):
    text: str
    figures: list[Figure]
    vocabulary: Vocabulary

    def has(self, words: str, text: str) -> bool:
        return bool(self.vocabulary.pattern(words).search(text))

    def follows(self, words: str, figure: Figure) -> bool:
        before = self.text[max(0, figure.start - _REACH) : figure.start]
        before = self.vocabulary.pattern("currency_names").sub("", before).rstrip(" :±")
        return any(one.end() == len(before) for one in self.vocabulary.pattern(words).finditer(before))

    def precedes(self, words: str, figure: Figure) -> bool:
        return bool(self.vocabulary.pattern(words).match(self.text[figure.end :].lstrip()))

    def is_in_brackets(self, figure: Figure) -> bool:
        return self.text.count("(", 0, figure.start) > self.text.count(")", 0, figure.start)

    def is_of_another_case(self, figure: Figure) -> bool:
        """True under a condition, or of spreads, of an example, or of another time."""
        return self.has("other_cases", self.text[: figure.start])


def stated_terms(field: str, text: str, vocabulary: Vocabulary) -> dict[str, Value]:
    if field not in _TERMS_BY_CLAUSE:
        return only_figure(field, in_plain_digits(_LIST_MARK.sub("", text)), vocabulary)
    if garbled_figure(text):
        return {}
    readings: dict[str, list[Value | None]] = defaultdict(list)
    for words in _FULL_STOP.split(in_plain_digits(_LIST_MARK.sub("", text))):
        for name, value in _TERMS_BY_CLAUSE[field](Sentence(words, figures_in(words), vocabulary)):
            readings[name].append(value)
    terms = {
        name: first
        for name, values in readings.items()
        if (first := values[0]) and all(one and figure_key(one) == figure_key(first) for one in values)
    }
    return {} if terms.keys() <= {"per"} else terms


def may_state_a_term(field: str, text: str) -> bool:
    """True if the field has terms, and the clause has an amount of something."""
    figures = figures_in(in_plain_digits(text)) if field in _TERMS_BY_CLAUSE else []
    return any(
        one.kind not in ("number", "day", "minute") or re.search(r"^0\.|,\d{3}", one.value.text)
        for one in figures
    )


def _stated(sentence: Sentence, *kinds: str) -> Iterator[Figure | None]:
    """The figure that the sentence says a thing is, and None for a rival that it sets beside it."""
    figures = [
        one
        for one in sentence.figures
        if one.kind in (*kinds, "doubt") and not sentence.is_in_brackets(one) and not _is_aside(sentence, one)
    ]
    stated = [one for one in figures if sentence.follows("states", one) or not one.start]
    if not stated or sentence.is_of_another_case(stated[0]):
        return
    if re.search(r"\b(?:not|no)\b", sentence.text[: stated[0].start]) and not sentence.follows(
        "multiples", stated[0]
    ):
        return
    yield None if stated[0].kind == "doubt" else stated[0]
    for before, one in pairwise(figures):
        lead, tail = sentence.text[before.end : one.start], sentence.text[one.end :]
        if one.start > stated[0].start and not sentence.has("spreads", f"{lead} {tail}"):
            yield None if one.kind == "doubt" else one


def _is_aside(sentence: Sentence, figure: Figure) -> bool:
    """True for what a term comes to, what it is priced by, and what it is packed in."""
    before = sentence.text[max(0, figure.start - _REACH) : figure.start]
    last_part = re.split(r"(?i)\b(?:lots?|contracts?)\b", before)[-1]
    return (
        sentence.follows("restates", figure)
        or before.endswith("/")
        or sentence.has("packages", last_part)
        or sentence.precedes("packages", figure)
    )


def _size(sentence: Sentence) -> Readings:
    for one in _stated(sentence, "size", "money"):
        # A lot "of 16 units" or "of 600 bales" has its weight in another sentence.
        if one is None or unit_key(one.value.unit) != "unit":
            yield "size", one and one.value


def _order_size(sentence: Sentence) -> Readings:
    yield from (("size", one and one.value) for one in _stated(sentence, "size", "count"))


def _delivery_unit(sentence: Sentence) -> Readings:
    yield from (one for one in _size(sentence) if not (one[1] and unit_key(one[1].unit) == "bale"))


def _amount(sentence: Sentence) -> Readings:
    steps = [
        one
        for one in sentence.figures
        if not sentence.precedes("per_contract", one)
        and not re.search(r"\bvalue\b", sentence.text[: one.start], re.IGNORECASE)
    ]
    for one in _stated(sentence._replace(figures=steps), "money", "size"):
        yield "amount", one and one.value
        if one and (per := _per(sentence, one)):
            yield "per", per


def _per(sentence: Sentence, amount: Figure) -> Value | None:
    rest = re.sub(r"\([^()]*\)|\b(?:fine|dry|wet|net) ", "", sentence.text[amount.end :]).lstrip()
    if lead := re.match(r"per |/ ?", rest):
        sizes = (one.value for one in figures_in(rest[lead.end() :]) if not one.start and one.kind == "size")
        return next(sizes, None) or next((one.value for one in find_bare_units(rest) if not one.start), None)
    return None


def _margin(sentence: Sentence) -> Readings:
    yield from (("minimum", one and one.value) for one in _stated(sentence, "%"))


def _price_limit(sentence: Sentence) -> Readings:
    for one in sentence.figures:
        before, after = sentence.text[: one.start], sentence.text[one.end :]
        if one.kind == "minute" and re.search(r"(?i)cooling[\s-]+off", sentence.text):
            if re.search(r"(?i)period\W+(?:\w+ ){0,3}$", before) or re.match(r"(?i)\W*cooling", after):
                yield "cooling_off", one.value
        elif one.kind in ("%", "money", "doubt") and not sentence.is_in_brackets(one):
            is_a_band = sentence.has("from_a_price", after) or sentence.follows("states", one)
            is_aside = sentence.follows("restates", one) or sentence.precedes("per_contract", one)
            if is_a_band and not is_aside and not sentence.has("widenings", before):
                yield "initial", None if one.kind == "doubt" or sentence.has("spreads", before) else one.value


def _position_limit(sentence: Sentence) -> Readings:
    figures = [one for one in sentence.figures if one.kind in ("count", "size", "doubt")]
    figures = [one for one in figures if not sentence.is_in_brackets(one) and one.value.number != Decimal(1)]
    lead = sentence.text[: figures[0].start] if figures else ""
    is_a_ban = sentence.has("excesses", lead) and re.search(r"(?i)\b(?:no|not|prohibited)\b", lead)
    if not (is_a_ban or sentence.has("ceilings", lead)) or sentence.has(
        "not_limits", _EXCEPTION.sub("", lead)
    ):
        return
    holder = "client"
    for one, scope in zip(figures, _scopes(sentence.text, figures), strict=True):
        holder = _holder_in(sentence, scope, holder)
        month = _month_of(sentence, scope)
        is_another = sentence.has("not_limits", scope) or sentence.is_of_another_case(one)
        if holder and month is not None and not is_another:
            yield holder + month, None if one.kind == "doubt" else _in_lots(one.value)


def _holder_in(sentence: Sentence, scope: str, before: str | None) -> str | None:
    """What binds any person binds a client. None where it names both a member and his clients."""
    is_member, is_client = (sentence.has(name, scope) for name in ("members", "holders"))
    if sentence.has("persons", scope) or (is_client and not is_member):
        return "client"
    return None if is_client else "member" if is_member else before


def _in_lots(value: Value) -> Value:
    return value.but(unit="lots") if unit_key(value.unit) == "lot" else value


def _scopes(text: str, figures: list[Figure]) -> list[str]:
    """Each figure's share of the sentence, without the exceptions in it."""
    cuts = [0]
    for before, one in pairwise(figures):
        joints = next(filter(None, (list(it.finditer(text, before.end, one.start)) for it in _JOINTS)), None)
        cuts.append(joints[-1].start() if joints else one.start)
    return [_EXCEPTION.sub(" ", text[start:end]) for start, end in pairwise([*cuts, len(text)])]


def _month_of(sentence: Sentence, scope: str) -> str | None:
    """The ending of the term's name. None for months that no term is of."""
    is_near, is_all, is_single = (
        sentence.has(name, scope) for name in ("near_months", "all_months", "single_months")
    )
    if sentence.has("other_months", scope) or (is_near and is_all):
        return None
    return "_near_month" if is_near else "_single_month" if is_single and not is_all else ""


_TERMS_BY_CLAUSE: dict[str, Callable[[Sentence], Readings]] = {
    "trading_unit": _size,
    "max_order_size": _order_size,
    "delivery_unit": _delivery_unit,
    "tick_size": _amount,
    "strike_interval": _amount,
    "daily_price_limit": _price_limit,
    "initial_margin": _margin,
    "position_limit": _position_limit,
}
