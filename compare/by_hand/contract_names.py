"""Two names that a person has said are one contract."""

from collections.abc import Iterable, Mapping, Sequence

from ...model.circular import Circular
from ...model.facts import Fact
from ...model.hand_entries import HandEntry

Names = Mapping[str, str]


def names_on(exchange: str | None, entries: Iterable[HandEntry]) -> dict[str, str]:
    """The symbol that each other name stands for, however many entries lie between the two."""
    names: dict[str, str] = {}
    for one in (entry.contract for entry in entries if entry.state == "in force"):
        if one and one.exchange == (exchange or ""):
            symbol = names.get(one.symbol, one.symbol)
            names = {name: symbol if was == one.name else was for name, was in names.items()}
            names[one.name] = symbol
    return names


def symbols_in(circular: Circular) -> set[str]:
    lists = (one.symbols for one in (*circular.amendments, *circular.proposals, *circular.deferrals))
    return {one.symbol for one in (*circular.specs, *circular.launches)}.union(*lists)


def circular_under(names: Names, circular: Circular) -> Circular:
    several = ("amendments", "proposals", "deferrals")
    return circular.but(
        **{
            part: [one.but(symbols=_under(names, one.symbols)) for one in getattr(circular, part)]
            for part in several
        },
        **{
            part: [one.but(symbol=names.get(one.symbol, one.symbol)) for one in getattr(circular, part)]
            for part in ("specs", "launches")
        },
    )


def entry_under(names: Names, entry: HandEntry) -> HandEntry:
    def renamed(facts: Sequence[Fact]) -> list[Fact]:
        return [one.but(symbols=_under(names, one.symbols)) for one in facts]

    change = entry.change and entry.change.but(symbols=_under(names, entry.change.symbols))
    return entry.but(overrules=renamed(entry.overrules), beside=renamed(entry.beside), change=change)


def _under(names: Names, symbols: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(names.get(one, one) for one in symbols))
