"""What people enter, decide and do besides signing off, as lines of the chain. Call within a session."""

import json
import sqlite3
from collections.abc import Mapping, Sequence

from ....model.dates import spoken
from ....model.errors import CircdiffError, ConflictError, NotHeldError
from ....model.review import LineKind, LogLine
from .hash_chain import Further, add_row

LONGEST_NOTE = 2000
SECOND_APPROVER = "setting second_approver"

_CELLS = {
    "number": "l.number",
    "at": "l.at",
    "who": "l.reviewer",
    "kind": "l.verdict",
    "circular": "l.circular",
    "subject": "l.subject",
    "words": "l.change",
    "why": "l.note",
    "details": "l.details",
    "covers": "l.covers",
    "needed_approval": "l.awaits",
    "decides": "l.decides",
    "hash": "l.hash",
    "is_superseded": "l.subject != '' AND EXISTS (SELECT 1 FROM sign_offs later "
    "WHERE later.subject = l.subject AND later.subject != '' AND later.number > l.number)",
    "approved_by": "CASE d.verdict WHEN 'approval' THEN d.reviewer END",
    "approved_at": "CASE d.verdict WHEN 'approval' THEN d.at END",
    "refused_by": "CASE d.verdict WHEN 'refusal' THEN d.reviewer END",
    "decision_note": "coalesce(d.note, '')",
}
_FROM = "FROM sign_offs l LEFT JOIN sign_offs d ON d.decides = l.number"
_WAITING = f"l.awaits AND d.number IS NULL AND NOT ({_CELLS['is_superseded']})"


def append(
    database: sqlite3.Connection,
    who: str,
    kind: LineKind,
    *,
    circular: str,
    subject: str,
    words: str,
    why: str = "",
    details: Mapping[str, object] | None = None,
    needs_approval: bool = False,
    seen: int | None = None,
) -> LogLine:
    """`seen` is the last line on the subject that the person had before them; None if they edit nothing.

    A line that still awaits approval lapses when another is added on its subject. So give what only adds
    to an item, such as a note, a subject of its own.
    """
    if seen is not None:
        check_is_current(database, subject, seen)
    awaits = needs_approval and has_a_second_approver(database)
    further = Further(subject, json.dumps(details or {}, sort_keys=True, default=str), int(awaits))
    return line(database, add_row(database, (who, kind, checked_note(why), circular, words, "{}"), further))


def decide(database: sqlite3.Connection, who: str, waiting: LogLine, why: str, *, approves: bool) -> LogLine:
    """Gives the waiting line as it then stands."""
    kind, verb = ("approval", "Approved") if approves else ("refusal", "Sent back")
    words = f"{verb} line {waiting.number}, of {waiting.who}: {waiting.words}"
    details = json.dumps({"hash": waiting.hash})
    further = Further(f"line {waiting.number}", details, decides=waiting.number)
    add_row(database, (who, kind, checked_note(why), waiting.circular, words, "{}"), further)
    return line(database, waiting.number)


def checked_note(note: str) -> str:
    if len(note := note.replace("\r\n", "\n").strip()) > LONGEST_NOTE:
        raise CircdiffError(f"the note is longer than the limit of {LONGEST_NOTE} characters")
    return note


def check_is_current(database: sqlite3.Connection, subject: str, seen: int) -> None:
    if (number := last_on(database, subject)) == seen:
        return
    if not number:
        raise ConflictError("this is not the item that you had open, so nothing was saved. Open it again")
    last = line(database, number)
    at = last.at.astimezone()
    raise ConflictError(
        f"this changed while you had it open, so nothing of yours was saved. On {spoken(at.date())} at "
        f"{at:%H:%M}, {last.who} entered: {last.words.rstrip('.')}. Open it again to see how it stands"
    )


def has_a_second_approver(database: sqlite3.Connection) -> bool:
    number = last_on(database, SECOND_APPROVER)
    return bool(number and line(database, number).details["value"])


def last_on(database: sqlite3.Connection, subject: str) -> int:
    """The number of the last line on the subject, or 0. An approval has a subject of its own."""
    query = "SELECT coalesce(max(number), 0) FROM sign_offs WHERE subject = ? AND subject != ''"
    return database.execute(query, (subject,)).fetchone()[0]


def line(database: sqlite3.Connection, number: int) -> LogLine:
    if not 0 < number < 2**63 or not (found := _lines(database, "l.number = ?", [number])):
        raise NotHeldError(f"the log has no line {number}")
    return found[0]


def on(database: sqlite3.Connection, subject: str) -> list[LogLine]:
    return _lines(database, "l.subject = ? AND l.subject != '' ORDER BY l.number", [subject])


def of_kind(database: sqlite3.Connection, kind: LineKind) -> list[LogLine]:
    return _lines(database, "l.verdict = ? ORDER BY l.number", [kind])


def of_circular(database: sqlite3.Connection, key: str, kind: LineKind | None = None) -> list[LogLine]:
    """In order, with those from when it had another key. With no kind, its sign-offs are among them."""
    # The plus keeps SQLite from going through all lines of the kind.
    test = "l.circular IN (SELECT value FROM json_each(?1)) AND (?2 IS NULL OR +l.verdict = ?2)"
    return _lines(database, f"{test} ORDER BY l.number", [json.dumps(keys_of(database, key)), kind])


def keys_of(database: sqlite3.Connection, key: str) -> list[str]:
    """The key, and those that the circular had before an upgrade read its number differently."""
    return [
        key,
        *(one for (one,) in database.execute("SELECT former FROM former_keys WHERE key = ?", (key,))),
    ]


def latest(database: sqlite3.Connection, most: int, skip: int = 0) -> list[LogLine]:
    return _lines(database, "1 ORDER BY l.number DESC LIMIT ? OFFSET ?", [most, skip])


def between(database: sqlite3.Connection, first: str, last: str) -> list[LogLine]:
    """The moments are as `database.now` writes them."""
    return _lines(database, "l.at BETWEEN ? AND ? ORDER BY l.number", [first, last])


def waiting(database: sqlite3.Connection, most: int = -1, skip: int = 0) -> list[LogLine]:
    return _lines(database, f"{_WAITING} ORDER BY l.number LIMIT ? OFFSET ?", [most, skip])


def count_waiting(database: sqlite3.Connection) -> int:
    return database.execute(f"SELECT count(*) {_FROM} WHERE {_WAITING}").fetchone()[0]


def _lines(database: sqlite3.Connection, test: str, values: Sequence[object]) -> list[LogLine]:
    rows = database.execute(f"SELECT {', '.join(_CELLS.values())} {_FROM} WHERE {test}", values)
    cells = (dict(zip(_CELLS, row, strict=True)) for row in rows)
    return [
        LogLine.model_validate(one | {name: json.loads(one[name] or "{}") for name in ("details", "covers")})
        for one in cells
    ]
