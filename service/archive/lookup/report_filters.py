"""Which parts of a report are wanted, and how much a report asks of a person."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ....model.base import NEEDS_READING
from ....model.circular import Proposal
from ....model.dates import spoken, start_of
from ....model.report import SEVERITIES, DocumentComparison, Report, Severity
from ....model.review import SignOff
from ....reports.changes.matters_to_sign import letters_to_read


class Item(NamedTuple):
    """One thing in a report, as far as a filter sees it. `symbol` is empty where no contract is named."""

    day: date | None
    from_expiry: str | None
    symbol: str
    severity: Severity
    is_question: bool = False


@dataclass(frozen=True, slots=True)
class Selection:
    """`severity` is the least wanted. With `upcoming_on`, only what is yet to take effect on that day."""

    first: date | None = None
    last: date | None = None
    symbols: Sequence[str] = ()
    issuers: Sequence[str] = ()
    severity: Severity = "routine"
    upcoming_on: date | None = None

    def wants(self, item: Item) -> bool:
        """A change from a later expiry belongs to the period of its day, and to that of that expiry."""
        days = (item.day or date.min, start_of(item.day, item.from_expiry))
        return (
            any((self.first or date.min) <= day <= (self.last or date.max) for day in days)
            and (not self.symbols or item.symbol in self.symbols)
            and SEVERITIES.index(item.severity) >= SEVERITIES.index(self.severity)
            and (not self.upcoming_on or start_of(item.day, item.from_expiry) > self.upcoming_on)
        )

    def __str__(self) -> str:
        parts = [
            *self.issuers,
            *self.symbols,
            " ".join(
                filter(
                    None,
                    [self.first and f"from {spoken(self.first)}", self.last and f"to {spoken(self.last)}"],
                )
            ),
            self.severity != "routine"
            and ("material only" if self.severity == "material" else "no routine changes"),
            self.upcoming_on and "yet to take effect",
        ]
        return ", ".join(str(part) for part in parts if part) or "all circulars"


def names_in(lists: Sequence[str]) -> list[str]:
    """Symbols or issuers as people type them: in any case, with commas between."""
    return [name.strip().upper() for one in lists for name in one.split(",") if name.strip()]


def items_of(report: Report, acted_on: Sequence[str] = ()) -> Iterator[Item]:
    """`acted_on` are the contracts of the circulars that this one defers or corrects."""
    (circular,) = report.circulars
    day = circular.effective_date or circular.date
    for pair in report.comparisons:
        yield from (
            Item(pair.effective_date, pair.from_expiry, pair.symbol, one.severity) for one in pair.changes
        )
    for document in report.documents:
        for severity in document.counts:
            yield from _clauses(document, severity)
    for stated in report.amendments:
        yield from (
            Item(stated.effective_date, stated.from_expiry, one, "material") for one in stated.symbols or [""]
        )
    for contract in report.unpaired:
        yield Item(day, None, contract.symbol, "material" if contract.announced else "wording")
    yield from (Item(launch.first_day or day, None, launch.symbol, "routine") for launch in circular.launches)
    if circular.corrections or circular.deferrals:
        yield from (Item(circular.date, None, symbol, "material") for symbol in acted_on or [""])
    yield from (item for one in circular.proposals for item in _questions(one, day))
    named = [*(one.symbol for one in (*report.comparisons, *report.unpaired, *circular.launches)), *acted_on]
    named += [symbol for stated in (*report.amendments, *circular.proposals) for symbol in stated.symbols]
    days = [one.due or day for one in circular.obligations]
    if letters_to_read(report) or any(warning.code in NEEDS_READING for warning in report.warnings):
        days.append(day)
    yield from (Item(one, None, symbol, "wording") for one in days for symbol in dict.fromkeys(named or [""]))


def _clauses(document: DocumentComparison, severity: Severity) -> list[Item]:
    return [Item(document.effective_date, None, symbol, severity) for symbol in document.symbols or [""]]


def _wanted_of(document: DocumentComparison, selection: Selection) -> DocumentComparison | None:
    wanted = {one for one in document.counts if any(map(selection.wants, _clauses(document, one)))}
    sections = [one for one in document.sections if one.severity in wanted]
    left_out = {one: count for one, count in document.left_out.items() if one in wanted}
    return document.but(sections=sections, left_out=left_out) if wanted else None


def _questions(one: Proposal, day: date | None) -> list[Item]:
    return [
        Item(one.effective_date or day, None, symbol, "wording", is_question=True)
        for symbol in one.symbols or [""]
    ]


def attention_of(items: Sequence[Item]) -> Severity | None:
    return SEVERITIES[max(SEVERITIES.index(item.severity) for item in items)] if items else None


def selected(report: Report, selection: Selection) -> Report:
    """One circular's report, cut down to what is wanted."""
    (circular,) = report.circulars
    wants, day = selection.wants, circular.effective_date or circular.date
    comparisons = [
        pair.but(
            changes=[
                c
                for c in pair.changes
                if wants(Item(pair.effective_date, pair.from_expiry, pair.symbol, c.severity))
            ]
        )
        for pair in report.comparisons
    ]
    amendments = [
        one.but(
            symbols=[s for s in kept if s],
            annexures={s: said for s, said in one.annexures.items() if s in kept},
        )
        for one in report.amendments
        if (
            kept := [
                s
                for s in one.symbols or [""]
                if wants(Item(one.effective_date, one.from_expiry, s, "material"))
            ]
        )
    ]
    any_symbol = next(iter(selection.symbols), "")
    acts = wants(Item(circular.date, None, any_symbol, "material"))
    circular = circular.but(
        launches=[
            one for one in circular.launches if wants(Item(one.first_day or day, None, one.symbol, "routine"))
        ],
        obligations=[
            one for one in circular.obligations if wants(Item(one.due or day, None, any_symbol, "wording"))
        ],
        holidays=[one for one in circular.holidays if wants(Item(one.date, None, any_symbol, "routine"))],
        corrections=circular.corrections if acts else [],
        deferrals=circular.deferrals if acts else [],
    )
    return report.but(
        circulars=[circular],
        comparisons=[pair for pair in comparisons if pair.changes],
        documents=[cut for one in report.documents if (cut := _wanted_of(one, selection))],
        amendments=amendments,
        unpaired=[
            one
            for one in report.unpaired
            if wants(Item(day, None, one.symbol, "material" if one.announced else "wording"))
        ],
    )


def merged(reports: Sequence[Report], as_of: date, selection: str) -> Report:
    lists = ("circulars", "comparisons", "documents", "amendments", "unpaired", "warnings", "entries")
    content = {name: [item for report in reports for item in getattr(report, name)] for name in lists}
    log: dict[int, SignOff] = {}
    # One entry may stand for a clause in two versions of a text.
    for one in (one for report in reports for one in report.sign_offs):
        log[one.number] = one.but(carried_to=log.get(one.number, one).carried_to | one.carried_to)
    return Report.model_validate(
        content | {"sign_offs": [*log.values()], "as_of": as_of, "selection": selection}
    )
