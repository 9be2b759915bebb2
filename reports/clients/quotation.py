"""What a contract's price is for, and in which currency, as far as its terms say."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from ...model.base import Value
from ...model.circular import Field
from ...model.quantities import any_of, find_bare_units, find_quantities
from ...model.units import CONVERTED, CURRENCIES, CURRENCY_SIGNS, unit_key, unit_kind

ONE_UNIT = Value(number=Decimal(1), unit="unit", text="1 unit")
_QUOTING = ("quotation_base", "price_quote")
_RUPEE_EXCHANGES = frozenset({"BSE", "ICEX", "MCX", "NCDEX", "NSE"})
_NAMES = {name: unit for name, (unit, _) in CONVERTED.items() if unit in CURRENCIES} | CURRENCY_SIGNS
_CURRENCY = re.compile(rf"(?<![a-z]){any_of(set(_NAMES) - {'re'})}(?![a-z-])", re.IGNORECASE)
_SMALL_COIN = re.compile(r"\b(?:cents?|pais[ae]|pence)\s*(?:per\b|/)", re.IGNORECASE)
_PER = re.compile(r"(?:\bper|/)\s*$", re.IGNORECASE)
_PER_SOMETHING = re.compile(r"(?<!\bas )\bper (?!unit|share|index)", re.IGNORECASE)


class Quotation(NamedTuple):
    per: Value
    currency: str | None

    @property
    def for_each(self) -> str:
        """As in a kg, or per 10 grams."""
        is_one = self.per.text.startswith("1 ")
        unit = self.per.text.removeprefix("1 ")
        return f"a {unit}" if is_one and unit.islower() and unit[0] not in "aeo" else f"per {unit}"


def quotation_of(fields: Mapping[str, Field], lot: Value, exchange: str | None) -> Quotation | None:
    """None unless the lot is known to be so many of what the price is for.

    A lot that is only a count, as an index's is, is priced by the unit. A price in cents is left alone,
    since one that is typed for it may be a hundred times too large.
    """
    texts = [fields[name].text for name in _QUOTING if name in fields]
    stated = fields["quotation_base"].terms.get("size") if "quotation_base" in fields else None
    per = stated or next(filter(None, map(_per, texts)), None)
    if not per and not any(map(_PER_SOMETHING.search, texts)):
        per = ONE_UNIT
    if not per or not converts(lot, per) or any(map(_SMALL_COIN.search, texts)):
        return None
    return Quotation(per, _currency(fields, exchange))


def converts(lot: Value, per: Value) -> bool:
    return bool(lot.number and per.number) and _kind(lot) == _kind(per)


def _kind(size: Value) -> str:
    return "unit" if (key := unit_key(size.unit)) in ("", "share") else key


def _per(text: str) -> Value | None:
    sizes = (one for one in find_quantities(text) if unit_kind(one.value.unit) == "size")
    stated = (one for one in sizes if _PER.search(text[: one.start]))
    bare = (one for one in find_bare_units(text) if unit_kind(one.value.unit) == "size")
    return next((one.value for one in (*stated, *bare)), None)


def _currency(fields: Mapping[str, Field], exchange: str | None) -> str | None:
    for name in ("quotation_base", "trading_currency", "tick_size", "price_quote"):
        clause = fields.get(name)
        units = [one.unit for one in clause.terms.values() if one.unit in CURRENCIES] if clause else []
        named = [
            _NAMES.get(" ".join(one.lower().split()))
            for one in _CURRENCY.findall(clause.text if clause else "")
        ]
        if found := next(filter(None, [*units, *named]), None):
            return found
    return "INR" if exchange in _RUPEE_EXCHANGES else None
