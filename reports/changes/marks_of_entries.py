"""How a report says that a person entered something: who, when, why, and what had been read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...model.archive import HeldField
from ...model.dates import spoken
from ...model.entry_mark import Entered, EntryKind
from ...model.facts import fact_of
from ...model.hand_entries import EntryState, HandEntry
from ..phrases import moment
from .facts_in_words import told

FLAG = "entered by a person"
MARK_COLUMNS = [
    "entry",
    "entered_as",
    "entered_by",
    "entered_at",
    "entered_why",
    "approved_by",
    "entered_what",
]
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
_BESIDES_THE_VALUE = ("field", "term", "symbols", "instruments", "side", "old", "increment", "expiry")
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
    state: str
    words: str
    signature: str

    @property
    def told(self) -> str:
        return f"[{self.state}] {self.words}" if self.state else self.words


def signature(mark: Entered) -> str:
    approved = f", approved by {mark.approved_by}" if mark.approved_by else ""
    by = f"Entered by {mark.who} on {spoken(mark.at.date())} at {mark.at:%H:%M} UTC{approved}."
    return f"{by} Reason: {mark.why}" if mark.why else by


def note_of_signing(number: int) -> str:
    """On the sign-off that making an entry gives."""
    return f"Signed by making entry {number}."


def account_of(mark: Entered, entries: Sequence[HandEntry] = ()) -> str:
    """What stands beside a value that a person entered. Failing its entry, its words tell what was read."""
    if read := had_been_read(mark, entries):
        return f"{DEEDS[mark.kind].capitalize()} by hand. It had been read as “{read}”. {signature(mark)}"
    if mark.words and mark.kind in ("correct", "edit", "strike"):
        return f"{mark.words} {signature(mark)}"
    return f"{DEEDS[mark.kind].capitalize()} by hand. {signature(mark)}"


def had_been_read(mark: Entered, entries: Sequence[HandEntry]) -> str:
    """The value alone, if nothing else was altered. Empty if the entry altered no reading."""
    entry = next((one for one in entries if one.number == mark.number), None)
    if not (entry and entry.overrules and entry.kind in ("edit", "correct")):
        return ""
    was, now = entry.overrules[0], entry.change and fact_of(entry.change)
    is_only_the_value = (
        now
        and all(getattr(was, part) == getattr(now, part) for part in _BESIDES_THE_VALUE)
        and now.day in (None, was.day)
    )
    return was.new.text if was.new and is_only_the_value else told(was)


def cells_of(mark: Entered | None) -> dict[str, str]:
    if not mark:
        return dict.fromkeys(MARK_COLUMNS, "")
    cells = (
        str(mark.number),
        DEEDS[mark.kind],
        mark.who,
        moment(mark.at),
        mark.why,
        mark.approved_by or "",
        mark.words,
    )
    return dict(zip(MARK_COLUMNS, cells, strict=True))


def distinct(marks: Iterable[Entered | None]) -> list[Entered]:
    return list({one.number: one for one in marks if one}.values())


def marks_on(clause: HeldField) -> list[Entered]:
    return distinct([*clause.term_entries.values(), clause.entered])


def entry_lines(entries: Iterable[HandEntry]) -> list[EntryLine]:
    """An entry on a contract's name comes with each of its circulars, and is listed once."""
    return [
        EntryLine(one.number, one.circular, _STATES[one.state], one.words, signature(one))
        for _, one in sorted({one.number: one for one in entries}.items())
    ]
