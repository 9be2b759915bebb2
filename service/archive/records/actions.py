"""Read actions. The log is all that there is of one; the table `actions` only finds and counts them.

Call within a session.
"""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import Literal, cast, get_args

from ....model.actions import Action, ActionNote, Actions, Proof
from ....model.dates import spoken
from ....model.errors import NotHeldError
from ....model.report import Report
from ....model.review import LogLine
from .. import stored_reports
from . import log, sign_offs

View = Literal["mine", "overdue", "open", "done"]

IS_TO_DO = "state IN ('open', 'in progress')"
IS_UNFINISHED = "state IN ('open', 'in progress', 'awaiting approval')"
_OF_A_CIRCULAR = "circular IN (SELECT value FROM json_each(?))"
_TESTS: dict[View, str] = {
    "mine": f"{IS_UNFINISHED} AND owner = :who",
    "overdue": f"{IS_TO_DO} AND due < :today",
    "open": IS_UNFINISHED,
    "done": "state IN ('done', 'cancelled')",
}


def subject_of(number: int) -> str:
    return f"action {number}"


def additions_to(number: int) -> str:
    """The subject of its notes and proof, which neither conflict with a change nor unsettle an approval."""
    return f"action {number} additions"


def number_in(line: LogLine) -> int:
    return int(line.subject.split()[1])


def action(database: sqlite3.Connection, number: int) -> Action:
    if not (lines := log.on(database, subject_of(number))):
        raise NotHeldError(f"there is no action {number}")
    facts, added = _facts(lines), log.on(database, additions_to(number))
    key = sign_offs.present_key(database, lines[0].circular)
    decisions = (log.on(database, f"line {one.number}") for one in lines if one.needed_approval)
    history = sorted(
        [*lines, *added, *(one for each in decisions for one in each)], key=lambda one: one.number
    )
    noted = (one for one in history if one.kind == "action" and one.why)
    return Action.model_validate(
        facts
        | {
            "number": number,
            "circular": key,
            "added_by": lines[0].who,
            "added_at": lines[0].at,
            "owner_is_gone": _is_gone(database, facts),
            "cautions": _cautions(database, key, facts),
            "notes": [ActionNote(text=one.why, who=one.who, at=one.at) for one in noted],
            "proof": [_proof(one) for one in added if "sha256" in one.details],
            "history": history,
            "seen": lines[-1].number,
        }
    )


def actions_of(database: sqlite3.Connection, key: str) -> list[Action]:
    """A circular's, in the order in which they were added, under whichever key."""
    query = f"SELECT number FROM actions WHERE {_OF_A_CIRCULAR} ORDER BY number"
    numbers = database.execute(query, (json.dumps(log.keys_of(database, key)),)).fetchall()
    return [action(database, number) for (number,) in numbers]


def matters_in_hand(database: sqlite3.Connection, key: str) -> set[str]:
    """The ids of all that the circular's unfinished actions cover."""
    query = f"SELECT number FROM actions WHERE {_OF_A_CIRCULAR} AND +{IS_UNFINISHED}"
    numbers = database.execute(query, (json.dumps(log.keys_of(database, key)),)).fetchall()
    covers = (log.on(database, subject_of(number))[0].details["covers"] for (number,) in numbers)
    return {id for one in covers for id in cast("dict[str, str]", one)}


def due_between(database: sqlite3.Connection, first: date, last: date) -> list[Action]:
    """Those that are not yet done or cancelled, the earliest first."""
    query = f"SELECT number FROM actions WHERE {IS_UNFINISHED} AND due BETWEEN ? AND ? ORDER BY due, number"
    return [action(database, one) for (one,) in database.execute(query, (str(first), str(last))).fetchall()]


def listed(
    database: sqlite3.Connection, view: View, who: str, today: date, size: int, page: int = 1
) -> Actions:
    """The earliest due first; of those that are done or cancelled, the latest first."""
    order = "line DESC" if view == "done" else "due, number"
    query = f"SELECT number FROM actions WHERE {_TESTS[view]} ORDER BY {order} LIMIT :most OFFSET :skip"
    values = {"who": who, "today": str(today), "most": size + 1, "skip": size * (page - 1)}
    numbers = [one for (one,) in database.execute(query, values)]
    return Actions(actions=[action(database, one) for one in numbers[:size]], more=len(numbers) > size)


def counts(database: sqlite3.Connection, who: str, today: date) -> dict[View, int]:
    values = {"who": who, "today": str(today)}
    return {
        view: database.execute(f"SELECT count(*) FROM actions WHERE {_TESTS[view]}", values).fetchone()[0]
        for view in get_args(View)
    }


def next_number(database: sqlite3.Connection) -> int:
    (number,) = database.execute("SELECT coalesce(max(number), 0) + 1 FROM actions").fetchone()
    # The table may have lost rows. The log has not.
    while log.last_on(database, subject_of(number)):
        number += 1
    return number


def file_action(database: sqlite3.Connection, number: int) -> None:
    """Bring its row into step with the log."""
    database.execute("INSERT OR REPLACE INTO actions VALUES (?, ?, ?, ?, ?, ?)", _row(database, number))


def file_all_actions(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM actions")
    for number in _numbers_in_the_log(database):
        file_action(database, number)


def misfiled_actions(database: sqlite3.Connection) -> Iterator[str]:
    wanted = {_row(database, number) for number in _numbers_in_the_log(database)}
    for number in sorted({row[0] for row in wanted ^ set(database.execute("SELECT * FROM actions"))}):
        yield f"action {number} is not listed as the log has it; run: circdiff check --rebuild"


def timing_of(report: Report) -> dict[str, object]:
    """What is known of when the circular applies. It is logged with a due date, to tell later news by."""
    day = report.circulars[0].effective_date
    return {"effective_date": day and str(day), "moves": _moves(report)}


def _moves(report: Report) -> list[str]:
    return [one.message for one in report.warnings if one.code == "moved"]


def _facts(lines: Sequence[LogLine]) -> dict[str, object]:
    """Each line's details are what it sets."""
    facts: dict[str, object] = {}
    for line in lines:
        facts |= line.details
    last = next(one for one in reversed(lines) if "state" in one.details)
    if last.is_refused:
        return facts | {"state": "open", "reason": last.decision_note, "sent_back_by": last.refused_by}
    if facts["state"] != "done":
        return facts | {"reason": last.why if last.why and facts["state"] != "in progress" else None}
    return facts | {
        "state": "done" if last.is_in_force else "awaiting approval",
        "done_by": last.who,
        "done_at": last.at,
        "approved_by": last.approved_by,
        "approved_at": last.approved_at,
    }


def _proof(line: LogLine) -> Proof:
    return Proof.model_validate(line.details | {"who": line.who, "at": line.at})


def _is_gone(database: sqlite3.Connection, facts: dict[str, object]) -> bool:
    """A name that was typed before there were accounts is as good as gone once there are."""
    query = "SELECT count(*), max(name = ?) FROM accounts"
    accounts, has_one = database.execute(query, (facts["owner"],)).fetchone()
    return not has_one and bool(accounts or facts["is_an_account"])


def _cautions(database: sqlite3.Connection, key: str, facts: dict[str, object]) -> list[str]:
    with suppress(NotHeldError):
        return list(_news(stored_reports.load(database, key, 0), facts))
    return ["The archive no longer holds its circular under this number."]


def _news(report: Report, facts: dict[str, object]) -> Iterator[str]:
    circular, known = report.circulars[0], facts["moves"]
    was, now = facts["effective_date"], timing_of(report)["effective_date"]
    if circular.status != "standing":
        by = f" by {circular.status_circular}" if circular.status_circular else ""
        yield f"{circular.title} is {circular.status}{by}."
    elif moves := [one for one in _moves(report) if not isinstance(known, list) or one not in known]:
        yield from moves
    elif now and was != now:
        before = f", and not on {spoken(str(was))}" if was else ""
        yield f"{circular.title} now takes effect on {spoken(str(now))}{before}."


def _row(database: sqlite3.Connection, number: int) -> tuple[int, str, object, object, object, int]:
    lines = log.on(database, subject_of(number))
    facts = _facts(lines)
    return number, lines[0].circular, facts["owner"], facts["due"], facts["state"], lines[-1].number


def _numbers_in_the_log(database: sqlite3.Connection) -> set[int]:
    return {number_in(one) for one in log.of_kind(database, "action")}
