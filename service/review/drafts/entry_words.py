"""An entry in a plain sentence for whoever reads the log."""

from collections.abc import Iterator

from ....model.dates import spoken
from ....model.facts import Fact, fact_of
from ....model.hand_entries import HandEntries, MendedHeading, Ruling
from ....reports.changes.facts_in_words import told

_VERBS = {
    "confirm": "Confirmed",
    "edit": "Confirmed with edits",
    "reject": "Rejected",
    "correct": "Corrected",
    "strike": "Struck out",
    "add": "Added",
    "deadline": "Added",
}
_KINDS = {"proposal": "question", "amendment": "change", "found": "change"}
STOOD_AS = " It stood as: "
# So much of a fact's id is enough to name it in a terminal.
SHORT_ID = 8


def lines_of(found: HandEntries) -> Iterator[str]:
    """For a terminal. A specification's terms are left out, since `record` finds them by their clause."""
    for one in found.entries:
        approved = f", approved by {one.approved_by}" if one.approved_by else ""
        on = f" on {one.circular}" if one.circular else ""
        day = spoken(one.at.astimezone().date())
        yield f"Entry {one.number}{on}, by {one.who} on {day}{approved} ({one.state})"
        yield from (f"  {line}" for line in (one.words, one.why and f"Reason: {one.why}") if line)
    if not found.entries:
        yield "There are no entries."
    if items := [one for one in found.facts if one.kind not in ("term", "heading")]:
        yield from ("", "Items that can be changed:")
        yield from (
            f"  {one.id[:SHORT_ID]}  {_KINDS.get(one.kind, one.kind):8}  {told(one)}" for one in items
        )
    yield from found.remarks
    if found.more:
        yield "There are earlier entries; raise --limit to see them."


def words_for(ruling: Ruling) -> str:
    """Of any entry but a withdrawal, which quotes the entry that it withdraws."""
    if one := ruling.contract:
        return f"{one.name} is the same contract as {one.symbol}{one.exchange and f' on {one.exchange}'}."
    if ruling.heading:
        return _mended(ruling.heading, ruling.overrules[0])
    entered = ruling.change or ruling.deadline
    now = fact_of(entered) if entered else ruling.overrules[0]
    words = f"{_VERBS[ruling.kind]}: {told(now)}."
    return f"{words}{STOOD_AS}{told(ruling.overrules[0])}." if ruling.kind in ("correct", "edit") else words


def _mended(heading: MendedHeading, was: Fact) -> str:
    parts = [
        ("number", heading.number, was.where),
        ("date of issue", heading.issued and spoken(heading.issued), was.words and spoken(was.words)),
        ("effective date", *(day and spoken(day) for day in (heading.effective_date, was.day))),
    ]
    mended = [f"the {name} is {now}{f', not {old}' if old else ''}" for name, now, old in parts if now]
    return f"Mended: {'; '.join(mended)}."
