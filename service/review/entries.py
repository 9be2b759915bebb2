"""A person has the last word: make an entry, and ask which there are."""

from collections.abc import Sequence
from datetime import date

from ...compare.by_hand.same_fact import is_at_the_same_time, is_on_one_term
from ...model.errors import CircdiffError, ConflictError, NotHeldError
from ...model.facts import Fact, fact_of
from ...model.hand_entries import Draft, HandEntries, HandEntry, Ruling
from ..archive.records import log, stored_entries
from ..archive.store import Archive
from .applying_entries import take_effect
from .drafts import remarks
from .drafts.entry_words import SHORT_ID, words_for
from .drafts.one_value import value_ruling
from .drafts.open_circular import Opened
from .drafts.rulings import ruling_for
from .drafts.same_contract import merge_ruling
from .drafts.typed_parts import symbols_named


def enter(archive: Archive, draft: Draft, who: str) -> HandEntries:
    """Make one entry, and give it back with any remarks. If this raises, nothing was saved.

    Raises ConflictError if the item has changed since the person saw it, or another entry on it waits.
    """
    with archive.session(writes=True):
        if draft.kind == "withdraw":
            return HandEntries(entries=[_withdraw(archive, draft, who)])
        if draft.kind == "merge":
            ruling, subject = merge_ruling(draft, archive), stored_entries.CONTRACT_NAMES
            _check_none_waits(stored_entries.on_names(archive.db))
            return HandEntries(entries=[_append(archive, ruling, who, draft.why, key="", subject=subject)])
        opened = Opened(archive, draft.circular)
        return _enter_on(opened, ruling_for(draft, opened).but(item=draft.item), who, draft.why)


def record(archive: Archive, draft: Draft, who: str) -> HandEntries:
    """Set one value: correct the circular's fact for it, answer its proposal, or else add the change."""
    with archive.session(writes=True):
        opened = Opened(archive, draft.circular)
        ruling, shown = value_ruling(draft, opened)
        _check_has_a_reason(draft.why)
        return _enter_on(opened, ruling.but(item=shown and shown.id), who, draft.why)


def on_the_item(archive: Archive, draft: Draft) -> Draft:
    """For a terminal, where an id may be cut short and one command serves a fact and a proposal alike."""
    with archive.session():
        opened = Opened(archive, draft.circular)
        found = {one.id: one for one in opened.facts if one.id.startswith(draft.item or "")}
        if len(found) != 1 or len(draft.item or "") < SHORT_ID:
            raise NotHeldError(
                f'{opened.circular.title} has no item "{draft.item}"; see: circdiff entries {draft.circular}'
            )
        (fact,) = found.values()
        only = [one for one in symbols_named(draft.symbols, opened) if one in fact.symbols]
    answers = {"correct": "edit", "strike": "reject"} if fact.kind == "proposal" else {}
    return draft.but(item=fact.id, kind=answers.get(draft.kind, draft.kind), only=draft.only or only)


def of_circular(archive: Archive, circular: str) -> HandEntries:
    with archive.session():
        opened = Opened(archive, circular)
        return HandEntries(entries=opened.report.entries, facts=opened.facts)


def latest(archive: Archive, limit: int, page: int = 1) -> HandEntries:
    with archive.session():
        found = stored_entries.latest(archive.db, limit + 1, limit * (page - 1))
    return HandEntries(entries=found[:limit], more=len(found) > limit)


def _enter_on(opened: Opened, ruling: Ruling, who: str, why: str) -> HandEntries:
    archive, key = opened.archive, opened.key
    waiting = (one for one in opened.report.entries if one.state == "waiting")
    _check_none_waits([one for one in waiting if _is_a_rival(one, ruling, opened)])
    asked = (remarks.on_new_symbols, remarks.on_new_clauses)
    told = [one for ask in asked if ruling.change for one in ask(ruling.change, opened)]
    subject = f"entry {len(stored_entries.of_circular(archive.db, key)) + 1} on {key}"
    entry = _append(archive, ruling, who, why, key=key, subject=subject)
    told += remarks.on_the_outcome(entry, Opened(archive, key), date.today())
    return HandEntries(entries=[entry], remarks=told)


def _withdraw(archive: Archive, draft: Draft, who: str) -> HandEntry:
    """One that still waits lapses at once, since it never changed anything."""
    if draft.entry is None:
        raise CircdiffError("say which entry is withdrawn; see: circdiff entries")
    earlier, line = stored_entries.numbered(archive.db, draft.entry), log.line(archive.db, draft.entry)
    if earlier.withdraws and earlier.state != "waiting":
        raise CircdiffError(f"entry {earlier.number} is a withdrawal. Make the entry again instead")
    if earlier.state in ("withdrawn", "sent back"):
        raise ConflictError(f"entry {earlier.number} has been {earlier.state} already, so nothing was saved")
    others = stored_entries.on(archive.db, line.subject)
    _check_none_waits([one for one in others if one.number != earlier.number])
    ruling = Ruling(kind="withdraw", withdraws=earlier.number)
    key = earlier.circular and archive.key_of(earlier.circular)
    return _append(archive, ruling, who, draft.why, key=key, subject=line.subject)


def _append(archive: Archive, ruling: Ruling, who: str, why: str, *, key: str, subject: str) -> HandEntry:
    if not who.strip():
        raise CircdiffError("say who makes this entry")
    if ruling.kind != "confirm":
        _check_has_a_reason(why)
    earlier = stored_entries.numbered(archive.db, ruling.withdraws) if ruling.withdraws else None
    line = log.append(
        archive.db,
        who.strip(),
        "entry",
        circular=key,
        subject=subject,
        words=f"Withdrew entry {earlier.number}, of {earlier.who}: {earlier.words}"
        if earlier
        else words_for(ruling),
        why=why,
        details=ruling.model_dump(mode="json", exclude_defaults=True),
        needs_approval=not (earlier and earlier.state == "waiting"),
    )
    return take_effect(archive, line)


def _is_a_rival(other: HandEntry, ruling: Ruling, opened: Opened) -> bool:
    """True if both are on one fact, on one term, or on the heading."""
    other = opened.entry(other.withdraws) if other.withdraws else other
    if other.number in (one.entry for one in ruling.overrules) or (other.heading and ruling.heading):
        return True
    if other.deadline and other.deadline == ruling.deadline:
        return True
    theirs, ours = (
        [*one.overrules, *([fact_of(one.change)] if one.change else [])] for one in (other, ruling)
    )
    return any(a.id == b.id or (a.field and _is_one_change(a, b)) for a in theirs for b in ours)


def _is_one_change(first: Fact, second: Fact) -> bool:
    is_stated = first.kind == second.kind == "amendment"
    return is_stated and is_on_one_term(first, second) and is_at_the_same_time(first, second)


def _check_has_a_reason(why: str) -> None:
    if not why.strip():
        raise CircdiffError("the reason is empty; say why, such as where the circular says so")


def _check_none_waits(entries: Sequence[HandEntry]) -> None:
    if waiting := next((one for one in entries if one.state == "waiting"), None):
        raise ConflictError(
            f"nothing was saved, because entry {waiting.number}, by {waiting.who}, is on the same item and "
            f"waits for approval: {waiting.words} Have it approved, sent back or withdrawn first"
        )
