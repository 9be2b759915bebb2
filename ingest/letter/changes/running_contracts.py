"""Where contracts that are already listed keep the old term, and which expiry is the first with the new."""

from collections.abc import Iterator, Sequence

from ..roles.phrases import phrases_of
from ..spans.sentences import Sentence
from ..structure import Layout, Placed
from ..tables.cells import Cells
from ..tables.column_roles import filled_down
from .facts_and_proposals import Draft
from .statements import Stretch

_RUNNING = (
    "existing|running|current|outstanding|open|live _{0,5} contract|contracts|series|expiries",
    "contract|contracts|series|expiries _{0,3} already",
)
_MOVES = (
    "transition", "migrat", "convert", "move", "moving", "shift", "switch", "adopt", "adjust", "chang",
    "revis", "resiz", "align",
)  # fmt: skip
_BEFORE_A_NOUN = ("the", "a", "this", "with", "of", "no")
_TAKES_THE_NEW = (
    "have|carry|take|get|follow|trade _{0,2} new|revised",
    "apply|applies|applicable|extend|extended _{0,2} to|for|on _{0,3} existing|running|outstanding",
)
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
    further = any(provides_for_running(one) for one in layout.pieces)
    return [
        draft.but(
            new_contracts_only=True,
            further_provisions=further,
            from_expiry=draft.change.from_expiry or month,
            symbols=symbols,
        )
        for draft in drafts
        for month, symbols in _by_month(draft.change.symbols, firsts).items()
    ]


def provides_for_running(placed: Placed) -> bool:
    """True if it may bring some contracts to the new term otherwise than by their being listed later."""
    if placed.table:
        return any(_moves_them(one) or _starts_another_series(one) for one in placed.table.sentences)
    sentence = placed.sentence
    return bool(sentence and (_moves_them(sentence) or _spares_only_some(sentence)))


def _moves_them(sentence: Sentence) -> bool:
    if not sentence.says("contract|series|expir"):
        return False
    is_of_a_series = Stretch(sentence).series and not sentence.find(*_ONLY_NEW)
    if not (is_of_a_series or sentence.find(*_RUNNING)):
        return False
    verbs = [one.start for one in sentence.find(*_TAKES_THE_NEW)]
    verbs += [
        at
        for at, word in enumerate(sentence.lower)
        if word.startswith(_MOVES) and sentence.word(at - 1) not in _BEFORE_A_NOUN
    ]
    return any(not phrases_of(sentence)[at].denies(at) for at in verbs)


def _spares_only_some(sentence: Sentence) -> bool:
    return bool(sentence.cued("except") or sentence.says("unless|exception")) and _spares_them(sentence)


def _starts_another_series(cell: Sentence) -> bool:
    """A weekly expiry may have the new term before the first monthly one that has it."""
    return cell.says("first") and bool(cell.cued("revised")) and Stretch(cell).series not in (None, "monthly")


def _spares_them(sentence: Sentence) -> bool:
    vocabulary = sentence.lexicon.vocabulary
    running = vocabulary.pattern("running_contracts").search(sentence.text)
    is_of_contracts = running and sentence.find("existing|running|current _{0,5} contracts|series|expiries")
    keeps = vocabulary.pattern("keeps").search(sentence.text) or sentence.says(
        r"keep|not (?:be )?affected|unaffected"
    )
    is_for_all, is_meanwhile = sentence.says("existing|running"), sentence.says("(?:until|till) then")
    return bool(is_of_contracts and keeps and not is_meanwhile) or (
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
