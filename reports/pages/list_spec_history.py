"""The pages of `list`, `spec` and `history`."""

from collections.abc import Iterator, Sequence

from ...model.archive import HeldField, History, Listed, Listing, Step, TermsInForce
from ...model.base import Caution
from ...model.circular import Grid
from ...model.dates import spoken
from ...model.entry_mark import Entered
from ...model.outcomes import Decision
from ...model.report import Change, edits_of
from ...model.vocabulary import default_vocabulary
from ..changes.marks_of_entries import FLAG, MARK_COLUMNS, account_of, cells_of, marks_on
from ..phrases import NOT_KNOWN, arrow, clipped, counted, figures, in_brief, qualifier, when
from .plain_page import SPEC_COLUMNS, Page, Section, calendar_sections, clause_rows, clause_view

_LIST_COLUMNS = [
    "number",
    "issuer",
    "date",
    "subject",
    "summary",
    "triage",
    "effective_date",
    "attention",
    "remarks",
    "files",
    "outcome",
    "outcome_reason",
    "outcome_by",
    "outcome_at",
    "outcome_approved_by",
]
_HISTORY_COLUMNS = [
    "symbol",
    "effective_date",
    "from_expiry",
    "circular",
    "status",
    "clause",
    "term",
    "old",
    "new",
]


def listing_page(listing: Listing) -> Page:
    count = counted(len(listing.circulars), "circular")
    top = Section(f"The latest {count}" if listing.more else count, is_major=True)
    top.warnings = [
        Caution(code="failed", message=f"Not read: {one.file}: {one.reason}") for one in listing.failures
    ]
    if listing.alerts_waiting:
        top.warnings.append(
            Caution(code="alerts", message=f"{counted(listing.alerts_waiting, 'alert')} not yet delivered.")
        )
    rows = [
        [_name(one), str(one.date or ""), _about(one), one.triage, _remarks(one)] for one in listing.circulars
    ]
    top.table = [["Number", "Date", "Subject", "Triage", "Remarks"], *rows] if rows else []
    top.long_column = 2
    top.links = {_name(one): one.report for one in listing.circulars if one.report}
    cells = [
        dict(one) | {"remarks": _remarks(one), "files": ", ".join(one.files)} | _outcome_cells(one.decision)
        for one in listing.circulars
    ]
    cells += [{"triage": "failed", "remarks": one.reason, "files": one.file} for one in listing.failures]
    return Page(
        "Circulars",
        [top],
        [_LIST_COLUMNS, *([str(one.get(name) or "") for name in _LIST_COLUMNS] for one in cells)],
    )


def terms_page(terms: TermsInForce) -> Page:
    title = (
        f"{_contract(terms.exchange, terms.symbol, terms.instrument)}: "
        f"terms in force on {spoken(terms.as_of)}"
    )
    facts = [
        ("Circular", terms.circular or "unnumbered"),
        *([("Expiry", spoken(terms.expiry))] if terms.expiry else []),
    ]
    clauses = [
        clause_view(one, _origin(one), map(account_of, marks_on(one))) for one in terms.fields.values()
    ]
    sections = [
        Section(title, is_major=True, facts=facts, warnings=terms.warnings),
        Section("Clauses", clauses=clauses),
    ]
    rows = [
        (
            [one.term_circulars.get(row[5]) or row[0], *row[1:]],
            one.term_entries.get(row[5]) if row[5] else one.entered,
        )
        for key, one in terms.fields.items()
        for row in clause_rows(one.circular, terms, key)
    ]
    return Page(title, [*sections, *calendar_sections(terms)], _marked_sheet(SPEC_COLUMNS, rows))


def history_page(history: History) -> Page:
    title = f"{_contract(history.exchange, history.symbol, history.instrument)}: history"
    rows = [
        [*(_step(step) if not at else ("", "")), *line]
        for step in history.steps
        for at, line in enumerate(_lines(step))
    ]
    sheet = [
        (
            [
                history.symbol,
                str(step.effective_date or ""),
                step.from_expiry or "",
                step.circular or "",
                step.status,
                *cells,
            ],
            mark,
        )
        for step in history.steps
        for cells, mark in _sheet_cells(step)
    ]
    table = [["From", "Circular", "Clause", "Change"], *rows]
    return Page(title, [Section(title, is_major=True, table=table)], _marked_sheet(_HISTORY_COLUMNS, sheet))


def _marked_sheet(columns: list[str], rows: Sequence[tuple[list[str], Entered | None]]) -> Grid:
    """It has the columns for who, when and why only if a person entered any of it."""
    more = MARK_COLUMNS if any(mark for _, mark in rows) else []
    return [[*columns, *more], *([*row, *(cells_of(mark)[name] for name in more)] for row, mark in rows)]


def _name(one: Listed) -> str:
    return one.number or f"({one.files[0]})"


def _about(one: Listed) -> str:
    says_more = one.attention == "material" or not one.subject
    return "\n".join(filter(None, [one.subject, f"→ {one.summary}" if says_more else None]))


def outcome_in_words(given: Decision) -> str:
    """Empty where there is none."""
    back = {"reissued": ", but reissued since", "new tasks": ", but with more to review since", None: ""}
    waits = ", awaiting approval" if given.awaits_approval else ""
    return f"{given.outcome}{waits}{back[given.why_back]}" if given.outcome else ""


def _outcome_cells(given: Decision) -> dict[str, object]:
    return {
        "outcome": outcome_in_words(given),
        "outcome_reason": given.reason,
        "outcome_by": given.who,
        "outcome_at": given.at and given.at.isoformat(),
        "outcome_approved_by": given.approved_by,
    }


def _remarks(one: Listed) -> str:
    remarks = [
        {"material": "material change", "wording": "needs reading"}.get(one.attention or ""),
        outcome_in_words(one.decision),
        one.status != "standing" and f"{one.status} by {one.status_circular}",
        *(code.replace("_", " ") for code in one.warnings if code not in ("ocr", "reissue")),
        one.reissued and "REISSUED",
        one.ocr and "read by OCR",
        one.entered and f"number or date mended by {one.entered.who}",
        *(f"note: {note}" for note in one.notes),
    ]
    return "; ".join(str(remark) for remark in remarks if remark)


def _contract(exchange: str | None, symbol: str, instrument: str) -> str:
    return " ".join(filter(None, [exchange, symbol, instrument]))


def _origin(clause: HeldField) -> str:
    older = dict.fromkeys(
        number for number in clause.term_circulars.values() if number and number != clause.circular
    )
    origin = (clause.circular or "unnumbered") + (f", from {spoken(clause.since)}" if clause.since else "")
    return (
        origin
        + (f"; other figures from {', '.join(older)}" if older else "")
        + (" (OCR)" if clause.source.ocr else "")
    )


def _step(step: Step) -> tuple[str, str]:
    end = f"from {spoken(step.until)}" if step.until else "and never in force"
    status = f" ({step.status} {end})" if step.status != "standing" else ""
    return when(step.effective_date, step.from_expiry, assumed=step.date_assumed), (
        step.circular or "unnumbered"
    ) + status


def _lines(step: Step) -> Iterator[tuple[str, str]]:
    name_of = default_vocabulary().name_of
    for change in step.changes:
        yield change.label, _brief(change) + (f"\n{account_of(change.entered)}" if change.entered else "")
    if step.is_first_specification:
        yield "All", "the earliest specification held"
        for key, terms in step.terms.items():
            yield name_of(key), figures(terms)
    elif not step.changes:
        yield "All", "no change"
    for mark in _other_marks(step):
        yield FLAG.capitalize(), account_of(mark)


def _brief(change: Change) -> str:
    if change.part in ("text", "notes") and change.redline:
        return ("footnote: " if change.part == "notes" else "") + in_brief(edits_of(change.redline))
    values = arrow(change.old, change.new)
    if change.new and not change.old and change.part in ("term", "clause"):
        values = f"{clipped(change.new.text, 70)} ({NOT_KNOWN})"
    return f"{f'{change.where}:' if change.where else qualifier(change.term)} {values}".strip()


def _sheet_cells(step: Step) -> Iterator[tuple[list[str], Entered | None]]:
    for one in step.changes:
        values = (value.text if value else "" for value in (one.old, one.new))
        yield [one.label, one.where or one.term or "", *values], one.entered
    for key, terms in step.terms.items() if step.is_first_specification else ():
        label = default_vocabulary().name_of(key)
        yield from (([label, name, "", value.text], None) for name, value in terms.items())
    for mark in _other_marks(step):
        yield [FLAG, "", "", ""], mark


def _other_marks(step: Step) -> list[Entered]:
    """Those that none of its changes bears."""
    return [mark for mark in step.entries if all(one.entered != mark for one in step.changes)]
