"""What an action can be for, and how a change that "needs action" waits for its actions.

Call within a session.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.actions import Action
from ...model.report import Report
from ...model.review import Matter, Review, SignOff, Verdict
from ...reports.changes.matters_to_sign import of_obligation
from ...reports.phrases import clipped, listed
from ..archive.inbox.clause_tasks import clause_tasks, with_words
from ..archive.inbox.tasks import Task, tasks_of
from ..archive.inbox.trays import file_in_trays
from ..archive.records import actions, sign_offs
from ..archive.records.due_dates import Offer, offer_of_a_change, offer_of_a_deadline
from ..archive.store import Archive

_ALL_DONE = "All its actions are done: "


class Purpose(NamedTuple):
    """A change, the reading of a circular, or a deadline, which alone has no `review`.

    `title` suits an action for it.
    """

    id: str
    words: str
    title: str
    matters: Sequence[Matter] = ()
    review: Review | None = None
    offer: Offer | None = None
    is_the_reading: bool = False

    @property
    def needs_action(self) -> bool:
        return bool(self.review and self.review.state == "needs action")

    @property
    def sign_off(self) -> SignOff | None:
        return self.review.sign_off if self.review else None


class Unowned(NamedTuple):
    """What was signed as needing action, and has no action under way."""

    key: str
    report: Report
    purposes: list[Purpose]


def purposes_of(archive: Archive, key: str, report: Report, wanted: str | None = None) -> list[Purpose]:
    """Of a long text's clauses, those that need action or have had one, and the one that is `wanted`."""
    found = [_of_a_task(report, one) for one in tasks_of(report)]
    flagged = {id for one in report.sign_offs if one.verdict == "needs action" for id in _matters_in(one)}
    clauses = clause_tasks(archive.db, key, report.sign_offs) if report.documents else []
    if chosen := [one for one in clauses if one.id in flagged or one.id == wanted]:
        for one in with_words(archive.db, key, chosen)[1]:
            title = f"Act on the change to {clipped(one.entry.title, 120)}"
            found.append(Purpose(one.task.id, one.words, title, [one.task.stub.matter], one.task.review))
    circular = report.circulars[0]
    for one in circular.obligations:
        offer, id = offer_of_a_deadline(one.due, one.text), f"deadline-{of_obligation(circular, one).id}"
        found.append(Purpose(id, f"Deadline: {clipped(one.text, 400)}", clipped(one.text, 180), offer=offer))
    return found


def covered_by(purpose: Purpose | None, purposes: Sequence[Purpose]) -> list[Purpose]:
    """What is to wait for a new action. One for the whole circular takes on all that needs action now."""
    if purpose and purpose.review:
        return [purpose]
    return [one for one in purposes if one.needs_action and (not purpose or one.is_the_reading)]


def covered_now(archive: Archive, action: Action) -> list[Purpose]:
    """All that has this among its actions, as the report has it today."""
    return [one for one, _ in _with_their_actions(archive, action)]


def sign_as_needing(archive: Archive, action: Action, who: str, purposes: Sequence[Purpose]) -> None:
    note = f"See action {action.number}: {action.title}"
    signed = [(one, note) for one in purposes if not one.needs_action]
    _sign(archive, action.circular, who, "needs action", signed)


def sign_what_is_done(archive: Archive, action: Action, who: str) -> None:
    """A change that has altered since it was signed is left for a person to read again."""
    signed: list[tuple[Purpose, str]] = []
    for purpose, own in _with_their_actions(archive, action):
        if not (purpose.needs_action and purpose.sign_off) or any(one.is_unfinished for one in own):
            continue
        done = [one for one in own if one.state == "done"]
        # What was done before somebody last asked for action is not what they asked for.
        if any(_finished_in(one) > purpose.sign_off.number for one in done):
            signed.append((purpose, _ALL_DONE + listed(f"action {one.number}" for one in done)))
    _sign(archive, action.circular, who, "reviewed", signed)


def take_back_sign_offs(archive: Archive, action: Action, who: str) -> None:
    """For an action that is reopened: what was signed off because it was done needs action again."""
    closed = [
        one
        for one in covered_now(archive, action)
        if one.review and one.review.state == "reviewed"
        if one.sign_off and one.sign_off.note.startswith(_ALL_DONE)
    ]
    sign_as_needing(archive, action, who, closed)


def without_an_owner(purposes: Sequence[Purpose], held: Sequence[Action], report: Report) -> list[Purpose]:
    in_hand = {id for one in held if one.is_unfinished for id in _covered(one, purposes, report.sign_offs)}
    return [one for one in purposes if one.needs_action and one.id not in in_hand]


def unowned(archive: Archive) -> Iterator[Unowned]:
    """The latest to take effect first. Reports are loaded only as far as this is read."""
    query = "SELECT key FROM trays WHERE tray = 'action' ORDER BY starts DESC, key DESC"
    for (key,) in archive.db.execute(query).fetchall():
        if _is_plainly_in_hand(archive, key):
            continue
        report, held = archive.signed_report(key, most_clauses=0), actions.actions_of(archive.db, key)
        if left := without_an_owner(purposes_of(archive, key, report), held, report):
            yield Unowned(key, report, left)


def _is_plainly_in_hand(archive: Archive, key: str) -> bool:
    """Tells from the log alone, for most circulars, that there is no need to load the report."""
    verdicts = {id: one.verdict for one in sign_offs.of_circular(archive.db, key) for id in _matters_in(one)}
    needing = {id for id, verdict in verdicts.items() if verdict == "needs action"}
    return needing <= actions.matters_in_hand(archive.db, key)


def _finished_in(action: Action) -> int:
    """The line that marked it done, or that approved that."""
    return max([action.seen, *(one.number for one in action.history if one.decides)])


def _of_a_task(report: Report, task: Task) -> Purpose:
    if not (entry := task.entry):
        title = f"Act on {report.circulars[0].title}"
        return Purpose(task.id, task.words, title, task.matters, task.review, is_the_reading=True)
    contracts = f" of {clipped(listed(entry.contracts), 90)}" if entry.contracts else ""
    title = f"Apply the change to {clipped(entry.label.lower(), 70)}{contracts}"
    return Purpose(task.id, task.words, title, task.matters, task.review, offer_of_a_change(report, entry))


def _with_their_actions(archive: Archive, action: Action) -> Iterator[tuple[Purpose, list[Action]]]:
    """All that the action covers, each with every action that covers it."""
    key = action.circular
    if not action.covers or not archive.timeline.circular(key):
        return
    report = archive.signed_report(key, most_clauses=0)
    purposes = purposes_of(archive, key, report)
    held = [(one, _covered(one, purposes, report.sign_offs)) for one in actions.actions_of(archive.db, key)]
    for purpose in purposes:
        own = [one for one, ids in held if purpose.id in ids]
        if any(one.number == action.number for one in own):
            yield purpose, own


def _covered(action: Action, purposes: Sequence[Purpose], log: Sequence[SignOff]) -> set[str]:
    """The ids of its purposes. A matter that was since altered, or read anew, is found by its topic."""
    present = {matter.id for one in purposes for matter in one.matters}
    gone = {id: topic for id, topic in action.covers.items() if id not in present}
    carried = {id for one in log if not gone.keys().isdisjoint(one.covers) for id in one.carried_to}
    ids, topics = carried.union(action.covers), set(gone.values())
    return {one.id for one in purposes if any(it.id in ids or it.topic in topics for it in one.matters)}


def _matters_in(sign_off: SignOff) -> dict[str, str]:
    return sign_off.covers | sign_off.carried_to


def _sign(
    archive: Archive, key: str, who: str, verdict: Verdict, signed: Sequence[tuple[Purpose, str]]
) -> None:
    for one, note in signed:
        sign_offs.append(archive.db, who, verdict, note, circular=key, change=one.words, matters=one.matters)
    if signed:
        file_in_trays(archive.db, key, archive.report(key, most_clauses=0))
