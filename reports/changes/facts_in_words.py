"""A fact in plain words, such as "initial margin of TIN goes from 4% to 8%, from 3 March 2025"."""

from ...model.dates import spoken
from ...model.facts import Fact
from ...model.vocabulary import default_vocabulary
from ..phrases import clipped, contract_name, listed, qualifier

_QUOTED = 120


def told(fact: Fact) -> str:
    day = spoken(fact.day) if fact.day else None
    if fact.kind == "deadline":
        due = f"due on {day}" if day else "with no fixed day"
        return f"the deadline “{clipped(fact.words, _QUOTED)}”, {due}"
    if fact.kind == "launch":
        return f"the launch of {listed(fact.symbols)}{f' {spoken(fact.expiry)}' if fact.expiry else ''}"
    if fact.kind == "deferral":
        return f"that {fact.where} is {fact.words}{f' to {day}' if day else ''}"
    if fact.kind == "heading":
        issued = spoken(fact.words) if fact.words else "an unknown day"
        return f"{fact.where or 'no number'}, issued on {issued}{f', in force from {day}' if day else ''}"
    starts = [day and f"from {day}", fact.expiry and f"from the {spoken(fact.expiry)} expiry"]
    return ", ".join(filter(None, [f"{_clause(fact)} of {_contracts(fact)} {_values(fact)}", *starts]))


def _clause(fact: Fact) -> str:
    name = default_vocabulary().name_of(fact.field).lower() if fact.field else "an unnamed clause"
    side = f"{fact.side} side" if fact.side in ("long", "short") else None
    parts = [qualifier(fact.term), side, fact.scope, fact.where if fact.kind == "found" else None]
    return name + (f" ({', '.join(filter(None, parts))})" if any(parts) else "")


def _contracts(fact: Fact) -> str:
    names = [contract_name(symbol, one) for symbol in fact.symbols for one in fact.instruments]
    return listed(names) or fact.where or "unnamed contracts"


def _values(fact: Fact) -> str:
    old, new = (
        one and (one.text if one.number is not None else f"“{clipped(one.text, _QUOTED)}”")
        for one in (fact.old, fact.new)
    )
    if not new:
        return f"loses {old}"
    if fact.increment:
        return f"rises by {new}"
    return f"goes from {old} to {new}" if old else f"is {new}"
