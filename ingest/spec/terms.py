"""The figures of a clause, by name. A figure that cannot be told for sure gives no term."""

import re
from bisect import bisect
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ...model.base import Value, plain
from ...model.quantities import Quantity, figure_key, find_bare_units, find_quantities
from ...model.units import unit_kind
from ...model.vocabulary import Vocabulary

Terms = Iterator[tuple[str, Value | None]]

_CONTEXT = 70
_FIGURE_LIKE = re.compile(
    r"(?<![\w/.,-])[\dOoIl?\ufffd][\d.,OoIl?\ufffd]*(?=\s?(?:%|(?:MT|kgs?|days?)\b))", re.I
)
_FRACTION = re.compile(r"(\d{1,3})/([1-9]\d{0,4})(?:th|nd)? (?:of (?:an?|one) )?")
_WELL_FORMED = re.compile(r"(?:\d{1,3}(?:,\d\d)*(?:,\d{3})+|\d+)(?:\.\d+)?")
_HOLDER = re.compile(
    r"(?P<member>\b(?:member|broker)s?\b)|(?P<client>\b(?:client|customer|individual)s?\b)", re.I
)
_FOR_ALL_CLIENTS = re.compile(r"\b(?:for|of|across)\s+all\s+(?:its\s+|their\s+)?clients", re.IGNORECASE)
_PERIOD = re.compile(
    r"(?P<near>\b(?:near|spot|expiry)[\s-]*month)|\b(?:aggregate|overall|all[\s-]months)\b", re.I
)


class _Figure(NamedTuple):
    value: Value
    kind: str
    before: str
    after: str
    start: int

    def follows(self, pattern: str) -> bool:
        return bool(re.search(rf"(?:{pattern})\s*$", self.before, re.IGNORECASE))

    def precedes(self, pattern: str) -> bool:
        return bool(re.match(rf"\s*(?:{pattern})", self.after, re.IGNORECASE))


def read_terms(field: str, text: str, vocabulary: Vocabulary) -> dict[str, Value]:
    """The first reading of each term. A clause with a garbled figure gives none: which one is it?"""
    if field not in _TERMS_BY_CLAUSE:
        return only_figure(field, text, vocabulary)
    terms: dict[str, Value] = {}
    if not garbled_figure(text):
        for name, value in _TERMS_BY_CLAUSE[field](text):
            if value is not None:
                terms.setdefault(name, value)
    return terms


def only_figure(field: str, text: str, vocabulary: Vocabulary) -> dict[str, Value]:
    """The `term` of a clause that has no function here, if just one figure is in the clause's `units`."""
    clause = vocabulary.clause(field)
    if not clause.term or field in _TERMS_BY_CLAUSE or garbled_figure(text):
        return {}
    figures = _figures(text, *clause.units)
    return {clause.term: figures[0].value} if len(figures) == 1 else {}


def unread_figure(field: str, text: str, terms: dict[str, Value]) -> bool:
    """True if the clause is one that always states a figure, and has digits, and none was read."""
    if field not in _TERMS_BY_CLAUSE:
        return False
    expects_one = field not in ("quality", "delivery_allocation", "strikes", "quotation_base")
    return bool(garbled_figure(text) or (expects_one and not terms and re.search(r"[\d%]", text)))


def garbled_figure(text: str) -> str | None:
    """A figure such as 1O% or 4.5.6 kg."""
    found = (match[0] for match in _FIGURE_LIKE.finditer(text) if not match[0].isalpha())
    return next((written for written in found if not _WELL_FORMED.fullmatch(written)), None)


def _figures(text: str, *kinds: str) -> list[_Figure]:
    return [
        _Figure(
            one.value,
            kind,
            text[max(0, one.start - _CONTEXT) : one.start],
            text[one.end : one.end + _CONTEXT],
            one.start,
        )
        for one in find_quantities(text)
        if (kind := unit_kind(one.value.unit)) in kinds
    ]


def _first(figures: list[_Figure], follows: str = "", precedes: str = "") -> Value | None:
    return next((one.value for one in figures if one.follows(follows) and one.precedes(precedes)), None)


def _size(text: str) -> Terms:
    yield "size", _first(_figures(text, "size"))
    yield "size", _first([one for one in _figures(text, "money") if not one.before.strip()])
    for one in _figures(text, "number")[:1]:
        unit = re.fullmatch(r"\s*([A-Za-z]+)\.?\s*(?:\(.*)?", one.after, re.DOTALL)
        if not one.before.strip() and unit:
            yield "size", one.value.but(unit=unit[1], text=f"{one.value.text} {unit[1]}")
        elif not one.before.strip() and not re.search(r"\d", one.after):
            yield "size", one.value


def _per(text: str) -> Value | None:
    stated = _first(_figures(text, "size"), follows=r"\bper|/")
    bare: list[Quantity] = find_bare_units(text)
    return stated or (bare[0].value if bare else None)


def _quotation(text: str) -> Terms:
    yield "size", _per(text) or _first(_figures(text, "size"))


def _delivery_unit(text: str) -> Terms:
    yield from _size(text)
    yield "tolerance", _first(_figures(text, "%"), follows=r"tolerance\D*|variation\D*|±|\+\s*/\s*[-–]")


def _amount(text: str) -> Terms:
    if part := _FRACTION.match(text):
        text = f"{plain(round(Decimal(part[1]) / Decimal(part[2]), 10))} {text[part.end() :]}"
        opening = [one.value for one in _figures(text, "number", "size", "money") if not one.start]
        yield "amount", next((one.but(text=part[0] + one.text.partition(" ")[2]) for one in opening), None)
    opening = [one for one in _figures(text, "number", "size") if not one.before.strip()]
    yield "amount", _first(opening) or _first(_figures(text, "money"))
    yield "per", _per(text.partition("=")[0])


def _price_limit(text: str) -> Terms:
    percents = _figures(text, "%")
    step = _first(percents, follows=r"(?:steps?|stages?|multiples?) of")
    widened = r"\b(?:relax|widen|enhanc|increas|extend|rais)\w*\b[^.%]*?\b(?:up\s?to|to)\W*"
    slabs = [one.value for one in percents if one.follows(widened)]
    total = _first(percents, follows=r"\b(?:total|maximum|aggregate|overall|outer)\b[^.%]*")
    levels = [one for one in percents if one.value is not step]
    yield "initial", _first(levels)
    if len({figure_key(slab) for slab in slabs}) > 1:
        yield "relaxed", slabs[0]
    highest = max([*slabs, *filter(None, [total])], key=lambda value: value.number or 0, default=None)
    yield "maximum", highest
    yield "cooling_off", _first(_figures(text, "minute"))
    yield "step", step


def _margin(text: str) -> Terms:
    """The floor is the rate that is no part of a formula and no confidence level."""
    rates = [
        one
        for one in _figures(text, "%")
        if not one.precedes(r"\+|plus\b|\(?VaR|value.at.risk|confidence")
        and not one.follows(r"\+|plus|VaR (?:at|of)")
    ]
    yield "minimum", _first(rates, follows=r"(?:minimum|floor|least)\D{0,30}") or _first(rates)


def _position_limit(text: str) -> Terms:
    """Holders stand all before their figures ("client: 5 MT") or all after ("5 MT for a client")."""
    text = _FOR_ALL_CLIENTS.sub(lambda match: " " * len(match[0]), text)
    figures = _figures(text, "size", "%", "money", "number")
    figures = [one for one in figures if one.kind != "number" or one.precedes(r"contracts\b")]
    holders_lead = bool(figures and _HOLDER.search(text, 0, figures[0].start))
    holders, periods = (list(pattern.finditer(text)) for pattern in (_HOLDER, _PERIOD))
    for one in figures:
        holder, period = (
            bisect(found, one.start, key=lambda match: match.start()) for found in (holders, periods)
        )
        near = "_near_month" if period and periods[period - 1].lastgroup == "near" else ""
        for match in holders[holder - 1 : holder] if holders_lead else holders[holder : holder + 1]:
            yield f"{match.lastgroup}{near}{'_share' if one.kind == '%' else ''}", one.value


def _tender_period(text: str) -> Terms:
    yield "days", _first([one for one in _figures(text, "day") if not one.follows(r"[TE]\s*[+-]")])


def _pay_in(text: str) -> Terms:
    if match := re.search(r"pay[\s-]*in\b[^.]{0,300}?\b([TE]\s*\+\s*(\d+))", text, re.IGNORECASE):
        yield "pay_in", Value(number=Decimal(match[2]), unit="day", text=match[1])


def _purity(text: str) -> Terms:
    figures = _figures(text, "%", "number")
    yield "purity", _first(figures, follows=r"(?:purity|fineness)(?:\s+of)?\s*:?(?:\s*min\w*\.?)?")
    yield "purity", _first(figures, precedes=r"(?:purity|fineness|pure)\b")


def _strikes(text: str) -> Terms:
    counts = _figures(text, "number")
    yield "in_the_money", _first(counts, precedes=r"in[\s-]*the[\s-]*money|ITM")
    yield "out_of_the_money", _first(counts, precedes=r"out[\s-]*of[\s-]*(?:the[\s-]*)?money|OTM")
    yield "at_the_money", _first(counts, precedes=r"(?:near|at)[\s-]*the[\s-]*money|[NA]TM")


_TERMS_BY_CLAUSE: dict[str, Callable[[str], Terms]] = {
    "trading_unit": _size,
    "max_order_size": _size,
    "quotation_base": _quotation,
    "delivery_unit": _delivery_unit,
    "tick_size": _amount,
    "strike_interval": _amount,
    "daily_price_limit": _price_limit,
    "initial_margin": _margin,
    "extreme_loss_margin": _margin,
    "delivery_period_margin": _margin,
    "position_limit": _position_limit,
    "tender_period": _tender_period,
    "delivery_allocation": _pay_in,
    "quality": _purity,
    "strikes": _strikes,
}
