"""What a circular's margin and lot changes mean in money, by the terms that the archive holds."""

from functools import cache, partial

from ...compare.terms.events import Contract
from ...model.clients import InMoney
from ...model.errors import NotHeldError
from ...model.report import Report
from ...reports.clients.amounts import read_price
from ...reports.clients.arithmetic import per_lot
from ...reports.clients.contract_changes import ContractChange, contract_changes
from ...reports.clients.lot_changes import LotChange, lot_changes, may_be_priced
from ...reports.clients.told_changes import correcting
from ..archive.lookup.queries import terms_on
from ..archive.store import Archive


def in_money(archive: Archive, number: str, symbol: str, typed: str | None) -> InMoney:
    """Raises NotHeldError if there is nothing that can be worked out, and CircdiffError for a bad price."""
    with archive.session():
        key = archive.key_of(number)
        report = archive.report(key, most_clauses=0)
        changes = _by_symbol(archive, key, report)
        symbol = symbol.upper() if symbol.upper() in changes else archive.vocabulary.symbol_for(symbol)
        found = _worked_out(archive, report, symbol, changes.get(symbol, []))
    if not found:
        raise NotHeldError(
            f"nothing in {key} can be put in money for {symbol}. That takes a change of margin or lot that "
            "still stands, with its old value, the lot and the unit of the price all known"
        )
    per, currency = found[-1].quotation
    price, currency = read_price(typed, currency) if typed else (None, currency)
    sums = [per_lot(one, price, currency) for one in found] if price else []
    return InMoney(circular=key, symbol=symbol, currency=currency, per=per.text, price=price, sums=sums)


def priced_matters(archive: Archive, key: str, report: Report) -> dict[str, str]:
    """The symbol of each change that can be put in money, by the id of its matter."""
    with archive.session():
        return {
            one.change.matter.id: symbol
            for symbol, changes in _by_symbol(archive, key, report).items()
            for one in _worked_out(archive, report, symbol, changes)
        }


def _by_symbol(archive: Archive, key: str, report: Report) -> dict[str, list[ContractChange]]:
    changes = list(filter(may_be_priced, contract_changes(report)))
    later = archive.timeline.correctors(key) if changes else []
    by_symbol: dict[str, list[ContractChange]] = {}
    for one in changes:
        if not one.is_disputed and not correcting(one, report.circulars[0], later):
            by_symbol.setdefault(one.symbol, []).append(one)
    return by_symbol


def _worked_out(
    archive: Archive, report: Report, symbol: str, changes: list[ContractChange]
) -> list[LotChange]:
    contract = Contract(report.circulars[0].exchange or "", symbol, "futures")
    return lot_changes(changes, cache(partial(terms_on, archive, contract)))
