"""Add an action, or change its title, its owner or its due date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ...model.actions import Action
from ...model.dates import spoken
from ...model.errors import CircdiffError, ConflictError
from ...model.report import Report
from ...reports.phrases import listed
from ...reports.safe_text import printable
from ..alerts.queue import AlertRules
from ..alerts.reminders import queue_assignment
from ..archive.inbox.trays import file_in_trays
from ..archive.records import actions, log
from ..archive.records.due_dates import Offer, offers_of
from ..archive.store import Archive
from . import accounts
from .action_purposes import Purpose, covered_by, purposes_of, sign_as_needing
from .action_steps import add_note

LONGEST_TITLE, LONGEST_NAME = 200, 64
_YEARS = range(1990, 2200)


@dataclass(frozen=True, slots=True)
class Assigner:
    """Who gives out the action, on which day, and where its owner is told."""

    who: str
    today: date
    rules: AlertRules | None = None


def possible_owners(archive: Archive) -> list[str] | None:
    """None where there are no accounts, and any name will do. A reader could not mark an action done."""
    roles = accounts.roles(archive)
    return [name for name, role in roles.items() if role != "reader"] if roles else None


def add(
    archive: Archive,
    by: Assigner,
    circular: str,
    *,
    title: str,
    owner: str,
    due: date,
    task: str | None = None,
    note: str = "",
) -> Action:
    """The change that `task` names is signed as needing action, if it is not already."""
    title, owned = _checked_title(title), _owned_by(archive, owner)
    with archive.session(writes=True):
        key = archive.key_of(circular)
        report, number = archive.signed_report(key, most_clauses=0), actions.next_number(archive.db)
        purposes = purposes_of(archive, key, report, task)
        purpose = purpose_among(purposes, task, key)
        covered = covered_by(purpose, purposes)
        details = {
            "title": title,
            "state": "open",
            "about": purpose and purpose.words,
            "covers": {matter.id: matter.topic for one in covered for matter in one.matters},
        }
        details |= owned | _due_on(due, report, by.today, purpose and purpose.offer)
        words = f"Action {number} is added for {owned['owner']}, due on {spoken(due)}: {title}"
        subject = actions.subject_of(number)
        log.append(archive.db, by.who, "action", circular=key, subject=subject, words=words, details=details)
        actions.file_action(archive.db, number)
        add_note(archive, actions.action(archive.db, number), by.who, note)
        added = actions.action(archive.db, number)
        sign_as_needing(archive, added, by.who, covered)
        file_in_trays(archive.db, key, report)
        if by.rules:
            queue_assignment(archive.db, by.rules, added, by.who, by.today)
    return added


def change(
    archive: Archive,
    by: Assigner,
    number: int,
    seen: int,
    *,
    title: str | None = None,
    owner: str | None = None,
    due: date | None = None,
    why: str = "",
) -> Action:
    """What is None, or is as it was, stays. If nothing changes, `why` is kept as a note."""
    with archive.session():
        was = actions.action(archive.db, number)
    owned = _owned_by(archive, owner) if owner is not None and owner != was.owner else {}
    with archive.session(writes=True):
        log.check_is_current(archive.db, subject := actions.subject_of(number), seen)
        was = actions.action(archive.db, number)
        if not was.is_to_do:
            raise ConflictError(f"action {number} is {was.state}, so it cannot be changed. Reopen it first")
        details, told = dict(owned), [f"its owner is {owned['owner']}, and was {was.owner}"] if owned else []
        if due and due != was.due:
            details |= _due_on(due, archive.report(was.circular, most_clauses=0), by.today)
            told.append(f"it is due on {spoken(due)}, and was due on {spoken(was.due)}")
        if title is not None and (title := _checked_title(title)) != was.title:
            details["title"] = title
            told.append(f"its title is “{title}”")
        if not details:
            add_note(archive, was, by.who, why)
            return actions.action(archive.db, number)
        words, key = f"Action {number} is changed: {'; '.join(told)}", was.circular
        log.append(
            archive.db, by.who, "action", circular=key, subject=subject, words=words, why=why, details=details
        )
        actions.file_action(archive.db, number)
        changed = actions.action(archive.db, number)
        if by.rules and owned:
            queue_assignment(archive.db, by.rules, changed, by.who, by.today)
    return changed


def purpose_among(purposes: Sequence[Purpose], task: str | None, key: str) -> Purpose | None:
    if not task:
        return None
    if found := next((one for one in purposes if one.id == task), None):
        return found
    raise ConflictError(f"the report on {key} no longer has this change or deadline. Read it again")


def _checked_title(title: str) -> str:
    if not (title := _on_one_line(title)):
        raise CircdiffError("an action needs a title that says what is to be done")
    if len(title) > LONGEST_TITLE:
        raise CircdiffError(f"the title is longer than the limit of {LONGEST_TITLE} characters")
    return title


def _owned_by(archive: Archive, owner: str) -> dict[str, object]:
    if not (name := _on_one_line(owner)):
        raise CircdiffError("an action needs an owner")
    if (owners := possible_owners(archive)) is None:
        if len(name) > LONGEST_NAME:
            raise CircdiffError(f"the owner's name is longer than the limit of {LONGEST_NAME} characters")
        return {"owner": name, "is_an_account": False}
    if account := next((one for one in owners if one.casefold() == owner.strip().casefold()), None):
        return {"owner": account, "is_an_account": True}
    raise CircdiffError(f"there is no account {name} that may review; these may: {listed(owners)}")


def _due_on(due: date, report: Report, today: date, first: Offer | None = None) -> dict[str, object]:
    if due.year not in _YEARS:
        raise CircdiffError(f"the due date is in the year {due.year}, which must be a slip")
    source = next((one.source for one in offers_of(report, today, first) if one.day == due), None)
    return {"due": str(due), "due_from": source} | actions.timing_of(report)


def _on_one_line(text: str) -> str:
    return printable(" ".join(text.split()))
