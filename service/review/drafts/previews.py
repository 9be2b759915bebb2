"""What confirming a question would make of the terms in force."""

from datetime import date
from itertools import product

from ....compare.terms.events import LEVY, Contract
from ....compare.terms.in_force import field_key
from ....compare.terms.levy_layers import outcome_of, sides_of
from ....model.archive import TermsInForce
from ....model.base import Value
from ....model.circular import Heading, Proposal
from ....reports.phrases import NOT_KNOWN, arrow, contract_name, listed
from ...archive.lookup.queries import terms_on
from ...archive.store import Archive


def foreseen(archive: Archive, circular: Heading, one: Proposal) -> list[str]:
    """Lines such as "TIN: 8% → 10%". None for wording, or where the question gives both values itself."""
    if one.new.number is None or not one.field or (one.old and not one.increment):
        return []
    day = one.effective_date or circular.effective_date or circular.date or date.max
    keys = sides_of(one) if one.field == LEVY else [one.term or archive.vocabulary.clause(one.field).term]
    names: dict[str, list[str]] = {}
    with archive.session():
        for symbol, instrument in product(one.symbols, one.instruments):
            contract = Contract(circular.exchange or "", symbol, instrument)
            terms = terms_on(archive, contract, day, one.from_expiry or one.to_expiry)
            results = {key: _result(one, _held(terms, one, key or "")) for key in keys}
            name, are_alike = contract_name(symbol, instrument), len(set(results.values())) == 1
            for key, result in results.items():
                names.setdefault(result, []).append(name if are_alike else f"{name} ({key} side)")
    return [f"{listed(whom)}: {result}" for result, whom in names.items()]


def _held(terms: TermsInForce | None, one: Proposal, term: str) -> Value | None:
    """An additional margin that rests on an unknown one is itself unknown."""
    if not terms or (one.field == LEVY and any(warning.code == "gap" for warning in terms.warnings)):
        return None
    clause = terms.fields.get(LEVY if one.field == LEVY else field_key(one))
    return clause.terms.get(term) if clause else None


def _result(one: Proposal, held: Value | None) -> str:
    old, new = one.old or held, outcome_of(one, held)
    if old and new:
        return arrow(old, new)
    if old:
        return f"a further {one.new.text} on top of {old.text}"
    return f"{new.text if new else f'a further {one.new.text}'} ({NOT_KNOWN})"
