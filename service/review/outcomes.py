"""Giving circulars their outcome: one at a time, or many routine ones at once."""

from collections.abc import Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ...model.errors import CircdiffError, ConflictError
from ...model.outcomes import Decision, OutcomeName
from ...model.review import LogLine
from ..archive.inbox.tray_queries import MOST, InboxFilter, Matching
from ..archive.inbox.trays import file_in_trays, open_and_marked
from ..archive.records import log
from ..archive.records.outcomes import OutcomeDetails, outcome_of, subject_of, versions_of
from ..archive.store import Archive
from .signing import AlteredError, append_sign_offs, tidy_note

ClearableTray = Literal["routine", "folded"]


class Shown(NamedTuple):
    """A tray as a person had it before them."""

    tray: ClearableTray
    wanted: InboxFilter
    tick: int


def decide(
    archive: Archive,
    key: str,
    who: str,
    outcome: OutcomeName,
    reason: str,
    *,
    seen: int,
    sign: Sequence[str] = (),
    saw_only_these: bool = False,
    action_to_follow: bool = False,
) -> Decision:
    """Records the outcome, and signs the open tasks with these ids as reviewed: all of it, or none.

    Where any is signed, or the person `saw_only_these`, another open task came after the page was made.
    It stays in the inbox as a new one. An applicable circular with an `action_to_follow` stays until
    it has one.
    """
    reason = _checked(outcome, reason)
    with archive.session(writes=True):
        key = archive.key_of(key)
        report = archive.report(key, most_clauses=0)
        log.check_is_current(archive.db, subject_of(key), seen)
        unsigned, marked = open_and_marked(archive.db, key, report)
        if marked.ids.intersection(sign):
            raise AlteredError(
                f"part of {key} was marked as needing action while you had it open, so nothing was saved. "
                "Read it again"
            )
        append_sign_offs(archive, key, report, sign, who, "reviewed", tidy_note(reason))
        left_open = set[str]() if sign or saw_only_these else unsigned.ids
        _append(archive, key, who, outcome, reason, left_open=left_open, action_to_follow=action_to_follow)
        file_in_trays(archive.db, key, report)
        return outcome_of(archive.db, key)


def clear(
    archive: Archive, shown: Shown, keys: Sequence[str] | None, who: str, outcome: OutcomeName, reason: str
) -> int:
    """Gives one outcome to all of these circulars, or to none. Returns how many they were.

    With no keys, it is the latest MOST of those that matched when the tray was shown, and still do.
    """
    reason = _checked(outcome, reason)
    with archive.session(writes=True):
        chosen = _as_they_were_shown(archive, shown, keys)
        for key in chosen:
            report = archive.report(key, most_clauses=0)
            unsigned, _ = open_and_marked(archive.db, key, report)
            if unsigned.ids and (shown.tray, outcome) != ("folded", "not applicable"):
                raise CircdiffError(
                    f"{key} has not been reviewed, so nothing was cleared. Open it, or mark it not applicable"
                )
            _append(
                archive, key, who, outcome, reason, left_open=unsigned.ids, is_one_of_many=len(chosen) > 1
            )
            file_in_trays(archive.db, key, report)
    return len(chosen)


def refile(archive: Archive, line: LogLine) -> None:
    """After the line's outcome was approved or sent back."""
    key = archive.key_of(line.circular)
    if archive.timeline.circular(key):
        file_in_trays(archive.db, key, archive.report(key, most_clauses=0))


def _checked(outcome: OutcomeName, reason: str) -> str:
    if not (reason := log.checked_note(reason)) and outcome == "not applicable":
        raise CircdiffError("say in the note why it is not applicable; nothing was saved")
    return reason


def _as_they_were_shown(archive: Archive, shown: Shown, keys: Sequence[str] | None) -> list[str]:
    matching = Matching(archive.db, shown.wanted, shown.tick)
    if keys is None:
        if chosen := list(islice(matching.latest_first(shown.tray), MOST)):
            return chosen
        raise ConflictError("none of the circulars that were shown waits there now. Open the inbox again")
    if not keys:
        raise CircdiffError("no circular was ticked, so nothing was cleared")
    for key in keys:
        if not matching.has(shown.tray, key):
            given = outcome_of(archive.db, key)
            cause = (
                f"{given.who} has marked {key} as {given.outcome}"
                if given.outcome and not given.why_back
                else f"{key} has changed since the page was made, or is not routine"
            )
            raise ConflictError(f"{cause}, so nothing was cleared. Open the inbox again")
    return list(dict.fromkeys(keys))


def _append(
    archive: Archive,
    key: str,
    who: str,
    outcome: OutcomeName,
    reason: str,
    *,
    left_open: set[str],
    is_one_of_many: bool = False,
    action_to_follow: bool = False,
) -> None:
    """The log's reader is told what was not looked at."""
    words = f"{key} is {outcome}" + (", cleared with others" if is_one_of_many else "")
    words += ", without a review of what it holds" if left_open else ""
    if outcome == "applicable" and not action_to_follow and outcome_of(archive.db, key).action_to_follow:
        words += ", and needs no action"
    details = OutcomeDetails(
        outcome=outcome,
        versions=versions_of(archive.db, key),
        open=sorted(left_open),
        action_to_follow=action_to_follow and outcome == "applicable",
    )
    log.append(
        archive.db,
        who,
        "outcome",
        circular=key,
        subject=subject_of(key),
        words=words,
        why=reason,
        details=details.model_dump(),
        needs_approval=_needs_approval(archive, key, outcome),
    )


def _needs_approval(archive: Archive, key: str, outcome: OutcomeName) -> bool:
    """Else "for information" would be a way round the approver for a circular that matters."""
    if outcome != "for information":
        return outcome == "not applicable"
    (attention,) = archive.db.execute("SELECT attention FROM circulars WHERE key = ?", (key,)).fetchone()
    earlier = log.of_circular(archive.db, key, "outcome")
    return attention == "material" or any(not one.is_in_force for one in earlier)
