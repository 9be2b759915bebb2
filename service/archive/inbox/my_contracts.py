"""The exchanges and contracts that the firm trades. What it has left out is folded away."""

import sqlite3
from collections.abc import Iterable, Iterator

from ....compare.by_hand.contract_names import names_on
from ....model.base import UNREAD_CODES, Frozen
from ....model.report import Report
from ..lookup.report_filters import items_of
from ..records import firm_choices, stored_entries

SETTING = "my contracts"
# A condition on a row of `entries`.
IS_FOLDED = (
    "EXISTS (SELECT 1 FROM circulars INDEXED BY circulars_folded WHERE key = entries.key AND is_folded)"
)
_NEXT_SYMBOL = "SELECT exchange, symbol FROM entries WHERE exchange = ? AND symbol > ? ORDER BY 2 LIMIT 1"
_NEXT_EXCHANGE = "SELECT exchange, symbol FROM entries WHERE exchange > ? ORDER BY 1, 2 LIMIT 1"


class MyContracts(Frozen):
    """`left_out` is what was on offer and was not chosen, so that a new contract is never folded away.

    All names are in capitals, and an exchange that is not known is "".
    """

    exchanges: list[str] = []
    contracts: dict[str, list[str]] = {}
    left_out: dict[str, list[str]] = {}

    @property
    def is_chosen(self) -> bool:
        return bool(self.exchanges or self.contracts)

    def covers(self, exchange: str | None, symbols: Iterable[str]) -> bool:
        """False only if there are symbols, and the firm has left out every one.

        `exchange` is a circular's `exchange`, which for a clearing corporation is the one that it clears for.
        """
        named = {one.upper() for one in symbols}
        return not named or not named.issubset(self.left_out.get((exchange or "").upper(), ()))


def my_contracts(database: sqlite3.Connection) -> MyContracts:
    """A contract that was left out is not, once a person has said that a chosen name is the same."""
    mine = MyContracts.model_validate(firm_choices.get(database, SETTING, {}))
    if not (mine.left_out and (merges := stored_entries.on_names(database))):
        return mine
    same = {
        (exchange.upper(), symbol.upper())
        for exchange in {one.contract.exchange for one in merges if one.contract}
        for name, symbol in names_on(exchange, merges).items()
        if name.upper() in mine.contracts.get(exchange.upper(), ())
    }
    return mine.but(
        left_out={
            name: [one for one in own if (name, one) not in same] for name, own in mine.left_out.items()
        }
    )


def symbols_in(report: Report) -> list[str]:
    """Of one circular's report. "" is among them if it may bear on a contract that it does not name."""
    (circular,) = report.circulars
    symbols = {one.symbol for one in (*items_of(report), *report.comparisons)}
    is_unread = any(one.code in UNREAD_CODES for one in report.warnings)
    if (
        is_unread
        or circular.proposals
        or circular.passages
        or any(one.contract_class for one in report.amendments)
    ):
        symbols.add("")
    return sorted({one.upper() for one in symbols})


def on_offer(database: sqlite3.Connection) -> dict[str, list[str]]:
    """The symbols of each exchange that any circular names."""
    held = database.execute("SELECT upper(exchange), symbol FROM contracts").fetchall()
    offered: dict[str, list[str]] = {}
    for exchange, symbol in sorted({(a, b.upper()) for a, b in (*held, *_named(database)) if b}):
        offered.setdefault(exchange, []).append(symbol)
    return offered


def _named(database: sqlite3.Connection) -> Iterator[tuple[str, str]]:
    """One look-up for each contract, however many circulars name it."""
    row = ("", "")
    while row := (
        database.execute(_NEXT_SYMBOL, row).fetchone() or database.execute(_NEXT_EXCHANGE, row[:1]).fetchone()
    ):
        yield row
