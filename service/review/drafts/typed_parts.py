"""Read the clause, term, value and contracts that a person has typed. Each error says what would do."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from difflib import get_close_matches

from ....compare.terms.events import LEVY, Contract
from ....model.base import Value
from ....model.dates import find_dates
from ....model.errors import CircdiffError
from ....model.quantities import find_quantities, read_value
from ....model.units import unit_kind
from ....model.vocabulary import Vocabulary
from ...archive.lookup import queries
from ...archive.store import Archive
from .open_circular import Opened

LONGEST = 2000
_LONGEST_SYMBOL = 40
_EXAMPLES = {
    "%": "9%",
    "day": "3 days",
    "minute": "15 minutes",
    "money": "Rs 50",
    "size": "30 kg",
    "number": "25",
}
_NO_LEVY = ("nil", "none", "withdrawn", "0")
_HOLDINGS = [f"{who}{when}" for who in ("client", "member") for when in ("", "_near_month")]
# Besides the one that the vocabulary gives each clause. These take any unit, unless one is named.
OTHER_TERMS: dict[str, dict[str, list[str]]] = {
    "daily_price_limit": {"relaxed": [], "maximum": [], "step": [], "cooling_off": ["minute"]},
    "delivery_unit": {"tolerance": ["%"]},
    "position_limit": {**{one: [] for one in _HOLDINGS}, **{f"{one}_share": ["%"] for one in _HOLDINGS}},
    "strikes": {"out_of_the_money": [], "at_the_money": []},
    "tick_size": {"per": ["size"]},
}


def words_of(text: str, what: str) -> str:
    words = " ".join(text.split())
    if not any(map(str.isalnum, words)):
        raise CircdiffError(f"the {what} is empty")
    if len(words) > LONGEST:
        raise CircdiffError(f"the {what} is longer than the limit of {LONGEST} characters")
    return words


def field_named(name: str, symbols: Sequence[str], opened: Opened) -> str:
    """By its key or a label. It may be one that only this contract's specification has."""
    vocabulary, name = opened.vocabulary, words_of(name, "clause")
    slug = vocabulary.slug(name.replace("_", " "))
    known = {key: vocabulary.name_of(key) for key in vocabulary.fields if key != "calendar"}
    named = (key for key, label in known.items() if key == name or slug in (key, vocabulary.slug(label)))
    if found := next(named, None) or vocabulary.field_for(name.replace("_", " ")):
        return found
    own = {one.field for one in opened.facts if one.field} | _clauses_held(symbols, opened)
    if found := next((one for one in (name, slug) if one in own), None):
        return found
    keys = [*known, *sorted(own - known.keys())]
    close = [*get_close_matches(slug, keys, n=3), *(key for key in keys if slug in key)]
    hint = ", ".join(list(dict.fromkeys(close))[:6] or ["initial_margin", "trading_unit", "tick_size"])
    raise CircdiffError(f'there is no clause "{name}"; give a key or a label, such as {hint}')


def term_named(name: str, field: str, vocabulary: Vocabulary) -> str:
    terms = list(dict.fromkeys(filter(None, [vocabulary.clause(field).term, *OTHER_TERMS.get(field, {})])))
    if (term := "_".join(name.casefold().replace("-", " ").split())) in terms:
        return term
    hint = f"choose from {', '.join(terms)}" if terms else "leave the term out"
    raise CircdiffError(f'{vocabulary.name_of(field).lower()} has no term "{name}"; {hint}')


def term_for(field: str, term: str | None, value: Value, vocabulary: Vocabulary) -> str | None:
    """Words are no term. A position limit in per cent is a share of the market."""
    if value.number is None:
        return None
    term = term or vocabulary.clause(field).term
    if term and field == "position_limit":
        return term.removesuffix("_share") + ("_share" if value.unit == "%" else "")
    return term


def value_for(text: str, field: str, term: str | None, vocabulary: Vocabulary, *, in_words: bool) -> Value:
    """A figure in a unit that suits the clause, with any words around it; or words, where those will do."""
    text = words_of(text, "value")
    kinds: Sequence[str] = OTHER_TERMS.get(field, {}).get(term or "") or vocabulary.clause(field).units
    if in_words or not kinds:
        return Value(text=text) if in_words else read_value(text)
    if field == LEVY and text.casefold() in _NO_LEVY:
        return Value(number=Decimal(0), unit="%", text="0%" if text == "0" else text)
    if text.isdecimal() and list(kinds) == ["day"]:
        text += " day" if text == "1" else " days"
    figures = [one for one in find_quantities(text) if not text[: one.start].endswith(("-", "−"))]
    found = [unit_kind(one.value.unit) for one in figures]
    if found and found[0] in kinds and (found[0] not in found[1:] or re.search(r"\bper\b|/", text)):
        is_alone = read_value(text).number is not None
        return figures[0].value if is_alone else figures[0].value.but(text=text)
    raise CircdiffError(
        f'"{text}" does not suit {vocabulary.name_of(field).lower()}, which takes one figure such as '
        f"{' or '.join(_EXAMPLES[one] for one in kinds)}. If it is the clause's wording, enter it as words "
        "(--words)"
    )


def symbols_named(names: Sequence[str], opened: Opened) -> list[str]:
    """Each as the archive holds it. There may be commas between them."""
    typed = [name.strip() for one in names for name in one.split(",") if name.strip()]
    symbols = [symbol_named(name, opened.archive) for name in typed]
    return list(dict.fromkeys(opened.names.get(one, one) for one in symbols))


def symbol_named(name: str, archive: Archive) -> str:
    is_held = archive.db.execute("SELECT 1 FROM entries WHERE symbol = ?", (name.upper(),)).fetchone()
    symbol = name.upper() if name and is_held else archive.vocabulary.symbol_for(name)
    if not any(map(str.isalnum, symbol)) or len(symbol) > _LONGEST_SYMBOL:
        raise CircdiffError(f'"{name}" is no symbol of a contract; give one such as SILVER')
    return symbol


def month_named(text: str) -> str:
    if re.fullmatch(r"(?:19|20)\d\d-(?:0[1-9]|1[0-2])", text.strip()):
        return text.strip()
    if len(found := find_dates(text)) == 1:
        return found[0].iso[:7]
    raise CircdiffError(f'the first expiry is a month such as 2025-03, not "{text}"')


def contracts_held(symbol: str, opened: Opened) -> list[Contract]:
    """On any exchange."""
    query = "SELECT exchange, symbol, instrument FROM contracts WHERE symbol = ?"
    held = (Contract(*row) for row in opened.archive.db.execute(query, (symbol,)).fetchall())
    lines = opened.archive.timeline.line
    return [one for one in held if any(next(lines(one, is_levy=levy), None) for levy in (False, True))]


def _clauses_held(symbols: Sequence[str], opened: Opened) -> set[str]:
    contracts = (contract for symbol in symbols for contract in contracts_held(symbol, opened))
    held = (queries.terms_on(opened.archive, one, date.max, None) for one in contracts)
    return {key for terms in held if terms for key in terms.fields}
