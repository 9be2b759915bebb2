"""The second approver: what waits for one, and their decision."""

from collections.abc import Callable, Sequence

from ...model.errors import CircdiffError, ConflictError, NotAllowedError
from ...model.review import LineKind, LogLine
from ..archive.records import actions, firm_choices, log
from ..archive.store import Archive
from . import accounts, action_steps, outcomes
from .applying_entries import take_effect

# Called within the transaction, with the line as it stands after it was approved or sent back.
AFTER_A_DECISION: dict[LineKind, Callable[[Archive, LogLine], object]] = {
    "entry": take_effect,
    "action": action_steps.after_a_decision,
    "outcome": outcomes.refile,
}


def decide(archive: Archive, numbers: Sequence[int], who: str, why: str, *, approves: bool) -> list[LogLine]:
    """On all of these lines, or on none."""
    if not numbers:
        raise CircdiffError("nothing was ticked, so nothing was decided")
    if not approves and not why.strip():
        raise CircdiffError("say in the note why it is sent back")
    decided: list[LogLine] = []
    with archive.session(writes=True):
        for number in sorted(set(numbers)):
            waiting = log.line(archive.db, number)
            _check_it_waits(waiting)
            if approves and log.has_a_second_approver(archive.db) and waiting.is_by(who):
                raise NotAllowedError(f"nobody approves their own entry, and line {number} is yours")
            decided.append(log.decide(archive.db, who, waiting, why, approves=approves))
            if follow_up := AFTER_A_DECISION.get(waiting.kind):
                follow_up(archive, decided[-1])
    return decided


def background_of(archive: Archive, line: LogLine) -> str:
    """What an approver should know besides its words: an action's proof, or else the circular's subject."""
    if line.kind == "action":
        proof = actions.action(archive.db, actions.number_in(line)).proof
        return f"Proof: {', '.join(one.name for one in proof)}" if proof else "No proof is attached"
    circular = archive.timeline.reading(archive.key_of(line.circular)) if line.circular else None
    return (circular and circular.subject) or ""


def set_second_approver(archive: Archive, who: str, *, wanted: bool, seen: int | None = None) -> None:
    if wanted and sum(role != "reader" for role in accounts.roles(archive).values()) < 2:
        raise CircdiffError("a second approver needs two accounts that may review; see: circdiff user add")
    with archive.session(writes=True):
        if wanted != log.has_a_second_approver(archive.db):
            words = f"The second approver is turned {'on' if wanted else 'off'}"
            firm_choices.put(archive.db, who, "second_approver", wanted, words, seen)


def _check_it_waits(line: LogLine) -> None:
    if line.awaits:
        return
    if line.approved_by or line.refused_by:
        cause = (
            f"{line.approved_by} has approved it" if line.approved_by else f"{line.refused_by} sent it back"
        )
    else:
        cause = "it has been changed since" if line.needed_approval else "it needs no approval"
    raise ConflictError(f"nothing was decided, because line {line.number} does not wait: {cause}")
