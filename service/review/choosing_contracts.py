"""Choosing the exchanges and contracts that the firm trades."""

from collections.abc import Mapping, Sequence

from ...model.errors import CircdiffError
from ...model.outcomes import ContractChoice
from ...reports.phrases import counted, listed
from ..archive.inbox.my_contracts import SETTING, MyContracts, my_contracts, on_offer
from ..archive.inbox.trays import fold_anew
from ..archive.records import firm_choices
from ..archive.store import Archive

ByExchange = Mapping[str, Sequence[str]]


def present_choice(archive: Archive) -> ContractChoice:
    with archive.session():
        return ContractChoice(
            **my_contracts(archive.db).model_dump(),
            offered=on_offer(archive.db),
            seen=firm_choices.last_change(archive.db, SETTING),
        )


def choose(
    archive: Archive,
    who: str,
    exchanges: Sequence[str],
    contracts: ByExchange,
    *,
    seen: int,
    offered: ByExchange | None = None,
) -> None:
    """`offered` is what the person could choose from; nothing else is left out. To choose none folds none."""
    whole, chosen = sorted({one.upper() for one in exchanges}), _tidied(contracts)
    with archive.session(writes=True):
        held = on_offer(archive.db)
        _check_are_held(whole, chosen, held)
        shown = held if offered is None else _tidied(offered)
        left_out = {
            exchange: [one for one in symbols if one not in chosen.get(exchange, ())]
            for exchange, symbols in shown.items()
            if exchange not in whole and (whole or chosen)
        }
        mine = MyContracts(exchanges=whole, contracts=chosen, left_out=_tidied(left_out))
        firm_choices.put(archive.db, who, SETTING, mine.model_dump(), _in_words(mine), seen)
        fold_anew(archive.db)


def _tidied(symbols: ByExchange) -> dict[str, list[str]]:
    tidied: dict[str, list[str]] = {}
    for exchange, symbol in sorted({(key.upper(), one.upper()) for key in symbols for one in symbols[key]}):
        tidied.setdefault(exchange, []).append(symbol)
    return tidied


def _check_are_held(whole: Sequence[str], chosen: ByExchange, held: ByExchange) -> None:
    """A mistyped name would fold away the very contract that was meant."""
    unknown = [one for one in whole if one not in held]
    unknown += [
        f"{key} {one}".strip() for key in chosen for one in chosen[key] if one not in held.get(key, ())
    ]
    if unknown:
        raise CircdiffError(f"the archive knows of no {listed(unknown)}, so nothing was saved")


def _in_words(mine: MyContracts) -> str:
    if not mine.is_chosen:
        return "My contracts: none is chosen, so nothing is folded away"
    parts = [f"all of {one or 'the unknown exchange'}" for one in mine.exchanges]
    parts += [f"{exchange} {', '.join(symbols)}".strip() for exchange, symbols in mine.contracts.items()]
    left_out = counted(sum(map(len, mine.left_out.values())), "contract")
    return f"My contracts: {'; '.join(parts)}. Folded away: {left_out}"
