"""Tell an action's owner when it is given to them, and when it is soon due, due, and overdue."""

import sqlite3
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby

from ...model.actions import Action
from ...model.dates import spoken
from ...reports.jinja_engines import fill
from ...reports.phrases import counted, listed, when_due
from ..archive.records import actions
from .queue import AlertRules

_STAGE = "CASE WHEN due < :today THEN 'overdue' WHEN due = :today THEN 'today' ELSE 'soon' END"
# Only the stage that an action is in now is owed, so days of downtime leave no backlog.
_OWED = (
    f"SELECT number, owner, due, {_STAGE} FROM actions a WHERE {actions.IS_TO_DO} AND due <= :horizon "
    "AND NOT EXISTS (SELECT 1 FROM reminders r "
    f"WHERE (r.action, r.owner, r.day, r.stage) = (a.number, a.owner, a.due, {_STAGE}))"
)
_RECORD = "INSERT INTO reminders VALUES (?, ?, ?, ?)"


def queue_reminders(database: sqlite3.Connection, rules: AlertRules, today: date) -> None:
    """One alert for each owner who is owed any. Within a transaction, which records them as given."""
    owed = database.execute(f"{_OWED} ORDER BY owner, due, number", _days(rules, today)).fetchall()
    for _, group in groupby(owed, key=lambda row: row[1].casefold()):
        rows = list(group)
        if to := rules.for_owner(rows[0][1], and_the_firm=any(row[3] == "overdue" for row in rows)):
            due = [actions.action(database, row[0]) for row in rows]
            rules.queue_notice(database, _title(due, today), _body(due, today), to)
            database.executemany(_RECORD, rows)


def queue_assignment(
    database: sqlite3.Connection, rules: AlertRules, action: Action, by: str, today: date
) -> None:
    """It gives the due date, so it stands for a reminder that would be owed at once."""
    if not (to := rules.for_owner(action.owner, and_the_firm=action.is_overdue(today))):
        return
    title = f"Action {action.number} for {action.owner}, {when_due(action.due, today)}: {action.title}"
    rules.queue_notice(database, title, _body([action], today, by), to)
    owed = database.execute(f"{_OWED} AND number = :number", _days(rules, today) | {"number": action.number})
    database.executemany(_RECORD, owed.fetchall())


def _days(rules: AlertRules, today: date) -> dict[str, object]:
    return {"today": str(today), "horizon": str(today + timedelta(days=rules.reminder_days))}


def _title(due: Sequence[Action], today: date) -> str:
    first = due[0]
    if not due[1:]:
        return f"Reminder for {first.owner}, {when_due(first.due, today)}: {first.title}"
    kinds = ["overdue" if one.due < today else f"due on {spoken(one.due)}" for one in due]
    tally = listed(f"{kinds.count(kind)} {kind}" for kind in kinds)
    return f"Reminder for {first.owner} of {counted(len(due), 'action')}: {tally}"


def _body(due: Sequence[Action], today: date, by: str | None = None) -> str:
    return fill("reminder.txt.j2", {"actions": due, "today": today, "by": by})
