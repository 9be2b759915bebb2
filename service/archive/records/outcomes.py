"""A circular's outcome, as the log has it."""

import sqlite3

from pydantic import BaseModel

from ....model.outcomes import Decision, OutcomeName
from ....model.review import LogLine
from . import log


class OutcomeDetails(BaseModel):
    """What an outcome's line records of the circular as it then was, so that a later change shows.

    `open` are the ids of the tasks that were left unsigned.
    """

    outcome: OutcomeName
    versions: int
    open: list[str] = []
    action_to_follow: bool = False


def subject_of(key: str) -> str:
    return f"outcome of {key}"


def last_outcome(lines: list[LogLine]) -> tuple[LogLine, OutcomeDetails] | None:
    """The latest of a circular's outcomes that is in force, or awaits approval."""
    line = next((one for one in reversed(lines) if one.is_in_force or one.awaits), None)
    return (line, OutcomeDetails.model_validate(line.details)) if line else None


def outcome_of(database: sqlite3.Connection, key: str) -> Decision:
    """Also of a circular that has none, whose `outcome` is then None."""
    lines = log.of_circular(database, key, "outcome")
    decision = Decision(
        seen=log.last_on(database, subject_of(key)),
        refused_by=lines[-1].refused_by if lines else None,
        refusal_note=lines[-1].decision_note if lines and lines[-1].is_refused else "",
    )
    if not (last := last_outcome(lines)):
        return decision
    line, details = last
    back = database.execute("SELECT why_back FROM trays WHERE key = ?", (key,)).fetchone()
    return decision.but(
        outcome=details.outcome,
        reason=line.why,
        who=line.who,
        at=line.at,
        awaits_approval=line.awaits,
        approved_by=line.approved_by,
        action_to_follow=lacks_its_action(database, key, details),
        why_back=back[0] if back else None,
    )


def lacks_its_action(database: sqlite3.Connection, key: str, details: OutcomeDetails) -> bool:
    return details.action_to_follow and not log.of_circular(database, key, "action")


def versions_of(database: sqlite3.Connection, key: str) -> int:
    query = "SELECT 1 + json_array_length(reissues) FROM circulars WHERE key = ?"
    return database.execute(query, (key,)).fetchone()[0]
