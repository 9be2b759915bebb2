"""Work on an action: add notes and proof, and take it from one state to the next."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...model.actions import TO_DO, Action, ActionState
from ...model.errors import CircdiffError, ConflictError
from ...model.review import LogLine
from ...reports.safe_text import file_label
from ..archive.records import actions, log
from ..archive.records.proof_files import keep_proof
from ..archive.store import Archive
from .action_purposes import sign_what_is_done, take_back_sign_offs

Wanted = Literal["open", "in progress", "done", "cancelled"]


class Attachment(NamedTuple):
    name: str
    data: bytes


class _Step(NamedTuple):
    words: str
    starts_from: tuple[ActionState, ...]
    needs_a_reason: bool = False


_STEPS: dict[Wanted, _Step] = {
    "in progress": _Step("in progress", ("open",)),
    "done": _Step("marked done", TO_DO),
    "cancelled": _Step("cancelled", TO_DO, needs_a_reason=True),
    "open": _Step("reopened", ("in progress", "awaiting approval", "done", "cancelled"), needs_a_reason=True),
}


def work_on(
    archive: Archive,
    number: int,
    who: str,
    *,
    note: str = "",
    files: Sequence[Attachment] = (),
    state: Wanted | None = None,
    seen: int = 0,
) -> Action:
    """All of it, or none. With a `state`, the note is the reason for it. Only a `state` needs `seen`."""
    note = log.checked_note(note)
    if not (note or files or state):
        raise CircdiffError("there was no note and no file, so nothing was saved")
    # Checked twice, so that a refusal seldom leaves a file behind.
    with archive.session():
        _checked(archive, number, note, files, state, seen)
    files = list(dict.fromkeys(files))
    hashes = [keep_proof(archive, one.data) for one in files]
    with archive.session(writes=True):
        action = _checked(archive, number, note, files, state, seen)
        for file, sha256 in zip(files, hashes, strict=True):
            _attach(archive, action, who, file, sha256)
        if state:
            _move(archive, action, who, state, note)
        else:
            add_note(archive, action, who, note)
        return actions.action(archive.db, number)


def add_note(archive: Archive, action: Action, who: str, note: str) -> None:
    """Within a session. An empty note is not kept."""
    if note.strip():
        words, subject = f"A note is added to action {action.number}", actions.additions_to(action.number)
        log.append(
            archive.db, who, "action", circular=action.circular, subject=subject, words=words, why=note
        )


def after_a_decision(archive: Archive, line: LogLine) -> None:
    """Follows the approval of "done", or its refusal, which leaves the action open."""
    actions.file_action(archive.db, number := actions.number_in(line))
    if line.approved_by:
        sign_what_is_done(archive, actions.action(archive.db, number), line.approved_by)


def _checked(
    archive: Archive, number: int, note: str, files: Sequence[Attachment], state: Wanted | None, seen: int
) -> Action:
    action = actions.action(archive.db, number)
    if empty := next((one for one in files if not one.data), None):
        raise CircdiffError(f"{file_label(empty.name)} is empty, so nothing was saved")
    if state:
        log.check_is_current(archive.db, actions.subject_of(number), seen)
        step = _STEPS[state]
        if action.state not in step.starts_from:
            raise ConflictError(f"action {number} is {action.state}, so it cannot be {step.words}")
        if step.needs_a_reason and not note:
            raise CircdiffError(f"say in the note why the action is {step.words}")
    if files and action.is_sealed:
        stands = f"was approved by {action.approved_by}" if action.approved_by else "awaits approval"
        raise ConflictError(f"action {number} {stands} with the proof that it has. Reopen it to attach more")
    return action


def _attach(archive: Archive, action: Action, who: str, file: Attachment, sha256: str) -> None:
    name = file_label(file.name)
    if not any((one.name, one.sha256) == (name, sha256) for one in action.proof):
        log.append(
            archive.db,
            who,
            "action",
            circular=action.circular,
            subject=actions.additions_to(action.number),
            words=f"Proof is attached to action {action.number}: {name}",
            details={"name": name, "sha256": sha256, "size": len(file.data)},
        )


def _move(archive: Archive, action: Action, who: str, state: Wanted, why: str) -> None:
    line = log.append(
        archive.db,
        who,
        "action",
        circular=action.circular,
        subject=actions.subject_of(action.number),
        words=f"Action {action.number} is {_STEPS[state].words}: {action.title}",
        why=why,
        details={"state": state},
        needs_approval=state == "done",
    )
    actions.file_action(archive.db, action.number)
    if state == "open":
        take_back_sign_offs(archive, action, who)
    elif state != "in progress" and line.is_in_force:
        sign_what_is_done(archive, action, who)
