"""A report, and its log of sign-offs, as the rows of a table."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..model.base import Source, Value
from ..model.circular import Grid
from ..model.dates import start_of
from ..model.hand_entries import HandEntry
from ..model.report import Report, Reported, StatedChange
from ..model.review import Review, Reviews, SignOff
from .changes.marks_of_entries import MARK_COLUMNS, cells_of, had_been_read
from .changes.matters_to_sign import (
    Matters,
    deadlines_to_sign,
    of_correction,
    of_deferral,
    of_letter,
    of_obligation,
    of_proposal,
    of_unpaired,
    of_warning,
)
from .changes.questions_and_deadlines import misreading_of, question_of
from .changes.told_twice import Twins
from .long_texts.clause_rows import SECTION_COLUMNS, section_records
from .pages.plain_page import figure
from .phrases import moment, movement, which_contracts

COLUMNS = [
    "kind", "symbol", "clause", "term", "old", "new", "movement", "severity", "announced",
    "effective_date", "from_expiry", "circular", "old_circular", "status", "note",
    "field", "instrument", "old_number", "new_number", "unit", "old_source", "new_source",
]  # fmt: skip
_REVIEW_COLUMNS = ["review", "reviewer", "reviewed_at", "review_note", "sign_off"]

Record = dict[str, Any]


def report_sheet(report: Report) -> Grid:
    """One row for each warning, and for each change to each contract, so that it can be filtered."""
    statuses = {one.number: one.status for one in report.circulars}
    reviews, columns = Reviews(report.sign_offs), COLUMNS + (_REVIEW_COLUMNS if report.as_of else [])
    columns += SECTION_COLUMNS if report.documents else []
    records = _with_entries([*_records(report), *section_records(report)], report.entries)
    columns += [*MARK_COLUMNS, "had_been_read"] if any("entry" in record for record in records) else []
    rows: Grid = [columns]
    for record in records:
        day, status = record.get("effective_date"), statuses.get(str(record.get("circular")), "")
        status = record["status"] if record.get("status", "standing") != "standing" else status
        is_ahead = record["kind"] not in ("question", "deadline") and (
            report.as_of and start_of(day, record.get("from_expiry")) > report.as_of and status == "standing"
        )
        record["status"] = record.get("state") or ("yet to take effect" if is_ahead else status)
        if record.get("matter") and record.get("severity") != "routine":
            record |= _review_cells(reviews.of([record["matter"]]))
        rows.append([_text(record.get(column)) for column in columns])
    return rows


def sign_off_sheet(log: Sequence[SignOff]) -> Grid:
    columns = ["number", "at", "reviewer", "verdict", "circular", "change", "note", "hash"]
    cells = (dict(one) | {"at": moment(one.at)} for one in sorted(log, key=lambda one: one.number))
    return [columns, *([str(one[column]) for column in columns] for one in cells)]


def _with_entries(records: list[Record], entries: Sequence[HandEntry]) -> list[Record]:
    """An entry that marks no row, such as one that struck a change out, has a row of its own."""
    shown = {record["entered"].number for record in records if record.get("entered")}
    own: list[Record] = [
        {"kind": "entry", "circular": one.circular, "state": one.state, "note": one.words, "entered": one}
        for number, one in sorted({one.number: one for one in entries}.items())
        if number not in shown
    ]
    return [
        record | cells_of(mark) | {"had_been_read": had_been_read(mark, entries)}
        if (mark := record.get("entered"))
        else record
        for record in (*records, *own)
    ]


def _review_cells(review: Review) -> Record:
    """A sign-off that no longer holds is in the log, and not beside the change."""
    if not (one := review.sign_off) or review.state == "reopened":
        return {"review": "not reviewed" if review.state == "open" else review.state}
    cells = (review.state, one.reviewer, moment(one.at), one.note, one.number)
    return dict(zip(_REVIEW_COLUMNS, cells, strict=True))


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return "" if cell is None else cell.text if isinstance(cell, Value) else str(cell)


def _values(
    old: Value | None, new: Value | None, old_source: Source | None, new_source: Source | None
) -> Record:
    figures = {
        "old_number": figure(old),
        "new_number": figure(new),
        "unit": new.unit if new else old and old.unit,
    }
    return {
        "old": old,
        "new": new,
        "movement": movement(old, new),
        "old_source": old_source,
        "new_source": new_source,
    } | figures


def _records(report: Report) -> Iterator[Record]:
    matters, twins = Matters(report), Twins(report)
    listed_once: set[tuple[int, str]] = set()
    for warning in report.warnings:
        yield {
            "kind": "warning",
            "term": warning.code,
            "note": warning.message,
            "matter": of_warning(warning),
        }
    yield from _misreadings(report)
    for pair in report.comparisons:
        shared = dict(pair) | {
            "kind": "difference" if pair.side_by_side else "change",
            "circular": pair.new_circular,
        }
        shared["note"] = "date of issue, assumed" if pair.date_assumed else ""
        for one in pair.changes:
            term = one.term or one.where or ("footnote" if one.part == "notes" else "")
            own = dict(one) | {"clause": one.label, "term": term, "matter": matters.of_change(pair, one)}
            for twin in twins.of(pair, one):
                listed_once.add((id(twin), pair.symbol))
                own["note"] = "; ".join([f"the letter states {twin.new.text}", *_notes(twin, pair.symbol)])
                own["entered"] = one.entered or twin.entered
                own["effective_date"] = twin.effective_date or pair.effective_date
                own["from_expiry"] = twin.from_expiry or pair.from_expiry
            yield shared | own | _values(one.old, one.new, one.old_source, one.new_source)
    for stated in report.amendments:
        shared = dict(stated) | {
            "kind": "amendment",
            "clause": stated.label,
            "severity": "material",
            "announced": True,
        }
        for symbol in stated.symbols or [""]:
            if (id(stated), symbol) in listed_once:
                continue
            own = {"symbol": symbol, "note": "; ".join(_notes(stated, symbol))}
            shared["matter"] = matters.of_amendment(stated, symbol)
            yield (
                shared
                | own
                | _values(stated.old, stated.new, None, stated.source)
                | ({"movement": ""} if stated.increment else {})
            )
    for contract in report.unpaired:
        note = "no earlier version" if contract.side == "new" else "only in the old file"
        announced = f"; announced: {', '.join(contract.announced)}" if contract.announced else ""
        yield dict(contract) | {
            "kind": "not compared",
            "announced": None,
            "note": note + announced,
            "matter": of_unpaired(contract),
        }
    to_sign = {one.id for one in deadlines_to_sign(report)}
    for circular in report.circulars:
        for record in _letter_records(circular):
            if record["kind"] == "deadline" and record["matter"].id not in to_sign:
                del record["matter"]
            yield {"circular": circular.number, "effective_date": circular.effective_date} | record


def _notes(stated: StatedChange, symbol: str) -> list[str]:
    total = stated.comes_to.get(symbol, stated.total)
    notes = [
        stated.contract_class and f"class of contracts: {stated.contract_class}",
        stated.scope,
        stated.side and f"side: {stated.side}",
        stated.increment and "on top of the rate in force",
        stated.increment and total and f"{total.text} in all",
        which_contracts(stated),
        stated.to_expiry and f"up to expiry {stated.to_expiry}",
        stated.date_assumed and "date of issue, assumed",
        symbol in stated.annexures and f"annexure {stated.annexures[symbol]}",
    ]
    return [str(note) for note in notes if note]


def _misreadings(report: Report) -> Iterator[Record]:
    for pair in report.comparisons:
        for change in pair.to_check:
            yield {
                "kind": "question",
                "symbol": pair.symbol,
                "field": change.field,
                "circular": pair.new_circular,
                "note": "\n".join(misreading_of(pair, change).lines),
                "old_source": change.old_source,
                "new_source": change.new_source,
            }


def _questions_and_deadlines(circular: Reported) -> Iterator[Record]:
    """A question fills no column of figures or dates, so that no formula can take it for a fact."""
    for one in circular.proposals:
        for symbol in one.symbols or [""]:
            yield {
                "kind": "question",
                "symbol": symbol,
                "field": one.field,
                "effective_date": None,
                "note": "\n".join(filter(None, [question_of(one), one.doubt, one.passage])),
                "new_source": one.source,
                "matter": of_proposal(circular, one),
            }
    for duty in circular.obligations:
        yield {
            "kind": "deadline",
            "effective_date": duty.due,
            "note": duty.text,
            "entered": duty.entered,
            "new_source": duty.source,
            "matter": of_obligation(circular, duty),
        }


def _letter_records(circular: Reported) -> Iterator[Record]:
    for one in circular.corrections:
        words = {"field": one.field, "old": one.old, "new": one.new, "matter": of_correction(circular, one)}
        yield {
            "kind": "correction",
            "old_circular": one.circular,
            "severity": "material",
            "new_source": one.source,
        } | words
    for act in circular.deferrals:
        yield {
            "kind": act.kind,
            "old_circular": act.circular,
            "new": act.until,
            "severity": "material",
            "new_source": act.source,
            "matter": of_deferral(circular, act),
        }
    for launch in circular.launches:
        yield {
            "kind": "launch",
            "symbol": launch.symbol,
            "new": launch.expiry,
            "note": "" if launch.expiry else "a new contract",
            "effective_date": launch.first_day or circular.effective_date,
            "severity": "routine",
            "new_source": launch.source,
        }
    yield from _questions_and_deadlines(circular)
    if circular.triage == "read":
        yield {
            "kind": "to read",
            "note": circular.subject,
            "new_source": circular.source,
            "matter": of_letter(circular),
        }
    for passage in circular.passages:
        yield {"kind": "to read", "note": passage.text, "new_source": passage.source}
