"""How a report says that a person entered something: who, when, why, and what had been read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..model.archive import HeldField
from ..model.dates import spoken
from ..model.entered import Entered, EntryKind
from ..model.facts import Fact
from ..model.hand_entries import EntryState, HandEntry
from ..model.vocabulary import default_vocabulary
from .phrases import arrow, clipped, listed, moment, qualifier, stated_start

FLAG = "entered by a person"
MARK_COLUMNS = ["entry", "entered_as", "entered_by", "entered_at", "entered_why", "approved_by"]
DEEDS: dict[EntryKind, str] = {
    "confirm": "confirmed",
    "edit": "edited and confirmed",
    "reject": "rejected",
    "correct": "corrected",
    "strike": "struck out",
    "add": "added",
    "deadline": "added",
    "mend": "mended",
    "merge": "same contract",
    "withdraw": "withdrawal",
}
_STATES: dict[EntryState, str] = {
    "in force": "",
    "waiting": "awaits approval",
    "sent back": "sent back",
    "withdrawn": "withdrawn",
}


@dataclass(frozen=True, slots=True)
class EntryLine:
    """An entry in a list of them. `state` is empty while it is in force."""

    number: int
    circular: str
    deed: str
    state: str
    words: str
    signature: str

    @property
    def tags(self) -> str:
        return ", ".join(filter(None, [self.deed, self.state]))


def signature(mark: Entered) -> str:
    approved = f", approved by {mark.approved_by}" if mark.approved_by else ""
    by = f"Entered by {mark.who} on {spoken(mark.at.date())} at {mark.at:%H:%M} UTC{approved}."
    return f"{by} Reason: {mark.why}" if mark.why else by


def account_of(mark: Entered, entries: Sequence[HandEntry] = ()) -> str:
    """What stands beside a value that a person entered."""
    read = had_been_read(mark, entries)
    return " ".join(
        filter(
            None,
            [
                f"{DEEDS[mark.kind].capitalize()} by hand.",
                read and f"It had been read as: {read}.",
                signature(mark),
            ],
        )
    )


def had_been_read(mark: Entered, entries: Sequence[HandEntry]) -> str:
    """Empty if the entry altered no reading."""
    entry = next((one for one in entries if one.number == mark.number), None)
    return told(entry.overrules[0]) if entry and entry.overrules and entry.kind in ("edit", "correct") else ""


def cells_of(mark: Entered | None) -> dict[str, str]:
    if not mark:
        return dict.fromkeys(MARK_COLUMNS, "")
    cells = (str(mark.number), DEEDS[mark.kind], mark.who, moment(mark.at), mark.why, mark.approved_by or "")
    return dict(zip(MARK_COLUMNS, cells, strict=True))


def distinct(marks: Iterable[Entered | None]) -> list[Entered]:
    return list({one.number: one for one in marks if one}.values())


def marks_on(clause: HeldField) -> list[Entered]:
    return distinct([*clause.term_entries.values(), clause.entered])


def entry_lines(entries: Iterable[HandEntry]) -> list[EntryLine]:
    """An entry on a contract's name comes with each of its circulars, and is listed once."""
    return [
        EntryLine(one.number, one.circular, DEEDS[one.kind], _STATES[one.state], one.words, signature(one))
        for _, one in sorted({one.number: one for one in entries}.items())
    ]


def told(fact: Fact) -> str:
    """Such as "TIN, initial margin 4% → 8%, from 3 March 2025"."""
    day = spoken(fact.day) if fact.day else ""
    whom = listed(fact.symbols)
    if fact.kind == "deadline":
        return f"{clipped(fact.words, 160).rstrip('.')} (due {f'on {day}' if day else 'on no fixed day'})"
    if fact.kind == "launch":
        return " ".join(
            filter(None, ["launch of", whom, fact.expiry and spoken(fact.expiry), day and f"on {day}"])
        )
    if fact.kind == "deferral":
        return " ".join(filter(None, [fact.where, fact.words, day and f"to {day}", whom and f"for {whom}"]))
    start = "" if fact.kind == "term" else stated_start(fact.day, fact.expiry, assumed=False)
    whom = whom or fact.where or fact.scope
    return ", ".join(filter(None, [whom, f"{_clause(fact)} {_value(fact)}", start and f"from {start}"]))


def _clause(fact: Fact) -> str:
    name = default_vocabulary().name_of(fact.field).lower() if fact.field else "a term"
    side = f"{fact.side} side" if fact.side in ("long", "short") else ""
    part = ", ".join(filter(None, [qualifier(fact.term), side]))
    return f"{name} ({part})" if part else name


def _value(fact: Fact) -> str:
    if fact.new and (fact.increment or not fact.old):
        return f"{'up by ' if fact.increment else ''}{clipped(fact.new.text, 70)}"
    return arrow(fact.old, fact.new)
