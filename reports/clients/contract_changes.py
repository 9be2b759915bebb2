"""A circular's changes one contract at a time, alike whether its letter or its annexure gave them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from ...model.base import Source, Value
from ...model.report import Change, Comparison, Report, StatedChange, Status
from ...model.review import Matter
from ..changes.matters_to_sign import Matters
from ..changes.told_twice import Twins

_FLOOR = re.compile(r"\b(?:minimum|floor|at least|higher of|is higher)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Reach:
    """Which of a contract's expiries a change is for, and from when."""

    day: date | None
    date_assumed: bool
    from_expiry: str | None = None
    to_expiry: str | None = None
    new_contracts_only: bool = False
    scope: str | None = None
    further_provisions: bool = False


@dataclass(frozen=True, slots=True)
class ContractChange:
    """`symbol` is empty for a class of contracts. `context` is the sentence or clause that it stands in.

    `is_disputed` if the letter and the annexure give it differently.
    """

    symbol: str
    instrument: str | None
    field: str
    label: str
    part: str
    term: str | None
    old: Value | None
    new: Value | None
    reach: Reach
    status: Status
    context: str
    matter: Matter
    is_by_ocr: bool
    is_disputed: bool = False
    is_entered: bool = False
    where: str | None = None
    side: str | None = None
    increment: bool = False
    total: Value | None = None
    contract_class: str | None = None


def states_a_floor(text: str) -> bool:
    return bool(_FLOOR.search(text))


def contract_changes(report: Report) -> list[ContractChange]:
    """Of one circular's report, with none that is routine. A figure that stands in both places comes once."""
    matters, twins = Matters(report), Twins(report)
    stated = {
        (id(one), symbol): _stated(one, symbol, matters)
        for one in report.amendments
        for symbol in one.symbols or [""]
    }
    disputed = {(one.symbol, one.field) for one in stated.values() if one.is_disputed}
    found: list[ContractChange] = []
    for pair, change in _compared(report):
        own = _found(pair, change, matters)
        places = [(id(one), pair.symbol) for one in twins.of(pair, change) if change.part == "term"]
        for place in places:
            letter = stated[place]
            stated[place] = replace(
                letter, old=letter.old or own.old, context=f"{letter.context} {own.context}"
            )
            if own.is_by_ocr and not letter.old:
                stated[place] = replace(stated[place], is_by_ocr=True)
        if not places:
            found.append(replace(own, is_disputed=(own.symbol, own.field) in disputed))
    return [*stated.values(), *found]


def _compared(report: Report) -> Iterator[tuple[Comparison, Change]]:
    return ((pair, one) for pair in report.comparisons for one in pair.changes if one.severity != "routine")


def _stated(one: StatedChange, symbol: str, matters: Matters) -> ContractChange:
    expiries = (one.from_expiry, one.to_expiry, one.new_contracts_only, one.scope, one.further_provisions)
    return ContractChange(
        symbol=symbol,
        instrument=one.instrument,
        field=one.field,
        label=one.label,
        part="term",
        term=one.term,
        old=one.old,
        new=one.new,
        reach=Reach(one.effective_date, one.date_assumed, *expiries),
        status=one.status,
        context=one.passage or "",
        matter=matters.of_amendment(one, symbol),
        is_by_ocr=not one.entered and _by_ocr(one.source),
        is_disputed=one.annexures.get(symbol) == "contradicts",
        is_entered=bool(one.entered),
        side=one.side,
        increment=one.increment,
        total=one.comes_to.get(symbol, one.total),
        contract_class=one.contract_class,
    )


def _found(pair: Comparison, change: Change, matters: Matters) -> ContractChange:
    return ContractChange(
        symbol=pair.symbol,
        instrument=pair.instrument,
        field=change.field,
        label=change.label,
        part=change.part,
        term=change.term,
        old=change.old,
        new=change.new,
        reach=Reach(pair.effective_date, pair.date_assumed, pair.from_expiry),
        status=pair.status,
        context=" ".join(run.text for run in change.redline if run.op != "removed"),
        matter=matters.of_change(pair, change),
        is_by_ocr=not change.entered and _by_ocr(change.old_source, change.new_source),
        is_entered=bool(change.entered),
        where=change.where,
    )


def _by_ocr(*sources: Source | None) -> bool:
    return any(source and source.ocr for source in sources)
