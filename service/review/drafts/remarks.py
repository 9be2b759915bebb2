"""What a person should know of an entry that they have just made."""

from collections.abc import Iterator
from datetime import date
from difflib import get_close_matches
from itertools import product

from ....compare.terms.events import LEVY, Contract
from ....compare.terms.in_force import field_key
from ....model.circular import Amendment
from ....model.dates import spoken
from ....model.hand_entries import HandEntry
from ....reports.phrases import counted
from ...archive.lookup import queries
from .open_circular import Opened
from .typed_parts import contracts_held


def on_new_symbols(change: Amendment, opened: Opened) -> Iterator[str]:
    """Ask before the entry is made, since a slip of the keyboard makes a new contract."""
    exchange = opened.circular.exchange or ""
    for symbol in change.symbols:
        markets = {one.exchange for one in contracts_held(symbol, opened)}
        if not markets:
            held = [one for (one,) in opened.archive.db.execute("SELECT DISTINCT symbol FROM contracts")]
            close = get_close_matches(symbol, [one for one in held if one != symbol], n=3)
            hint = f", which has {', '.join(close)}" if close else ""
            yield f"{symbol} is new to the archive{hint}."
        elif exchange not in markets:
            others = " and ".join(sorted(one or "an unknown exchange" for one in markets))
            here = exchange or "this circular's exchange, which is not known"
            yield f"{symbol} is new to {here}. The archive holds it for {others}."


def on_new_clauses(change: Amendment, opened: Opened) -> Iterator[str]:
    """Ask before the entry is made. "Margins" is a clause too, and may not be the one that was meant."""
    for symbol in change.symbols if change.field != LEVY else ():
        contract = Contract(opened.circular.exchange or "", symbol, change.instruments[0])
        terms = queries.terms_on(opened.archive, contract, date.max, None)
        held = list(terms.fields) if terms else []
        if change.field not in held and (close := get_close_matches(change.field, held, cutoff=0.55)):
            name = opened.vocabulary.name_of(change.field)
            yield f'"{name}" is a new clause for {symbol}, which has {", ".join(close)}.'


def on_the_outcome(entry: HandEntry, opened: Opened, today: date) -> Iterator[str]:
    if entry.state == "waiting":
        yield "It waits for a second person's approval, and changes nothing until then."
    elif entry.change:
        yield from _where_it_is_not_shown(entry, entry.change, opened, today)
    if entry.state != "waiting" and (left := len(opened.circular.proposals)):
        yield f"{opened.circular.title} still has {counted(left, 'open question')}."


def _where_it_is_not_shown(entry: HandEntry, change: Amendment, opened: Opened, today: date) -> Iterator[str]:
    (circular,) = opened.report.circulars
    day = change.effective_date or circular.effective_date or today
    if circular.status != "standing":
        yield f"{circular.title} is {circular.status} by {circular.status_circular}, and this change with it."
    elif change.to_expiry:
        yield f"It is for expiries up to {spoken(change.to_expiry)}; name the expiry to see it in the terms."
    elif day > today:
        yield f"The terms in force will show it from {spoken(day)}."
    else:
        for symbol, instrument in product(change.symbols, change.instruments):
            contract = Contract(circular.exchange or "", symbol, instrument)
            terms = queries.terms_on(opened.archive, contract, today, None)
            clause = terms.fields.get(field_key(change)) if terms else None
            marks = [clause.entered, *clause.term_entries.values()] if clause else []
            if terms and entry.number not in (one.number for one in marks if one):
                later = (clause.circular if clause else terms.circular) or "an unnumbered circular"
                yield f"Today's terms for {symbol} do not show it: {later} sets them from a later day."
