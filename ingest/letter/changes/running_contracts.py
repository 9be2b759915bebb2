"""Where contracts that are already listed keep the old term, and which expiry is the first with the new."""

from collections.abc import Iterator, Sequence

from ..spans.sentences import Sentence
from ..structure import Layout
from ..tables.cells import Cells
from ..tables.column_roles import filled_down
from .facts_and_proposals import Draft
from .statements import Stretch

_ONLY_NEW = (
    "only|all _{0,3} new|newly|fresh _{0,4} contracts|series|expiries _* introduced|listed|launched",
    "new|newly|fresh _{0,3} contracts|series|expiries only",
    "only _{0,2} new|newly|fresh _{0,3} contracts|series|expiries",
)


def with_running_contracts(drafts: Sequence[Draft], layout: Layout) -> list[Draft]:
    if not drafts or not any(_spares_them(one) for one in layout.sentences):
        return list(drafts)
    firsts = {
        symbol: month for one in layout.pieces if one.table for symbol, month in _first_expiries(one.table)
    }
    return [
        draft.but(new_contracts_only=True, from_expiry=draft.change.from_expiry or month, symbols=symbols)
        for draft in drafts
        for month, symbols in _by_month(draft.change.symbols, firsts).items()
    ]


def _spares_them(sentence: Sentence) -> bool:
    vocabulary = sentence.lexicon.vocabulary
    running = vocabulary.pattern("running_contracts").search(sentence.text)
    is_of_contracts = running and sentence.find("existing|running|current _{0,5} contracts|series|expiries")
    keeps = vocabulary.pattern("keeps").search(sentence.text) or sentence.says(
        r"keep|not (?:be )?affected|unaffected"
    )
    is_for_all = sentence.says("existing|running")
    return bool(is_of_contracts and keeps) or (
        not is_for_all and sentence.says("new|fresh") and bool(sentence.find(*_ONLY_NEW))
    )


def _first_expiries(table: Cells) -> Iterator[tuple[str, str]]:
    """From rows, or a column, that give the "first monthly expiry with the revised lot"."""

    def says_so(words: Sentence) -> bool:
        return (
            words.says("first") and bool(words.cued("revised")) and Stretch(words).series in (None, "monthly")
        )

    for cells, _ in filled_down(table, []):
        dated = [(at, month) for at, cell in enumerate(cells) for month in cell.months()]
        months = [month for at, month in dated if says_so(table.heads[at]) or any(map(says_so, cells))]
        symbols = next((symbols for cell in cells if (symbols := Stretch(cell).symbols)), list[str]())
        yield from ((symbol, month) for symbol in symbols for month in months[:1])


def _by_month(symbols: Sequence[str], firsts: dict[str, str]) -> dict[str | None, list[str]]:
    months: dict[str | None, list[str]] = {}
    for symbol in symbols:
        months.setdefault(firsts.get(symbol), []).append(symbol)
    return months or {None: []}
