"""A report's changes as a reader meets them: a clause at a time, one change to many contracts once."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from ...model.dates import start_of
from ...model.report import SEVERITIES, Change, Comparison, Report, Reported, StatedChange, edits_of
from ...model.review import Reviews
from .from_letters import act_entries, stated_entry, total_of
from .from_specifications import clause_entry
from .marks_of_entries import FLAG, account_of, distinct
from .matters_to_sign import Matters
from .one_change import Entry
from .told_twice import Twins, is_just_this


def entries_of(report: Report) -> list[Entry]:
    """The gravest first, and the steps of one clause by date. In a register, the latest first."""
    matters, reviews = Matters(report), Reviews(report.sign_offs)
    acts = (entry for circular in report.circulars for entry in act_entries(circular))
    entries = [*_merged(_each_once(report, matters)), *acts]
    circulars = {one.number: one for one in report.circulars}
    for entry in entries:
        circular = circulars.get(entry.circular)
        entry.status = circular.status if circular and circular.status != "standing" else entry.status
        entry.flags = list(_flags(entry, circular, report.as_of))
        entry.by_hand = [account_of(mark, report.entries) for mark in distinct(entry.marks)]
        entry.review = reviews.of(entry.matters)
    entries = sorted(_steps_by_date(entries), key=lambda entry: -SEVERITIES.index(entry.severity))
    return sorted(entries, key=_day, reverse=True) if is_a_register(report) else entries


def is_a_register(report: Report) -> bool:
    return bool(report.selection or (report.as_of and report.circulars[1:]))


def _day(entry: Entry) -> date:
    return entry.day or date.min


def _steps_by_date(entries: Sequence[Entry]) -> list[Entry]:
    """Those on one clause of the same contracts trade places. All others keep theirs."""
    steps: dict[tuple[str, ...], list[Entry]] = {}
    for entry in sorted(entries, key=_day):
        steps.setdefault((entry.label, *entry.contracts), []).append(entry)
    return [steps[entry.label, *entry.contracts].pop(0) for entry in entries]


def _each_once(report: Report, matters: Matters) -> list[tuple[object, Entry]]:
    """What the letters state, then what the annexures show besides; each with a key that merges its like."""
    twins, findings = Twins(report), dict[int, list[Entry]]()
    absorbed: set[tuple[int, str]] = set()
    compared: list[tuple[object, Entry]] = []
    for pair, changes in _by_clause(report):
        stating = [(change, twins.of(pair, change)) for change in changes]
        if all(len(ones) == 1 and is_just_this(ones[0], change) for change, ones in stating):
            for change, (twin,) in stating:
                findings.setdefault(id(twin), []).append(clause_entry(pair, [change], matters))
            continue
        entry = replace(clause_entry(pair, changes, matters), status=pair.status)
        for twin in {id(one): one for _, ones in stating for one in ones}.values():
            absorbed.add((id(twin), pair.symbol))
            _absorb(entry, stated_entry(_only(twin, [pair.symbol]), matters, report.entries))
        compared.append((_clause_key(entry, changes), entry))
    stated: list[tuple[object, Entry]] = []
    for one in report.amendments:
        symbols = [symbol for symbol in one.symbols if (id(one), symbol) not in absorbed]
        if symbols or not one.symbols:
            entry = stated_entry(_only(one, symbols), matters, report.entries)
            stated.append((_stated_key(one), _with_findings(entry, findings.get(id(one), []))))
    return [*stated, *compared]


def _by_clause(report: Report) -> Iterator[tuple[Comparison, list[Change]]]:
    for pair in report.comparisons:
        groups = groupby(pair.changes, key=lambda change: (change.field, change.severity == "routine"))
        yield from ((pair, list(changes)) for _, changes in groups)


def _clause_key(entry: Entry, changes: Sequence[Change]) -> object:
    """Contracts share an entry when the same figures and words changed, whatever stands around them."""
    edits = [
        (
            one.part,
            one.term,
            one.where,
            *(edits_of(one.redline) if one.redline and not one.term else (one.old, one.new)),
        )
        for one in changes
    ]
    return (entry.circular, entry.label, entry.when, entry.announced, entry.status, *entry.marks, *edits)


def _stated_key(one: StatedChange) -> object:
    what = (one.field, one.term, one.old, one.new, one.side, one.increment, total_of(one))
    whom = (
        one.scope,
        bool(one.symbols),
        one.contract_class,
        one.new_contracts_only,
        one.further_provisions,
        one.status,
    )
    return (one.circular, *what, *whom, one.effective_date, one.from_expiry, one.to_expiry, one.entered)


def _only(one: StatedChange, symbols: list[str]) -> StatedChange:
    return one.but(symbols=symbols, annexures={s: said for s, said in one.annexures.items() if s in symbols})


def _with_findings(stated: Entry, findings: Sequence[Entry]) -> Entry:
    """The letter's entry, with the evidence of the annexures that show just the same."""
    detail = stated.details[0]
    for found in findings:
        detail.redline = detail.redline or found.details[0].redline
        stated.old_circular = stated.old_circular or found.old_circular
        stated.places += found.places
        stated.matters += found.matters
        stated.marks += found.marks
    return stated


def _absorb(found: Entry, stated: Entry) -> None:
    """Where the annexure shows more than the letter states, its entry stands for both."""
    start = f", from {stated.when}" if stated.when not in (found.when, "date not stated") else ""
    found.remarks = [
        *found.remarks,
        f"{'Entered' if stated.marks else 'The letter states'}: {stated.details[0].brief}{start}.",
    ]
    found.remarks += [one for one in stated.remarks if "annexure" not in one]
    found.passage = found.passage or stated.passage
    found.places += stated.places
    found.matters += stated.matters
    found.marks += stated.marks


def _merged(found: Iterable[tuple[object, Entry]]) -> list[Entry]:
    alike: dict[object, list[Entry]] = {}
    for key, entry in found:
        alike.setdefault(key, []).append(entry)
    return [_as_one(entries) for entries in alike.values()]


def _as_one(entries: Sequence[Entry]) -> Entry:
    first, *others = entries
    if not others:
        return first
    remarks = [remark for entry in entries for remark in entry.remarks]
    if len({tuple(detail.new for detail in entry.details) for entry in entries}) > 1:
        remarks.append(f"The edits are the same in each; the text around them is {first.contracts[0]}'s.")
    return replace(
        first,
        contracts=list(dict.fromkeys(name for entry in entries for name in entry.contracts)),
        remarks=list(dict.fromkeys(remarks)),
        places=list(dict.fromkeys(place for entry in entries for place in entry.places)),
        marks=[mark for entry in entries for mark in entry.marks],
        matters=[matter for entry in entries for matter in entry.matters],
        old_circular=first.old_circular
        if all(one.old_circular == first.old_circular for one in others)
        else None,
    )


def _flags(entry: Entry, circular: Reported | None, today: date | None) -> Iterator[str]:
    if circular and circular.status != "standing":
        yield (
            f"{circular.status} by {circular.status_circular}"
            if circular.status_circular
            else circular.status
        )
    elif entry.status != "standing":
        yield entry.status
    elif today and start_of(entry.day, entry.from_expiry) > today:
        yield "yet to take effect"
    if any(source and source.ocr for place in entry.places for source in (place.old, place.new)):
        yield "read by OCR"
    if entry.marks:
        yield FLAG
