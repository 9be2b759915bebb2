"""The entry that says two names are one contract."""

from ....compare.by_hand.contract_names import names_on
from ....model.errors import CircdiffError, ConflictError, NotHeldError
from ....model.hand_entries import Draft, OneContract, Ruling
from ...archive.records import stored_entries
from ...archive.store import Archive
from .typed_parts import symbol_named

_EXCHANGES = (
    "SELECT DISTINCT exchange FROM events WHERE (exchange, symbol) IN "
    "(SELECT exchange, symbol FROM contracts WHERE symbol = ?) ORDER BY 1"
)


def merge_ruling(draft: Draft, archive: Archive) -> Ruling:
    """The other name need not be held yet, so that a renaming can be entered before it is first used."""
    name, symbol = (symbol_named((one or "").strip(), archive) for one in (draft.name, draft.same_as))
    held = [one for each in (name, symbol) for (one,) in archive.db.execute(_EXCHANGES, (each,))]
    held += stored_entries.symbols_meant_by(archive.db, symbol)
    held = [one for one in held if not draft.exchange or one.casefold() == draft.exchange.strip().casefold()]
    exchanges = sorted({one for one in held if held.count(one) > 1} or set(held))
    if not exchanges:
        where = f" on {draft.exchange}" if draft.exchange else ""
        raise NotHeldError(f"the archive holds no terms for {name} or for {symbol}{where}")
    if len(exchanges) > 1:
        both = " and ".join(one or "an unknown exchange" for one in exchanges)
        raise CircdiffError(f"{name} and {symbol} are on {both}; only names on one exchange can be joined")
    names = names_on(exchanges[0], stored_entries.on_names(archive.db))
    if name in names or names.get(symbol, symbol) == name:
        raise ConflictError(f"{name} already stands for {names.get(name, symbol)}, so nothing was saved")
    contract = OneContract(exchange=exchanges[0], name=name, symbol=names.get(symbol, symbol))
    _check_are_not_side_by_side(contract, archive)
    return Ruling(kind="merge", contract=contract)


def keys_naming(contract: OneContract, archive: Archive) -> list[str]:
    """The circulars that name it in either way."""
    query = (
        "SELECT key FROM events WHERE exchange = ?1 AND symbol IN (?2, ?3) "
        "UNION SELECT key FROM entries WHERE symbol IN (?2, ?3)"
    )
    symbol = stored_entries.symbols_meant_by(archive.db, contract.symbol).get(contract.exchange)
    rows = archive.db.execute(query, (contract.exchange, contract.name, symbol or contract.symbol))
    return [key for (key,) in rows]


def _check_are_not_side_by_side(contract: OneContract, archive: Archive) -> None:
    both = {contract.name, contract.symbol}
    for circular in filter(None, map(archive.timeline.circular, keys_naming(contract, archive))):
        specified = {one.symbol for one in circular.specs if one.role != "existing"}
        if (circular.exchange or "") == contract.exchange and both <= specified:
            raise CircdiffError(
                f"{circular.title} specifies {contract.name} and {contract.symbol} each on its own, "
                "so they are two contracts"
            )
