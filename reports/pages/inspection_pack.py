"""The index, the log and the register of an inspection pack."""

from collections.abc import Iterator
from datetime import datetime

from ...model.circular import Grid
from ...model.inspection import Inspection, RegisterRow
from ..csv_and_xlsx import to_csv, to_xlsx
from ..formats import encoded
from ..jinja_engines import fill
from ..phrases import moment


def pack_pages(inspection: Inspection, changes: Grid) -> Iterator[tuple[str, bytes]]:
    """Each with its name in the pack. `changes` is the sheet of all the circulars' reports."""
    reports = {row.key: row.report for row in inspection.register}
    context = {"pack": inspection, "report_of": reports.get, "outcome_of": _outcome}
    for name in ("index", "log"):
        yield f"{name}.html", fill(f"pack/{name}.html.j2", context).encode()
    sheets = {
        "register": _register(inspection),
        "changes": changes,
        "actions": _actions(inspection),
        "log": _log(inspection),
    }
    yield "register.xlsx", to_xlsx(sheets)
    for name, sheet in sheets.items():
        yield f"{name}.csv", encoded(to_csv(sheet), "csv")


def _outcome(row: RegisterRow) -> str:
    decision = row.decision
    if not decision.outcome:
        return "no outcome yet"
    if decision.awaits_approval:
        return f"{decision.outcome}, awaiting approval"
    return f"{decision.outcome}, but changed since" if decision.why_back else decision.outcome


def _register(inspection: Inspection) -> Grid:
    heads = [
        "circular", "issuer", "issued", "received", "subject", "summary", "outcome", "reason", "decided_by",
        "decided_at", "approved_by", "not_signed_off", "actions", "in_the_period_because",
        "report", "originals",
    ]  # fmt: skip
    return [heads] + [
        _cells(
            *(row.circular.number or row.key, row.circular.issuer, row.circular.date, row.received),
            *(row.circular.subject, row.summary, _outcome(row), row.decision.reason, row.decision.who),
            *(row.decision.at, row.decision.approved_by, row.unsigned),
            ", ".join(str(one.number) for one in row.actions),
            *(row.ground, row.report, "\n".join(one.path or "missing" for one in row.originals)),
        )
        for row in inspection.register
    ]


def _actions(inspection: Inspection) -> Grid:
    heads = [
        "action", "circular", "title", "owner", "due", "state", "reason", "done_by", "done_at", "approved_by",
        "approved_at", "notes", "proof",
    ]  # fmt: skip
    return [heads] + [
        _cells(
            *(one.number, one.circular, one.title, one.owner, one.due, one.state, one.reason),
            *(one.done_by, one.done_at, one.approved_by, one.approved_at),
            "\n".join(f"{note.who}, {moment(note.at)}: {note.text}" for note in one.notes),
            "\n".join(proof.path or "missing" for proof in inspection.proof[one.number]),
        )
        for one in inspection.actions
    ]


def _log(inspection: Inspection) -> Grid:
    heads = ["line", "at", "who", "kind", "circular", "what", "note", "approved_by", "sent_back_by", "hash"]
    return [heads] + [
        _cells(
            *(one.number, one.at, one.who, one.kind, one.circular, one.words, one.why),
            *(one.approved_by, one.refused_by, one.hash),
        )
        for one in inspection.log
    ]


def _cells(*values: object) -> list[str]:
    return ["" if one is None else moment(one) if isinstance(one, datetime) else str(one) for one in values]
