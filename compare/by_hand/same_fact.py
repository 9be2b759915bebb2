"""Know a fact again in another reading: by what it means and where it stands, not by its place in a list."""

from collections.abc import Sequence
from itertools import product

from ...model.base import Value
from ...model.circular import Amendment, Instrument
from ...model.facts import Fact
from ...model.vocabulary import default_vocabulary
from ..letter_against_annexure import is_same_figure


def is_same_value(first: Value | None, second: Value | None) -> bool:
    if first is None or second is None:
        return first is second
    if first.number is None or second.number is None:
        return default_vocabulary().key(first.text) == default_vocabulary().key(second.text)
    return is_same_figure(first, second)


def fits(first: object, second: object) -> bool:
    """Equal, or one of them is not known."""
    return first is None or second is None or first == second


def shares_its_words(first: Fact, second: Fact) -> bool:
    """One reading may quote a sentence, and another its paragraph."""
    one, other = ("".join(filter(str.isalnum, fact.words)).casefold() for fact in (first, second))
    return bool(one and other) and (one in other or other in one)


def is_on_one_term(first: Fact, second: Fact) -> bool:
    """True if both speak of one term of one contract. Where a part is not known, their words must tell."""
    sides = [None if one.side == "both" else one.side for one in (first, second)]
    if not (fits(first.field, second.field) and fits(first.term, second.term) and fits(*sides)):
        return False
    if first.scope != second.scope and "monthly" not in f"{first.scope}{second.scope}":
        return False
    if first.symbols and second.symbols and not contracts_in(first) & contracts_in(second):
        return False
    is_anchored = all(one.field and one.symbols for one in (first, second))
    is_one_class = first.field and first.field == second.field and first.where and first.where == second.where
    return bool(is_anchored or is_one_class) or shares_its_words(first, second)


def says_the_same(first: Fact, second: Fact) -> bool:
    """Of two facts on one term: the value is the same, whatever the day."""
    return is_same_value(first.new, second.new) and first.increment == second.increment


def is_at_the_same_time(first: Fact, second: Fact) -> bool:
    return fits(first.day, second.day) and fits(first.expiry, second.expiry)


def contracts_in(fact: Fact) -> set[tuple[str, Instrument]]:
    return set(product(fact.symbols, fact.instruments))


def without(one: Amendment, facts: Sequence[Fact]) -> list[Amendment]:
    """What is left of a change to several contracts, when the contracts of these facts are taken out."""
    if not facts:
        return [one]
    if not one.symbols or not all(fact.symbols for fact in facts):
        return []
    taken = {contract for fact in facts for contract in contracts_in(fact)}
    left: dict[tuple[Instrument, ...], list[str]] = {}
    for symbol in one.symbols:
        if kept := tuple[Instrument, ...](each for each in one.instruments if (symbol, each) not in taken):
            left.setdefault(kept, []).append(symbol)
    return [
        one.but(symbols=symbols, instrument=one.instrument if kept == one.instruments else kept[0])
        for kept, symbols in left.items()
    ]
